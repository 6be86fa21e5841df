from libc.stdint cimport int64_t, uint64_t

from ..basics.memory cimport Vector
from ..structures.text cimport Range
from ..view cimport IndexView


cdef struct Branch:
    # Some occurrences of a pattern, with the `steps` bases before them that they share.
    int64_t owner  # the caller's number for the pattern
    Range rows  # of the character index
    int64_t steps
    uint64_t window  # the first w bases, once `unseen` is not positive
    int64_t unseen


cdef struct Part:
    # Occurrences that lie `offset` bases after the starts of `count` parse rows from `row` on.
    # With the row -1, one occurrence at the text position `offset`.
    int64_t owner
    int64_t row
    int64_t count
    int64_t offset


cdef int add_pattern(
    IndexView view, Vector* branches, int64_t owner, Range rows, const uint64_t* words, Range bases
) except -1 nogil
cdef int split_rows(IndexView view, Vector* branches, Vector* parts) except -1 nogil
cdef int split_once(
    IndexView view, const Branch* branch, Vector* branches, Vector* parts) except -1 nogil
cdef void place_parts(
    IndexView view, const Part* parts, int64_t count, int64_t** targets) noexcept nogil
