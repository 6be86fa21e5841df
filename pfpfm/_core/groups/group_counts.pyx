"""Exact counts by group of the patterns of a chunk, a bounded number of occurrences at a time."""

cimport cython
from libc.string cimport memset

from ..basics.memory cimport address, append, integers, release, reserve, take_integers
from ..searches.packed_reads cimport PackedReads, Fragment
from ..searches.parts cimport Part, split_rows
from ..searches.sources cimport set_rows
from ..view cimport IndexView
from .group_view cimport close_counters, count_parts, open_counters
from .row_groups cimport prefetch_run_block, prefetch_run_codes


cdef enum:
    ROWS_AT_ONCE = 1 << 18
    PATTERNS_AT_ONCE = 1 << 10  # whose parts stay in the cache


def pattern_sources(IndexView view, PackedReads reads, answers):
    """Give a Source for each pattern, from the answers of count_patterns with rows."""
    array = integers((reads.read_count, sizeof(Source) // 8))
    cdef Source* sources = <Source*>address(array)
    cdef const int64_t* counts = <int64_t*>address(answers)
    cdef const int64_t* rows = counts + reads.read_count
    cdef const Fragment* fragment
    cdef int64_t number
    with nogil:
        for number in range(reads.read_count):
            sources[number].count, sources[number].row = counts[number], -1
            sources[number].places[0] = rows[reads.read_count + number]
        for number in range(reads.fragment_count):
            fragment = reads.fragments + number
            set_rows(sources + fragment.read, rows[fragment.read], reads.query.words,
                     fragment.start, fragment.end, view.triggers.width)
    return array


@cython.final
cdef class GroupCounter:
    """Takes an array with a Source for each pattern, or None if `begin` will give those."""

    def __init__(self, GroupView view, sources):
        self.view, self.source_array = view, sources
        self.begin(<Source*>address(sources), 0 if sources is None else len(sources))
        open_counters(view, &self.counters)

    def __dealloc__(self):
        close_counters(&self.counters)
        release(&self.found)
        release(&self.branches)
        release(&self.parts)
        release(&self.sorted_parts)
        release(&self.part_bounds)
        release(&self.positions)

    def count_more(self):
        """Give rows of pattern, group and count for some more patterns, and move `done` on."""
        with nogil:
            self.advance()
        self.found.count *= 3
        return take_integers(&self.found).reshape(-1, 3)

    cdef void begin(self, const Source* sources, int64_t count) noexcept nogil:
        self.sources, self.pattern_count, self.done = sources, count, 0

    cdef int advance(self) except -1 nogil:
        cdef int64_t first = self.done, rows = 0
        self.found.count = 0
        while self.done < min(self.pattern_count, first + PATTERNS_AT_ONCE):
            rows += self.sources[self.done].count
            if rows > ROWS_AT_ONCE:
                break
            self.done += 1
        if self.done > first or not rows:
            return self.count_together(first, self.done)
        self.done += 1
        return self.count_in_slices(first)

    cdef int count_together(self, int64_t first, int64_t stop) except -1 nogil:
        cdef int64_t pattern, index, start = 0, end
        cdef const Source* source
        self.parts.count = 0
        for pattern in range(first, stop):
            source = self.sources + pattern
            if source.row < 0:
                for index in range(source.count):
                    (<Part*>append(&self.parts, sizeof(Part)))[0] = Part(
                        pattern, -1, 1, source.places[index])
            elif source.count:
                (<Branch*>append(&self.branches, sizeof(Branch)))[0] = branch_of(source, pattern)
        split_rows(self.view.index, &self.branches, &self.parts)
        self.sort_parts(first, stop)
        for pattern in range(first, stop):
            end = (<int64_t*>self.part_bounds.items)[pattern - first]
            if start < end:
                count_parts(self.view, <Part*>self.sorted_parts.items + start, end - start,
                            &self.positions, &self.counters)
                self.take_counters(pattern)
            start = end
        return 0

    cdef int count_in_slices(self, int64_t pattern) except -1 nogil:
        cdef Branch branch = branch_of(self.sources + pattern, pattern)
        cdef int64_t end = branch.rows.end
        while branch.rows.start < end:
            branch.rows.end = min(branch.rows.start + ROWS_AT_ONCE, end)
            (<Branch*>append(&self.branches, sizeof(Branch)))[0] = branch
            self.parts.count = 0
            split_rows(self.view.index, &self.branches, &self.parts)
            count_parts(self.view, <Part*>self.parts.items, self.parts.count, &self.positions,
                        &self.counters)
            branch.rows.start = branch.rows.end
        return self.take_counters(pattern)

    cdef int sort_parts(self, int64_t first, int64_t stop) except -1 nogil:
        """Order the parts by pattern, note where those of each end, and ask for their runs."""
        reserve(&self.sorted_parts, self.parts.count, sizeof(Part))
        reserve(&self.part_bounds, stop - first + 1, sizeof(int64_t))
        cdef const Part* parts = <Part*>self.parts.items
        cdef int64_t* bounds = <int64_t*>self.part_bounds.items
        cdef bint has_runs = self.view.runs.meanings != NULL
        cdef int64_t index
        memset(bounds, 0, (stop - first + 1) * sizeof(int64_t))
        for index in range(self.parts.count):
            bounds[parts[index].owner - first + 1] += 1
            if has_runs:
                prefetch_run_block(&self.view.runs, max(parts[index].row, 0))
        for index in range(stop - first):
            bounds[index + 1] += bounds[index]
        for index in range(self.parts.count):
            (<Part*>self.sorted_parts.items)[bounds[parts[index].owner - first]] = parts[index]
            bounds[parts[index].owner - first] += 1
            if has_runs:
                prefetch_run_codes(&self.view.runs, max(parts[index].row, 0))
        return 0

    cdef int take_counters(self, int64_t pattern) except -1 nogil:
        cdef int64_t index, group
        for index in range(self.counters.used_count):
            group = self.counters.used[index]
            (<GroupCount*>append(&self.found, sizeof(GroupCount)))[0] = GroupCount(
                pattern, group, self.counters.values[group])
            self.counters.values[group] = 0
        self.counters.used_count = 0
        return 0
