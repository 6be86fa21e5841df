"""pfpfm-count: count the occurrences of each read, or of its windows."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import run_command
from ._options import add_table_options, integer
from ._read_options import add_regions, new_read_parser, totals_line


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "count",
        pfpfm.count_reads,
        "Count how often each read occurs in the reference, on both strands: exactly, "
        "or with a few mismatches.",
        "pfpfm-count probes.fa genome.idx --positions 5\n"
        "pfpfm-count primers.fa lineages.idx --mismatches 3 --by-group --plot primers.png",
        "the table; an ending such as .gz compresses it",
    )
    parser.add_argument(
        "--window", type=integer(1), metavar="N", help="count each full window of N bases instead"
    )
    parser.add_argument(
        "--step",
        type=integer(1),
        metavar="N",
        help="distance between the starts of windows (default: the window)",
    )
    parser.add_argument(
        "--iupac",
        action="store_true",
        help="read the ambiguity codes of a query as sets of bases, and I as N",
    )
    parser.add_argument(
        "--mismatches",
        type=integer(0, 4),
        metavar="K",
        help="also count places that differ by up to K substitutions, with a row for each number; "
        "insertions and deletions are not searched",
    )
    parser.add_argument(
        "--variants",
        action="store_true",
        help="give a row for each sequence that is found, with its differing bases in lower case",
    )
    add_table_options(parser)
    add_regions(parser)
    return parser


def closing_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    if "windows" not in summary:
        return totals_line(summary)
    return totals_line(summary, f"{summary.matched_windows:,} of {summary.windows:,} windows occur")


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
