"""A sample's templates, counted by their evidence in memory that does not grow with their number.

Templates with the same candidates make a class. When the classes outgrow their room, one in two of
the templates that have several candidates stands for both, then one in four, and so on. Which ones
do depends on the templates alone, and not on their order.
"""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Floats, Integers
from pfpfm._search.profiles.candidate_lists import CandidateLists

ROOM = 1 << 21  # in numbers of 8 bytes
_NEVER_THINNED = 63
_KEY, _LOCUS, _NOISE, _STAYING, _TEMPLATES = range(5)
_COLUMNS = 8


class Classes(NamedTuple):
    """Row i counts the templates of the class classes[i] that have one locus and noise."""

    lists: CandidateLists  # by class
    classes: Integers
    loci: Integers
    noises: Integers
    templates: Integers
    telling: Integers  # those of them that bear on which groups are there
    reads: Integers
    bases: Integers

    def weights(self) -> Floats:
        return np.bincount(self.classes, self.telling).astype(np.float64)


class _Store(NamedTuple):
    keys: Integers  # of the lists
    lists: CandidateLists
    rows: Integers

    @property
    def size(self) -> int:
        """Rows that are never thinned do not count, for the number of groups bounds them."""
        sizes = np.diff(self.lists.offsets)
        thinned_rows = np.count_nonzero(self.rows[:, _STAYING] < _NEVER_THINNED)
        return int(sizes[sizes > 1].sum() + _COLUMNS * thinned_rows)


class ReadClasses:
    """Safe to add to from any thread."""

    def __init__(self) -> None:
        none = np.zeros(0, np.int64)
        lists = CandidateLists(np.zeros(1, np.int64), none)
        self._stores = [_Store(none, lists, none.reshape(0, _COLUMNS))]
        self._halvings = 0
        self._lock = threading.Lock()

    def add(
        self,
        lists: CandidateLists,
        loci: Integers,
        noises: Integers,
        places: Integers,
        amounts: Sequence[Integers | NDArray[np.bool_]],
    ) -> None:
        """All are by template, and the amounts are the last four of Classes.

        The places in the input decide which templates are thinned out.
        """
        keys, sizes = lists.keys(), np.diff(lists.offsets)
        draws = CandidateLists(np.arange(len(places) + 1), places).keys()
        staying = np.where(sizes > 1, np.frexp(draws & -draws)[1] - 1, _NEVER_THINNED)
        rows = np.asarray(np.column_stack((keys, loci, noises, staying, *amounts)), np.int64)
        store = _merged(_Store(keys, lists, rows[sizes > 0]), self._halvings)
        with self._lock:
            self._stores.append(store)
            added = sum(len(each.lists.entries) + each.rows.size for each in self._stores[1:])
            if 4 * added > ROOM:
                self._gather()

    def classes(self) -> Classes:
        keys, lists, rows = self._gather()
        weights = np.where(rows[:, _STAYING] < _NEVER_THINNED, 1 << self._halvings, 1)
        amounts = rows[:, _TEMPLATES:].T * weights
        classes = keys.searchsorted(rows[:, _KEY])
        return Classes(lists, classes, rows[:, _LOCUS], rows[:, _NOISE], *amounts)

    def _gather(self) -> _Store:
        keys, lists, rows = zip(*self._stores, strict=True)
        sizes = np.concatenate([[0], *(np.diff(each.offsets) for each in lists)])
        joined = CandidateLists(sizes.cumsum(), np.concatenate([each.entries for each in lists]))
        store = _Store(np.concatenate(keys), joined, np.concatenate(rows))
        del lists, rows, joined, self._stores[:]
        while (store := _merged(store, self._halvings)).size > ROOM:
            self._halvings += 1
        self._stores.append(store)
        return store


def _merged(store: _Store, halvings: int) -> _Store:
    """Add up equal rows and keep each list that they use once, all in the order of the keys."""
    rows = store.rows[store.rows[:, _STAYING] >= halvings]
    details = rows[:, _LOCUS] << 16 | rows[:, _NOISE] << 8 | rows[:, _STAYING]
    rows = rows[np.lexsort((details, rows[:, _KEY]))]
    is_first = np.ones(len(rows), np.bool_)
    is_first[1:] = (rows[1:, :_TEMPLATES] != rows[:-1, :_TEMPLATES]).any(axis=1)
    sums = np.add.reduceat(rows[:, _TEMPLATES:], np.flatnonzero(is_first))
    rows = np.hstack((rows[is_first, :_TEMPLATES], sums))
    keys, order = np.unique(rows[:, _KEY]), store.keys.argsort()
    return _Store(keys, store.lists.taken(order[store.keys[order].searchsorted(keys)]), rows)
