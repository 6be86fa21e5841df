"""List the group of every character row of the plain layout, by a walk back along each piece.

Counting a stretch by group is then a pass over its rows. The list is too large to be stored, and
pays only among many short groups, where hardly any two neighbouring rows share a group.
"""

from libc.stdint cimport int64_t, uint16_t

from ..basics.bits cimport prefetch_outer
from ..basics.memory cimport address
from ..plain.char_index cimport CharIndex, prefetch_row, step_back, stored_base
from ..view cimport IndexView


cdef enum:
    LANES = 48


cdef struct Walk:
    int64_t row
    int64_t steps  # that are left
    uint16_t group


def list_char_row_groups(IndexView view, array, lengths, piece_groups):
    """The first rows are the pieces' ends, in the order of `lengths` and `piece_groups`."""
    cdef uint16_t* groups = <uint16_t*>address(array)
    cdef const int64_t* steps = <int64_t*>address(lengths)
    cdef const uint16_t* owners = <uint16_t*>address(piece_groups)
    cdef const CharIndex* chars = &view.chars
    cdef Walk walks[LANES]
    cdef Walk* walk
    cdef int64_t lane, busy = 0, begun = 0, pieces = len(lengths)
    with nogil:
        while busy or begun < pieces:
            while busy < LANES and begun < pieces:
                walks[busy] = Walk(begun, steps[begun], owners[begun])
                busy, begun = busy + 1, begun + 1
            for lane in range(busy - 1, -1, -1):
                walk = walks + lane
                groups[walk.row] = walk.group
                if walk.steps:
                    walk.row = step_back(chars, stored_base(chars, walk.row), walk.row)
                    walk.steps -= 1
                    prefetch_row(chars, walk.row)
                    prefetch_outer(groups + walk.row)
                else:
                    busy -= 1
                    walk[0] = walks[busy]
