"""The searches of count, for queries whose IUPAC codes stand for sets of bases."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.errors import InputError
from pfpfm._base.spans import Integers, Spans
from pfpfm._core.expansions import count_expansions, find_expansions
from pfpfm._index.searcher import GroupCounts, Searcher
from pfpfm._streams.source import shown

MOST_EXPANSIONS = 4**10
EXPANDED_BYTES_AT_ONCE = 1 << 20
_LONGEST_PRIMER = 64


class TooDegenerateError(InputError):
    """Query `number` of a batch has too many expansions."""

    CAUSE = f"its ambiguity codes stand for more than {MOST_EXPANSIONS:,} sequences, the limit"
    number = 0


def checked_expansions(queries: Spans) -> Integers:
    """Return each query's number of expansions."""
    products = count_expansions(queries, MOST_EXPANSIONS, True)
    for number in np.flatnonzero(products > MOST_EXPANSIONS)[:1].tolist():
        letters = bytes(queries.data[queries.starts[number] : queries.ends[number]])
        error = TooDegenerateError(f"pattern {shown(letters)}: {TooDegenerateError.CAUSE}")
        error.number = number
        raise error
    return products


def first_with_codes(queries: Spans, among: NDArray[np.bool_], may_be_primers: bool) -> int | None:
    """Find a query that would have several expansions. N counts only in what may be a primer."""
    numbers = np.flatnonzero(among)
    starts, ends = queries.starts[numbers], queries.ends[numbers]
    with_n = may_be_primers and (ends - starts).max(initial=0) <= _LONGEST_PRIMER
    found = numbers[count_expansions(Spans(queries.data, starts, ends), 1, with_n) > 1]
    return int(found[0]) if len(found) else None


class DegenerateSearcher(Searcher):
    """Counts and locates the expansions of each query together."""

    def count(self, spans: Spans, method: str = "auto") -> Integers:
        counts = np.zeros(len(spans.starts), np.int64)
        for _, _, patterns, owners in self._expanded(spans):
            np.add.at(counts, owners, super().count(patterns, method))
        return counts

    def locate(self, spans: Spans, limit: int, method: str = "auto") -> tuple[Integers, Integers]:
        """The hits that pass the limit are those of the expansions that come first."""
        found = [np.zeros((0, 4), np.int64)]
        for _, _, patterns, owners in self._expanded(spans):
            counts = super().count(patterns, method)
            before = counts.cumsum() - counts
            room = min(limit, int(counts.sum())) - (before - before[owners.searchsorted(owners)])
            needed = room > 0
            patterns = Spans(patterns.data, patterns.starts[needed], patterns.ends[needed])
            offsets, hits = super().locate(patterns, limit, method)
            sources = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
            fits = np.arange(len(hits)) - offsets[sources] < room[needed][sources]
            found.append(np.column_stack((owners[needed][sources], hits))[fits])
        table = np.concatenate(found)
        table = table[np.lexsort(table.T[[2, 3, 1, 0]])]
        return table[:, 0].searchsorted(np.arange(len(spans.starts) + 1)), table[:, 1:].copy()

    def by_group(self, spans: Spans, method: str = "auto") -> Iterator[GroupCounts]:
        for first, stop, patterns, owners in self._expanded(spans):
            unfinished = np.zeros((0, 3), np.int64)
            for _, done, table in super().by_group(patterns, method):
                table[:, 0] = owners[table[:, 0]]
                table = _summed(np.concatenate((unfinished, table)))
                reached = int(owners[done]) if done < len(owners) else stop
                finished, unfinished = np.split(table, [table[:, 0].searchsorted(reached)])
                yield first, reached, finished
                first = reached
            if first < stop:
                yield first, stop, unfinished

    def _expanded(self, spans: Spans) -> Iterator[tuple[int, int, Spans, Integers]]:
        """Yield a range of the queries, their expansions that may occur, and the query of each."""
        products = checked_expansions(spans)
        first = 0
        while first < len(products):
            text, bounds, owners, stop = find_expansions(
                self.view, spans, products, first, EXPANDED_BYTES_AT_ONCE
            )
            yield first, stop, Spans(text, bounds[:-1], bounds[1:]), owners
            first = stop


def _summed(table: Integers) -> Integers:
    keys, which = np.unique(table[:, 0] << 32 | table[:, 1], return_inverse=True)
    sums = np.zeros(len(keys), np.int64)
    np.add.at(sums, which, table[:, 2])
    return np.column_stack((keys >> 32, keys & 0xFFFFFFFF, sums))
