"""From the text positions of parse rows to their groups, and from those to codes."""

from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t

from pfpfm._core.basics.bits cimport Fields, set_field
from pfpfm._core.groups.group_view cimport GroupView, group_at
from pfpfm._core.groups.row_groups cimport RunCode
from pfpfm._core.basics.memory cimport address

import numpy as np


def groups_at(GroupView view, positions):
    groups = np.empty(len(positions), np.uint16)
    cdef const int64_t* source = <int64_t*>address(positions)
    cdef uint16_t* target = <uint16_t*>address(groups)
    cdef int64_t index, count = len(positions)
    with nogil:
        for index in range(count):
            target[index] = group_at(view, source[index])
    return groups


def encode_rows(groups, meanings, longest_codes, int block_shift):
    """Give the codes of rows that start with a block, and each block's number of codes.

    longest_codes[group, n] is the group's code for the most rows, up to n.
    """
    cdef int64_t count = len(groups), stride = longest_codes.shape[1]
    code_array = np.empty(count, np.uint16)
    size_array = np.zeros(-(-count >> block_shift), np.uint32)
    cdef const uint16_t* rows = <uint16_t*>address(groups)
    cdef const RunCode* table = <RunCode*>address(meanings)
    cdef const uint16_t* longest = <uint16_t*>address(longest_codes)
    cdef uint16_t* codes = <uint16_t*>address(code_array)
    cdef uint32_t* sizes = <uint32_t*>address(size_array)
    cdef int64_t row = 0, used = 0, end, block_end
    with nogil:
        while row < count:
            block_end = min((row >> block_shift) + 1 << block_shift, count)
            end = row + 1
            while end < block_end and rows[end] == rows[row]:
                end += 1
            while row < end:
                codes[used] = longest[rows[row] * stride + end - row]
                sizes[row >> block_shift] += 1
                row += table[codes[used]].length
                used += 1
    return code_array[:used].copy(), size_array


def pack_codes(codes, words, int64_t first, int width):
    cdef Fields fields = Fields(<uint8_t*>address(words), width)
    cdef const uint16_t* source = <uint16_t*>address(codes)
    cdef int64_t index, count = len(codes)
    with nogil:
        for index in range(count):
            set_field(&fields, first + index, source[index])
