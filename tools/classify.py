"""pfpfm-classify: give each read the group that fits it best."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import run_command
from ._options import add_call_rule, add_min_complexity, add_min_length, add_no_header
from ._read_options import add_pairs, new_read_parser, totals_line


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "classify",
        pfpfm.classify_reads,
        "Give each read or pair the group of the index that it most likely came from, or the "
        "common ancestor of the groups that it cannot tell apart. Without --confidence, a read of "
        "an organism that the index lacks goes to its nearest relative.",
        "pfpfm-classify reads.fq.gz genomes.idx -o groups.tsv --report sample1.txt",
        "the table; an ending such as .gz compresses it",
    )
    parser.add_argument(
        "--report", metavar="FILE", help="write the totals of each group, in Kraken's format"
    )
    parser.add_argument(
        "--format",
        choices=("tsv", "kraken"),
        help="kraken writes Kraken's five columns for each read (default: %(default)s)",
    )
    add_call_rule(parser)
    add_min_length(parser)
    add_min_complexity(parser)
    add_no_header(parser)
    add_pairs(parser)
    return parser


def closing_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    return totals_line(summary)


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
