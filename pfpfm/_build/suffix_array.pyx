"""Suffix sorting of integer strings by induced sorting (SA-IS of Nong, Zhang and Chan).

A suffix is rising if it is less than the one after it, and a valley if it is rising and the one
before it is not. Sorted valleys induce the order of all other suffixes.
"""

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memcpy, memset

from .._core.basics.bits cimport prefetch
from .._core.basics.memory cimport address


cdef extern from *:
    const uint32_t RISING "0x80000000u"  # flags a symbol while it is being sorted
    const uint32_t EMPTY "0xFFFFFFFFu"


cdef enum:
    AHEAD = 32


cdef struct Problem:
    uint32_t* text
    uint32_t* suffixes
    int64_t length
    int64_t alphabet
    uint32_t* bucket_starts  # alphabet + 1 of them
    uint32_t* cursors


def sort_suffixes(text, int64_t alphabet, allocate):
    """The suffix array of fewer than 2^31 uint32 symbols below `alphabet`."""
    suffixes = allocate(len(text), "u4")
    solve(<uint32_t*>address(text), <uint32_t*>address(suffixes), len(text), alphabet, allocate)
    return suffixes


cdef int solve(
    uint32_t* text, uint32_t* suffixes, int64_t length, int64_t alphabet, object allocate
) except -1:
    cdef Problem problem = Problem(text, suffixes, length, alphabet, NULL, NULL)
    cdef int64_t valleys, names
    if length == 0:
        return 0
    buckets = allocate(2 * alphabet + 1, "u4")
    problem.bucket_starts = <uint32_t*>address(buckets)
    problem.cursors = problem.bucket_starts + alphabet + 1
    with nogil:
        classify(&problem)
        valleys = sort_valley_substrings(&problem)
        names = name_valleys(&problem, valleys)
    if names < valleys:
        solve(suffixes + length - valleys, suffixes, valleys, names, allocate)
    with nogil:
        if names == valleys:
            invert(suffixes + length - valleys, suffixes, valleys)
        place_sorted_valleys(&problem, valleys)
        induce(&problem)
        declassify(&problem)
    return 0


cdef inline bint is_valley(const uint32_t* text, int64_t position) noexcept nogil:
    return position > 0 and text[position] & ~text[position - 1] & RISING != 0


cdef void classify(Problem* problem) noexcept nogil:
    cdef uint32_t* text = problem.text
    cdef uint32_t symbol, following = 0, rising = 0
    cdef int64_t position
    for position in range(problem.length - 1, -1, -1):
        prefetch(problem.bucket_starts + text[max(position - AHEAD, 0)])
        symbol = text[position]
        rising = symbol < following + rising
        text[position] = symbol | rising << 31
        problem.bucket_starts[symbol + 1] += 1
        following = symbol
    for position in range(problem.alphabet):
        problem.bucket_starts[position + 1] += problem.bucket_starts[position]


cdef void declassify(Problem* problem) noexcept nogil:
    cdef int64_t position
    for position in range(problem.length):
        problem.text[position] &= ~RISING


cdef void invert(const uint32_t* ranks, uint32_t* suffixes, int64_t count) noexcept nogil:
    cdef int64_t index
    for index in range(count):
        suffixes[ranks[index]] = index


cdef inline void reset_cursors(Problem* problem, bint to_ends) noexcept nogil:
    memcpy(problem.cursors, problem.bucket_starts + to_ends, problem.alphabet * sizeof(uint32_t))


cdef inline void put_at_start(Problem* problem, uint32_t position) noexcept nogil:
    cdef uint32_t* cursor = problem.cursors + problem.text[position]
    problem.suffixes[cursor[0]] = position
    cursor[0] += 1


cdef inline void put_at_end(Problem* problem, uint32_t position) noexcept nogil:
    cdef uint32_t* cursor = problem.cursors + (problem.text[position] & ~RISING)
    cursor[0] -= 1
    problem.suffixes[cursor[0]] = position


cdef inline uint32_t position_before(const Problem* problem, int64_t slot) noexcept nogil:
    """For prefetching: the position before a slot's suffix, or a harmless one."""
    cdef uint32_t position = problem.suffixes[min(max(slot, 0), problem.length - 1)] - 1
    return 0 if position & RISING else position


