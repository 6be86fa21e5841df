"""The job of pfpfm-profile."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pfpfm._base.defaults import MIN_COMPLEXITY, MIN_LENGTH
from pfpfm._base.errors import ParameterError
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.fragments import Fragments, each_fragment
from pfpfm._jobs.job import Job, Overview, Plot, Run
from pfpfm._jobs.options import PAIR_KEYWORDS, Output, PairOptions, Path, Paths, is_for_each_sample
from pfpfm._jobs.shared_help import with_shared_help
from pfpfm._pipeline.threads import SinkText
from pfpfm._reports.profile_tables import Profile, groups_by_samples, profile_report, profile_table
from pfpfm._reports.summary import Metrics, Summary, percent
from pfpfm._search.groups.call_rule import CallRule
from pfpfm._search.profiles.estimate import Profiler

if TYPE_CHECKING:
    from typing_extensions import Unpack


@with_shared_help(PAIR_KEYWORDS)
def profile_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    report: Output | None = None,
    min_percent: float = 0.1,
    min_length: int = MIN_LENGTH,
    min_complexity: float = MIN_COMPLEXITY,
    no_header: bool = False,
    **options: Unpack[PairOptions],
) -> Summary:
    """Write a table of the groups that a sample is made of, with their estimated shares.

    With `batch` and no {sample} in `output`, it is one table of groups by samples.

    Args:
        report: Where to write the estimate in the format of Kraken's report.
        min_percent: The least share of the bases that gets a row.
        min_length: The shortest seed, in bases.
        min_complexity: How varied a seed must be to count, from 0 (any seed) to 1.
        no_header: Leave out the line of column names.
    """
    if not 0 <= min_percent <= 100:
        raise ParameterError(f"min_percent must be from 0 to 100, not {min_percent}")
    rule = CallRule(min_length, min_complexity)
    is_shared = options.get("batch") is not None and not is_for_each_sample(output)
    profiles: dict[str, Profile] = {}

    def work(run: Run) -> Plot:
        sink = None if is_shared else run.table(output)
        report_sink = None if report is None else run.table(report)
        profile = profiles[run.sample.name] = _profile(run, rule, min_percent / 100)
        if sink:
            sink.write(sink.encode(profile_table(profile, not no_header)))
        if report_sink:
            report_sink.write(report_sink.encode(profile_report(profile, run.searcher.groups.tree)))
        return partial(plot, [run.sample.name])

    def table(samples: Sequence[str]) -> bytes:
        return groups_by_samples({name: profiles[name] for name in samples}, not no_header)

    def plot(samples: Sequence[str], title: str, file_type: str) -> bytes:
        from pfpfm._reports.profile_bars import draw_profiles

        return draw_profiles({name: profiles[name] for name in samples}, title, file_type)

    job = Job(
        "profile",
        work,
        [None if is_shared else output, report],
        PAIR_KEYWORDS,
        _metrics,
        min_length=min_length,
        overview=Overview(output if is_shared else None, table, plot),
    )
    return run_job(job, reads, index, options)


def _profile(run: Run, rule: CallRule, min_share: float) -> Profile:
    profiler, tally = Profiler(run.searcher.groups, rule.min_length), run.tally

    def add(fragments: Fragments) -> Iterable[SinkText]:
        evidence, named, firsts, is_read = fragments
        reads = evidence.pooled(is_read.astype(np.int64))
        candidates = profiler.add(evidence, reads, named.records["line"][firsts])
        fragments.add_to(tally, candidates > 0)
        return ()

    each_fragment(run, rule, add)
    bases, reads, templates = (tally.totals[name] for name in ("bases", "reads", "fragments"))
    profile = profiler.parts(bases, reads, templates, min_share)
    tally.add(groups=len(profile) - 1, explained_bases=bases - round(profile[-1].bases))
    return profile


def _metrics(totals: Counter[str]) -> Metrics:
    return {
        "groups": totals["groups"],
        "explained_percent": percent(totals["explained_bases"], totals["bases"]),
    }
