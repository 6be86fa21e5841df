"""What the mapper and the filter's second look share."""

import math

import numpy as np
from numpy.typing import NDArray

from pfpfm._search.searcher import Searcher

HITS_AT_ONCE = 1 << 12  # so that they are still in the cache when they are chained

# A row of the kernel. `read` and `record` are numbers, and `strand` is 0 or 1.
PLACEMENT = np.dtype(
    [
        (name, np.int64)
        for name in (
            *("read", "start", "end", "strand", "record", "reference_start", "reference_end"),
            *("matches", "block_length", "quality", "primary", "seeds", "score", "rival_score"),
        )
    ]
)
Placements = NDArray[np.void]


def short_seed_length(searcher: Searcher, margin: float = 3.4) -> int:
    """The length at which about one k-mer in 4^margin occurs in the reference by chance."""
    return max(round(math.log(2 * searcher.contents.parameters.bases + 1, 4) + margin), 15)


def short_seed_complexity(min_complexity: float) -> float:
    """Short seeds need more distinct 3-mers for their length, or simple repeats would chain."""
    return min(1.4 * min_complexity, 1.0)
