"""Run a job on one sample or on a batch, with its index, its summary and its plot."""

import os
import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import cast

import numpy as np

from pfpfm._base.errors import (
    BatchError,
    Error,
    InputError,
    ParameterError,
    warn,
)
from pfpfm._base.ranges import require_between, require_positive
from pfpfm._formats.sink import Outputs
from pfpfm._index.index import Index
from pfpfm._jobs.job import Job, Run
from pfpfm._jobs.options import (
    AnyOptions,
    Path,
    Paths,
    RunOptions,
    as_path,
    as_paths,
    as_target,
    is_for_each_sample,
    paths_among,
    require_ending,
    require_plot_file,
    thread_count,
)
from pfpfm._pipeline.index_argument import Progress, index_paths, load_index
from pfpfm._pipeline.sample_reads import Reading, SampleReads
from pfpfm._pipeline.samples import PLACEHOLDER, Sample, batch_samples, single_sample
from pfpfm._reports.summary import SUMMARY_ENDINGS, Metrics, Summary, format_summary, percent
from pfpfm._reports.tally import Tally
from pfpfm._streams.paths import check_paths, require_different_files

# matplotlib is not made for threads.
_DRAWING = threading.Lock()


def run_job(job: Job, reads: Paths | None, index: Index | Path, options: RunOptions) -> Summary:
    if unknown := options.keys() - job.keywords:
        raise TypeError(f"{job.name}_reads() got an unexpected keyword argument {min(unknown)!r}")
    given = cast(AnyOptions, options)
    driver = _Driver(job, index if isinstance(index, Index) else os.fspath(index), given)
    paths, mates = as_paths(reads), as_paths(given.get("mate"))
    if mates and given.get("interleaved"):
        raise ParameterError("--mate is not allowed with --interleaved")
    if (batch := as_path(given.get("batch"))) is None:
        if not paths:
            raise ParameterError("give both READS and INDEX, or --batch and INDEX")
        return driver.run_one(single_sample(given.get("sample"), paths, mates, job.kinds_of_mate))
    if paths or mates or given.get("sample"):
        raise ParameterError("--batch stands in place of READS, --mate and --sample")
    return driver.run_batch(batch)


