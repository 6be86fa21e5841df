"""pfpfm-tune: measure which w and p suit a reference."""

import argparse
import itertools
import os
import re
import warnings
from collections.abc import Callable, Iterator, Sequence

from pfpfm._base.errors import InputError, InputWarning
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W, P_RANGE, W_RANGE
from pfpfm._formats.sink import Outputs
from pfpfm._jobs.tuning.experiment import Experiment, Trial, recommend
from pfpfm._jobs.tuning.sample import PatternSource, sample_reference
from pfpfm._streams.paths import check_paths

from ._command import new_parser, run_command
from ._options import (
    add_output,
    add_references,
    add_threads,
    integer,
    plot_file,
    require_matplotlib,
)
from ._progress import Progress

_HEADER = (
    "#w\tp\tlength\tchars_us\tphrases_us\tauto_us\tphrases_speedup\tauto_speedup"
    "\tbytes_per_base\trecommended\n"
)
_LONGEST_PATTERN = 1_000_000


def build_parser() -> argparse.ArgumentParser:
    parser = new_parser(
        "tune",
        "Index a reference, or a sample of a large one, with several w and p. Measure each "
        "index's size and its speed-up over plain backward search, and recommend a setting.",
        "pfpfm-tune genome.fa.gz -o tuning.tsv --plot tuning.png",
    )
    parser.usage = "%(prog)s [options] REF..."
    add_references(parser)
    add_output(parser, "the table")
    parser.add_argument("--no-header", action="store_true", help="leave out the header line")
    parser.add_argument(
        "--plot", type=plot_file, metavar="FILE", help="draw heat maps in a .png, .svg or .pdf file"
    )
    add_threads(parser)
    for flag, allowed, default, meaning in (
        ("-w", W_RANGE, {6, 8, 10, DEFAULT_W}, "trigger lengths"),
        ("-p", P_RANGE, {16, 32, 64, 128, DEFAULT_P}, "mean distances between triggers"),
        ("--lengths", range(1, _LONGEST_PATTERN + 1), {125, 250, 500, 1000}, "pattern lengths"),
    ):
        parser.add_argument(
            flag,
            type=_integer_list(allowed),
            default=",".join(map(str, sorted(default))),
            metavar="N,N,...",
            help=f"{meaning} to try (default: %(default)s)",
        )
    parser.add_argument(
        "--sample-size",
        type=_number_of_bases,
        default="30M",
        metavar="BASES",
        help="a larger reference is sampled down to this (default: %(default)s)",
    )
    return parser


def _integer_list(allowed: range) -> Callable[[str], list[int]]:
    parse = integer(allowed[0], allowed[-1])
    return lambda text: sorted({parse(word.strip()) for word in text.split(",")})


def _number_of_bases(text: str) -> int:
    match = re.fullmatch(r"(\d{1,12}(?:\.\d+)?)([KMG]?)", text.upper())
    bases = float(match[1]) * 1000 ** " KMG".index(match[2] or " ") if match else 0
    if bases < 10_000:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size from 10k up, such as 30M or 1.5G")
    return int(bases)


def run(arguments: argparse.Namespace) -> str:
    check_paths(arguments.references, [path for path in (arguments.output, arguments.plot) if path])
    if arguments.plot:
        require_matplotlib()
    with Outputs() as outputs:
        table = outputs.table(arguments.output)
        plot = arguments.plot and outputs.file(arguments.plot)
        trials, subject = _run_trials(arguments)
        chosen = recommend(trials)
        header = "" if arguments.no_header else _HEADER
        table.write(table.encode((header + "".join(_rows(trials, chosen))).encode()))
        if plot:
            from pfpfm._jobs.tuning.heat_maps import draw_heat_maps

            names = [os.path.basename(path) for path in arguments.references if path != "-"]
            title = f"{', '.join(names) or 'Standard input'}: {subject}"
            plot.write(draw_heat_maps(trials, chosen, title, arguments.plot[-3:].lower()))
        outputs.finish()
    line = f"{subject}; recommended: {_describe(chosen)}"
    for trial in trials:
        if trial.is_default:
            line += ", the default" if trial is chosen else f"; default: {_describe(trial)}"
    return line


def _run_trials(arguments: argparse.Namespace) -> tuple[list[Trial], str]:
    """Return the trials, and words for what they ran on."""
    sample = sample_reference(arguments.references, arguments.sample_size)
    source = PatternSource(sample.text)
    name = ", ".join(arguments.references) + ("" if sample.is_whole else " (sampled)")
    if not source.longest:
        raise InputError(f"{name}: there is no A, C, G or T, so nothing to index")
    lengths = [length for length in arguments.lengths if length <= source.longest]
    limit = f"{name}: the longest stretch of A, C, G and T has {source.longest:,} bases"
    if not lengths:
        raise InputError(f"{limit}; choose shorter --lengths")
    if lengths != arguments.lengths:
        warnings.warn(f"{limit}, so longer patterns are left out", InputWarning, stacklevel=1)

    experiment = Experiment(source, lengths, arguments.threads)
    settings = list(itertools.product(arguments.w, arguments.p))
    trials: list[Trial] = []
    with Progress(arguments.quiet) as progress:
        for w, p in settings:
            progress("measuring", len(trials), len(settings))
            trials.append(experiment.trial(w, p))
    bases = f"{len(sample.text) - sample.text.count(b'N'):,} bases"
    return trials, f"all {bases}" if sample.is_whole else f"a sample of {bases}"


def _rows(trials: Sequence[Trial], chosen: Trial) -> Iterator[str]:
    for trial in trials:
        for length, timing in trial.timings.items():
            ratios = (timing.speedup("phrases"), timing.speedup("auto"), trial.bytes_per_base)
            cells = [trial.w, trial.p, length, *(f"{each:.3f}" for each in timing)]
            cells += [*(f"{each:.2f}" for each in ratios), "yes" if trial is chosen else "no"]
            yield "\t".join(map(str, cells)) + "\n"


def _describe(trial: Trial) -> str:
    figures = f"{trial.mean_speedup:.1f}x plain search, {trial.bytes_per_base:.2f} bytes a base"
    return f"-w {trial.w} -p {trial.p} ({figures})"


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), run, argv)
