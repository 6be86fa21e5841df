"""Sort more items than fit in memory: a range of prefix buckets at a time, in parallel."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Protocol

import numpy as np

from pfpfm._base.pages import Array, allocate
from pfpfm._base.spans import Integers
from pfpfm._build.plain.parse import Parse
from pfpfm._build.workers import Workers

ITEM = np.dtype("V16")


class BucketJob(Protocol):
    """Turns the parse's entries [first, stop) into items, each of which stands for some rows."""

    @property
    def prefix_bases(self) -> int: ...

    def tally(self, first: int, stop: int, item_counts: Integers, row_counts: Integers) -> None:
        """Count the items and rows of every bucket."""

    def collect(
        self, first: int, stop: int, first_bucket: int, cursors: Integers, item_array: Array
    ) -> None:
        """Write the items of the buckets from first_bucket on, each at its bucket's cursor."""

    def finish(self, item_array: Array, bucket_bounds: Integers, first_row: int) -> Any:
        """Sort some adjacent buckets and write their rows."""


class BucketSort:
    """Counts a job's buckets at once, so that the caller can size the passes."""

    def __init__(self, job: BucketJob, parse: Parse, workers: Workers) -> None:
        self._job = job
        self._workers = workers
        self._shares = workers.shares(parse.size, per_thread=2)
        self._items, rows = np.zeros((2, len(self._shares), 4**job.prefix_bases), np.int64)
        tallies = zip(self._shares, self._items, rows, strict=True)
        workers.starmap(job.tally, [(*share, *counts) for share, *counts in tallies])
        self._item_starts = _starts(self._items.sum(axis=0))
        self._row_starts = parse.piece_count + _starts(rows.sum(axis=0))
        self.item_count = int(self._item_starts[-1])
        sizes = np.sort(np.diff(self._item_starts))
        self.largest_bucket = int(sizes[-1])
        self.scratch_items = int(sizes[-workers.threads :].sum())

    def run(self, phase: str, items_per_pass: int) -> list[Any]:
        """Return the results of the job's `finish` calls, in row order."""
        items = allocate(min(max(items_per_pass, self.largest_bucket), self.item_count), ITEM)
        results = []
        for first, stop in self._passes(len(items)):
            self._workers.report(phase, int(self._item_starts[first]), self.item_count)
            bounds = self._item_starts[first : stop + 1] - self._item_starts[first]
            counts = self._items[:, first:stop]
            cursors = bounds[:-1] + counts.cumsum(axis=0) - counts
            self._workers.starmap(
                self._job.collect,
                [(*share, first, cursors[i], items) for i, share in enumerate(self._shares)],
            )
            even_cuts = np.linspace(0, bounds[-1], 8 * self._workers.threads + 1)
            cuts = sorted(set(bounds.searchsorted(even_cuts).tolist()))
            results += self._workers.starmap(
                self._job.finish,
                [
                    (items, bounds[a : b + 1], self._row_starts[first + a])
                    for a, b in pairwise(cuts)
                ],
            )
        self._workers.report(phase, self.item_count, self.item_count)
        return results

    def _passes(self, capacity: int) -> Iterator[tuple[int, int]]:
        first = 0
        while self._item_starts[first] < self.item_count:
            room = self._item_starts[first] + capacity
            stop = int(self._item_starts.searchsorted(room, "right")) - 1
            yield first, stop
            first = stop


def _starts(counts: Integers) -> Integers:
    return np.concatenate(([0], counts.cumsum()))
