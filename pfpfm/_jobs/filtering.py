"""The job of pfpfm-filter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from pfpfm._base.errors import ParameterError
from pfpfm._formats.chunk import Mask
from pfpfm._index.index import Index
from pfpfm._index.match_rule import MatchRule
from pfpfm._jobs.dealing import Destination
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Run, seed_plot
from pfpfm._jobs.options import Output, PairOptions, Path, Paths, as_paths
from pfpfm._jobs.verdicts import Judge, NamedTemplates
from pfpfm._reports.summary import Metrics, Summary
from pfpfm._run.templates import Batch
from pfpfm._run.threads import Piece

if TYPE_CHECKING:
    from typing_extensions import Unpack


def filter_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    deplete: bool = False,
    rejected: Output | None = None,
    mate_output: Output | Sequence[Output] | None = None,
    mate_rejected: Output | Sequence[Output] | None = None,
    min_length: int = 31,
    min_seeds: int = 1,
    min_coverage: float = 0.0,
    min_complexity: float = 0.5,
    sensitive: bool = False,
    group: str | Sequence[str] | None = None,
    compression_level: int | None = None,
    **options: Unpack[PairOptions],
) -> Summary:
    """Write the reads that match the reference or, with `deplete`, those that do not."""
    rule = MatchRule(min_length, min_seeds, min_coverage, min_complexity, sensitive)
    options["mate"] = as_paths(options.get("mate"))
    kept, others = [output, *_several(mate_output)], _several(rejected) + _several(mate_rejected)
    _check_mate_outputs(len(kept) - 1, len(_several(mate_rejected)), rejected is not None, options)

    def work(run: Run) -> None:
        sides = [(Destination(run, kept), not deplete)]
        sides += [(Destination(run, others), deplete)] if others else []
        judge = Judge(run.searcher, run.tally, rule)
        by_name = NamedTemplates(judge)
        if clades := [group] if isinstance(group, str) else group:
            from pfpfm._jobs.group_verdicts import GroupJudge, NamedGroupTemplates

            judge = GroupJudge(judge, clades)
            by_name = NamedGroupTemplates(judge)
        if not run.reads.needs_two_passes:
            run.each_batch(partial(_deal, run, judge.verdicts, sides))
            return
        run.each_chunk(by_name.gather)
        by_name.settle()
        run.reads.rewind()
        run.each_batch(partial(_deal, run, by_name.verdicts, sides), False, "writing")

    job = Job(
        "filter",
        work,
        kept + others,
        PairOptions,
        partial(_metrics, deplete),
        partial(seed_plot, min_coverage=min_coverage),
        min_length=min_length,
        compression_level=compression_level,
        kinds_of_mate=max(len(kept) - 1, 1),
    )
    return run_job(job, reads, index, options)


def _several(outputs: Output | Sequence[Output] | None) -> list[Output]:
    if isinstance(outputs, Sequence) and not isinstance(outputs, str):
        return list(outputs)
    return [] if outputs is None else [outputs]


def _check_mate_outputs(kept: int, rejected: int, has_rejected: bool, options: PairOptions) -> None:
    has_pairs = options.get("mate") or options.get("interleaved") or options.get("batch")
    if kept and not has_pairs:
        raise ParameterError("--mate-output needs --mate or --interleaved")
    if kept > max(len(as_paths(options.get("mate"))), 1):
        raise ParameterError("each --mate-output needs a --mate")
    if rejected != kept * has_rejected:
        raise ParameterError("give --mate-rejected for each --mate-output, if there is --rejected")


def _deal(
    run: Run,
    verdicts: Callable[[Batch], Mask],
    sides: list[tuple[Destination, bool]],
    batch: Batch,
) -> Iterator[Piece]:
    """`verdicts` says of each record number in a batch whether its template matches."""
    judged = batch.without_followers()
    matches = verdicts(judged)
    for chunk in judged.chunks:
        is_read = chunk.is_read
        run.tally.add_reads(chunk.records["length"][is_read], matches[is_read])
    for destination, takes_matches in sides:
        yield from destination.pieces(batch, matches if takes_matches else ~matches)


def _metrics(deplete: bool, totals: Counter[str]) -> Metrics:
    metrics: Metrics = {}
    for unit in ("reads", "bases"):
        matched, others = totals[f"matched_{unit}"], totals[unit] - totals[f"matched_{unit}"]
        metrics[f"kept_{unit}"] = others if deplete else matched
        metrics[f"rejected_{unit}"] = matched if deplete else others
    return metrics
