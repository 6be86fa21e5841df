"""The job of pfpfm-seed."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import require_positive
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Run, seed_metrics
from pfpfm._jobs.options import Output, Path, Paths, QueryOptions
from pfpfm._jobs.tables import GapTable, PafTable, PerReadTable, SeedTable, write_table
from pfpfm._reports.summary import Summary

if TYPE_CHECKING:
    from typing_extensions import Unpack

_PAF_POSITIONS = 20


def seed_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    min_length: int = 31,
    min_count: int = 1,
    max_count: int | None = None,
    positions: int | None = None,
    no_header: bool = False,
    format: Literal["tsv", "paf"] = "tsv",
    per_read: bool = False,
    gaps: int | None = None,
    by_group: bool = False,
    **options: Unpack[QueryOptions],
) -> Summary:
    """Write a table of the seeds of each read: its exact matches that lie inside no longer one."""
    require_positive(min_count=min_count, max_count=max_count, positions=positions, gaps=gaps)
    if format not in ("tsv", "paf"):
        raise ParameterError(f"format must be tsv or paf, not {format!r}")
    if per_read and gaps:
        raise ParameterError("--gaps is not allowed with --per-read")
    if (positions or format == "paf") and (per_read or gaps):
        raise ParameterError("--per-read and --gaps do not go with --positions or --format paf")
    if by_group and (positions or format == "paf" or per_read or gaps):
        raise ParameterError(
            "--by-group does not go with --positions, --format paf, --per-read or --gaps"
        )
    if max_count and max_count < min_count:
        raise ParameterError("--max-count is below --min-count, which leaves no seeds")

    def table(run: Run) -> SeedTable:
        rule = (min_length, min_count, max_count)
        if by_group:
            from pfpfm._jobs.group_rows import GroupSeedTable

            run.searcher.require_groups()
            return GroupSeedTable(run.searcher, run.tally, None, *rule)
        if per_read:
            return PerReadTable(run.searcher, run.tally, None, *rule)
        if gaps:
            return GapTable(run.searcher, run.tally, None, *rule, gaps)
        if format == "paf":
            return PafTable(run.searcher, run.tally, positions or _PAF_POSITIONS, *rule)
        return SeedTable(run.searcher, run.tally, positions, *rule)

    def work(run: Run) -> None:
        sink = run.table(output)
        write_table(run, table(run), sink, no_header)

    job = Job("seed", work, [output], QueryOptions, seed_metrics, min_length=min_length)
    return run_job(job, reads, index, options)
