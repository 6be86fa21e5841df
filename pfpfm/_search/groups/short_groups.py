"""Two aids for counting among many short groups, such as 16S genes, in the plain layout."""

import threading

import numpy as np

from pfpfm._base.machine import usable_memory
from pfpfm._base.pages import Array, allocate
from pfpfm._base.spans import Integers
from pfpfm._core.contents import Contents
from pfpfm._core.groups.char_row_groups import list_char_row_groups
from pfpfm._core.groups.group_texts import TextChecker
from pfpfm._core.groups.group_view import GroupView
from pfpfm._core.view import IndexView

# Among at least so many groups of at most so many bases, checking texts is faster than counting.
FEWEST_GROUPS, LONGEST_TEXT = 256, 1 << 14
ROWS_PER_READ_BASE = 64  # listing so many rows' groups takes as long as a base takes without them


def are_short_groups(contents: Contents) -> bool:
    groups, parameters = len(contents.sections["group_nodes"]), contents.parameters
    are_short = parameters.bases <= groups * LONGEST_TEXT
    return parameters.layout == "plain" and groups >= FEWEST_GROUPS and are_short


class ShortGroups:
    """Safe to share between threads. No result depends on either aid."""

    def __init__(
        self, contents: Contents, index: IndexView, groups: Array, bases: Integers
    ) -> None:
        """`groups` has the group of each piece, and `bases` the bases of each group."""
        self._contents, self._index = contents, index
        self._piece_groups, self._bases = groups, bases
        bounds = np.append(0, np.bincount(groups, minlength=len(bases)).cumsum())
        self._pieces_by_group = groups.argsort(kind="stable"), bounds
        self._view, self._lock = GroupView(index, contents.sections), threading.Lock()
        rows = contents.parameters.rows
        has_room = not contents.parameters.compact and 2 * rows <= usable_memory() // 4
        may_list = has_room and len(bases) <= 2**16
        self._bases_to_wait = rows // ROWS_PER_READ_BASE if may_list else np.inf

    def checker(self, shortest: int) -> TextChecker:
        longest = 16 * LONGEST_TEXT
        shortest = min(shortest, longest)
        return TextChecker(self._index, *self._pieces_by_group, self._bases, longest, shortest)

    def view_for(self, bases: int) -> GroupView:
        """Once there have been enough reads to pay for it, the view lists each row's group."""
        with self._lock:
            self._bases_to_wait -= bases
            if self._bases_to_wait < 0:
                listed = {"char_row_groups": self._char_row_groups()}
                self._view = GroupView(self._index, self._contents.sections | listed)
                self._bases_to_wait = np.inf
            return self._view

    def _char_row_groups(self) -> Array:
        lengths = np.diff(self._contents.sections["piece_starts"])
        pieces = lengths, self._piece_groups.astype(np.uint16)
        groups = allocate(self._contents.parameters.rows, np.uint16)
        list_char_row_groups(self._index, groups, *(np.append(each, each[::-1]) for each in pieces))
        return groups
