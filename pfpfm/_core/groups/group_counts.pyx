"""Exact counts by group of the patterns of a batch, a bounded number of occurrences at a time."""

cimport cython
from libc.string cimport memset

from ..batch cimport Fragment
from ..memory cimport address, append, release, reserve, take_integers
from ..parts cimport Part, add_pattern, split_rows
from ..text cimport Range
from .group_view cimport close_counters, count_parts, open_counters
from .row_tags cimport prefetch_tag_block, prefetch_tag_codes


cdef enum:
    ROWS_AT_ONCE = 1 << 18
    PATTERNS_AT_ONCE = 1 << 10  # whose parts stay in the cache


@cython.final
cdef class GroupCounter:
    """The batch and the answers are those of count_patterns, with rows."""

    def __init__(self, GroupView view, Batch batch, answers):
        cdef int64_t number
        self.view, self.batch, self.answers = view, batch, answers
        self.counts = <int64_t*>address(answers)
        self.rows = self.counts + batch.read_count
        self.places = self.rows + batch.read_count
        self.widest = view.index.chars.rows
        open_counters(view, &self.counters)
        reserve(&self.fragments, batch.read_count, sizeof(Fragment*))
        for number in range(batch.fragment_count):
            (<Fragment**>self.fragments.items)[batch.fragments[number].read] = (
                batch.fragments + number)

    def __dealloc__(self):
        close_counters(&self.counters)
        release(&self.found)
        release(&self.fragments)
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

    cdef int queue_rows(
        self, Vector* branches, int64_t pattern, int64_t first, int64_t stop
    ) except -1 nogil:
        cdef const Fragment* fragment = (<Fragment**>self.fragments.items)[pattern]
        return add_pattern(
            self.view.index, branches, pattern,
            Range(self.rows[pattern] + first, self.rows[pattern] + stop), self.batch.query.words,
            Range(fragment.start, fragment.end))

    cdef int advance(self) except -1 nogil:
        cdef int64_t first = self.done, rows = 0
        self.found.count = 0
        while self.done < min(self.batch.read_count, first + PATTERNS_AT_ONCE):
            if self.counts[self.done] <= self.widest:
                rows += self.counts[self.done]
            if rows > ROWS_AT_ONCE:
                break
            self.done += 1
        if self.done > first or not rows:
            return self.count_together(first, self.done)
        self.done += 1
        return self.count_in_slices(first)

    cdef int count_together(self, int64_t first, int64_t stop) except -1 nogil:
        cdef int64_t pattern, start = 0, end
        self.parts.count = 0
        for pattern in range(first, stop):
            if not 0 < self.counts[pattern] <= self.widest:
                continue
            if self.rows[pattern] < 0:
                (<Part*>append(&self.parts, sizeof(Part)))[0] = Part(
                    pattern, -1, 1, self.places[pattern])
            else:
                self.queue_rows(&self.branches, pattern, 0, self.counts[pattern])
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
        cdef int64_t first = 0
        while first < self.counts[pattern]:
            self.queue_rows(
                &self.branches, pattern, first, min(first + ROWS_AT_ONCE, self.counts[pattern]))
            self.parts.count = 0
            split_rows(self.view.index, &self.branches, &self.parts)
            count_parts(self.view, <Part*>self.parts.items, self.parts.count, &self.positions,
                        &self.counters)
            first += ROWS_AT_ONCE
        return self.take_counters(pattern)

    cdef int sort_parts(self, int64_t first, int64_t stop) except -1 nogil:
        """Order the parts by pattern, note where those of each end, and ask for their tags."""
        reserve(&self.sorted_parts, self.parts.count, sizeof(Part))
        reserve(&self.part_bounds, stop - first + 1, sizeof(int64_t))
        cdef const Part* parts = <Part*>self.parts.items
        cdef int64_t* bounds = <int64_t*>self.part_bounds.items
        cdef bint has_tags = self.view.tags.meanings != NULL
        cdef int64_t index
        memset(bounds, 0, (stop - first + 1) * sizeof(int64_t))
        for index in range(self.parts.count):
            bounds[parts[index].owner - first + 1] += 1
            if has_tags:
                prefetch_tag_block(&self.view.tags, max(parts[index].row, 0))
        for index in range(stop - first):
            bounds[index + 1] += bounds[index]
        for index in range(self.parts.count):
            (<Part*>self.sorted_parts.items)[bounds[parts[index].owner - first]] = parts[index]
            bounds[parts[index].owner - first] += 1
            if has_tags:
                prefetch_tag_codes(&self.view.tags, max(parts[index].row, 0))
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
