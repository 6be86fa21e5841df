"""An index's group sections, and the groups of occurrences that have been split into parts."""

from libc.stdint cimport uint8_t, uint32_t
from libc.stdlib cimport calloc, free

from ..memory cimport address, reserve
from ..parts cimport place_parts
from .row_tags cimport TagCode, add_tagged_rows, add_to


cdef class GroupView:
    def __init__(self, IndexView index, sections):
        self.index = index
        self.sections = dict(sections)
        self.group_count = self.tags.group_count = len(sections["group_nodes"])
        self.record_groups = <int32_t*>address(sections["record_groups"])
        self.nodes = <int32_t*>address(sections["group_nodes"])
        self.parents = <int32_t*>address(sections["group_parents"])
        if "tag_shape" in sections:
            self.tags.codes.width, self.tags.block_shift, self.tags.total_shift = (
                sections["tag_shape"].tolist())
            self.tags.codes.bytes = <uint8_t*>address(sections["tag_codes"])
            self.tags.meanings = <TagCode*>address(sections["tag_meanings"])
            self.tags.blocks = <uint32_t*>address(sections["tag_blocks"])
            self.tags.totals = <uint32_t*>address(sections["tag_totals"])


cdef int open_counters(GroupView view, Counters* counters) except -1:
    counters.values = <int64_t*>calloc(view.group_count, sizeof(int64_t))
    counters.used = <int32_t*>calloc(view.group_count + 1, sizeof(int32_t))
    if counters.values == NULL or counters.used == NULL:
        raise MemoryError()
    return 0


cdef void close_counters(Counters* counters) noexcept nogil:
    free(counters.values)
    free(counters.used)


cdef int count_parts(
    GroupView view, Part* parts, int64_t count, Vector* positions, Counters* counters
) except -1 nogil:
    """Add up the parts, whose owners are lost. `positions` is room to work in."""
    cdef int64_t index, total = 0
    cdef int64_t* target
    if view.tags.meanings != NULL:
        for index in range(count):
            if parts[index].row < 0:
                add_to(counters, group_at(view, parts[index].offset), 1)
            else:
                add_tagged_rows(
                    &view.tags, parts[index].row, parts[index].row + parts[index].count, counters)
        return 0
    for index in range(count):
        parts[index].owner = 0
        total += parts[index].count
    reserve(positions, total, sizeof(int64_t))
    target = <int64_t*>positions.items
    place_parts(view.index, parts, count, &target)
    for index in range(total):
        add_to(counters, group_at(view, (<int64_t*>positions.items)[index]), 1)
    return 0
