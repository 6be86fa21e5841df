"""The passes over the whole parse. Everything after them works on its runs."""

from libc.stdint cimport int64_t, uint8_t, uint32_t

from ..._core.basics.bits cimport Fields, prefetch, set_field
from ..._core.basics.memory cimport (Vector, address, append_integer, integers, release,
                                     take_integers)


cdef enum:
    AHEAD = 48
    CHECKPOINT_SHIFT = 5


def find_run_starts(parse_array, suffix_array, lone_array, int64_t first, int64_t stop):
    """The rows of a range at which the parse's BWT changes. A lone symbol makes no longer run."""
    cdef const uint32_t* parse = <uint32_t*>address(parse_array)
    cdef const uint32_t* suffixes = <uint32_t*>address(suffix_array)
    cdef const uint8_t* lone = <uint8_t*>address(lone_array)
    cdef int64_t row, entry, symbol, previous = -1, last = len(parse_array) - 1
    cdef Vector starts = Vector(NULL, 0, 0)
    try:
        with nogil:
            for row in range(max(first - 1, 0), stop):
                prefetch(parse + suffixes[min(row + AHEAD, last)] - 1)
                entry = suffixes[row]
                symbol = parse[entry - 1 if entry else last]
                if row >= first and (symbol != previous or lone[symbol]):
                    append_integer(&starts, row)
                previous = symbol
        return take_integers(&starts)
    finally:
        release(&starts)


def entry_positions(parse_array, advance_array, entry_array):
    """The text positions of some entries of the parse, given each symbol's advance."""
    cdef const uint32_t* parse = <uint32_t*>address(parse_array)
    cdef const uint32_t* advances = <uint32_t*>address(advance_array)
    cdef const uint32_t* entries = <uint32_t*>address(entry_array)
    cdef int64_t size = len(parse_array), count = len(entry_array)
    checkpoint_array, position_array = integers((size >> CHECKPOINT_SHIFT) + 1), integers(count)
    cdef int64_t* checkpoints = <int64_t*>address(checkpoint_array)
    cdef int64_t* positions = <int64_t*>address(position_array)
    cdef int64_t index, entry, position = 0
    with nogil:
        for entry in range(size):
            if entry & ((1 << CHECKPOINT_SHIFT) - 1) == 0:
                checkpoints[entry >> CHECKPOINT_SHIFT] = position
            position += advances[parse[entry]]
        for index in range(count):
            entry = entries[min(index + 8, count - 1)]
            prefetch(checkpoints + (entry >> CHECKPOINT_SHIFT))
            prefetch(parse + (entry >> CHECKPOINT_SHIFT << CHECKPOINT_SHIFT))
            prefetch(parse + entry)
            position = checkpoints[entries[index] >> CHECKPOINT_SHIFT]
            for entry in range(entries[index] >> CHECKPOINT_SHIFT << CHECKPOINT_SHIFT,
                               entries[index]):
                position += advances[parse[entry]]
            positions[index] = position
    return position_array


def pack_fields(value_array, int64_t width, allocate):
    cdef const int64_t* values = <int64_t*>address(value_array)
    cdef int64_t index, count = len(value_array)
    packed = allocate(count * width // 64 + 2, "u8")
    cdef Fields fields = Fields(<uint8_t*>address(packed), width)
    with nogil:
        for index in range(count):
            set_field(&fields, index, values[index])
    return packed
