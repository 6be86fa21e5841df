"""The job of pfpfm-filter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from pfpfm._base.defaults import MIN_COMPLEXITY, MIN_LENGTH
from pfpfm._base.errors import ParameterError
from pfpfm._formats.reads.chunk import Mask
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.filter.destinations import Destination
from pfpfm._jobs.filter.verdicts import NamedTemplates, TemplateFilter
from pfpfm._jobs.job import Job, Run, seed_plot
from pfpfm._jobs.options import PAIR_KEYWORDS, Output, PairOptions, Path, Paths, as_paths
from pfpfm._jobs.shared_help import with_shared_help
from pfpfm._pipeline.templates import Templates
from pfpfm._pipeline.threads import SinkText
from pfpfm._reports.summary import Metrics, Summary
from pfpfm._search.match_rule import MatchRule

if TYPE_CHECKING:
    from typing_extensions import Unpack


@with_shared_help(PAIR_KEYWORDS)
def filter_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    deplete: bool = False,
    rejected: Output | None = None,
    mate_output: Output | Sequence[Output] | None = None,
    mate_rejected: Output | Sequence[Output] | None = None,
    min_length: int = MIN_LENGTH,
    min_seeds: int = 1,
    min_coverage: float = 0.0,
    min_complexity: float = MIN_COMPLEXITY,
    sensitive: bool = False,
    group: str | Sequence[str] | None = None,
    compression_level: int | None = None,
    **options: Unpack[PairOptions],
) -> Summary:
    """Write the reads that match the reference, as they came in. Mates stay together.

    Args:
        deplete: Write the reads that do not match instead.
        rejected: Where the other reads go.
        mate_output: Where the kept second reads go. By default pairs are interleaved.
        mate_rejected: The same for the other second reads.
        min_length: The shortest seed, in bases.
        min_seeds: The number of seeds that a match needs.
        min_coverage: The fraction of the read that they must cover.
        min_complexity: How varied a seed must be to count, from 0 (any seed) to 1.
        sensitive: Also match a read that has a chain of shorter seeds.
        group: A match must also belong to this group, or to one of these.
        compression_level: From 0 to 9. The default is 1, which is fast.
    """
    rule = MatchRule(min_length, min_seeds, min_coverage, min_complexity, sensitive)
    clades = [group] if isinstance(group, str) else group
    if clades is not None and not clades:
        raise ParameterError("group names no group; leave it out to filter by all of them")
    options["mate"] = as_paths(options.get("mate"))
    kept, others = [output, *_several(mate_output)], _several(rejected) + _several(mate_rejected)
    _check_mate_outputs(len(kept) - 1, len(_several(mate_rejected)), rejected is not None, options)

    def work(run: Run) -> None:
        sides = [(Destination(run, kept), not deplete)]
        sides += [(Destination(run, others), deplete)] if others else []
        template_filter = TemplateFilter(run.searcher, run.tally, rule)
        by_name = NamedTemplates(template_filter)
        if clades:
            from pfpfm._jobs.filter.group_verdicts import GroupFilter, NamedGroupTemplates

            template_filter = GroupFilter(template_filter, clades)
            by_name = NamedGroupTemplates(template_filter)
        if not run.reads.needs_two_passes:
            run.each_with_mates(partial(_route, run, template_filter.verdicts, sides))
            return
        by_name.gather(run)
        run.each_with_mates(partial(_route, run, by_name.verdicts, sides), False, "writing")

    job = Job(
        "filter",
        work,
        kept + others,
        PAIR_KEYWORDS,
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


def _route(
    run: Run,
    verdicts: Callable[[Templates], Mask],
    sides: list[tuple[Destination, bool]],
    templates: Templates,
) -> Iterator[SinkText]:
    """`verdicts` says of each record number whether its template matches."""
    searched = templates.without_followers()
    matches = verdicts(searched)
    for chunk in searched.chunks:
        is_read = chunk.is_read
        run.tally.add_reads(chunk.records["length"][is_read], matches[is_read])
    for destination, takes_matches in sides:
        yield from destination.texts(templates, matches if takes_matches else ~matches)


def _metrics(deplete: bool, totals: Counter[str]) -> Metrics:
    metrics: Metrics = {}
    for unit in ("reads", "bases"):
        matched, others = totals[f"matched_{unit}"], totals[unit] - totals[f"matched_{unit}"]
        metrics[f"kept_{unit}"] = others if deplete else matched
        metrics[f"rejected_{unit}"] = matched if deplete else others
    return metrics
