"""pfpfm-inspect: describe an index, and check it."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import counted, new_parser, run_command
from ._options import add_output, add_recursive, add_threads


def build_parser() -> argparse.ArgumentParser:
    parser = new_parser(
        "inspect",
        pfpfm.inspect_index,
        "Show an index's parameters, phrase statistics, size by section and records.",
        "pfpfm-inspect genome.idx --against genome.fa.gz",
    )
    parser.usage = "%(prog)s [options] INDEX"
    parser.add_argument(
        "index", metavar="INDEX", help="an index, or a reference to index in memory"
    )
    add_output(parser, "the report")
    parser.add_argument("--json", action="store_true", help="write JSON, with every record")
    parser.add_argument(
        "--verify",
        action=argparse.BooleanOptionalAction,
        help="check every checksum (the default), or skip that for a quick look at a large index",
    )
    parser.add_argument(
        "--against",
        action="append",
        metavar="REF",
        help="check that this is the index of REF; repeat it for an index of several files",
    )
    add_recursive(parser)
    add_threads(parser)
    return parser


def closing_line(summary: pfpfm.Summary, arguments: argparse.Namespace) -> str:
    totals = [f"{counted(len(summary.records), 'record')}, {summary.bases:,} bases"]
    if summary.verified is not None:
        totals.append("the checksums are right" if summary.verified else "checksums not checked")
    if arguments.against:
        totals.append(f"it is the index of {' and '.join(arguments.against)}")
    return "; ".join(totals)


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
