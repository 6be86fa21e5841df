"""What count, seed, tag and filter share: their files, the index, progress and reports."""

import argparse
import ctypes
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, TypeVar

from pfpfm._base.errors import InputError
from pfpfm._formats.reads import ReadFile
from pfpfm._formats.sink import Outputs, Sink
from pfpfm._index.searcher import Searcher
from pfpfm._jobs.tables import CountTable, SeedTable
from pfpfm._reports.summary import SUMMARY_ENDINGS, Metrics, format_summary, percent, sample_name
from pfpfm._reports.tally import Tally
from pfpfm._run.threads import Piece, run_in_order
from pfpfm._streams.paths import check_paths
from pfpfm._streams.source import Source, read_ahead

from ._command import counted, new_parser
from ._index_argument import load_index
from ._options import add_output, add_threads, file_ending_in, plot_file, require_matplotlib
from ._progress import Progress

Job = TypeVar("Job")


def new_read_parser(
    name: str, description: str, example: str, output: str
) -> argparse.ArgumentParser:
    parser = new_parser(name, description, example)
    parser.usage = "%(prog)s [options] READS INDEX"
    parser.set_defaults(command=name)
    parser.add_argument(
        "reads", metavar="READS", help="FASTA, FASTQ, SAM, BAM or CRAM; - for standard input"
    )
    parser.add_argument(
        "index", metavar="INDEX", help="an index, or a reference to index in memory for this run"
    )
    add_output(parser, output)
    add_threads(parser)

    inputs = parser.add_argument_group("input")
    inputs.add_argument("--reference", metavar="FASTA", help="the reference that decodes CRAM")
    inputs.add_argument(
        "--no-verify",
        action="store_true",
        help="map the index without testing its checksums, for a few look-ups in a large one",
    )
    reports = parser.add_argument_group("reports")
    reports.add_argument(
        "--summary",
        type=file_ending_in(*SUMMARY_ENDINGS),
        metavar="FILE",
        help="write the totals to a .json, .tsv or (for MultiQC) _mqc.json file",
    )
    reports.add_argument(
        "--plot",
        type=plot_file,
        metavar="FILE",
        help="draw histograms in a .png, .svg or .pdf file",
    )
    reports.add_argument(
        "--sample", metavar="NAME", help="the name in these reports (default: from READS)"
    )
    return parser


@contextmanager
def start_run(
    arguments: argparse.Namespace,
    mate: str | None = None,
    more_outputs: Iterable[str | None] = (),
) -> Iterator["ReadRun"]:
    """Open the reads and the reports. The outputs appear when the block ends without error."""
    read_paths = [arguments.reads] if mate is None else [arguments.reads, mate]
    inputs = [*read_paths, arguments.index, arguments.reference]
    outputs = [arguments.output, *more_outputs, arguments.summary, arguments.plot]
    check_paths(*([path for path in paths if path is not None] for paths in (inputs, outputs)))
    if arguments.plot:
        require_matplotlib()
    with ExitStack() as stack:
        run = ReadRun(arguments, stack, read_paths)
        yield run
        run.outputs.finish()


