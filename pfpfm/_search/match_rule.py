"""The filter's rule: when do a template's seeds amount to a match?"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.ranges import require_fraction, require_positive
from pfpfm._base.spans import Spans
from pfpfm._search.searcher import Searcher
from pfpfm._search.seeded_reads import SeededReads


@dataclass(frozen=True)
class MatchRule:
    min_length: int
    min_seeds: int
    min_coverage: float
    min_complexity: float
    sensitive: bool

    def __post_init__(self) -> None:
        require_positive(min_length=self.min_length, min_seeds=self.min_seeds)
        require_fraction(min_coverage=self.min_coverage, min_complexity=self.min_complexity)

    def matches(self, searcher: Searcher, reads: Spans) -> NDArray[np.bool_]:
        """Judge each read by itself."""
        lengths = reads.ends - reads.starts
        seeded = self.seed(searcher, reads, lengths)
        self.add_chains(searcher, seeded, lengths)
        return self.is_enough(seeded.seed_counts, seeded.covered, lengths)

    def seed(
        self, searcher: Searcher, reads: Spans, lengths: NDArray[Any] | None, find_all: bool = False
    ) -> SeededReads:
        """Find informative seeds, and stop once a read settles the verdict on its template.

        `lengths` are those of the reads' templates, if they are known.
        """
        enough_seeds, enough_bases = self.min_seeds, None
        if find_all or (self.min_coverage and lengths is None):
            enough_seeds = 0
        elif self.min_coverage and lengths is not None:
            enough_bases = (lengths * self.min_coverage).astype(np.int64) + 1
        offsets, table = searcher.seeds(
            reads,
            self.min_length,
            min_complexity=self.min_complexity,
            enough_seeds=enough_seeds,
            enough_bases=enough_bases,
        )
        return SeededReads(reads, offsets, table)

    def add_chains(
        self, searcher: Searcher, seeded: SeededReads, lengths: NDArray[Any] | None
    ) -> None:
        """If the rule is sensitive, give the reads that are not settled a second look."""
        if self.sensitive:
            from pfpfm._search.mapping.sensitive import add_chains

            # While its template's length is unknown, no read covers enough of it.
            whole = np.full(len(seeded.lengths), np.inf) if lengths is None else lengths
            unsettled = ~self.is_enough(seeded.seed_counts, seeded.covered, whole)
            add_chains(searcher, seeded, unsettled, self.min_length, self.min_complexity)

    def is_enough(
        self, seeds: NDArray[Any], covered: NDArray[Any], lengths: NDArray[Any]
    ) -> NDArray[np.bool_]:
        # 7 / 100 >= 0.07 holds in floating point, and 7 >= 0.07 * 100 does not.
        fractions = covered / np.maximum(lengths, 1)
        enough: NDArray[np.bool_] = (seeds >= self.min_seeds) & (fractions >= self.min_coverage)
        return enough
