from libc.stdint cimport int32_t, int64_t

from ..basics.memory cimport Vector
from ..searches.packed_reads cimport PackedReads
from .group_counts cimport GroupCounter
from .group_texts cimport TextChecker
from .group_view cimport GroupView
from .row_groups cimport Counters
from .stretches cimport Stretch


cdef enum:
    STRETCHES_AT_ONCE = 1 << 10  # whose holders stay in the cache


cdef class SeededTemplates:
    cdef PackedReads reads
    cdef object arrays
    cdef readonly int64_t count
    cdef const int64_t* read_bounds  # template i has the reads read_bounds[i]:read_bounds[i + 1]
    cdef const int64_t* lengths  # by read
    cdef const int64_t* offsets  # by read: its first seed
    cdef Stretch* seeds


cdef inline int64_t first_seed(SeededTemplates templates, int64_t number) noexcept nogil:
    return templates.offsets[templates.read_bounds[number]]


cdef class Contest:
    cdef GroupView view
    cdef SeededTemplates templates
    cdef GroupCounter counter
    cdef TextChecker checker
    cdef int64_t narrow
    cdef Vector holders
    cdef Vector chosen
    cdef Vector chosen_sources
    cdef Counters ceilings
    cdef Vector checked  # a byte for each group
    cdef Vector checked_groups

    cdef int count_holders(self, Stretch* stretches, int64_t count, int64_t widest) except -1 nogil
    cdef int count_places(self, Stretch* stretch) except -1 nogil
    cdef int count_listed_rows(self, Stretch* stretch) except -1 nogil
    cdef int shortlist(self, Stretch* stretches, int64_t count) except -1 nogil
    cdef int check_leaders(
        self, Stretch* stretches, int64_t count, int64_t open_stakes, int64_t next_cost
    ) except -1 nogil

    # What a scoring defines.
    cdef int64_t set_stakes(self, Stretch* stretches, int64_t count) noexcept nogil
    cdef int enter(
        self, int32_t group, const Stretch* stretches, const int32_t* counts, int64_t count
    ) except -1 nogil
    cdef int64_t bar(self) noexcept nogil
