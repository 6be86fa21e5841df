"""Prove stretches of the text unique without searching for them."""

from libc.stdint cimport int64_t, uint8_t

from .kmer_filter cimport prefetch_unique, unique_kmer_in
from .text cimport forward_start
from .view cimport IndexView

import numpy as np


cdef enum:
    AHEAD = 16


def known_unique(IndexView view, const int64_t[::1] positions, const int64_t[::1] lengths):
    """Tell which stretches hold a k-mer that is marked unique. A position of -1 gives False."""
    cdef int64_t index, start, count = positions.shape[0]
    cdef uint8_t[::1] unique = np.zeros(count, np.uint8)
    with nogil:
        for index in range(0 if view.has_runs else count):
            if index + AHEAD < count and positions[index + AHEAD] >= 0:
                prefetch_unique(&view.kmers, forward_start(&view.text, positions[index + AHEAD], 1))
            if positions[index] >= 0:
                start = forward_start(&view.text, positions[index], lengths[index])
                unique[index] = (
                    unique_kmer_in(&view.kmers, start, start + lengths[index], False) >= 0)
    return unique.base.view(np.bool_)
