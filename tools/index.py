"""pfpfm-index: build the index of a reference."""

import argparse
from collections.abc import Sequence

import pfpfm

from ._command import counted, new_parser, run_command
from ._options import add_references, add_threads, integer, memory_size


def build_parser() -> argparse.ArgumentParser:
    parser = new_parser(
        "index",
        pfpfm.index_reference,
        "Build one index file from one or more references.",
        "pfpfm-index genome.fa.gz -o genome.idx",
    )
    parser.usage = "%(prog)s [options] REF... -o FILE"
    add_references(parser)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help="the index to write")
    add_threads(parser)
    parser.add_argument(
        "-w",
        type=integer(1),
        metavar="N",
        help="length of the trigger strings that end phrases (default: %(default)s)",
    )
    parser.add_argument(
        "-p",
        type=integer(1),
        metavar="N",
        help="one w-mer in p is a trigger; a larger p gives a smaller index "
        "(default: %(default)s, or twice that with --compact)",
    )
    parser.add_argument(
        "--forward-only",
        action="store_true",
        help="index the given strand alone; such an index serves pfpfm-count only",
    )
    parser.add_argument(
        "--layout",
        choices=("auto", "plain", "runs"),
        help="runs grows with what is new in a collection, not with its length "
        "(default: auto, which picks by the reference)",
    )
    parser.add_argument(
        "--compact",
        action="store_true",
        help="build an index of about half the size, in less memory; it gives the same answers "
        "more slowly",
    )
    parser.add_argument(
        "--regions",
        metavar="BED",
        help="index only these intervals or records; positions stay those of the whole record",
    )
    labels = parser.add_mutually_exclusive_group()
    labels.add_argument(
        "--groups",
        metavar="TABLE",
        help="TSV or CSV with the name of a record or file, and its group, "
        "which may be a path such as Bacteria;Escherichia;K-12",
    )
    labels.add_argument(
        "--group-by", choices=("file", "record"), help="make a group of each file or record"
    )
    parser.add_argument(
        "--group-column",
        metavar="NAME",
        help="the column of TABLE that holds the groups, by heading or by number; "
        "several, as in genus,species, make a path",
    )
    parser.add_argument(
        "--name-column", metavar="NAME", help="the column of TABLE that names records or files"
    )
    parser.add_argument(
        "--taxonomy",
        metavar="PATH",
        help="NCBI's taxdump, as a folder or a .tar.gz; the groups are then taxon IDs, "
        "from --groups or from kraken:taxid|N in the headers",
    )
    parser.add_argument(
        "--max-memory",
        type=memory_size,
        metavar="SIZE",
        help="memory that the build may use, such as 16G (default: what is available)",
    )
    return parser


def closing_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    size = "" if summary.bytes is None else f"{summary.bytes:,} bytes; "
    totals = f"{counted(summary.records, 'record')}, {summary.bases:,} bases"
    totals += f", {counted(summary.groups, 'group')}" if summary.groups else ""
    return f"{totals}; {summary.layout} layout; {size}{summary.seconds:.1f} s"


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), closing_line, argv)
