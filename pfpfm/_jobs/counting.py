"""The job of pfpfm-count."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import require_positive
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Run
from pfpfm._jobs.options import Output, Path, Paths, QueryOptions
from pfpfm._jobs.tables import CountTable, write_table
from pfpfm._reports.summary import Metrics, Summary
from pfpfm._reports.tally import Tally

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from pfpfm._reports.group_grid import GroupGrid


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
    no_header: bool = False,
    **options: Unpack[QueryOptions],
) -> Summary:
    """Write a table of how often each read, or each of its windows, occurs in the reference."""
    require_positive(window=window, step=step, positions=positions)
    if step and not window:
        raise ParameterError("--step needs --window")
    if by_group and positions:
        raise ParameterError("--by-group is not allowed with --positions")
    grids: WeakKeyDictionary[Tally, GroupGrid] = WeakKeyDictionary()  # of each sample

    def work(run: Run) -> None:
        sink = run.table(output)
        rule = run.index._counter(iupac), run.tally, positions, window, step
        table = CountTable(*rule)
        if by_group:
            from pfpfm._jobs.group_rows import GroupCountTable
            from pfpfm._reports.group_grid import GroupGrid

            tree = run.searcher.groups.tree
            if run.tally.with_histograms:
                grids[run.tally], run.threads = GroupGrid(tree), 1
            table = GroupCountTable(*rule, grids.get(run.tally))
        write_table(run, table, sink, no_header)

    def metrics(totals: Counter[str]) -> Metrics:
        return {name: totals[name] for name in ("windows", "matched_windows") if window}

    def plot(tally: Tally, title: str, file_type: str) -> bytes:
        from pfpfm._reports.group_map import draw_groups
        from pfpfm._reports.plot import draw_counts

        if by_group:
            return draw_groups(grids[tally], title, file_type)
        return draw_counts(tally, title, "Windows" if window else "Reads", file_type)

    job = Job(
        "count",
        work,
        [output],
        QueryOptions,
        metrics,
        plot,
        needs_both_strands=False,
        input_noun="pattern" if by_group else "read",
    )
    return run_job(job, reads, index, options)
