"""Suffix-sort the parse.

A phrase that occurs once has its row already, and ends every comparison that reaches it. So only
the other entries, and the one after each, go to the suffix sorter.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..._core.basics.bits cimport low_bits, popcount, prefetch
from ..._core.basics.memory cimport address
from .parse cimport SINGLE, TERMINATOR, Parse, entry_role

from ..suffix_array import sort_suffixes


cdef enum:
    AHEAD = 32


cdef struct Symbols:
    # Which of 64 phrase numbers go to the sorter, and how many lesser ones do.
    uint64_t used
    int64_t before


def sort_parse(Parse parse, allocate):
    """The suffix array of the entries."""
    symbol_array = allocate(2 * (parse.size // 64 + 1), "u8")
    cdef Symbols* symbols = <Symbols*>address(symbol_array)
    cdef int64_t entry, index, number, count = 0, alphabet = 0
    with nogil:
        for entry in range(parse.size):
            prefetch(symbols + (parse.links[min(entry + AHEAD, parse.size - 1)] >> 6))
            number = parse.links[entry]
            symbols[number >> 6].used |= <uint64_t>needs_sorting(parse, entry) << (number & 63)
            count += needs_sorting(parse, entry)
        for index in range(parse.size // 64 + 1):
            symbols[index].before = alphabet
            alphabet += popcount(symbols[index].used, parse.triggers.simd)

    kept_array = allocate(count + 1, "u4")
    cdef uint32_t* kept = <uint32_t*>address(kept_array)
    with nogil:
        list_entries(parse, kept)
        for index in range(count):
            prefetch(symbols + (parse.links[kept[min(index + AHEAD, count - 1)]] >> 6))
            number = parse.links[kept[index]]
            kept[index] = symbols[number >> 6].before + popcount(
                symbols[number >> 6].used & low_bits(number & 63), parse.triggers.simd)
    order_array = sort_suffixes(kept_array[:count], alphabet, allocate)
    cdef uint32_t* order = <uint32_t*>address(order_array)
    with nogil:
        list_entries(parse, kept)
        for index in range(count):
            prefetch(kept + order[min(index + AHEAD, count - 1)])
            order[index] = kept[order[index]]
    del kept_array

    suffix_array = allocate(parse.size, "u4")
    cdef uint32_t* suffixes = <uint32_t*>address(suffix_array)
    with nogil:
        merge(parse, order, suffixes)
    return suffix_array


cdef inline bint may_repeat(Parse parse, int64_t entry) noexcept nogil:
    return (entry_role(parse, entry) != SINGLE) & (parse.entries[entry] & TERMINATOR == 0)


cdef inline bint needs_sorting(Parse parse, int64_t entry) noexcept nogil:
    return may_repeat(parse, entry) | may_repeat(parse, max(entry - 1, 0))


cdef void list_entries(Parse parse, uint32_t* kept) noexcept nogil:
    cdef int64_t entry
    for entry in range(parse.size):
        kept[0] = entry
        kept += needs_sorting(parse, entry)


cdef void merge(Parse parse, const uint32_t* order, uint32_t* suffixes) noexcept nogil:
    """Put the other entries at their rows, counting from 1, and the sorted ones in between."""
    cdef int64_t entry, row
    for entry in range(parse.size):
        prefetch(suffixes + parse.links[min(entry + AHEAD, parse.size - 1)])
        suffixes[parse.links[entry]] = 0 if needs_sorting(parse, entry) else entry + 1
    for row in range(parse.size):
        if suffixes[row]:
            suffixes[row] -= 1
        else:
            suffixes[row] = order[0]
            order += 1
