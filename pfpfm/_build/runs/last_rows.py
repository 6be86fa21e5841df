"""The samples that lead from a parse row's text position to that of the row below."""

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._core.contents import Sections
from pfpfm._core.view import SAMPLE_DISTANCE_BITS

SAMPLES_PER_BUCKET = 6  # at the least; up to twice as many


def sample_last_rows(firsts: Integers, lasts: Integers, length: int) -> tuple[int, Sections]:
    """Take the positions of the runs' first and last rows. Return the buckets' shift too."""
    distances = np.roll(firsts, -1)
    distances -= lasts
    distances &= (1 << SAMPLE_DISTANCE_BITS) - 1
    order = lasts.argsort()
    lasts, distances = lasts[order], distances[order]
    del order
    shift = min((length * SAMPLES_PER_BUCKET // len(lasts)).bit_length(), 64 - SAMPLE_DISTANCE_BITS)
    # A sample at the end of each bucket spares a search the look into later ones.
    bucket_ends = (np.arange(1, (length >> shift) + 2) << shift) - 1
    following = lasts.searchsorted(bucket_ends, "right")
    lasts &= (1 << shift) - 1
    samples = lasts.view(np.uint64) << np.uint64(SAMPLE_DISTANCE_BITS) | distances.view(np.uint64)
    closing = distances[np.minimum(following, len(lasts) - 1)].view(np.uint64)
    closing |= np.uint64(((1 << shift) - 1) << SAMPLE_DISTANCE_BITS)
    buckets = np.concatenate(([0], following + np.arange(1, len(following) + 1)))
    return shift, {
        "run_lasts": np.insert(samples, following, closing),
        "run_last_buckets": buckets.astype(np.uint32),
    }
