"""Timing the core alone, on batches of sequences that are already in memory."""

import itertools
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from benchmarks.data.fasta import read_records
from benchmarks.timing import Usage, on_one_core
from pfpfm._base.spans import Spans

_BATCH_BASES = 2_000_000


def to_spans(sequences: list[bytes]) -> Spans:
    bounds = np.cumsum([0, *map(len, sequences)], dtype=np.int64)
    return Spans(b"".join(sequences), bounds[:-1], bounds[1:])


class Batches:
    """Hands out its batches in rotation, so that no search finds the last one's lines in cache."""

    def __init__(self, sequences: Iterable[bytes]) -> None:
        every = list(sequences)
        size = max(1, _BATCH_BASES // len(every[0]))
        batches = [to_spans(every[start : start + size]) for start in range(0, len(every), size)]
        self.first = batches[0]
        self._rotation = itertools.cycle(batches)

    @classmethod
    def of_file(cls, reads: Path) -> "Batches":
        return cls(sequence for _, sequence in read_records(reads))

    def time_per_megabase(self, search: Callable[[Spans], object], at_least: float) -> Usage:
        bases = 0
        with on_one_core():
            start = time.perf_counter()
            while (seconds := time.perf_counter() - start) < at_least:
                batch = next(self._rotation)
                search(batch)
                bases += len(batch.data)
        return Usage(seconds / bases * 1e6)
