"""Time the three search methods on indexes of one text, and choose w and p."""

import statistics
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pfpfm._base.errors import Error
from pfpfm._base.spans import Integers, Spans
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W
from pfpfm._index.index import Index, Layout
from pfpfm._jobs.tune.sample import PatternSource
from pfpfm._search.searcher import Searcher

METHODS = ("chars", "phrases", "auto")

_BATCH_BASES = 1_000_000
# Noise alone should not talk a user out of the defaults.
_HEAD_START = 1.1


class Timing(NamedTuple):
    """Microseconds for one count, by method."""

    chars: float
    phrases: float
    auto: float

    def speedup(self, method: str) -> float:
        return self.chars / self[METHODS.index(method)]


class Trial(NamedTuple):
    w: int
    p: int
    bytes_per_base: float
    timings: dict[int, Timing]  # by pattern length

    @property
    def is_default(self) -> bool:
        return (self.w, self.p) == (DEFAULT_W, DEFAULT_P)

    @property
    def mean_speedup(self) -> float:
        """Of the method that the commands use, over all pattern lengths."""
        return statistics.geometric_mean(each.speedup("auto") for each in self.timings.values())


class Experiment:
    """Every trial counts the same patterns, in the same layout."""

    def __init__(
        self, source: PatternSource, lengths: Sequence[int], layout: Layout, threads: int
    ) -> None:
        self._records, self._threads = [("sample", source.text)], threads
        self.layout = (
            Index.build(self._records, threads=threads).layout if layout == "auto" else layout
        )
        random = np.random.default_rng(0)

        def pattern_set(length: int) -> Spans:
            count = max(_BATCH_BASES // length, 1)
            starts = np.arange(count, dtype=np.int64) * length
            return Spans(b"".join(source.patterns(random, count, length)), starts, starts + length)

        self._pattern_sets = {length: [pattern_set(length) for _ in METHODS] for length in lengths}

    def trial(self, w: int, p: int) -> Trial:
        searcher = Index.build(
            self._records, w=w, p=p, layout=self.layout, threads=self._threads
        )._searcher
        size = sum(searcher.section_sizes().values()) / searcher.statistics()["bases"]
        timings = {
            length: _time(searcher, pattern_sets)
            for length, pattern_sets in self._pattern_sets.items()
        }
        return Trial(w, p, size, timings)


def _time(searcher: Searcher, pattern_sets: list[Spans]) -> Timing:
    """Each method meets each set once, never right after another has brought it into cache."""
    microseconds: dict[str, list[float]] = {method: [] for method in METHODS}
    answers: dict[int, Integers] = {}
    for turn in range(len(pattern_sets)):
        for rank, method in enumerate(METHODS):
            number = (rank - turn) % len(pattern_sets)
            start = time.thread_time()
            counts = searcher.count(pattern_sets[number], method)
            microseconds[method].append((time.thread_time() - start) * 1e6 / len(counts))
            if not np.array_equal(answers.setdefault(number, counts), counts):
                raise Error("the search methods give different counts, which is a bug in pfpfm")
    return Timing(*map(statistics.median, microseconds.values()))


def recommend(trials: Sequence[Trial]) -> Trial:
    """The most speed for each byte of index. Speed alone would always ask for a smaller p."""

    def merit(trial: Trial) -> float:
        return trial.mean_speedup / trial.bytes_per_base * (_HEAD_START if trial.is_default else 1)

    return max(trials, key=merit)
