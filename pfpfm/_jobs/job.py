"""What a job on reads is, and what it is given to work with. driver.py runs it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from pfpfm._base.spans import Bytes
from pfpfm._formats.reads.chunk import Chunk
from pfpfm._formats.sink import Outputs, Sink, Target
from pfpfm._index.index import Index
from pfpfm._jobs.options import RUN_KEYWORDS, Output, as_target
from pfpfm._pipeline.index_argument import Progress
from pfpfm._pipeline.sample_reads import SampleReads
from pfpfm._pipeline.samples import Sample
from pfpfm._pipeline.templates import Templates
from pfpfm._pipeline.threads import SinkText, run_in_order
from pfpfm._reports.summary import Metrics, percent
from pfpfm._reports.tally import Tally
from pfpfm._search.searcher import Searcher

Unit = TypeVar("Unit")
Plot = Callable[[str, str], bytes]  # draws a sample's results, given a title and a file type


@dataclass(frozen=True)
class Run:
    """One sample's run. Open the outputs first, so that a bad path is found before a long wait."""

    sample: Sample
    reads: SampleReads
    outputs: Outputs
    tally: Tally
    threads: int
    _progress: Progress | None
    _load_index: Callable[[Progress | None], Index]

    @property
    def index(self) -> Index:
        """Loaded on first use, once for all samples."""
        return self._load_index(self._shown_progress)

    @property
    def searcher(self) -> Searcher:
        return self.index._searcher

    def target(self, output: Output) -> Target:
        """Return one of the job's outputs as `outputs` takes it, with {sample} filled in."""
        target = as_target(output)
        return self.sample.fill_in(target) if isinstance(target, str) else target

    def table(self, output: Output, header: bytes = b"") -> Sink:
        """Open a table. A report is one too: `sink.write(sink.encode(text))` at the end."""
        sink = self.outputs.table(self.target(output))
        sink.header = header
        return sink

    def write_rows(
        self, sink: Sink, rows: Callable[[Chunk], Iterable[Bytes]], most_reads: int | None = None
    ) -> None:
        """Write a table in which each read has rows of its own."""
        self.each_chunk(lambda chunk: ((sink, t) for t in rows(chunk.only_reads())), most_reads)

    def each_chunk(
        self, process: Callable[[Chunk], Iterable[SinkText]], most_records: int | None = None
    ) -> None:
        """Give all records to `process`, on several threads, and write its pieces in order.

        Where each record takes long, `most_records` spreads even a small file over the threads.
        """
        chunks = self.reads.chunks()
        if most_records:
            chunks = (
                chunk._replace(records=chunk.records[first : first + most_records])
                for chunk in chunks
                for first in range(0, len(chunk.records), most_records)
            )
        ranked = (chunk._replace(rank=rank) for rank, chunk in enumerate(chunks))
        self._stream(ranked, process, "matching")

    def each_with_mates(
        self,
        process: Callable[[Templates], Iterable[SinkText]],
        whole_templates: bool = True,
        phase: str = "matching",
    ) -> None:
        """The same with mates together and, with `whole_templates`, SAM records of one name.

        If `reads.needs_two_passes`, those may lie apart: see NamedTemplates for what to do.
        """

        def check_and_process(templates: Templates) -> Iterable[SinkText]:
            if self.reads.reading.check_names:
                templates.check_names()
            return process(self.reads.with_joined_programs(templates))

        self._stream(self.reads.templates(whole_templates), check_and_process, phase)

    @property
    def _shown_progress(self) -> Progress | None:
        """A progress bar would garble an output that goes to the terminal."""
        return None if any(sink.is_terminal for sink in self.outputs.sinks) else self._progress

    def _stream(
        self, units: Iterator[Unit], process: Callable[[Unit], Iterable[SinkText]], phase: str
    ) -> None:
        reads, progress = self.reads, self._shown_progress

        def tick() -> None:
            if progress and reads.size:
                progress(phase, min(reads.stored_bytes_read(), reads.size), reads.size)
            elif progress:
                progress("reads", self.tally.totals["reads"], 0)

        run_in_order(units, process, self.threads, tick, lambda: reads.prefetch(self.threads))
        tick()


def seed_metrics(totals: Counter[str]) -> Metrics:
    return {
        "seeds": totals["seeds"],
        "covered_bases": totals["covered_bases"],
        "covered_percent": percent(totals["covered_bases"], totals["bases"]),
    }


def seed_plot(tally: Tally, title: str, file_type: str, min_coverage: float = 0) -> bytes:
    from pfpfm._reports.plot import draw_seeds

    return draw_seeds(tally, title, min_coverage, file_type)


class Overview(NamedTuple):
    """How a job shows all the samples of a batch together, given the names of those that ran."""

    output: Output | None
    table: Callable[[Sequence[str]], bytes]
    plot: Callable[[Sequence[str], str, str], bytes]  # also given a title and a file type


class Job(NamedTuple):
    name: str  # of its command
    # Called for each sample, for several at once in a batch. It may return that sample's plot.
    work: Callable[[Run], Plot | None]
    outputs: Sequence[Output | None]  # all that `work` may open
    keywords: frozenset[str] = RUN_KEYWORDS  # that it takes among its options
    # The job's own figures, from the tally's totals. Reads, bases and matches are always given.
    metrics: Callable[[Counter[str]], Metrics] = lambda _: {}
    plot: Callable[[Tally, str, str], bytes] = seed_plot  # if `work` returns none
    min_length: int | None = None  # of a seed, for a warning of reads or records below it
    needs_both_strands: bool = True
    compression_level: int | None = None
    kinds_of_mate: int = 1
    input_noun: str = "read"  # in the title of the plot
    overview: Overview | None = None
