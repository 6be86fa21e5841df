"""A sort for short lists, on which qsort spends most of its time in setting up."""

from libc.stdint cimport int64_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy, memmove

ctypedef int (*Comparison)(const void*, const void*) noexcept nogil


cdef enum:
    FEW_ITEMS = 24
    LARGEST_ITEM = 128


cdef inline void sort_items(
    void* items, int64_t count, size_t size, Comparison compare
) noexcept nogil:
    """A list that is in order already takes one pass."""
    cdef char* first = <char*>items
    cdef char held[LARGEST_ITEM]
    cdef int64_t index, place
    for index in range(1, count):
        if compare(first + (index - 1) * size, first + index * size) <= 0:
            continue
        if count > FEW_ITEMS or size > LARGEST_ITEM:
            qsort(items, count, size, compare)
            return
        place = index - 1
        while place and compare(first + (place - 1) * size, first + index * size) > 0:
            place -= 1
        memcpy(held, first + index * size, size)
        memmove(first + (place + 1) * size, first + place * size, (index - place) * size)
        memcpy(first + place * size, held, size)
