"""The job of pfpfm-count."""

from __future__ import annotations

from collections import Counter
from functools import partial
from typing import TYPE_CHECKING

from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import require_positive
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Plot, Run
from pfpfm._jobs.options import QUERY_KEYWORDS, Output, Path, Paths, QueryOptions
from pfpfm._jobs.shared_help import with_shared_help
from pfpfm._jobs.tables.count_table import CountTable
from pfpfm._jobs.tables.match_rows import MatchRows
from pfpfm._reports.summary import Metrics, Summary
from pfpfm._reports.tally import Tally
from pfpfm._search.variants import VariantFinder, require_mismatches

if TYPE_CHECKING:
    from typing_extensions import Unpack

_NEAR_QUERIES_AT_ONCE = 64


@with_shared_help(QUERY_KEYWORDS)
def count_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    window: int | None = None,
    step: int | None = None,
    positions: int | None = None,
    by_group: bool = False,
    iupac: bool = False,
    mismatches: int | None = None,
    variants: bool = False,
    no_header: bool = False,
    **options: Unpack[QueryOptions],
) -> Summary:
    """Write a table of how often each read occurs in the reference, on both strands.

    Args:
        window: Count each full window of this many bases instead.
        step: The distance between the starts of windows. By default they lie end to end.
        positions: List up to this many places in each row.
        by_group: Write a row for each group of the index that has a match.
        iupac: Read ambiguity codes as sets of bases.
        mismatches: Also count places that differ by up to this many substitutions, at most 4.
        variants: Write a row for each sequence that the reference has at those places.
        no_header: Leave out the line of column names.
    """
    require_positive(window=window, step=step, positions=positions)
    require_mismatches(mismatches)
    if variants:
        mismatches = mismatches or 0
    if step and not window:
        raise ParameterError("--step needs --window")
    if by_group and positions:
        raise ParameterError("--by-group is not allowed with --positions")

    def work(run: Run) -> Plot | None:
        sink, grid = run.table(output), None
        if by_group:
            run.searcher.require_groups()
        if by_group and run.tally.with_histograms:
            from pfpfm._reports.group_grid import GroupGrid

            grid = GroupGrid(run.searcher.groups, mismatches or 0)
        finder, form = (
            VariantFinder(run.searcher, iupac, mismatches),
            MatchRows(positions, by_group),
        )
        table = CountTable(finder, run.tally, form, window, step, variants, grid)
        sink.header = b"" if no_header else table.header()
        run.write_rows(sink, table.rows, _NEAR_QUERIES_AT_ONCE if mismatches else None)
        if grid is None:
            return None
        from pfpfm._reports.group_map import draw_groups

        return partial(draw_groups, grid)

    def metrics(totals: Counter[str]) -> Metrics:
        return {name: totals[name] for name in ("windows", "matched_windows") if window}

    def plot(tally: Tally, title: str, file_type: str) -> bytes:
        from pfpfm._reports.plot import draw_counts

        return draw_counts(tally, title, "Windows" if window else "Reads", file_type)

    job = Job(
        "count",
        work,
        [output],
        QUERY_KEYWORDS,
        metrics,
        plot,
        needs_both_strands=False,
        input_noun="pattern" if by_group else "read",
    )
    return run_job(job, reads, index, options)
