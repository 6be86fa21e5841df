from libc.stdint cimport int32_t, int64_t, uint16_t

from ..basics.memory cimport Vector
from ..searches.parts cimport Part
from ..structures.text cimport forward_start, piece_number
from ..view cimport IndexView
from .row_groups cimport Counters, RowGroups


cdef class GroupView:
    cdef object sections
    cdef IndexView index
    cdef int64_t group_count
    cdef const int32_t* record_groups
    cdef const int32_t* nodes  # by group; they ascend
    cdef const int32_t* parents  # by node, in preorder
    cdef RowGroups runs
    cdef const uint16_t* char_row_groups  # NULL unless they have been listed


cdef inline int32_t group_at(GroupView view, int64_t position) noexcept nogil:
    return view.record_groups[view.index.text.piece_records[
        piece_number(&view.index.text, forward_start(&view.index.text, position, 1))]]


cdef inline int32_t common_node(GroupView view, int64_t first, int64_t last) noexcept nogil:
    """In preorder, the ancestor of two groups is an ancestor of all the groups between them."""
    cdef int32_t node = view.nodes[last]
    while node > view.nodes[first]:
        node = view.parents[node]
    return node


cdef int open_counters(GroupView view, Counters* counters) except -1
cdef void close_counters(Counters* counters) noexcept nogil
cdef int count_parts(
    GroupView view, Part* parts, int64_t count, Vector* positions, Counters* counters
) except -1 nogil
