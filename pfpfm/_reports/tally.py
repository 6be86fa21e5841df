"""A run's totals and histograms, which stay the same size however many reads pass."""

import threading
from collections import Counter

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._formats.reads.chunk import Mask
from pfpfm._search.seeded_reads import SeededReads

COVERAGE_BINS = 50
# The lower edges of bins for lengths and counts: 0, then eight bins to each doubling.
LOG_EDGES = np.array(sorted({0, *(round(2 ** (step / 8)) for step in range(8 * 40))}))


class Tally:
    """Safe to add to from any thread."""

    def __init__(self, with_histograms: bool, min_length: int = 0) -> None:
        self.with_histograms, self._min_length = with_histograms, min_length
        self.totals: Counter[str] = Counter()
        self.histograms: dict[str, Integers] = {}
        self._lock = threading.Lock()

    def add(self, **amounts: int | np.integer) -> None:
        with self._lock:
            self.totals.update({name: int(amount) for name, amount in amounts.items()})

    def add_reads(self, lengths: Integers, matched: Mask) -> None:
        self.add(
            reads=len(lengths),
            bases=lengths.sum(),
            matched_reads=np.count_nonzero(matched),
            matched_bases=int(lengths @ matched),
            short_reads=np.count_nonzero(lengths < self._min_length),
        )

    def add_seeded(self, seeded: SeededReads, is_read: Mask) -> None:
        self.add_reads(seeded.lengths[is_read], seeded.seed_counts[is_read] > 0)
        self.add(seeds=len(seeded.table), covered_bases=seeded.covered.sum())
        self.add_seed_histograms(seeded, is_read)

    def add_seed_histograms(self, seeded: SeededReads, is_read: Mask) -> None:
        if self.with_histograms:
            bins = seeded.covered * COVERAGE_BINS // np.maximum(seeded.lengths, 1)
            self.add_histogram(
                "coverage", np.minimum(bins[is_read], COVERAGE_BINS - 1), COVERAGE_BINS
            )
            self.add_log_histogram("longest", seeded.longest[is_read])

    def add_log_histogram(self, name: str, values: Integers) -> None:
        if self.with_histograms:
            self.add_histogram(
                name, np.searchsorted(LOG_EDGES, values, "right") - 1, len(LOG_EDGES)
            )

    def add_histogram(self, name: str, bins: Integers, size: int) -> None:
        heights = np.bincount(bins, minlength=size)
        with self._lock:
            self.histograms[name] = heights + self.histograms.get(name, 0)
