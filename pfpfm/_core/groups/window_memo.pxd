"""The shares of frequent windows, kept for all threads by the windows' bases.

In a collection, most groups have a window in all their genomes or in none. So a memo lists only the
groups that differ from the usual share. An entry is written once, and a full memo keeps no more.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from ..basics.bits cimport (ACQUIRE, RELAXED, RELEASE, atomic_add, atomic_load, atomic_store,
                            compare_and_swap, multiply_high, prefetch)


cdef enum:
    PROBES = 8
    WORDS_PER_SLOT = 12  # two for its key and the place of its list, and the rest for lists


cdef struct Share:
    int32_t group
    int32_t level


cdef struct ShareList:
    # That many of Share follow.
    int32_t count
    int32_t usual_level


cdef struct WindowMemo:
    uint64_t* slots  # NULL if there is no memo
    int64_t slot_count
    uint64_t* lists  # the first word counts those that are taken
    int64_t list_words


cdef inline WindowMemo memo_in(uint64_t* words, int64_t count) noexcept nogil:
    """The words must all be 0 at first."""
    cdef int64_t slots = count // WORDS_PER_SLOT
    if slots <= PROBES:
        return WindowMemo(NULL, 0, NULL, 0)
    return WindowMemo(words, slots - PROBES, words + 2 * slots, count - 2 * slots)


cdef inline uint64_t* home_slot(const WindowMemo* memo, uint64_t key) noexcept nogil:
    return memo.slots + 2 * multiply_high(key * 0x9E3779B97F4A7C15ULL, memo.slot_count)


cdef inline void prefetch_shares(const WindowMemo* memo, uint64_t key) noexcept nogil:
    prefetch(home_slot(memo, key))


cdef inline const ShareList* recall_shares(const WindowMemo* memo, uint64_t key) noexcept nogil:
    """A key is never 0."""
    cdef uint64_t* slot = home_slot(memo, key)
    cdef uint64_t held, place
    cdef int _
    for _ in range(PROBES):
        held = atomic_load(slot, RELAXED)
        if held == key:
            place = atomic_load(slot + 1, ACQUIRE)
            return <ShareList*>(memo.lists + place) if place else NULL
        if not held:
            break
        slot += 2
    return NULL


cdef inline void keep_shares(
    WindowMemo* memo, uint64_t key, const ShareList* shares
) noexcept nogil:
    cdef uint64_t* slot = home_slot(memo, key)
    cdef int64_t place, words = shares.count + 1
    cdef int _
    if <int64_t>atomic_load(memo.lists, RELAXED) + words >= memo.list_words:
        return
    for _ in range(PROBES):
        if compare_and_swap(slot, 0, key):
            place = 1 + atomic_add(memo.lists, words, RELAXED)
            if place + words <= memo.list_words:
                memcpy(memo.lists + place, shares, 8 * words)
                atomic_store(slot + 1, place, RELEASE)
            return
        if atomic_load(slot, RELAXED) == key:
            return
        slot += 2
