"""pfpfm-profile: estimate what a sample is made of."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import counted, run_command
from ._options import add_min_complexity, add_min_length, add_no_header, number_up_to
from ._read_options import add_pairs, new_read_parser, totals_line


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "profile",
        pfpfm.profile_reads,
        "Estimate which groups of the index a sample is made of, and in what shares, from all of "
        "its reads together. The last row is the share that these groups do not explain.",
        "pfpfm-profile wastewater.fq.gz lineages.idx --plot lineages.png\n"
        "pfpfm-profile --batch fastq_pass species.idx -o all_samples.tsv",
        "the table; with --batch and no {sample}, one table of groups by samples",
    )
    parser.add_argument(
        "--report", metavar="FILE", help="also write the estimate as a report in Kraken's format"
    )
    parser.add_argument(
        "--min-percent",
        type=number_up_to(100, "a percentage"),
        metavar="F",
        help="the least share of the bases that gets a row (default: %(default)s)",
    )
    add_min_length(parser)
    add_min_complexity(parser)
    add_no_header(parser)
    add_pairs(parser)
    return parser


def closing_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    explained = f"{summary.explained_percent:.2f}% of the bases explained"
    groups = "" if summary.samples else f" by {counted(summary.groups, 'group')}"
    return totals_line(summary, explained + groups)


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