cdef inline void prefetch_ahead(const Problem* problem, int64_t slot, int step) noexcept nogil:
    prefetch(problem.text + position_before(problem, slot + 2 * step))
    prefetch(problem.cursors + (problem.text[position_before(problem, slot + step)] & ~RISING))


cdef void induce(Problem* problem) noexcept nogil:
    cdef int64_t slot
    cdef uint32_t before  # has its top bit set for an empty slot and for the whole text
    reset_cursors(problem, False)
    put_at_start(problem, problem.length - 1)
    for slot in range(problem.length):
        prefetch_ahead(problem, slot, AHEAD)
        before = problem.suffixes[slot] - 1
        if not before & RISING and not problem.text[before] & RISING:
            put_at_start(problem, before)
    reset_cursors(problem, True)
    for slot in range(problem.length - 1, -1, -1):
        prefetch_ahead(problem, slot, -AHEAD)
        before = problem.suffixes[slot] - 1
        if not before & RISING and problem.text[before] & RISING:
            put_at_end(problem, before)


cdef int64_t sort_valley_substrings(Problem* problem) noexcept nogil:
    """Bring the valleys to the front, sorted by the text up to the next valley; count them."""
    cdef int64_t position, slot, valleys = 0
    memset(problem.suffixes, 0xFF, problem.length * sizeof(uint32_t))
    reset_cursors(problem, True)
    for position in range(1, problem.length):
        prefetch(problem.cursors
                 + (problem.text[min(position + AHEAD, problem.length - 1)] & ~RISING))
        if is_valley(problem.text, position):
            put_at_end(problem, position)
    induce(problem)
    for slot in range(problem.length):
        prefetch(problem.text + position_before(problem, slot + AHEAD))
        position = problem.suffixes[slot]
        problem.suffixes[valleys] = position
        valleys += is_valley(problem.text, position)
    return valleys


cdef inline bint same_substring(const Problem* problem, int64_t left, int64_t right) noexcept nogil:
    cdef int64_t offset
    for offset in range(problem.length - max(left, right)):
        if problem.text[left + offset] != problem.text[right + offset]:
            return False
        if offset and is_valley(problem.text, left + offset):
            return True
    return False


cdef int64_t name_valleys(Problem* problem, int64_t valleys) noexcept nogil:
    """Write the valleys' ranks, in text order, at the end of the array; count the distinct."""
    cdef uint32_t* suffixes = problem.suffixes
    cdef int64_t slot, end = problem.length, names = 0
    memset(suffixes + valleys, 0xFF, (problem.length - valleys) * sizeof(uint32_t))
    for slot in range(valleys):
        prefetch(problem.text + suffixes[min(slot + AHEAD, valleys - 1)])
        prefetch(suffixes + valleys + (suffixes[min(slot + AHEAD, valleys - 1)] >> 1))
        names += slot == 0 or not same_substring(problem, suffixes[slot - 1], suffixes[slot])
        suffixes[valleys + (suffixes[slot] >> 1)] = names - 1
    for slot in range(problem.length - 1, valleys - 1, -1):
        if suffixes[slot] != EMPTY:
            end -= 1
            suffixes[end] = suffixes[slot]
    return names


cdef void place_sorted_valleys(Problem* problem, int64_t valleys) noexcept nogil:
    """The array starts with the valleys' numbers in sorted order; move them to their buckets."""
    cdef uint32_t* suffixes = problem.suffixes
    cdef uint32_t* positions = suffixes + problem.length - valleys
    cdef int64_t position, slot = 0
    for position in range(1, problem.length):
        if is_valley(problem.text, position):
            positions[slot] = position
            slot += 1
    for slot in range(valleys):
        suffixes[slot] = positions[suffixes[slot]]
    memset(suffixes + valleys, 0xFF, (problem.length - valleys) * sizeof(uint32_t))
    reset_cursors(problem, True)
    for slot in range(valleys - 1, -1, -1):
        prefetch(problem.text + position_before(problem, slot - AHEAD))
        position = suffixes[slot]
        suffixes[slot] = EMPTY
        put_at_end(problem, position)
