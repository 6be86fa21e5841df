"""pfpfm-seed: list the super-maximal exact matches of each read."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import run_command
from ._options import add_min_count, add_min_length, add_table_options, integer
from ._read_options import add_regions, new_read_parser, seeds_line


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "seed",
        pfpfm.seed_reads,
        "List the seeds of each read: its exact matches that are not part of a longer one.",
        "pfpfm-seed reads.fq.gz genome.idx -o seeds.tsv",
        "the table; an ending such as .gz compresses it",
    )
    add_min_length(parser)
    add_min_count(parser)
    parser.add_argument(
        "--max-count", type=integer(1), metavar="N", help="drop seeds that occur more often"
    )
    add_table_options(parser)
    parser.add_argument(
        "--format",
        choices=("tsv", "paf"),
        help="paf gives a line for each position, up to --positions or 20 "
        "for a seed (default: tsv)",
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--per-read", action="store_true", help="give one row of totals for each read instead"
    )
    instead.add_argument(
        "--gaps",
        type=integer(1),
        metavar="N",
        help="list the stretches of at least N bases that no seed covers instead",
    )
    add_regions(parser)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), seeds_line, argv)
