"""pfpfm-tag: write every record with tags that describe its matches."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import run_command
from ._options import add_call_rule, add_compression_level, add_min_count, add_min_length
from ._read_options import add_pairs, new_read_parser, seeds_line


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "tag",
        pfpfm.tag_reads,
        "Write every record with tags: xc, the count of the whole read; xn, its number of seeds; "
        "xl, its longest seed; xb, its bases covered by seeds; xg, its group, if the index has "
        "groups. FASTQ and FASTA become unaligned BAM.",
        "pfpfm-tag calls.bam genome.idx -o tagged.bam",
        "the records; .sam, .bam or .cram picks the format",
    )
    add_min_length(parser)
    add_min_count(parser)
    parser.add_argument(
        "--seed-arrays",
        action="store_true",
        help="add the arrays xs, xe and xo: each seed's start, end and count",
    )
    parser.add_argument(
        "--tag-prefix",
        metavar="LETTER",
        help="the first letter of the tags (default: %(default)s)",
    )
    add_compression_level(parser)
    add_call_rule(parser)
    add_pairs(parser)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), seeds_line, argv)