class ReadRun:
    def __init__(self, arguments: argparse.Namespace, stack: ExitStack, paths: list[str]) -> None:
        self._arguments, self._stack = arguments, stack
        self._started = time.monotonic()
        self.tally = Tally(with_histograms=bool(arguments.plot))
        stored = [read_ahead(path) if len(paths) > 1 else None for path in paths]
        self.inputs = [self._open(Source(*pair)) for pair in zip(paths, stored, strict=True)]
        self.reads = self.inputs[0]
        level = getattr(arguments, "compression_level", None)
        self.outputs = stack.enter_context(Outputs(level, arguments.threads))
        self._summary: BinaryIO | None = arguments.summary and self.outputs.file(arguments.summary)
        self._plot: BinaryIO | None = arguments.plot and self.outputs.file(arguments.plot)

    def read_again(self) -> None:
        self.reads = self._open(Source(self._arguments.reads))

    def _open(self, source: Source) -> ReadFile:
        return ReadFile(self._stack.enter_context(source), self._arguments.reference)

    def load_index(self, both_strands: bool = True) -> Searcher:
        """Call this once the outputs are open, so that a bad path is found before a long wait."""
        arguments = self._arguments
        index = load_index(
            arguments.index,
            verify=not arguments.no_verify,
            threads=arguments.threads,
            quiet=arguments.quiet,
        )
        if both_strands and index.forward_only:
            raise InputError(
                f"{arguments.index}: pfpfm-{arguments.command} needs both strands; "
                "build the index again without --forward-only"
            )
        return index._searcher

    def stream(
        self,
        jobs: Iterator[Job],
        process: Callable[[Job], Iterable[Piece]],
        phase: str = "matching",
    ) -> None:
        _keep_freed_memory()
        source = self.reads.source
        on_terminal = any(sink.is_terminal for sink in self.outputs.sinks)
        with Progress(self._arguments.quiet or on_terminal) as progress:

            def tick() -> None:
                if source.size:
                    progress(phase, source.stored_bytes_read(), source.size)
                else:
                    progress("reads", self.tally.totals["reads"], 0)

            threads = self._arguments.threads
            run_in_order(jobs, process, threads, tick, lambda: self.reads.prefetch(threads))

    def write_table(self, table: CountTable | SeedTable, sink: Sink) -> None:
        if not self._arguments.no_header:
            sink.header = table.header()
        self.stream(
            self.reads.chunks(),
            lambda chunk: ((sink, text) for text in table.rows(chunk.only_reads())),
        )

    def report_seeds(self) -> str:
        totals = self.tally.totals
        metrics: Metrics = {
            "seeds": totals["seeds"],
            "covered_bases": totals["covered_bases"],
            "covered_percent": percent(totals["covered_bases"], totals["bases"]),
        }
        covered = f"{metrics['covered_percent']:.2f}% of the bases"
        return self.report(metrics, f"{counted(totals['seeds'], 'seed')}, covering {covered}")

    def report(self, own_metrics: Metrics, own_totals: str) -> str:
        """Write the summary and the plot, and return the closing line."""
        arguments, totals = self._arguments, self.tally.totals
        sample = arguments.sample or sample_name(arguments.reads)
        metrics: Metrics = {name: totals[name] for name in ("reads", "bases", "matched_reads")}
        metrics["matched_percent"] = percent(totals["matched_reads"], totals["reads"])
        metrics |= {"matched_bases": totals["matched_bases"], **own_metrics}
        line = (
            f"{counted(totals['reads'], 'read')}, {totals['bases']:,} bases; "
            f"{totals['matched_reads']:,} with a match ({metrics['matched_percent']:.2f}%)"
        )
        if self._summary:
            self._summary.write(
                format_summary(arguments.summary, arguments.command, sample, metrics)
            )
        if self._plot:
            self._plot.write(self._draw(f"{sample}\n{line}"))
        seconds = f"{time.monotonic() - self._started:.1f} s"
        return "; ".join(part for part in (line, own_totals, seconds) if part)

    def _draw(self, title: str) -> bytes:
        from pfpfm._reports.plot import draw_counts, draw_seeds

        arguments = self._arguments
        file_type = arguments.plot[-3:].lower()
        if arguments.command == "count":
            unit = "Windows" if arguments.window else "Reads"
            return draw_counts(self.tally, title, unit, file_type)
        return draw_seeds(self.tally, title, getattr(arguments, "min_coverage", 0), file_type)


def _keep_freed_memory() -> None:
    """Keep glibc from returning each chunk's buffers to the system, to be faulted in again."""
    trim_threshold, mmap_threshold = -1, -3
    with suppress(AttributeError):
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(mmap_threshold, 32 << 20)
        mallopt(trim_threshold, 128 << 20)
