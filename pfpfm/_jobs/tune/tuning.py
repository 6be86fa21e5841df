"""The job of pfpfm-tune."""

import itertools
import os
import time
from collections.abc import Iterable, Iterator, Sequence

from pfpfm._base.errors import InputError, ParameterError, warn
from pfpfm._base.ranges import MAX_NUMBER, require_between
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W, P_RANGE, W_RANGE
from pfpfm._formats.folders import sequence_files
from pfpfm._formats.sink import Outputs
from pfpfm._index.index import Layout
from pfpfm._jobs.options import (
    Output,
    Path,
    Paths,
    as_path,
    as_paths,
    as_target,
    paths_among,
    require_plot_file,
    thread_count,
)
from pfpfm._jobs.tune.experiment import Experiment, Trial, recommend
from pfpfm._jobs.tune.sample import PatternSource, Sample, sample_reference
from pfpfm._pipeline.index_argument import Progress
from pfpfm._reports.summary import Summary
from pfpfm._streams.paths import check_paths
from pfpfm._streams.sniff import REFERENCE_FORMATS

_HEADER = (
    "#w\tp\tlength\tchars_us\tphrases_us\tauto_us\tphrases_speedup\tauto_speedup"
    "\tbytes_per_base\trecommended\n"
)
_LONGEST_PATTERN = 1_000_000
_SMALLEST_SAMPLE = 10_000
_USUAL_W = tuple(sorted({6, 8, 10, DEFAULT_W}))
_USUAL_P = tuple(sorted({16, 32, 64, 128, DEFAULT_P}))


def tune_parameters(
    references: Paths,
    output: Output,
    *,
    w: Iterable[int] = _USUAL_W,
    p: Iterable[int] = _USUAL_P,
    lengths: Iterable[int] = (125, 250, 500, 1000),
    sample_size: int = 30_000_000,
    layout: Layout = "auto",
    no_header: bool = False,
    plot: Path | None = None,
    recursive: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Write a table of the size and speed of indexes with several `w` and `p`.

    Args:
        references: A reference file or folder, or several.
        output: A path, "-" or a binary file.
        w: The lengths of triggers to try.
        p: The mean distances between triggers to try.
        lengths: The lengths of the patterns that are timed.
        sample_size: A reference of more bases is sampled down to this.
        layout: That of every index. "auto" takes the one that the sample would get.
        no_header: Leave out the line of column names.
        plot: A .png, .svg or .pdf file for heat maps.
        recursive: A folder stands for its subfolders too.
        threads: By default the usable CPUs, up to 8.
        progress: Is called with the name of a phase, the work done, and its total or 0.

    Returns:
        A `Summary` with the recommended `w` and `p`, their `speedup` and `bytes_per_base`, the same
            four as `default` if that was tried, the `layout`, the `bases` indexed, and whether they
            are `sampled`.

    Raises:
        InputError: The reference cannot be read.
        ParameterError: An argument is out of range.
    """
    started, plot, names = time.monotonic(), as_path(plot), as_paths(references)
    settings = list(itertools.product(_choices("-w", w, W_RANGE), _choices("-p", p, P_RANGE)))
    lengths = _choices("--lengths", lengths, range(1, _LONGEST_PATTERN + 1))
    require_between(_SMALLEST_SAMPLE, MAX_NUMBER, sample_size=sample_size)
    require_plot_file(plot)
    files = sequence_files(names, REFERENCE_FORMATS, recursive)
    check_paths(files, paths_among([output, plot]))
    with Outputs() as outputs:
        table = outputs.table(as_target(output))
        picture = outputs.file(plot) if plot else None
        sample = sample_reference(files, sample_size)
        experiment = _experiment(sample, ", ".join(names), lengths, layout, thread_count(threads))
        trials: list[Trial] = []
        for setting in settings:
            if progress:
                progress("measuring", len(trials), len(settings))
            trials.append(experiment.trial(*setting))
        if progress:
            progress("measuring", len(trials), len(settings))
        chosen, bases = recommend(trials), len(sample.text) - sample.text.count(b"N")
        header = "" if no_header else _HEADER
        table.write(table.encode((header + "".join(_rows(trials, chosen))).encode()))
        if picture and plot:
            from pfpfm._jobs.tune.heat_maps import draw_heat_maps

            shown = ", ".join(os.path.basename(name) for name in names if name != "-")
            subject = f"{'all' if sample.is_whole else 'a sample of'} {bases:,} bases"
            title = f"{shown or 'Standard input'}: {subject}"
            picture.write(draw_heat_maps(trials, chosen, title, plot[-3:].lower()))
        outputs.finish()
    default = next((_figures(trial) for trial in trials if trial.is_default), None)
    figures = {
        **_figures(chosen),
        "default": default,
        "layout": experiment.layout,
        "bases": bases,
        "sampled": not sample.is_whole,
    }
    return Summary(figures, time.monotonic() - started)


def _choices(option: str, values: Iterable[int], allowed: range) -> list[int]:
    choices = sorted(set(values))
    if not choices or any(value not in allowed for value in choices):
        raise ParameterError(
            f"argument {option}: give numbers from {allowed[0]} to {allowed[-1]:,}"
        )
    return choices


def _experiment(
    sample: Sample, name: str, lengths: list[int], layout: Layout, threads: int
) -> Experiment:
    source = PatternSource(sample.text)
    name += "" if sample.is_whole else " (sampled)"
    if not source.longest:
        raise InputError(f"{name}: there is no A, C, G or T, so nothing to index")
    possible = [length for length in lengths if length <= source.longest]
    limit = f"{name}: the longest stretch of A, C, G and T has {source.longest:,} bases"
    if not possible:
        raise InputError(f"{limit}; choose shorter --lengths")
    if possible != lengths:
        warn(f"{limit}, so longer patterns are left out")
    return Experiment(source, possible, layout, threads)


def _figures(trial: Trial) -> dict[str, float]:
    return {
        "w": trial.w,
        "p": trial.p,
        "speedup": trial.mean_speedup,
        "bytes_per_base": trial.bytes_per_base,
    }


def _rows(trials: Sequence[Trial], chosen: Trial) -> Iterator[str]:
    for trial in trials:
        for length, timing in trial.timings.items():
            ratios = (timing.speedup("phrases"), timing.speedup("auto"), trial.bytes_per_base)
            cells = [trial.w, trial.p, length, *(f"{each:.3f}" for each in timing)]
            cells += [*(f"{each:.2f}" for each in ratios), "yes" if trial is chosen else "no"]
            yield "\t".join(map(str, cells)) + "\n"
