"""Append symbols to the BWT from some row on. Writers of adjacent rows may run side by side."""

from libc.stdint cimport int64_t, uint64_t

from ..._core.basics.bits cimport atomic_or, low_bits, rarely
from ..._core.basics.memory cimport Vector, append_integer
from ..._core.plain.char_index cimport BLOCK_ROWS, SEPARATOR, Block


cdef struct Writer:
    Block* blocks
    uint64_t row
    uint64_t low  # the planes of the group of 64 rows being written
    uint64_t high
    Vector separator_rows


cdef inline void flush(Writer* writer, uint64_t row) noexcept nogil:
    """Store the group that holds this row."""
    cdef uint64_t* planes = writer.blocks[row // BLOCK_ROWS].planes[(row >> 6) % 3]
    atomic_or(planes, writer.low)
    atomic_or(planes + 1, writer.high)
    writer.low = writer.high = 0


cdef inline int write_symbol(Writer* writer, uint64_t symbol) except -1 nogil:
    if rarely(symbol == SEPARATOR):
        append_integer(&writer.separator_rows, writer.row)
    writer.low |= (symbol & 1) << (writer.row & 63)
    writer.high |= (symbol >> 1 & 1) << (writer.row & 63)
    writer.row += 1
    if rarely(writer.row & 63 == 0):
        flush(writer, writer.row - 1)
    return 0


cdef inline int write_run(Writer* writer, uint64_t symbol, int64_t count) except -1 nogil:
    cdef int64_t row, taken
    cdef uint64_t bits
    if rarely(symbol == SEPARATOR):
        for row in range(<int64_t>writer.row, <int64_t>writer.row + count):
            append_integer(&writer.separator_rows, row)
    while count:
        taken = min(count, 64 - <int64_t>(writer.row & 63))
        bits = (low_bits(taken - 1) << 1 | 1) << (writer.row & 63)
        writer.low |= bits & -(symbol & 1)
        writer.high |= bits & -(symbol >> 1 & 1)
        writer.row += taken
        count -= taken
        if writer.row & 63 == 0:
            flush(writer, writer.row - 1)
    return 0
