"""pfpfm-map: place reads by chains of their seeds."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import run_command
from ._options import integer
from ._read_options import new_read_parser, totals_line


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "map",
        pfpfm.map_reads,
        "Chain the seeds of each read into placements, and write them as PAF with a mapping "
        "quality. The reads are not aligned.",
        "pfpfm-map reads.fq.gz genome.idx -x hifi -o reads.paf",
        "the PAF file; an ending such as .gz compresses it",
    )
    parser.add_argument(
        "-x",
        "--preset",
        choices=("hifi", "ont", "sr"),
        help="accurate long reads, noisy long reads or short reads (default: %(default)s)",
    )
    parser.add_argument(
        "-l",
        "--min-length",
        type=integer(1),
        metavar="N",
        help="shortest seed, in bases (default: 15 to 20 or so, by the reference's size)",
    )
    parser.add_argument(
        "--max-count",
        type=integer(1),
        metavar="N",
        help="do not chain seeds that occur more often (default: 5000, or 200 with -x sr)",
    )
    parser.add_argument(
        "--secondary",
        type=integer(0),
        metavar="N",
        help="also give up to N other places for a read (default: %(default)s)",
    )
    parser.add_argument(
        "--unmapped", action="store_true", help="give a line for a read without a place too"
    )
    return parser


def closing_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    return totals_line(summary, f"{summary.quality_60_reads:,} at quality 60")


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
