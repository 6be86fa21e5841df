"""The set of groups in which a frequent seed occurs, without its counts.

The groups of an interval of rows are those of the intervals that it falls into when it is extended
leftwards. Seeds that overlap in a collection meet the same intervals again and again, so each one's
set is kept in a memo that all threads share. An entry is written once, and holds its whole key.
"""

cimport cython
from libc.string cimport memcpy, memset

from ..bits cimport low_bits, multiply_high, prefetch
from ..memory cimport address, append, release, reserve
from ..parts cimport Part, split_once, split_rows
from ..text cimport Range
from .group_counts cimport branch_of
from .group_view cimport count_parts
from .row_tags cimport Counters


cdef extern from * nogil:
    int ACQUIRE "__ATOMIC_ACQUIRE"
    int RELEASE "__ATOMIC_RELEASE"
    uint64_t atomic_load "__atomic_load_n"(uint64_t* word, int order)
    void atomic_store "__atomic_store_n"(uint64_t* word, uint64_t value, int order)
    bint compare_and_swap "__sync_bool_compare_and_swap"(uint64_t* word, uint64_t old, uint64_t to)


cdef enum:
    FREE = 0
    BEING_WRITTEN = 1
    PROBES = 4
    ROW_BITS = 40
    DEEPEST = 256  # beyond so many forks, as in a tandem repeat, nothing is kept


@cython.final
cdef class SetFinder:
    """The memo is an array of words, all 0 at first, that serves one index."""

    def __init__(self, GroupCounter counter, memo):
        self.counter = counter
        self.words = (counter.view.group_count + 63) >> 6
        self.memo_array = memo
        self.memo = <uint64_t*>address(memo)
        self.memo_entries = len(memo) // (self.words + 1) - PROBES
        if self.memo_entries < 1:
            raise ValueError("the memo is too small")
        reserve(&self.sets, (DEEPEST + 1) * self.words, sizeof(uint64_t))

    def __dealloc__(self):
        release(&self.sets)
        release(&self.branches)
        release(&self.deep_branches)
        release(&self.parts)

    cdef const uint64_t* groups_of(self, int64_t pattern) except NULL nogil:
        """A bit for each group, which holds until the next call."""
        self.recall(branch_of(self.counter.sources + pattern, pattern), 0)
        return <uint64_t*>self.sets.items

    cdef int recall(self, Branch branch, int depth) except -1 nogil:
        """Put the branch's groups into the set of this depth."""
        cdef uint64_t* groups = <uint64_t*>self.sets.items + depth * self.words
        cdef uint64_t key = key_of(branch.rows)
        cdef uint64_t* entry = self.home_of(key)
        cdef uint64_t* end = entry + PROBES * (self.words + 1)
        cdef uint64_t held
        if key == FREE:
            return self.explore(branch, depth)
        while entry < end:
            held = atomic_load(entry, ACQUIRE)
            if held == key:
                memcpy(groups, entry + 1, self.words * sizeof(uint64_t))
                return 0
            if held == FREE:
                break
            entry += self.words + 1
        self.explore(branch, depth)
        while entry < end:
            if compare_and_swap(entry, FREE, BEING_WRITTEN):
                memcpy(entry + 1, groups, self.words * sizeof(uint64_t))
                atomic_store(entry, key, RELEASE)
                break
            entry += self.words + 1
        return 0

    cdef int explore(self, Branch branch, int depth) except -1 nogil:
        cdef uint64_t* groups = <uint64_t*>self.sets.items + depth * self.words
        cdef int64_t index, word, first = self.branches.count
        memset(groups, 0, self.words * sizeof(uint64_t))
        if depth == DEEPEST:
            (<Branch*>append(&self.deep_branches, sizeof(Branch)))[0] = branch
            split_rows(self.counter.view.index, &self.deep_branches, &self.parts)
            return self.add_parts(groups)
        while True:
            split_once(self.counter.view.index, &branch, &self.branches, &self.parts)
            if self.parts.count or self.branches.count != first + 1:
                break
            self.branches.count = first
            branch = (<Branch*>self.branches.items)[first]
        for index in range(first, self.branches.count):
            prefetch(self.home_of(key_of((<Branch*>self.branches.items)[index].rows)))
        self.add_parts(groups)
        while self.branches.count > first and not self.is_full(groups):
            self.branches.count -= 1
            self.recall((<Branch*>self.branches.items)[self.branches.count], depth + 1)
            for word in range(self.words):
                groups[word] |= groups[self.words + word]
        self.branches.count = first
        return 0

    cdef int add_parts(self, uint64_t* groups) except -1 nogil:
        cdef Counters* counters = &self.counter.counters
        cdef int64_t index, group
        count_parts(self.counter.view, <Part*>self.parts.items, self.parts.count,
                    &self.counter.positions, counters)
        for index in range(counters.used_count):
            group = counters.used[index]
            groups[group >> 6] |= <uint64_t>1 << (group & 63)
            counters.values[group] = 0
        counters.used_count = self.parts.count = 0
        return 0

    cdef uint64_t* home_of(self, uint64_t key) noexcept nogil:
        key *= 0x9E3779B97F4A7C15ULL
        key = (key ^ key >> 32) * 0xD6E8FEB86659FD93ULL
        return self.memo + multiply_high(key, self.memo_entries) * (self.words + 1)

    cdef bint is_full(self, const uint64_t* groups) noexcept nogil:
        cdef int64_t word, count = self.counter.view.group_count
        for word in range(count >> 6):
            if ~groups[word]:
                return False
        return not count & 63 or groups[count >> 6] == low_bits(count & 63)


cdef inline uint64_t key_of(Range rows) noexcept nogil:
    """FREE for an interval that is too wide to have a key."""
    cdef uint64_t size = rows.end - rows.start
    return 0 if size >> (64 - ROW_BITS) else size << ROW_BITS | rows.start
