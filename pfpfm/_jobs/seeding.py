"""The job of pfpfm-seed."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from pfpfm._base.defaults import MIN_LENGTH
from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import require_positive
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Run, seed_metrics
from pfpfm._jobs.options import QUERY_KEYWORDS, Output, Path, Paths, QueryOptions
from pfpfm._jobs.shared_help import with_shared_help
from pfpfm._jobs.tables.match_rows import MatchRows
from pfpfm._jobs.tables.seed_tables import GapTable, PafTable, PerReadTable, SeedTable
from pfpfm._reports.summary import Summary

if TYPE_CHECKING:
    from typing_extensions import Unpack

_PAF_POSITIONS = 20


@with_shared_help(QUERY_KEYWORDS)
def seed_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    min_length: int = MIN_LENGTH,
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
    """Write a table of the seeds of each read: exact matches that are not part of a longer one.

    Args:
        min_length: The shortest seed, in bases.
        min_count: How often a stretch must occur to be a seed.
        max_count: Drop the seeds that occur more often.
        positions: List up to this many places in each row.
        by_group: Write a row for each group of the index that has a match.
        format: "tsv", or "paf" for a line for each occurrence.
        per_read: Write one row of totals for each read instead.
        gaps: Write the stretches of at least this length that no seed covers instead.
        no_header: Leave out the line of column names.
    """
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

    form = MatchRows(positions or (_PAF_POSITIONS if format == "paf" else None), by_group)
    kind = PerReadTable if per_read else PafTable if format == "paf" else SeedTable

    def work(run: Run) -> None:
        sink = run.table(output)
        if by_group:
            run.searcher.require_groups()
        rule = run.searcher, run.tally, form, min_length, min_count, max_count
        table = GapTable(*rule, gaps) if gaps else kind(*rule)
        sink.header = b"" if no_header else table.header()
        run.write_rows(sink, table.rows)

    job = Job("seed", work, [output], QUERY_KEYWORDS, seed_metrics, min_length=min_length)
    return run_job(job, reads, index, options)
