"""Seeds on their way to the chaining kernel: which are located, and what each is worth."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Integers, Spans
from pfpfm._core.placements import Placer
from pfpfm._index.searcher import Searcher

RARE = 8  # a seed that occurs no more often is always worth locating
HITS_AT_ONCE = 1 << 18
MAX_REPEAT_HITS = 1 << 21  # for one read, however long

# A row of the kernel. `read` and `record` are numbers, and `strand` is 0 or 1.
PLACEMENT = np.dtype(
    [
        (name, np.int64)
        for name in (
            *("read", "start", "end", "strand", "record", "reference_start", "reference_end"),
            *("matches", "block_length", "quality", "primary", "seeds", "score"),
        )
    ]
)
Placements = NDArray[np.void]
Mask = NDArray[np.bool_]
_Kind = TypeVar("_Kind", bound="Stretches")


@dataclass
class Stretches:
    """Parts of several reads, in order of read and start."""

    reads: Integers
    starts: Integers
    ends: Integers

    @property
    def lengths(self) -> Integers:
        return self.ends - self.starts

    def take(self: _Kind, chosen: Mask | Integers | slice) -> _Kind:
        return type(self)(*(column[chosen] for column in vars(self).values()))

    def followed_by(self: _Kind, other: _Kind) -> _Kind:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return type(self)(*map(np.concatenate, pairs))

    def spans(self, reads: Spans) -> Spans:
        origins = reads.starts[self.reads]
        return Spans(reads.data, origins + self.starts, origins + self.ends)


@dataclass
class Seeds(Stretches):
    counts: Integers
    positions: Integers  # in the text, or -1. They save time, and never change a result

    @classmethod
    def find(cls, searcher: Searcher, reads: Spans, length: int, complexity: float) -> "Seeds":
        offsets, table, positions = searcher.placed_seeds(reads, length, complexity)
        starts, ends, counts = table.T
        owners = np.repeat(np.arange(len(reads.starts)), np.diff(offsets))
        return cls(owners, starts, ends, counts, np.where(counts == 1, positions, -1))


def short_seed_length(searcher: Searcher, margin: float = 3.4) -> int:
    """The length at which about one k-mer in 4^margin occurs in the reference by chance."""
    return max(round(math.log(2 * searcher.contents.parameters.bases + 1, 4) + margin), 15)


def short_seed_complexity(min_complexity: float) -> float:
    """Short seeds need more distinct 3-mers for their length, or simple repeats would chain."""
    return min(1.4 * min_complexity, 1.0)


def affordable(seeds: Seeds, wanted: Mask, budgets: Integers) -> Mask:
    """Choose among the wanted seeds, the rarest for their length first, up to each read's budget.

    A read's outermost seeds are favoured, since they decide how far its chain reaches.
    """
    outermost = (np.diff(seeds.reads, prepend=-1) != 0) | (np.diff(seeds.reads, append=-1) != 0)
    prices = (seeds.counts / seeds.lengths / np.where(outermost, 16, 1))[wanted]
    order = np.flatnonzero(wanted)[np.lexsort((prices, seeds.reads[wanted]))]
    reads, counts = seeds.reads[order], seeds.counts[order]
    totals = np.cumsum(counts)
    spent = totals - (totals - counts)[np.searchsorted(reads, reads)]
    chosen = np.zeros(len(wanted), np.bool_)
    chosen[order] = spent <= budgets[reads]
    return chosen


def place(
    searcher: Searcher, placer: Placer, reads: Spans, seeds: Seeds, hits: Integers, votes: Integers
) -> Placements:
    """Locate hits[i] occurrences of seed i, which is all, none or one common number, and chain."""
    found = [np.empty(0, PLACEMENT)]
    for batch in _whole_reads(seeds.reads, hits):
        some, wanted = seeds.take(batch), hits[batch]
        first_hits, places = _locate(searcher, reads, some, wanted)
        table = np.column_stack((some.starts, some.ends, votes[batch], first_hits, wanted))
        first = some.reads[0]
        offsets = np.concatenate(([0], np.bincount(some.reads - first).cumsum()))
        found.append(placer.run(offsets, table, places).view(PLACEMENT).ravel())
        found[-1]["read"] += first
    return found[-1] if len(found) == 2 else np.concatenate(found)


def _whole_reads(reads: Integers, hits: Integers) -> Iterator[slice]:
    """Cut the seeds between reads, so that memory holds the hits of few reads at a time."""
    totals = np.cumsum(hits)
    first = 0
    while first < len(reads):
        last = np.searchsorted(totals, totals[first] + HITS_AT_ONCE, "right") - 1
        stop = int(np.searchsorted(reads, reads[last], "right"))
        yield slice(first, stop)
        first = stop


def _locate(
    searcher: Searcher, reads: Spans, seeds: Seeds, wanted: Integers
) -> tuple[Integers, Integers]:
    """Return each seed's first hit, and the hits."""
    first_hits = np.zeros(len(wanted), np.int64)
    known, whole = seeds.positions >= 0, wanted == seeds.counts
    tables = [searcher.name_positions(seeds.positions[known], seeds.lengths[known])]
    first_hits[known] = np.arange(len(tables[0]))
    for chosen in (whole & ~known, (wanted > 0) & ~whole):
        if chosen.any():
            spans = seeds.take(chosen).spans(reads)
            offsets, hits = searcher.locate(spans, int(wanted[chosen].max()))
            first_hits[chosen] = offsets[:-1] + sum(map(len, tables))
            tables.append(hits)
    return first_hits, np.concatenate(tables)
