"""The seeds of a chunk of reads."""

import numpy as np

from pfpfm._base.spans import Integers, Spans
from pfpfm._search.coverage import longest_and_covered


class SeededReads:
    """Read i has the seeds table[offsets[i]:offsets[i + 1]], as rows of start, end and count."""

    def __init__(self, reads: Spans, offsets: Integers, table: Integers) -> None:
        self.reads, self.offsets, self.table = reads, offsets, table
        self.lengths = reads.ends - reads.starts
        self.seed_counts = np.diff(offsets)
        self.longest, self.covered = longest_and_covered(offsets, table)

    def owners(self) -> Integers:
        """Return the read of each seed."""
        return np.repeat(np.arange(len(self.lengths)), self.seed_counts)

    def up_to_count(self, max_count: int) -> "SeededReads":
        kept = np.flatnonzero(self.table[:, 2] <= max_count)
        return SeededReads(self.reads, np.searchsorted(kept, self.offsets), self.table[kept])
