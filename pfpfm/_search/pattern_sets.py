"""Patterns that are counted and located together, since they share a row of a table."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pfpfm._base.spans import GroupCounts, Integers, Spans
from pfpfm._search.searcher import Searcher


class PatternSets(NamedTuple):
    """Set i has the patterns bounds[i]:bounds[i + 1] or, without bounds, pattern i alone."""

    searcher: Searcher
    patterns: Spans
    counts: Integers  # by pattern
    bounds: Integers | None = None

    def totals(self) -> Integers:
        if self.bounds is None:
            return self.counts
        return np.diff(np.append(0, self.counts.cumsum())[self.bounds])

    def locate(self, some: slice, limit: int) -> tuple[Integers, Integers]:
        """As the searcher's. The hits that pass the limit are those of a set's first patterns."""
        if self.bounds is None:
            return self.searcher.locate(self.patterns.taken(some), limit)
        bounds = self.bounds[some.start : some.stop + 1]
        counts, owners = self.counts[bounds[0] : bounds[-1]], _owners(bounds)
        before = counts.cumsum() - counts
        room = min(limit, int(counts.sum())) - (before - before[owners.searchsorted(owners)])
        needed = np.flatnonzero(room > 0)
        offsets, hits = self.searcher.locate(self.patterns.taken(bounds[0] + needed), limit)
        sources = _owners(offsets)
        fits = np.arange(len(hits)) - offsets[sources] < room[needed][sources]
        table = np.column_stack((owners[needed][sources], hits))[fits]
        table = table[np.lexsort(table.T[[2, 3, 1, 0]])]
        return table[:, 0].searchsorted(np.arange(len(bounds))), table[:, 1:].copy()

    def by_group(
        self, method: str = "auto", kinds: Integers | None = None
    ) -> Iterator[GroupCounts]:
        """With a kind for each pattern, from 0 to 3, a group's number is 4 * group + kind."""
        if self.bounds is None and kinds is None:
            yield from self.searcher.by_group(self.patterns, method)
            return
        bounds = np.arange(len(self.counts) + 1) if self.bounds is None else self.bounds
        owners, first, unfinished = _owners(bounds), 0, np.zeros((0, 3), np.int64)
        for _, done, table in self.searcher.by_group(self.patterns, method):
            if kinds is not None:
                table[:, 1] = 4 * table[:, 1] + kinds[table[:, 0]]
            table[:, 0] = owners[table[:, 0]]
            table = _summed(np.concatenate((unfinished, table)))
            reached = int(owners[done]) if done < len(owners) else len(bounds) - 1
            finished, unfinished = np.split(table, [table[:, 0].searchsorted(reached)])
            yield first, reached, finished
            first = reached
        if first < len(bounds) - 1:
            yield first, len(bounds) - 1, unfinished


def _owners(bounds: Integers) -> Integers:
    return np.arange(len(bounds) - 1).repeat(np.diff(bounds))


def _summed(table: Integers) -> Integers:
    keys, which = np.unique(table[:, 0] << 36 | table[:, 1], return_inverse=True)
    sums = np.zeros(len(keys), np.int64)
    np.add.at(sums, which, table[:, 2])
    return np.column_stack((keys >> 36, keys & (1 << 36) - 1, sums))
