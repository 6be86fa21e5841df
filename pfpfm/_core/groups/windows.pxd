"""Lay windows over the parts of a read that lie inside seeds.

Seeds that overlap by all but one base of a window make one island, since every window in it occurs.
An island gets as few windows as cover it, evenly spaced and alike on both strands. Where they
overlap they weigh less, so that one differing base counts about once.
"""

from libc.stdint cimport int64_t

from ..basics.memory cimport Vector, reserve
from ..searches.sources cimport Source
from ..structures.text cimport Range
from .stretches cimport Stretch, stretch_of


cdef enum:
    FULL_WEIGHT = 64


cdef struct Window:
    const Stretch* seed  # that it lies in
    bint is_only_in_seed  # it is known to occur nowhere but in that seed's places
    const void* shares  # from the memo, or NULL


cdef inline int64_t lay_windows(
    const Stretch* seeds, int64_t count, int64_t width, Vector* stretches, Vector* windows
) except -1 nogil:
    """Append a Stretch and a Window for each. Give the number of starts whose window occurs."""
    cdef int64_t first = 0, stop, starts = 0
    while first < count:
        stop = first + 1
        while stop < count and seeds[stop].bases.start + width <= seeds[stop - 1].bases.end + 1:
            stop += 1
        lay_island(seeds + first, seeds[stop - 1].bases.end, width, stretches, windows)
        starts += seeds[stop - 1].bases.end - seeds[first].bases.start - width + 1
        first = stop
    return starts


cdef inline int lay_island(
    const Stretch* seed, int64_t end, int64_t width, Vector* stretches, Vector* windows
) except -1 nogil:
    cdef int64_t start, index, origin = seed.bases.start, slack = end - origin - width
    cdef int64_t count = (end - origin + width - 1) // width
    count += count & slack & 1  # a middle window would lean to one side
    cdef int64_t gaps = max(count - 1, 1), weight = FULL_WEIGHT * (end - origin) // (count * width)
    reserve(stretches, stretches.count + count, sizeof(Stretch))
    reserve(windows, windows.count + count, sizeof(Window))
    for index in range(count):
        if 2 * index < count:
            start = origin + index * slack // gaps
        else:
            start = origin + slack - (gaps - index) * slack // gaps
        while seed.bases.end < start + width:
            seed += 1
        (<Stretch*>stretches.items)[stretches.count + index] = stretch_of(
            Range(start, start + width), <Source*>NULL, weight)
        (<Window*>windows.items)[windows.count + index] = Window(seed, False, NULL)
    stretches.count += count
    windows.count += count
    return 0
