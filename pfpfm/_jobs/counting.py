"""The job of pfpfm-count."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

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


def count_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    window: int | None = None,
    step: int | None = None,
    positions: int | None = None,
    no_header: bool = False,
    **options: Unpack[QueryOptions],
) -> Summary:
    """Write a table of how often each read, or each of its windows, occurs in the reference."""
    require_positive(window=window, step=step, positions=positions)
    if step and not window:
        raise ParameterError("--step needs --window")

    def work(run: Run) -> None:
        sink = run.table(output)
        table = CountTable(run.searcher, run.tally, positions, window, step)
        write_table(run, table, sink, no_header)

    def metrics(totals: Counter[str]) -> Metrics:
        return {name: totals[name] for name in ("windows", "matched_windows") if window}

    def plot(tally: Tally, title: str, file_type: str) -> bytes:
        from pfpfm._reports.plot import draw_counts

        return draw_counts(tally, title, "Windows" if window else "Reads", file_type)

    job = Job("count", work, [output], QueryOptions, metrics, plot, needs_both_strands=False)
    return run_job(job, reads, index, options)
