"""pfpfm-filter: keep the reads that match a reference, or those that do not."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import run_command
from ._options import add_compression_level, add_min_complexity, add_min_length, fraction, integer
from ._read_options import add_pairs, new_read_parser, totals_line


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "filter",
        pfpfm.filter_reads,
        "Write the reads that match the reference or, with --deplete, those that do not. "
        "Records come out as they went in; mates and the records of a template stay together.",
        "pfpfm-filter reads.fq.gz human.idx --deplete -o clean.fq.gz\n"
        "pfpfm-filter r1.fq.gz human.idx --mate r2.fq.gz --deplete \\\n"
        "    -o clean1.fq.gz --mate-output clean2.fq.gz",
        "the kept reads; in the input's format, unless the ending names another",
    )
    parser.add_argument("--deplete", action="store_true", help="keep the reads that do not match")
    parser.add_argument("--rejected", metavar="FILE", help="write the other reads here")
    add_compression_level(parser)
    add_min_length(parser)
    parser.add_argument(
        "--min-seeds",
        type=integer(1),
        metavar="N",
        help="informative seeds that a match needs (default: %(default)s)",
    )
    parser.add_argument(
        "--min-coverage",
        type=fraction,
        metavar="F",
        help="fraction of the read that they must cover (default: 0)",
    )
    add_min_complexity(parser)
    parser.add_argument(
        "--sensitive",
        action="store_true",
        help="also match a read that has a chain of shorter seeds, "
        "for noisy reads and diverged hosts",
    )
    parser.add_argument(
        "--group",
        action="append",
        metavar="NAME",
        help="a match must also be classified as this group of the index, or one below it; "
        "may be repeated",
    )
    pairs = add_pairs(parser)
    pairs.add_argument(
        "--mate-output",
        action="append",
        metavar="FILE",
        help="the kept second reads (default: interleaved with the first); "
        "repeat it with --mate for index and UMI files",
    )
    pairs.add_argument(
        "--mate-rejected", action="append", metavar="FILE", help="the other second reads"
    )
    return parser


def closing_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    return totals_line(summary, f"{summary.kept_reads:,} kept")


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
