"""An index's group sections, and the groups of occurrences that have been split into parts."""

from libc.stdint cimport uint8_t, uint32_t
from libc.stdlib cimport calloc, free

from ..basics.memory cimport address, reserve
from ..searches.parts cimport place_parts
from .row_groups cimport RunCode, add_row_groups, add_to


cdef class GroupView:
    def __init__(self, IndexView index, sections):
        self.index = index
        self.sections = dict(sections)
        self.group_count = self.runs.group_count = len(sections["group_nodes"])
        self.record_groups = <int32_t*>address(sections["record_groups"])
        self.nodes = <int32_t*>address(sections["group_nodes"])
        self.parents = <int32_t*>address(sections["group_parents"])
        self.char_row_groups = <uint16_t*>address(sections.get("char_row_groups"))
        if "tag_shape" in sections:
            self.runs.codes.width, self.runs.block_shift, self.runs.total_shift = (
                sections["tag_shape"].tolist())
            self.runs.codes.bytes = <uint8_t*>address(sections["tag_codes"])
            self.runs.meanings = <RunCode*>address(sections["tag_meanings"])
            self.runs.blocks = <uint32_t*>address(sections["tag_blocks"])
            self.runs.totals = <uint32_t*>address(sections["tag_totals"])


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
    if view.runs.meanings != NULL:
        for index in range(count):
            if parts[index].row < 0:
                add_to(counters, group_at(view, parts[index].offset), 1)
            else:
                add_row_groups(
                    &view.runs, parts[index].row, parts[index].row + parts[index].count, counters)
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
