from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from .._core.basics.memory cimport Vector


cdef struct Item:
    # A string to be sorted: a phrase, or a suffix of one.
    uint64_t key
    uint32_t link
    uint16_t length
    uint8_t preceding
    uint8_t role


cdef inline int64_t end_of_tie(const Item* items, int64_t first, int64_t count) noexcept nogil:
    cdef int64_t end = first + 1
    while end < count and items[end].key == items[first].key:
        end += 1
    return end


cdef int sort_items(Item* items, int64_t count, Vector* scratch) except -1 nogil
