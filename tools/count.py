"""pfpfm-count: count the occurrences of each read, or of its windows."""

import argparse
from collections.abc import Sequence

from pfpfm._base.errors import ParameterError
from pfpfm._jobs.tables import CountTable

from ._command import run_command
from ._options import add_table_options, integer
from ._read_run import new_read_parser, start_run


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "count",
        "Count how often each read occurs in the reference, exactly and on both strands.",
        "pfpfm-count probes.fa genome.idx --positions 5",
        "the table; an ending such as .gz compresses it",
    )
    parser.add_argument(
        "--window", type=integer(1), metavar="N", help="count each full window of N bases instead"
    )
    parser.add_argument(
        "--step",
        type=integer(1),
        metavar="N",
        help="distance between the starts of windows (default: the window)",
    )
    add_table_options(parser)
    return parser


def run(arguments: argparse.Namespace) -> str:
    if arguments.step and not arguments.window:
        raise ParameterError("--step needs --window")
    with start_run(arguments) as job:
        sink = job.outputs.table(arguments.output)
        searcher = job.load_index(both_strands=False)
        table = CountTable(
            searcher, job.tally, arguments.positions, arguments.window, arguments.step
        )
        job.write_table(table, sink)
        if not arguments.window:
            return job.report({}, "")
        windows, matched = (job.tally.totals[name] for name in ("windows", "matched_windows"))
        return job.report(
            {"windows": windows, "matched_windows": matched},
            f"{matched:,} of {windows:,} windows occur",
        )


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), run, argv)
