"""A walk: the character steps of one search, up to the next place where it takes stock.

These steps are the busiest loop of all, so a walk carries what they need, and the search that
owns it rests until it stops. Each layout has its own way to step many walks at once.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..basics.bits cimport bit_length
from ..basics.packed cimport word_at
from .text cimport Range


cdef extern from "walk_intrinsics.h" nogil:
    ctypedef struct Walk "pfpfm_walk":
        int64_t rows[2]
        int64_t previous[2]  # the rows before the latest step
        uint64_t bases  # those still to take, the next one lowest, under a bit that ends them
        int64_t least  # fewer rows stop the walk
        # What the next step reads in the plain layout, for each end of the rows.
        const uint64_t* planes[2]
        const uint32_t* counts[2]
        const int64_t* totals[2]
        void* owner


cdef enum:
    LONGEST_WALK = 31


cdef inline void begin_walk(
    Walk* walk, Range rows, const uint64_t* words, Range bases
) noexcept nogil:
    """Step through one to LONGEST_WALK bases, from their end."""
    cdef uint64_t end_bit = <uint64_t>1 << 2 * (bases.end - bases.start)
    walk.rows[0], walk.rows[1] = rows.start, rows.end
    walk.bases = word_at(words, bases.end - 32) & end_bit - 1 | end_bit


cdef inline int bases_left(const Walk* walk) noexcept nogil:
    return bit_length(walk.bases) >> 1


cdef inline bint has_stopped(const Walk* walk) noexcept nogil:
    return (walk.bases == 1) | (walk.rows[1] - walk.rows[0] < walk.least)
