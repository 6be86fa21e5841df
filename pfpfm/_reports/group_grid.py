"""What the picture of patterns against groups shows: the patterns that fare worst."""

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pfpfm._base.spans import Floats, Integers
from pfpfm._search.variants import Variants

if TYPE_CHECKING:
    from pfpfm._search.groups.group_searcher import GroupSearcher

MOST_LINES, MOST_COLUMNS = 32, 40
END_BASES = 5  # of a primer's 3' end, where a mismatch does most harm
INTACT = 0.9  # the share of each column's genomes that hold an intact pattern exactly
SEVERAL_COPIES = 1.5
EXACT, MISMATCHED, AT_THE_END, NOT_FOUND = range(4)
_SMALL_GROUP = 0.005  # of all genomes
_HARM = np.array([0, 1, 3, 2])  # by kind


class Line(NamedTuple):
    urgency: tuple[bool, int]
    place: tuple[int, int]  # in the input
    name: str
    shares: Floats  # of each column's genomes, by kind
    copies: Floats  # for each genome of a column
    variant: str  # the commonest that is not exact, if any


class GroupGrid:
    """The large groups have a column each, in the tree's order. The last column pools the rest."""

    def __init__(self, groups: "GroupSearcher", mismatches: int) -> None:
        self.tree, self.mismatches, self._genomes = groups.tree, mismatches, groups.genomes
        largest = np.argsort(-self._genomes, kind="stable")
        if len(largest) > MOST_COLUMNS // 2:
            largest = largest[:MOST_COLUMNS]
            is_large = self._genomes[largest] >= _SMALL_GROUP * self._genomes.sum()
            largest = largest[: max(int(is_large.sum()), MOST_COLUMNS // 2)]
        self.groups = np.sort(largest)
        self._columns = np.full(len(self._genomes), len(largest))
        self._columns[self.groups] = np.arange(len(largest))
        self.sizes = np.bincount(self._columns, self._genomes)
        self.lines: list[Line] = []
        # Of the intact patterns and of the others: their number, and the sum of their shares.
        self.numbers, self.sums = np.zeros(2, np.int64), np.zeros((2, len(self.sizes), 4))
        self._lock = threading.Lock()
        self._seen = 0

    def add(self, rank: int, variants: Variants, name: Callable[[int], str]) -> None:
        for first, stop, table in variants.sets.by_group(kinds=_kinds(variants)):
            shares, copies = self._cells(
                table[:, 0] - first, table[:, 1], table[:, 2], stop - first
            )
            is_hurt = shares[:, :, EXACT].min(axis=1) < INTACT
            harm = np.rint(shares @ _HARM @ self.sizes).astype(np.int64)
            worst = np.lexsort((-harm, ~is_hurt))
            worst = worst[(is_hurt | (copies.max(axis=1) >= SEVERAL_COPIES))[worst]][:MOST_LINES]
            with self._lock:
                self.lines += [
                    Line(
                        (not is_hurt[at], -int(harm[at])),
                        (rank, self._seen + at),
                        name(first + at),
                        shares[at].copy(),
                        copies[at].copy(),
                        _commonest(variants, first + at),
                    )
                    for at in worst.tolist()
                ]
                self.lines = sorted(self.lines, key=lambda line: line[:2])[:MOST_LINES]
                self._seen += stop - first
                self.numbers += (~is_hurt).sum(), is_hurt.sum()
                self.sums += shares[~is_hurt].sum(axis=0), shares[is_hurt].sum(axis=0)

    def _cells(
        self, queries: Integers, codes: Integers, counts: Integers, size: int
    ) -> tuple[Floats, Floats]:
        """A group's genomes are taken to have the best kinds that it has, one copy each."""
        groups, kinds = codes >> 2, codes & 3
        before = counts.cumsum() - counts
        keys = queries << 36 | groups
        room = self._genomes[groups] - (before - before[keys.searchsorted(keys)])
        cells, shape = queries * len(self.sizes) + self._columns[groups], (size, len(self.sizes))
        genomes = np.bincount(4 * cells + kinds, room.clip(0, counts), 4 * size * shape[1])
        shares = genomes.reshape(*shape, 4) / self.sizes[:, None]
        shares[:, :, NOT_FOUND] = 1 - shares.sum(axis=2)
        copies = np.bincount(cells, counts * (kinds == EXACT), size * shape[1])
        return shares, copies.reshape(shape) / self.sizes


def _kinds(variants: Variants) -> Integers:
    data, starts, ends = variants.sets.patterns
    if variants.mismatches is None:
        return np.full(len(starts), EXACT)
    changes = np.append(0, (np.frombuffer(data, np.uint8) >= ord("a")).cumsum())
    is_at_end = changes[ends] > changes[np.maximum(ends - END_BASES, starts)]
    return np.where(is_at_end, AT_THE_END, np.where(variants.mismatches, MISMATCHED, EXACT))


def _commonest(variants: Variants, query: int) -> str:
    _, (data, starts, ends), counts, bounds = variants.sets
    if bounds is None or variants.mismatches is None:
        return ""
    own = np.arange(*bounds[query : query + 2])
    if not len(own := own[variants.mismatches[own] > 0]):
        return ""
    pattern = own[counts[own].argmax()]
    return f"{bytes(data[starts[pattern] : ends[pattern]]).decode()} {counts[pattern]:,}"
