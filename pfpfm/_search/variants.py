"""The strings of the reference that a query matches, with its ambiguity codes and mismatches."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.errors import InputError
from pfpfm._base.ranges import require_between
from pfpfm._base.spans import GroupCounts, Integers, Spans
from pfpfm._core.searches.expansions import (
    MOST_MISMATCHES,
    Expansion,
    count_expansions,
    neighbourhoods,
)
from pfpfm._search.pattern_sets import PatternSets
from pfpfm._search.searcher import Searcher
from pfpfm._streams.source import shown

MOST_EXPANSIONS = 4**10
# With mismatches: the share of all places that a query may match, and the strings of 16 bases.
LARGEST_SHARE, MOST_NEIGHBOURS = 1 / 4, 4**11
EXPANDED_BYTES_AT_ONCE = 1 << 20
_LONGEST_PRIMER = 64


class TooVagueError(InputError):
    """Query `number` of a chunk stands for too many strings."""

    cause, number = "", 0


class Variants(NamedTuple):
    """Of the queries from `first` on, each has a set, in which the fewest mismatches come first."""

    first: int
    sets: PatternSets
    mismatches: Integers | None = None  # by pattern, if any query stands for more than itself

    def split(self, by_variant: bool) -> tuple[Integers, PatternSets, Integers]:
        """Make a set of each variant, or of each number of mismatches.

        Return each set's query, the sets, and each one's first pattern. A query that occurs
        nowhere keeps its empty set, with the pattern -1.
        """
        bounds, mismatches = self.sets.bounds, self.mismatches
        assert bounds is not None and mismatches is not None
        owners = np.arange(len(bounds) - 1).repeat(np.diff(bounds))
        firsts = np.flatnonzero(by_variant | np.diff(owners * 8 + mismatches, prepend=-1))
        absent = np.flatnonzero(np.diff(bounds) == 0)
        places = firsts.searchsorted(bounds[absent])
        starts = np.append(np.insert(firsts, places, bounds[absent]), len(owners))
        queries = np.insert(owners[firsts], places, absent)
        return queries, self.sets._replace(bounds=starts), np.insert(firsts, places, -1)


class VariantFinder:
    """Without `iupac`, a code matches no base. Without `mismatches`, the search is exact."""

    def __init__(self, searcher: Searcher, iupac: bool, mismatches: int | None) -> None:
        require_mismatches(mismatches)
        self._searcher, self.iupac, self.mismatches = searcher, iupac, mismatches

    def find(self, queries: Spans, method: str = "auto") -> Iterator[Variants]:
        searcher = self._searcher
        if not self.iupac and self.mismatches is None:
            yield Variants(0, PatternSets(searcher, queries, searcher.count(queries, method)))
            return
        products, first = self._checked_products(queries), 0
        has_both_strands = not searcher.contents.parameters.forward_only
        expansion = Expansion(searcher.view, has_both_strands, self.iupac, self.mismatches or 0)
        while first < len(products):
            text, rows, stop = expansion.expand(queries, products, first, EXPANDED_BYTES_AT_ONCE)
            patterns, unknown = Spans(text, rows[:, 1], rows[:, 2]), rows[:, 4] < 0
            rows[unknown, 4] = searcher.count(patterns.taken(unknown), method)
            rows = rows[rows[:, 4] > 0]
            if self.mismatches is not None:
                rows = rows[np.lexsort((-rows[:, 4], rows[:, 3], rows[:, 0]))]
            owners, starts, ends, mismatches, counts = rows.T.copy()
            bounds = owners.searchsorted(np.arange(first, stop + 1))
            sets = PatternSets(searcher, Spans(text, starts, ends), counts, bounds)
            yield Variants(first, sets, mismatches)
            first = stop

    def count(self, queries: Spans, method: str = "auto") -> Integers:
        totals = [each.sets.totals() for each in self.find(queries, method)]
        return np.concatenate([np.zeros(0, np.int64), *totals])

    def by_group(self, queries: Spans, method: str = "auto") -> Iterator[GroupCounts]:
        for offset, sets, _ in self.find(queries, method):
            for first, stop, table in sets.by_group(method):
                table[:, 0] += offset
                yield offset + first, offset + stop, table

    def _checked_products(self, queries: Spans) -> Integers:
        """Return the number of strings that each query's codes stand for."""
        products = np.ones(len(queries.starts), np.int64)
        if self.iupac:
            products = count_expansions(queries, MOST_EXPANSIONS, True)
        cause = f"its ambiguity codes stand for more than {MOST_EXPANSIONS:,} sequences, the limit"
        _refuse(queries, products > MOST_EXPANSIONS, cause)
        if self.mismatches:
            shares, neighbours = neighbourhoods(queries, self.iupac, self.mismatches)
            is_vague = (shares > LARGEST_SHARE) | (neighbours > MOST_NEIGHBOURS)
            cause = (
                f"with --mismatches {self.mismatches} it is so short or so ambiguous that it "
                "would match nearly everywhere; allow fewer mismatches, or lengthen it"
            )
            _refuse(queries, is_vague & (queries.starts < queries.ends), cause)
        return products


def require_mismatches(mismatches: int | None) -> None:
    require_between(0, MOST_MISMATCHES, mismatches=mismatches)


def _refuse(queries: Spans, is_refused: NDArray[np.bool_], cause: str) -> None:
    for number in np.flatnonzero(is_refused)[:1].tolist():
        letters = bytes(queries.data[queries.starts[number] : queries.ends[number]])
        error = TooVagueError(f"pattern {shown(letters)}: {cause}")
        error.cause, error.number = cause, number
        raise error


def first_with_codes(queries: Spans, among: NDArray[np.bool_], may_be_primers: bool) -> int | None:
    """Find a query that would have several expansions. N counts only in what may be a primer."""
    chosen = queries.taken(numbers := np.flatnonzero(among))
    with_n = may_be_primers and (chosen.ends - chosen.starts).max(initial=0) <= _LONGEST_PRIMER
    found = numbers[count_expansions(chosen, 1, with_n) > 1]
    return int(found[0]) if len(found) else None
