"""pfpfm-seed: list the super-maximal exact matches of each read."""

import argparse
from collections.abc import Sequence

from pfpfm._base.errors import ParameterError
from pfpfm._index.searcher import Searcher
from pfpfm._jobs.tables import GapTable, PafTable, PerReadTable, SeedTable
from pfpfm._reports.tally import Tally

from ._command import run_command
from ._options import add_min_count, add_min_length, add_table_options, integer
from ._read_run import new_read_parser, start_run

DEFAULT_PAF_POSITIONS = 20


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "seed",
        "List the seeds of each read: its exact matches that lie inside no longer match.",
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
        default="tsv",
        help=f"paf gives a line for each position, up to --positions or {DEFAULT_PAF_POSITIONS} "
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
    return parser


def run(arguments: argparse.Namespace) -> str:
    wants_positions = arguments.positions or arguments.format == "paf"
    if wants_positions and (arguments.per_read or arguments.gaps):
        raise ParameterError("--per-read and --gaps do not go with --positions or --format paf")
    if arguments.max_count and arguments.max_count < arguments.min_count:
        raise ParameterError("--max-count is below --min-count, which leaves no seeds")
    with start_run(arguments) as job:
        sink = job.outputs.table(arguments.output)
        job.write_table(_table(arguments, job.load_index(), job.tally), sink)
        return job.report_seeds()


def _table(arguments: argparse.Namespace, searcher: Searcher, tally: Tally) -> SeedTable:
    rule = (arguments.min_length, arguments.min_count, arguments.max_count)
    if arguments.per_read:
        return PerReadTable(searcher, tally, None, *rule)
    if arguments.gaps:
        return GapTable(searcher, tally, None, *rule, arguments.gaps)
    if arguments.format == "paf":
        return PafTable(searcher, tally, arguments.positions or DEFAULT_PAF_POSITIONS, *rule)
    return SeedTable(searcher, tally, arguments.positions, *rule)


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), run, argv)
