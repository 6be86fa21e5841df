from libc.stdint cimport int32_t, int64_t

from ..basics.memory cimport Vector
from ..structures.text cimport Query, Range, Text
from .stretches cimport Stretch


cdef class TextChecker:
    cdef Text text
    cdef object arrays
    cdef const int64_t* pieces  # in the order of their groups
    cdef const int64_t* piece_bounds
    cdef const int64_t* bases  # by group
    cdef int64_t longest  # a group with more bases is not checked
    cdef int key_bases
    cdef int64_t stride
    cdef int shift  # of a hash; 0 while the table is empty
    cdef Vector heads
    cdef Vector keys
    cdef Vector counts

    cdef void forget(self) noexcept nogil
    cdef const int32_t* count(
        self, int32_t group, const Query* query, const Stretch* stretches, int64_t count
    ) except NULL nogil
    cdef int learn(
        self, const Query* query, const Stretch* stretches, int64_t count
    ) except -1 nogil
    cdef void scan(self, Range piece, const Query* query, const Stretch* stretches) noexcept nogil
