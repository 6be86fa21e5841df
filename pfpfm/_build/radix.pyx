"""A most-significant-digit radix sort of items by their keys."""

from libc.string cimport memset

from .._core.basics.bits cimport bit_length
from .._core.basics.memory cimport reserve


cdef enum:
    FEW_ITEMS = 24
    MAX_DIGIT_BITS = 12


cdef int sort_items(Item* items, int64_t count, Vector* scratch) except -1 nogil:
    if count <= FEW_ITEMS:
        insert_all(items, items, count)
    else:
        reserve(scratch, count, sizeof(Item))
        distribute(items, <Item*>scratch.items, count)
    return 0


cdef inline void insert_all(const Item* source, Item* target, int64_t count) noexcept nogil:
    cdef int64_t index, place
    cdef Item item
    for index in range(count):
        item = source[index]
        place = index
        while place and target[place - 1].key > item.key:
            target[place] = target[place - 1]
            place -= 1
        target[place] = item


cdef void distribute(Item* items, Item* scratch, int64_t count) noexcept nogil:
    """Deal the items out by their first differing bits, and insertion-sort them back."""
    cdef uint32_t ends[(1 << MAX_DIGIT_BITS) + 1]
    cdef uint64_t differing = 0
    cdef int64_t index, digit, start, size, largest = 0
    for index in range(count):
        differing |= items[index].key ^ items[0].key
    if not differing:
        return
    cdef int digit_bits = min(bit_length(count), <int>MAX_DIGIT_BITS, bit_length(differing))
    cdef int shift = bit_length(differing) - digit_bits
    cdef int64_t digits = 1 << digit_bits

    memset(ends, 0, digits * sizeof(uint32_t))
    for index in range(count):
        ends[items[index].key >> shift & (digits - 1)] += 1
    start = 0
    for digit in range(digits):
        size = ends[digit]
        ends[digit] = start
        start += size
        largest = max(largest, size)
    for index in range(count):
        digit = items[index].key >> shift & (digits - 1)
        scratch[ends[digit]] = items[index]
        ends[digit] += 1

    if largest > FEW_ITEMS and shift:
        start = 0
        for digit in range(digits):
            if ends[digit] - start > FEW_ITEMS:
                distribute(scratch + start, items + start, ends[digit] - start)
            start = ends[digit]
    insert_all(scratch, items, count)
