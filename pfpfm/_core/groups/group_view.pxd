from libc.stdint cimport int32_t, int64_t

from ..memory cimport Vector
from ..parts cimport Part
from ..text cimport forward_start, piece_number
from ..view cimport IndexView
from .row_tags cimport Counters, RowTags


cdef class GroupView:
    cdef object sections
    cdef IndexView index
    cdef int64_t group_count
    cdef const int32_t* record_groups
    cdef const int32_t* nodes  # by group; they ascend
    cdef const int32_t* parents  # by node, in preorder
    cdef RowTags tags


cdef inline int32_t group_at(GroupView view, int64_t position) noexcept nogil:
    return view.record_groups[view.index.text.piece_records[
        piece_number(&view.index.text, forward_start(&view.index.text, position, 1))]]


cdef int open_counters(GroupView view, Counters* counters) except -1
cdef void close_counters(Counters* counters) noexcept nogil
cdef int count_parts(
    GroupView view, Part* parts, int64_t count, Vector* positions, Counters* counters
) except -1 nogil
