"""Lists of candidates: list i is entries[offsets[i]:offsets[i + 1]].

An entry is a group times 256, plus the steps by which that group trails the best one.
"""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

import numpy as np

from pfpfm._core.basics.memory cimport address, integers


cdef inline uint64_t scattered(uint64_t value) noexcept nogil:
    value = (value + 1) * 0x9E3779B97F4A7C15ULL
    value = (value ^ value >> 32) * 0xD6E8FEB86659FD93ULL
    return value ^ value >> 32


cdef class CandidateLists:
    cdef readonly object offsets
    cdef readonly object entries

    def __init__(self, offsets, entries):
        self.offsets, self.entries = offsets, entries

    def owners(self):
        """Give the list of each entry."""
        return np.arange(len(self.offsets) - 1).repeat(np.diff(self.offsets))

    def by_group(self, group_count):
        """Give, for each group, the lists that have it."""
        places = places_by_value(self.entries >> 8, group_count)
        return np.split(self.owners()[places.entries], places.offsets[1:])[:group_count]

    def keys(self):
        """Give each list a hash that does not depend on the order of its entries."""
        cdef const int64_t* offsets = <int64_t*>address(self.offsets)
        cdef const int64_t* entries = <int64_t*>address(self.entries)
        cdef int64_t number, index, count = len(self.offsets) - 1
        array = integers(count)
        cdef uint64_t* keys = <uint64_t*>address(array)
        with nogil:
            for number in range(count):
                for index in range(offsets[number], offsets[number + 1]):
                    keys[number] += scattered(entries[index])
        return array

    def taken(self, numbers):
        """Give the lists with these numbers."""
        offset_array = integers(len(numbers) + 1)
        (self.offsets[1:][numbers] - self.offsets[numbers]).cumsum(out=offset_array[1:])
        entry_array, start_array = integers(offset_array[len(numbers)]), self.offsets[numbers]
        cdef const int64_t* offsets = <int64_t*>address(offset_array)
        cdef const int64_t* starts = <int64_t*>address(start_array)
        cdef const int64_t* entries = <int64_t*>address(self.entries)
        cdef int64_t* copies = <int64_t*>address(entry_array)
        cdef int64_t number
        for number in range(len(numbers)):
            memcpy(copies + offsets[number], entries + starts[number],
                   (offsets[number + 1] - offsets[number]) * sizeof(int64_t))
        return CandidateLists(offset_array, entry_array)

    def among(self, places):
        """Number each group by its place in a smaller set. Those with the place -1 are left out."""
        offset_array, entry_array = integers(len(self.offsets)), integers(len(self.entries) + 1)
        cdef const int64_t* offsets = <int64_t*>address(self.offsets)
        cdef const int64_t* entries = <int64_t*>address(self.entries)
        cdef const int64_t* place = <int64_t*>address(places)
        cdef int64_t* ends = <int64_t*>address(offset_array) + 1
        cdef int64_t* kept = <int64_t*>address(entry_array)
        cdef int64_t number, index, size = 0
        for number in range(len(self.offsets) - 1):
            for index in range(offsets[number], offsets[number + 1]):
                kept[size] = place[entries[index] >> 8] * 256 + (entries[index] & 255)
                size += kept[size] >= 0
            ends[number] = size
        return CandidateLists(offset_array, entry_array[:size])


def places_by_value(values, count):
    """Give lists of plain numbers: list i has the places at which the value is i."""
    offsets = np.append(0, np.bincount(values, minlength=count).cumsum())
    return CandidateLists(offsets, values.argsort(kind="stable"))
