from libc.stdint cimport int64_t

from ..basics.memory cimport Vector
from ..searches.parts cimport Branch
from ..searches.sources cimport Source
from ..structures.text cimport Range
from .group_view cimport GroupView
from .row_groups cimport Counters


cdef struct GroupCount:
    int64_t pattern
    int64_t group
    int64_t count


cdef inline Branch branch_of(const Source* source, int64_t owner) noexcept nogil:
    return Branch(
        owner, Range(source.row, source.row + source.count), 0, source.window, source.unseen)


cdef class GroupCounter:
    cdef GroupView view
    cdef object source_array
    cdef const Source* sources
    cdef int64_t pattern_count
    cdef readonly int64_t done  # patterns
    cdef Vector found  # of the last advance, by pattern
    cdef Counters counters
    cdef Vector branches
    cdef Vector parts
    cdef Vector sorted_parts
    cdef Vector part_bounds
    cdef Vector positions

    cdef void begin(self, const Source* sources, int64_t count) noexcept nogil
    cdef int advance(self) except -1 nogil
    cdef int count_together(self, int64_t first, int64_t stop) except -1 nogil
    cdef int count_in_slices(self, int64_t pattern) except -1 nogil
    cdef int sort_parts(self, int64_t first, int64_t stop) except -1 nogil
    cdef int take_counters(self, int64_t pattern) except -1 nogil
