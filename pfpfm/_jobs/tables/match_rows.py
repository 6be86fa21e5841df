"""The forms of a table of matches: counts alone, with positions, or by group."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.reads.chunk import Chunk
from pfpfm._jobs.tables.rows import LabelledRows, PositionRows, Rows
from pfpfm._search.pattern_sets import PatternSets

HITS_AT_ONCE = 1 << 18  # bounds the memory of one search, however often its patterns occur
_GROUP_COLUMN = 3


class Matches(NamedTuple):
    """Row i of `numbers` is a start, an end and a count, in read owners[i] of the chunk."""

    chunk: Chunk
    owners: Integers
    numbers: Integers
    sets: Callable[[], PatternSets]  # what each row counts; plain rows do not need it
    endings: Spans | None = None  # the further columns of each row

    def endings_of(self, rows: Integers | slice) -> Spans | None:
        return self.endings and self.endings.taken(rows)

    def located(self, limit: int) -> Iterator[tuple[slice, Integers, Integers]]:
        """Yield some of the rows, the offsets of their hits, and those."""
        hits_before = np.append(0, np.minimum(self.numbers[:, 2], limit).cumsum())
        sets, first = self.sets(), 0
        while first < len(self.numbers):
            beyond = np.searchsorted(hits_before, hits_before[first] + HITS_AT_ONCE, "right")
            some = slice(first, max(first + 1, int(beyond) - 1))
            yield some, *sets.locate(some, limit)
            first = some.stop


@dataclass
class MatchRows:
    positions: int | None = None
    by_group: bool = False

    def headings(self) -> bytes:
        more = b"\tgroup\trecords" if self.by_group else b"\tpositions" if self.positions else b""
        return b"#read\tstart\tend\tcount" + more

    def text(self, matches: Matches) -> Iterator[memoryview]:
        if self.by_group:
            return _group_rows(matches)
        if self.positions:
            return _position_rows(matches, self.positions)
        return Rows(*matches[:3]).ending_with(matches.endings)


def _position_rows(matches: Matches, limit: int) -> Iterator[memoryview]:
    (chunk, owners, numbers), names = matches[:3], matches.sets().searcher.record_names
    for some, offsets, hits in matches.located(limit):
        rows = PositionRows(chunk, owners[some], numbers[some], offsets, hits, names)
        yield from rows.ending_with(matches.endings_of(some))


def _group_rows(matches: Matches) -> Iterator[memoryview]:
    (chunk, owners, numbers), sets = matches[:3], matches.sets()
    tree = sets.searcher.groups.tree
    for first, stop, table in sets.by_group():
        absent = first + np.flatnonzero(numbers[first:stop, 2] == 0)
        nowhere = np.column_stack((absent, np.full_like(absent, -1), np.zeros_like(absent)))
        which, groups, counts = np.insert(table, table[:, 0].searchsorted(absent), nowhere, 0).T
        nodes = np.where(groups < 0, tree.no_node, tree.group_nodes[groups])
        sizes = np.where(groups < 0, 0, tree.group_sizes[groups])
        cells = np.column_stack((numbers[which, 0], numbers[which, 1], counts, nodes, sizes))
        rows = LabelledRows(chunk, owners[which], cells, _GROUP_COLUMN, tree.label_spans)
        yield from rows.ending_with(matches.endings_of(which))


def within(reads: Spans, owners: Integers, starts: Integers, ends: Integers) -> Spans:
    origins = reads.starts[owners]
    return Spans(reads.data, origins + starts, origins + ends)
