from libc.stdint cimport int64_t, uint64_t

from ..basics.memory cimport Vector
from ..searches.parts cimport Branch, Part
from ..searches.sources cimport Source
from .group_counts cimport GroupCounter


cdef class SetFinder:
    cdef GroupCounter counter
    cdef object memo_array
    cdef uint64_t* memo
    cdef int64_t memo_entries
    cdef uint64_t* stretches  # an entry for each stretch of parse rows, or NULL
    cdef int stretch_shift
    cdef int64_t words  # of a set
    cdef Vector sets  # one for each depth
    cdef Vector branches
    cdef Vector deep_branches
    cdef Vector parts

    cdef const uint64_t* groups_of(self, const Source* source) except NULL nogil
    cdef int explore(self, Branch branch, int depth) except -1 nogil
    cdef int recall(self, Branch branch, int depth) except -1 nogil
    cdef int add_parts(self, uint64_t* groups) except -1 nogil
    cdef void add_stretches(self, Part* part, uint64_t* groups) noexcept nogil
    cdef void take_counters(self, uint64_t* groups) noexcept nogil
    cdef bint keep(self, uint64_t* entry, uint64_t key, const uint64_t* groups) noexcept nogil
    cdef uint64_t* home_of(self, uint64_t key) noexcept nogil
    cdef bint is_full(self, const uint64_t* groups) noexcept nogil
