"""The tables of count and seed with --by-group."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.chunk import Chunk
from pfpfm._index.group_tree import GroupTree
from pfpfm._jobs.rows import LabelledRows
from pfpfm._jobs.tables import CountTable, SeedTable, within
from pfpfm._reports.group_grid import GroupGrid

_HEADER = b"#read\tstart\tend\tcount\tgroup\trecords\n"
_GROUP_COLUMN = 3


@dataclass
class GroupCountTable(CountTable):
    grid: GroupGrid | None = None  # it is filled by one thread

    def header(self) -> bytes:
        return _HEADER

    def _match_rows(
        self, chunk: Chunk, reads: Spans, owners: Integers, matches: Integers
    ) -> Iterator[memoryview]:
        def name(number: int) -> str:
            place = ":{}-{}".format(*matches[number]) if self.window else ""
            return chunk.name(owners[number]).decode(errors="replace") + place

        stretches = within(reads, owners, matches[:, 0], matches[:, 1])
        for first, stop, table in self.searcher.by_group(stretches):
            if self.grid:
                self.grid.add(first, stop, table, name)
            absent = first + np.flatnonzero(matches[first:stop, 2] == 0)
            nowhere = np.column_stack((absent, np.full_like(absent, -1), np.zeros_like(absent)))
            table = np.insert(table, table[:, 0].searchsorted(absent), nowhere, axis=0)
            yield from _rows(self.searcher.groups.tree, chunk, owners, matches, table)


class GroupSeedTable(SeedTable):
    def header(self) -> bytes:
        return _HEADER

    def _match_rows(
        self, chunk: Chunk, reads: Spans, owners: Integers, matches: Integers
    ) -> Iterator[memoryview]:
        stretches = within(reads, owners, matches[:, 0], matches[:, 1])
        for _, _, table in self.searcher.by_group(stretches):
            yield from _rows(self.searcher.groups.tree, chunk, owners, matches, table)


def _rows(
    tree: GroupTree, chunk: Chunk, owners: Integers, matches: Integers, table: Integers
) -> Iterator[memoryview]:
    """`table` has rows of match, group (-1 for none) and count."""
    which, groups, counts = table.T
    nodes = np.where(groups < 0, tree.no_node, tree.group_nodes[groups])
    sizes = np.where(groups < 0, 0, tree.group_sizes[groups])
    numbers = np.column_stack((matches[which, 0], matches[which, 1], counts, nodes, sizes))
    return LabelledRows(chunk, owners[which], numbers, _GROUP_COLUMN, tree.label_spans)
