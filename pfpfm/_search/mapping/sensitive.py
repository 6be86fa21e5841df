"""The filter's second look at a read: does it have a chain of short seeds?"""

import numpy as np
from numpy.typing import NDArray

from pfpfm._core.chains.chaining import Chainer
from pfpfm._core.chains.placements import Placer
from pfpfm._core.chains.rounds import Rounds
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._search.mapping.placing import (
    HITS_AT_ONCE,
    PLACEMENT,
    short_seed_complexity,
    short_seed_length,
)
from pfpfm._search.searcher import Searcher
from pfpfm._search.seeded_reads import SeededReads

_MAX_GAP = 1000
_MAX_SHIFT = 100
_RARE, _MAX_COUNT = 8, 64
_LENGTH_MARGIN = 4.1  # more than the mapper's, since chance seeds are the cost of foreign reads
_SCORE_MARGIN = 19  # of a chain's least score over the length of the mapper's short seeds


def add_chains(
    searcher: Searcher,
    seeded: SeededReads,
    chosen: NDArray[np.bool_],
    min_length: int,
    min_complexity: float,
) -> None:
    """Raise the chosen reads' numbers of seeds and covered bases to those of their chains.

    A chain counts if chance would not make it and it matches at least `min_length` bases.
    """
    numbers = np.flatnonzero(chosen)
    length, beyond_chance = short_seed_length(searcher, _LENGTH_MARGIN), short_seed_length(searcher)
    complexity = short_seed_complexity(min_complexity)
    rounds = Rounds(
        searcher.view,
        PackedReads(searcher.view, seeded.reads.taken(numbers), length),
        Placer(Chainer(_MAX_GAP, _MAX_SHIFT), beyond_chance + _SCORE_MARGIN),
        {
            "long_length": length,
            "medium_length": length,
            "short_length": length,
            "long_complexity": complexity,
            "short_complexity": complexity,
            "beyond_chance": beyond_chance,
            "rare": _RARE,
            "max_count": _MAX_COUNT,
            "shortest_repeat": length,
            "hits_for_a_read": 2 * _MAX_COUNT,
            "bases_for_a_hit": 16,
            "hits_for_a_later_base": 0,
            "hits_at_once": HITS_AT_ONCE,
        },
    )
    chains = rounds.chains(seeded.lengths[numbers]).view(PLACEMENT).ravel()
    chains = chains[chains["matches"] >= min_length]
    for totals, column in ((seeded.seed_counts, "seeds"), (seeded.covered, "matches")):
        chained = np.bincount(chains["read"], chains[column], len(numbers))
        totals[numbers] = np.maximum(totals[numbers], chained)
