"""pfpfm-tune: measure which w and p suit a reference."""

import argparse
import re
from collections.abc import Mapping, Sequence
from typing import Any

import pfpfm

from ._command import new_parser, run_command
from ._options import add_output, add_references, add_threads, integer


def build_parser() -> argparse.ArgumentParser:
    parser = new_parser(
        "tune",
        pfpfm.tune_parameters,
        "Index a reference, or a sample of a large one, with several w and p. Measure each "
        "index's size and its speed-up over plain backward search, and recommend a setting.",
        "pfpfm-tune genome.fa.gz -o tuning.tsv --plot tuning.png",
    )
    parser.usage = "%(prog)s [options] REF..."
    add_references(parser)
    add_output(parser, "the table")
    parser.add_argument("--no-header", action="store_true", help="leave out the header line")
    parser.add_argument(
        "--plot", metavar="FILE", help="draw heat maps in a .png, .svg or .pdf file"
    )
    add_threads(parser)
    for flag, meaning in (
        ("-w", "trigger lengths"),
        ("-p", "mean distances between triggers"),
        ("--lengths", "pattern lengths"),
    ):
        default = ",".join(map(str, parser.get_default(flag.lstrip("-"))))
        parser.add_argument(
            flag, type=_integers, metavar="N,N,...", help=f"{meaning} to try (default: {default})"
        )
    parser.add_argument(
        "--sample-size",
        type=_number_of_bases,
        metavar="BASES",
        help="a larger reference is sampled down to this (default: 30M)",
    )
    parser.add_argument(
        "--layout",
        choices=("auto", "plain", "runs"),
        help="the layout to measure (default: auto, the one that the sample would get)",
    )
    return parser


def _integers(text: str) -> list[int]:
    return [integer(1)(word.strip()) for word in text.split(",")]


def _number_of_bases(text: str) -> int:
    match = re.fullmatch(r"(\d{1,12}(?:\.\d+)?)([KMG]?)", text.upper())
    bases = float(match[1]) * 1000 ** " KMG".index(match[2] or " ") if match else 0
    if bases < 10_000:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size from 10k up, such as 30M or 1.5G")
    return int(bases)


def closing_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    subject = f"{'a sample of' if summary.sampled else 'all'} {summary.bases:,} bases"
    if summary.layout == "runs":
        subject += ", in the runs layout"
    line = f"{subject}; recommended: {_describe(summary)}"
    if not (default := summary.default):
        return line
    if (default["w"], default["p"]) == (summary.w, summary.p):
        return f"{line}, the default"
    return f"{line}; default: {_describe(default)}"


def _describe(trial: Mapping[str, Any]) -> str:
    figures = f"{trial['speedup']:.1f}x plain search, {trial['bytes_per_base']:.2f} bytes a base"
    return f"-w {trial['w']} -p {trial['p']} ({figures})"


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
