"""The filter's second look at a read: does it have a chain of short seeds?"""

import numpy as np

from pfpfm._base.spans import Spans
from pfpfm._core.chains import Chainer
from pfpfm._core.placements import VOTE, Placer
from pfpfm._index.chained import (
    RARE,
    Mask,
    Seeds,
    affordable,
    place,
    short_seed_complexity,
    short_seed_length,
)
from pfpfm._index.searcher import Searcher
from pfpfm._index.seeded import SeededReads

_MAX_GAP = 1000
_MAX_SHIFT = 100
_MAX_COUNT = 64
_LENGTH_MARGIN = 4.1  # more than the mapper's, since chance seeds are the cost of foreign reads
_SCORE_MARGIN = 19  # of a chain's least score over the length of the mapper's short seeds


def add_chains(
    searcher: Searcher, seeded: SeededReads, chosen: Mask, min_length: int, min_complexity: float
) -> None:
    """Raise the chosen reads' numbers of seeds and covered bases to those of their chains.

    A chain counts if chance would not make it and it matches at least `min_length` bases.
    """
    numbers = np.flatnonzero(chosen)
    reads = Spans(seeded.reads.data, seeded.reads.starts[numbers], seeded.reads.ends[numbers])
    length = short_seed_length(searcher, _LENGTH_MARGIN)
    seeds = Seeds.find(searcher, reads, length, short_seed_complexity(min_complexity))
    rare = seeds.counts <= RARE
    repeated = ~rare & (seeds.counts <= _MAX_COUNT)
    budgets = 2 * _MAX_COUNT + seeded.lengths[numbers] // 16
    hits = seeds.counts * (rare | affordable(seeds, repeated, budgets))
    placer = Placer(Chainer(_MAX_GAP, _MAX_SHIFT), short_seed_length(searcher) + _SCORE_MARGIN)
    chains = place(searcher, placer, reads, seeds, hits, np.full_like(hits, VOTE))
    chains = chains[chains["matches"] >= min_length]
    for totals, column in ((seeded.seed_counts, "seeds"), (seeded.covered, "matches")):
        chained = np.bincount(chains["read"], chains[column], len(numbers))
        totals[numbers] = np.maximum(totals[numbers], chained)
