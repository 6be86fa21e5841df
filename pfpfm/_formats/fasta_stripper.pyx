"""Reduce a FASTA stream to names and bases, a block at a time, however long its lines are."""

from libc.stdint cimport int64_t, uint8_t

from pfpfm._formats.characters cimport Bases, append_bases, find, skip_space, skip_word

from pfpfm._formats.limits import MAX_HEADER_LINE_BYTES
from pfpfm._streams.source import shown

cdef enum Place:
    LINE_START
    IN_HEADER
    IN_COMMENT
    IN_SEQUENCE


cdef class FastaStripper:
    cdef Place place
    cdef bytearray header_start
    cdef readonly bytes name
    cdef readonly int64_t line
    cdef readonly bint saw_gap

    def __init__(self):
        self.place = LINE_START
        self.header_start = bytearray()
        self.line = 1

    def strip(self, uint8_t[::1] block):
        """Move the bases to the block's front; return their number, new names and their starts.

        The stream must end with a line feed. Raises ValueError with the cause of a fault.
        """
        cdef uint8_t* text = &block[0]
        cdef int64_t size = block.shape[0], position = 0, line_end
        cdef Bases bases = Bases(text, self.saw_gap)
        cdef const uint8_t* illegal
        cdef list names = [], starts = []
        while position < size:
            line_end = find(text, position, size, c"\n")
            if self.place == LINE_START:
                position = skip_space(text, position, line_end)
                if position < line_end:
                    self._begin_line(text[position])
            if self.place == IN_SEQUENCE:
                illegal = append_bases(&bases, text, position, line_end)
                if illegal:
                    raise ValueError(f"{shown(illegal[:1])} cannot be part of a sequence")
            elif self.place == IN_HEADER:
                if len(self.header_start) + line_end - position > MAX_HEADER_LINE_BYTES:
                    raise ValueError(
                        f"a header line is over the limit of {MAX_HEADER_LINE_BYTES >> 20} MiB"
                    )
                if line_end == size or self.header_start:
                    self.header_start += text[position:line_end]
                if line_end < size:
                    self._end_header(text + position, line_end - position)
                    names.append(self.name)
                    starts.append(bases.end - text)
            if line_end < size:
                self.place = LINE_START
                self.line += 1
            position = line_end + 1
        self.saw_gap = bases.saw_gap
        return bases.end - text, names, starts

    cdef int _begin_line(self, uint8_t first) except -1:
        if first == c">":
            self.place = IN_HEADER
            self.name = None
        elif first == c";":
            self.place = IN_COMMENT
        elif self.name is None:
            raise ValueError("expected a '>name' line")
        else:
            self.place = IN_SEQUENCE
        return 0

    cdef int _end_header(self, const uint8_t* header, int64_t length) except -1:
        if self.header_start:
            header, length = self.header_start, len(self.header_start)
        cdef int64_t start = skip_space(header, 1, length)
        self.name = header[start:skip_word(header, start, length)]
        if self.header_start:
            self.header_start = bytearray()
        return 0
