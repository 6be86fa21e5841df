"""A stretch of a read, which is a seed or a window, and the groups that hold it."""

from libc.stdint cimport int32_t, int64_t

from ..searches.sources cimport Source
from ..structures.text cimport Range


cdef enum:
    UNCOUNTED = -1


cdef struct Holder:
    int32_t group
    int32_t count  # it stops at the largest int


cdef struct Stretch:
    Range bases  # of the query
    const Source* source
    int64_t first_holder
    int32_t holder_count  # or UNCOUNTED
    int32_t weight  # of a window
    int64_t stake  # the most that it adds to a score, beyond what the uncounted ones may add


cdef inline Stretch stretch_of(Range bases, const Source* source, int32_t weight) noexcept nogil:
    cdef Stretch stretch
    stretch.bases, stretch.source, stretch.weight = bases, source, weight
    stretch.first_holder = stretch.stake = 0
    stretch.holder_count = UNCOUNTED
    return stretch