class _Driver:
    def __init__(self, job: Job, index: Index | str, options: AnyOptions) -> None:
        self._job, self._index_given = job, index
        self._started = time.monotonic()
        self._threads = thread_count(options.get("threads"))
        self._verify, self._progress = not options.get("no_verify"), options.get("progress")
        self._summary, self._plot = as_path(options.get("summary")), as_path(options.get("plot"))
        self._reading = Reading(
            reference=as_path(options.get("reference")),
            interleaved=options.get("interleaved", False),
            check_names=not options.get("no_name_check"),
            keeps_pairs="mate" in job.keywords,
            is_batch=options.get("batch") is not None,
        )
        self._recursive = options.get("recursive", False)
        self._regions = as_path(options.get("regions"))
        self._index: Index | None = None
        self._short_records = 0
        require_ending("--summary", self._summary, SUMMARY_ENDINGS)
        require_plot_file(self._plot)
        require_positive(min_length=job.min_length)
        require_between(0, 9, compression_level=job.compression_level)

    def run_one(self, sample: Sample) -> Summary:
        sample = sample.with_folders_listed(self._recursive, True)
        self._prepare([sample], [], [])
        return self._run(sample, self._threads, self._progress)[0]

    def run_batch(self, batch: str) -> Summary:
        overview, shared_summary, shared_plot = self._job.overview, None, None
        if self._summary and PLACEHOLDER not in self._summary:
            shared_summary, self._summary = self._summary, None
        if overview and self._plot and PLACEHOLDER not in self._plot:
            shared_plot, self._plot = self._plot, None
        for output in (*self._job.outputs, self._plot):
            if output is not None and not is_for_each_sample(output):
                raise ParameterError(f"with --batch, the path of every output needs {PLACEHOLDER}")
        shared_table = overview.output if overview else None
        shared = paths_among([shared_summary, shared_plot, shared_table])
        reading, samples = self._reading, []
        listed = batch_samples(batch, self._recursive, reading.interleaved, reading.check_names)
        errors: dict[str, Error] = {}
        for sample in listed:
            with _noted(errors, sample):
                samples.append(sample.with_folders_listed(self._recursive, False))
        self._prepare(samples, [batch], shared)
        with ExitStack() as stack:
            stack.enter_context(_folders_for([*self._paths_written(samples), *shared]))
            outputs = stack.enter_context(Outputs())
            file = outputs.file(shared_summary) if shared_summary else None
            plot_file = outputs.file(shared_plot) if shared_plot else None
            sink = None if shared_table is None else outputs.table(as_target(shared_table))
            self._load_index(self._progress)
            results = self._run_all(samples, errors)
            errors = {each.name: errors[each.name] for each in listed if each.name in errors}
            summaries = [summary for summary, _ in results]
            totals = sum((totals for _, totals in results), Counter[str]())
            whole = Summary(self._metrics(totals), time.monotonic() - self._started, "", summaries)
            if not results:
                raise _failure(errors, len(listed), whole)
            if file and shared_summary:
                file.write(format_summary(shared_summary, self._job.name, summaries, True))
            names = [each.sample for each in summaries]
            if overview and sink:
                sink.write(sink.encode(overview.table(names)))
            if overview and plot_file and shared_plot:
                plot_file.write(overview.plot(names, "", shared_plot[-3:].lower()))
            outputs.finish()
        if errors:
            raise _failure(errors, len(listed), whole)
        return whole

    def _run_all(
        self, samples: list[Sample], errors: dict[str, Error]
    ) -> list[tuple[Summary, Counter[str]]]:
        from pfpfm._pipeline.scheduling import run_samples

        results: dict[str, tuple[Summary, Counter[str]]] = {}
        failed_before = len(errors)

        def tick(*_: object) -> None:
            if self._progress:
                self._progress("samples", len(results) + len(errors) - failed_before, len(samples))

        def run(sample: Sample, threads: int, may_tick: bool) -> None:
            with _noted(errors, sample):
                results[sample.name] = self._run(sample, threads, tick if may_tick else None)

        run_samples(samples, run, self._threads, tick)
        tick()
        return [results[sample.name] for sample in samples if sample.name in results]

    def _paths_written(self, samples: Sequence[Sample]) -> list[str]:
        paths = paths_among([*self._job.outputs, self._summary, self._plot])
        return [sample.fill_in(path) for sample in samples for path in paths]

    def _prepare(self, samples: list[Sample], inputs: list[str], outputs: list[str]) -> None:
        reads = [path for sample in samples for paths in sample.inputs for path in paths]
        others = paths_among([self._reading.reference, self._regions])
        check_paths(
            [*reads, *index_paths(self._index_given), *others, *inputs],
            [*self._paths_written(samples), *outputs],
        )
        if self._regions is not None:
            from pfpfm._formats.tables.bed import read_bed

            self._reading = self._reading._replace(regions=read_bed(self._regions, True))

    def _run(
        self, sample: Sample, threads: int, progress: Progress | None
    ) -> tuple[Summary, Counter[str]]:
        """The outputs appear together, once all are whole."""
        job, started = self._job, time.monotonic()
        require_different_files(sample.inputs)
        tally = Tally(self._plot is not None, job.min_length or 0)
        with (
            SampleReads(sample, self._reading) as reads,
            Outputs(job.compression_level, threads) as outputs,
        ):
            summary_file, plot_file = (
                outputs.file(sample.fill_in(path)) if path else None
                for path in (self._summary, self._plot)
            )
            plot = job.work(Run(sample, reads, outputs, tally, threads, progress, self._load_index))
            summary = Summary(self._metrics(tally.totals), 0, sample.name)
            if summary_file and self._summary:
                summary_file.write(format_summary(self._summary, job.name, [summary], False))
            if plot_file and self._plot:
                with _DRAWING:
                    draw = plot or partial(job.plot, tally)
                    plot_file.write(draw(_title(summary, job.input_noun), self._plot[-3:].lower()))
            outputs.finish()
        self._warn_if_short(sample.name, tally.totals["short_reads"], summary.reads, "reads")
        if sample.is_paired_by_name:
            summary.paired_files = tuple(zip(*sample.inputs, strict=True))
        summary.seconds = time.monotonic() - started
        return summary, tally.totals

    def _load_index(self, progress: Progress | None) -> Index:
        if self._index is None:
            given = self._index_given
            index = load_index(given, self._verify, self._threads, progress, self._recursive)
            name = "the index" if isinstance(given, Index) else given
            if self._job.needs_both_strands and index.forward_only:
                raise InputError(
                    f"{name}: pfpfm-{self._job.name} needs both strands; "
                    "build the index again without --forward-only"
                )
            lengths = index._searcher.record_lengths
            self._short_records = int(np.count_nonzero(lengths < (self._job.min_length or 0)))
            self._warn_if_short(name, self._short_records, len(lengths), "records")
            self._index = index
        return self._index

    def _warn_if_short(self, name: str, short: int, total: int, unit: str) -> None:
        if 2 * short > total:
            warn(
                f"{name}: {short:,} of {total:,} {unit} are shorter than the shortest seed, so "
                f"they cannot match; lower -l (--min-length), which is {self._job.min_length}"
            )

    def _metrics(self, totals: Counter[str]) -> Metrics:
        metrics: Metrics = {name: totals[name] for name in ("reads", "bases", "matched_reads")}
        metrics["matched_percent"] = percent(totals["matched_reads"], totals["reads"])
        metrics |= {"matched_bases": totals["matched_bases"], **self._job.metrics(totals)}
        if self._job.min_length:
            metrics |= {"short_reads": totals["short_reads"], "short_records": self._short_records}
        return metrics


def _title(summary: Summary, noun: str) -> str:
    return (
        f"{summary.sample}\n{summary.reads:,} {noun}{'s' * (summary.reads != 1)}, "
        f"{summary.bases:,} bases; "
        f"{summary.matched_reads:,} with a match ({summary.matched_percent:.2f}%)"
    )


@contextmanager
def _noted(errors: dict[str, Error], sample: Sample) -> Iterator[None]:
    try:
        yield
    except Error as error:
        # A copy, for the traceback would keep the sample's buffers alive.
        errors[sample.name] = type(error)(str(error))


def _failure(errors: dict[str, Error], samples: int, summary: Summary) -> Error:
    name, first = next(iter(errors.items()))
    if len(errors) == samples and all(isinstance(each, ParameterError) for each in errors.values()):
        return first
    message = f"{len(errors):,} of {samples:,} samples failed, first {name!r}: {first}"
    return BatchError(message, errors, summary)


@contextmanager
def _folders_for(paths: list[str]) -> Iterator[None]:
    """Make the folders of a batch's outputs, and take away those that stay empty."""
    made = []

    def make(folder: str) -> None:
        if folder and not os.path.exists(folder):
            make(os.path.dirname(folder))
            with suppress(OSError):  # the output in it will fail, and with it only its sample
                os.mkdir(folder)
                made.append(folder)

    try:
        for path in paths:
            make(os.path.dirname(path))
        yield
    finally:
        for folder in reversed(made):
            with suppress(OSError):
                os.rmdir(folder)
