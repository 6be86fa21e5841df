"""pfpfm-classify: give each read the group that fits it best."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import run_command
from ._options import add_min_complexity, add_min_length, add_no_header
from ._read_options import add_pairs, new_read_parser, totals_line


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "classify",
        pfpfm.classify_reads,
        "Give each read or pair the group of the index whose seeds cover most of it. A tie goes "
        "to the lowest common ancestor. A read of an organism that the index lacks goes to its "
        "nearest relative.",
        "pfpfm-classify reads.fq.gz genomes.idx -o groups.tsv --report sample1.txt",
        "the table; an ending such as .gz compresses it",
    )
    parser.add_argument(
        "--report", metavar="FILE", help="write the totals of each group, in Kraken's format"
    )
    add_min_length(parser)
    add_min_complexity(parser)
    add_no_header(parser)
    add_pairs(parser)
    return parser


def closing_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    return totals_line(summary)


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
