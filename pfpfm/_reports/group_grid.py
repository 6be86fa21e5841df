"""The counts that a heat map of patterns against groups has room for."""

from collections.abc import Callable

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._index.group_tree import GroupTree

MOST_PATTERNS = 500
MOST_GROUPS = 300


class GroupGrid:
    """The first patterns against the groups that have the most records, in the tree's order."""

    def __init__(self, tree: GroupTree) -> None:
        self.tree = tree
        self.groups = np.sort(np.argsort(-tree.group_sizes, kind="stable")[:MOST_GROUPS])
        self.names: list[str] = []
        self.rows: list[Integers] = []
        self.patterns = 0

    def add(self, first: int, stop: int, table: Integers, name: Callable[[int], str]) -> None:
        """Take the patterns first:stop, whose counts are rows of pattern, group and count."""
        self.patterns += stop - first
        stop = min(stop, first + MOST_PATTERNS - len(self.names))
        table = table[(table[:, 0] < stop) & np.isin(table[:, 1], self.groups)]
        cells = np.zeros((stop - first, len(self.groups)), np.int64)
        cells[table[:, 0] - first, self.groups.searchsorted(table[:, 1])] = table[:, 2]
        self.names += map(name, range(first, stop))
        self.rows += list(cells)
