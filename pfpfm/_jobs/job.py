"""What a job on reads is, and what it is given to work with. driver.py runs it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from pfpfm._formats.chunk import Chunk
from pfpfm._formats.sink import Outputs, Sink, Target
from pfpfm._index.index import Index
from pfpfm._index.searcher import Searcher
from pfpfm._jobs.options import Output, RunOptions, as_target
from pfpfm._reports.summary import Metrics, percent
from pfpfm._reports.tally import Tally
from pfpfm._run.index_argument import Progress
from pfpfm._run.sample_reads import SampleReads
from pfpfm._run.samples import Sample
from pfpfm._run.templates import Batch
from pfpfm._run.threads import Piece, run_in_order

Unit = TypeVar("Unit")


@dataclass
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

    def each_chunk(self, process: Callable[[Chunk], Iterable[Piece]]) -> None:
        """Give all records to `process`, on several threads, and write its pieces in order."""
        self._stream(self.reads.chunks(), process, "matching")

    def each_batch(
        self,
        process: Callable[[Batch], Iterable[Piece]],
        whole_templates: bool = True,
        phase: str = "matching",
    ) -> None:
        """The same with mates together and, with `whole_templates`, SAM records of one name.

        If `reads.needs_two_passes`, those may lie apart: see NamedTemplates for what to do.
        """

        def check_and_process(batch: Batch) -> Iterable[Piece]:
            if self.reads.reading.check_names:
                batch.check_names()
            return process(batch)

        self._stream(self.reads.batches(whole_templates), check_and_process, phase)

    @property
    def _shown_progress(self) -> Progress | None:
        """A progress bar would garble an output that goes to the terminal."""
        return None if any(sink.is_terminal for sink in self.outputs.sinks) else self._progress

    def _stream(
        self, units: Iterator[Unit], process: Callable[[Unit], Iterable[Piece]], phase: str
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


class Job(NamedTuple):
    name: str  # of its command
    work: Callable[[Run], None]  # called for each sample, for several at once in a batch
    outputs: Sequence[Output | None]  # all that `work` may open
    accepts: type = RunOptions  # or PairOptions, or QueryOptions
    # The job's own figures, from the tally's totals. Reads, bases and matches are always given.
    metrics: Callable[[Counter[str]], Metrics] = lambda _: {}
    plot: Callable[[Tally, str, str], bytes] = seed_plot
    min_length: int | None = None  # of a seed, for a warning of reads or records below it
    needs_both_strands: bool = True
    compression_level: int | None = None
    kinds_of_mate: int = 1
    input_noun: str = "read"  # in the title of the plot
