"""Prefix-free parsing of the text."""

from ..._core.basics.bits cimport low_bits, popcount, trailing_zeros
from ..._core.basics.memory cimport address
from ..._core.structures.triggers cimport trigger_bits
from ..._core.view cimport IndexView


cdef class Parse:
    """The parse's arrays, which the phases of a build attach and drop as they go."""

    def __init__(self, IndexView view, text, piece_bounds):
        """Count the entries. `piece_bounds` are those of both halves of `text`."""
        self.arrays = {"text": text, "piece_bounds": piece_bounds}
        self.words = view.text.words
        self.triggers = view.triggers
        self.positions.width = view.phrases.positions.width
        self.piece_count = len(piece_bounds) - 1
        self.size = scan(self, NULL)

    def attach(self, **arrays):
        """Take these arrays into use; None drops one."""
        self.arrays.update(arrays)
        self.entries = <uint64_t*>address(self.arrays.get("entries"))
        self.links = <uint32_t*>address(self.arrays.get("links"))
        self.occurrences = <uint32_t*>address(self.arrays.get("occurrences"))
        self.next_rows = <uint32_t*>address(self.arrays.get("next_rows"))
        self.preceding = <uint8_t*>address(self.arrays.get("preceding"))
        self.positions.bytes = <uint8_t*>address(self.arrays.get("positions"))

    def find_entries(self, allocate):
        """Fill the entries, and give each terminator its row: the number of its piece."""
        self.attach(entries=allocate(self.size + SPARE_ENTRIES, "u8"),
                    links=allocate(self.size, "u4"), occurrences=allocate(self.size, "u4"))
        self.arrays["entries"][self.size:] = ~(<uint64_t>0)
        self.arrays["occurrences"][:self.piece_count] = 1
        scan(self, self.entries)


cdef int64_t scan(Parse parse, uint64_t* entries) except -1:
    """Count the entries and, unless `entries` is NULL, write them."""
    cdef const int64_t* bounds = <int64_t*>address(parse.arrays["piece_bounds"])
    cdef int64_t piece, position, stop, count = 0
    cdef uint32_t bits
    with nogil:
        for piece in range(parse.piece_count):
            if entries:
                entries[count] = bounds[piece] << FLAG_BITS | FIRST
            count += 1
            position = bounds[piece] + 1
            stop = bounds[piece + 1] - parse.triggers.width + 1
            while position < stop:
                bits = trigger_bits(&parse.triggers, parse.words, position) & low_bits(
                    min(stop - position, 32))
                if entries:
                    while bits:
                        entries[count] = (position + trailing_zeros(bits)) << FLAG_BITS
                        bits &= bits - 1
                        count += 1
                else:
                    count += popcount(bits, parse.triggers.simd)
                position += 32
            if entries:
                entries[count - 1] |= LAST
                entries[count] = bounds[piece + 1] << FLAG_BITS | TERMINATOR
                parse.links[count] = piece
            count += 1
    return count
