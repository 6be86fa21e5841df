"""What batching, the phrase level and text comparison each contribute."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks import timing
from benchmarks.batches import Batches
from benchmarks.checks import require_equal
from benchmarks.data.real import chrx
from benchmarks.data.references import pangenome
from benchmarks.data.sampling import Sampler
from benchmarks.report import Row, Table, judge
from benchmarks.suite import Suite
from benchmarks.workloads import PATTERN_LENGTHS, WORKLOADS
from pfpfm._base.spans import Integers, Spans
from pfpfm._search.searcher import Searcher

Search = Callable[[Searcher, str, Spans], tuple[Integers, ...]]

_MEGABASES = 100
_SECONDS = 0.15
_NOTE = (
    'The core alone on one core, in {unit}. "Alone" keeps one search in flight. Gains: batching '
    "is chars over chars alone; phrase level is phrases over chars, and the same with both alone, "
    "which is the paper's comparison; shortcuts (text comparison) is auto over phrases."
)


def run(suite: Suite) -> Iterator[Table]:
    rows: list[Row] = []
    for reference in (chrx(), pangenome()):
        sampler = Sampler(reference)
        for length in PATTERN_LENGTHS:
            random = np.random.default_rng(length)
            batches = Batches(sampler.patterns(random, _MEGABASES * 10**6 // length, length))
            seconds = _measure(suite, suite.index(reference)._searcher, _count, batches)
            row: Row = {"reference": reference.stem, "length": length}
            row |= {name: each * length for name, each in seconds.items()}
            row |= _gains(seconds)
            if (reference, length) == (pangenome(), 1000):
                row |= judge(seconds["chars"] / seconds["phrases"], 2.5)
            rows.append(row)
    note = _NOTE.format(unit="µs a pattern") + " The target is for the phrase level."
    yield Table("Methods: counts", note, rows)

    rows = []
    for workload in WORKLOADS:
        batches = Batches.of_file(workload.reads.file(_MEGABASES))
        seconds = _measure(suite, suite.index(workload.reference())._searcher, _seeds, batches)
        rates = {name: 1 / each for name, each in seconds.items()}
        rows.append({"workload": workload.name, **rates, **_gains(seconds)})
    yield Table("Methods: seeds", _NOTE.format(unit="Mbp/s of simulated reads"), rows)


def _count(searcher: Searcher, method: str, spans: Spans) -> tuple[Integers, ...]:
    return (searcher.count(spans, method=method),)


def _seeds(searcher: Searcher, method: str, spans: Spans) -> tuple[Integers, ...]:
    return searcher.seeds(spans, method=method)


def _measure(suite: Suite, batched: Searcher, search: Search, batches: Batches) -> dict[str, float]:
    """Seconds a megabase, by variant."""
    alone = batched.with_lanes(1)
    variants = {
        "chars alone": partial(search, alone, "chars"),
        "phrases alone": partial(search, alone, "phrases"),
        "chars": partial(search, batched, "chars"),
        "phrases": partial(search, batched, "phrases"),
        "auto": partial(search, batched, "auto"),
    }
    answers = {
        name: np.concatenate(variant(batches.first), axis=None).tolist()
        for name, variant in variants.items()
    }
    for name in variants.keys() - {"chars"}:
        require_equal(f"{name} against chars", answers[name], answers["chars"])
    usages = timing.alternate(
        {
            name: partial(batches.time_per_megabase, variant, _SECONDS)
            for name, variant in variants.items()
        },
        suite.rounds,
    )
    return {name: usage.seconds for name, usage in usages.items()}


def _gains(seconds: dict[str, float]) -> Row:
    return {
        "batching": seconds["chars alone"] / seconds["chars"],
        "phrase level": seconds["chars"] / seconds["phrases"],
        "phrase level alone": seconds["chars alone"] / seconds["phrases alone"],
        "shortcuts": seconds["phrases"] / seconds["auto"],
    }
