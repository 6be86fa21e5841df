"""The set of groups in which a frequent seed occurs, without its counts.

The groups of an interval of rows are those of the intervals that it falls into when it is extended
leftwards. Seeds that overlap in a collection meet the same intervals again and again, so each one's
set is kept in a memo that all threads share. An entry is written once, and holds its whole key.
The memo also keeps the sets of aligned stretches of parse rows, so that a wide part needs no scan.
"""

cimport cython
from libc.string cimport memcpy, memset

from ..basics.bits cimport (ACQUIRE, RELEASE, atomic_load, atomic_store, compare_and_swap, low_bits,
                            multiply_high, prefetch)
from ..basics.memory cimport address, append, release, reserve
from ..searches.parts cimport Part, split_once, split_rows
from ..steps cimport prefetch_blocks
from ..structures.text cimport Range
from .group_counts cimport branch_of
from .group_view cimport count_parts
from .row_groups cimport Counters, RowGroups, scan_runs


cdef enum:
    FREE = 0
    BEING_WRITTEN = 1
    WRITTEN = 2  # in place of a key, for a stretch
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
        if counter.view.runs.meanings != NULL:
            self.stretch_shift = counter.view.runs.block_shift + 2
            stretch_count = len(counter.view.sections["tag_blocks"]) // 4 + 1
            if 2 * stretch_count < self.memo_entries:
                self.stretches = self.memo
                self.memo += <int64_t>stretch_count * (self.words + 1)
                self.memo_entries -= stretch_count
        if self.memo_entries < 1:
            raise ValueError("the memo is too small")
        reserve(&self.sets, (DEEPEST + 2) * self.words, sizeof(uint64_t))

    def __dealloc__(self):
        release(&self.sets)
        release(&self.branches)
        release(&self.deep_branches)
        release(&self.parts)

    cdef const uint64_t* groups_of(self, const Source* source) except NULL nogil:
        """A bit for each group, which holds until the next call."""
        self.explore(branch_of(source, 0), 0)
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
        while entry < end and not self.keep(entry, key, groups):
            entry += self.words + 1
        return 0

    cdef bint keep(self, uint64_t* entry, uint64_t key, const uint64_t* groups) noexcept nogil:
        """Fill an entry if it is free."""
        if not compare_and_swap(entry, FREE, BEING_WRITTEN):
            return False
        memcpy(entry + 1, groups, self.words * sizeof(uint64_t))
        atomic_store(entry, key, RELEASE)
        return True

    cdef int explore(self, Branch branch, int depth) except -1 nogil:
        cdef uint64_t* groups = <uint64_t*>self.sets.items + depth * self.words
        cdef int64_t index, word, first = self.branches.count
        cdef Range rows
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
            rows = (<Branch*>self.branches.items)[index].rows
            prefetch(self.home_of(key_of(rows)))
            prefetch_blocks(self.counter.view.index, rows)
        self.add_parts(groups)
        while self.branches.count > first and not self.is_full(groups):
            self.branches.count -= 1
            self.recall((<Branch*>self.branches.items)[self.branches.count], depth + 1)
            for word in range(self.words):
                groups[word] |= groups[self.words + word]
        self.branches.count = first
        return 0

    cdef int add_parts(self, uint64_t* groups) except -1 nogil:
        cdef Part* parts = <Part*>self.parts.items
        cdef int64_t index
        for index in range(self.parts.count if self.stretches != NULL else 0):
            if parts[index].count >> self.stretch_shift >= 2:
                self.add_stretches(parts + index, groups)
        count_parts(self.counter.view, parts, self.parts.count, &self.counter.positions,
                    &self.counter.counters)
        self.take_counters(groups)
        self.parts.count = 0
        return 0

    cdef void add_stretches(self, Part* part, uint64_t* groups) noexcept nogil:
        """Add a wide part's groups, and leave in it only the rows before its first stretch."""
        cdef const RowGroups* runs = &self.counter.view.runs
        cdef uint64_t* spare = <uint64_t*>self.sets.items + (DEEPEST + 1) * self.words
        cdef uint64_t* entry
        cdef const uint64_t* found
        cdef int shift = self.stretch_shift
        cdef int64_t stretch, word, end = part.row + part.count
        cdef int64_t first = (part.row >> shift) + 1, last = (end - 1) >> shift
        for stretch in range(first, last):
            entry = self.stretches + stretch * (self.words + 1)
            found = entry + 1
            if atomic_load(entry, ACQUIRE) != WRITTEN:
                memset(spare, 0, self.words * sizeof(uint64_t))
                scan_runs(runs, stretch << shift, stretch + 1 << shift, &self.counter.counters)
                self.take_counters(spare)
                self.keep(entry, WRITTEN, spare)
                found = spare
            for word in range(self.words):
                groups[word] |= found[word]
        scan_runs(runs, last << shift, end, &self.counter.counters)
        self.take_counters(groups)
        part.count = (first << shift) - part.row

    cdef void take_counters(self, uint64_t* groups) noexcept nogil:
        cdef Counters* counters = &self.counter.counters
        cdef int64_t index, group
        for index in range(counters.used_count):
            group = counters.used[index]
            groups[group >> 6] |= <uint64_t>1 << (group & 63)
            counters.values[group] = 0
        counters.used_count = 0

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
