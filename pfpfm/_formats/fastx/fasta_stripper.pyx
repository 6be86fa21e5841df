"""Reduce a FASTA stream to names and bases, a block at a time, however long its lines are."""

from libc.stdint cimport int64_t, uint8_t

from pfpfm._formats.characters cimport find, skip_space, skip_word
from pfpfm._formats.fastx.sequence_lines cimport Bases, append_bases, has_bases, skip_blanks

from pfpfm._formats.limits import MAX_HEADER_LINE_BYTES
from pfpfm._formats.fastx.sequence_warnings import Strays
from pfpfm._streams.source import shown

cdef enum Place:
    LINE_START
    IN_HEADER
    IN_COMMENT
    IN_SEQUENCE


cdef class FastaStripper:
    cdef Place place
    cdef bytearray header_start
    cdef bytes name
    cdef bytes header
    cdef int64_t line
    cdef Bases bases
    cdef str first_stray_place
    cdef str header_with_bases  # the current record's place, until a sequence line follows
    cdef str first_header_with_bases

    def __init__(self):
        self.place = LINE_START
        self.header_start = bytearray()
        self.line = 1

    @property
    def saw_gap(self):
        return self.bases.saw_gap

    @property
    def strays(self):
        if not self.bases.strays:
            return None
        return Strays(bytes([self.bases.first_stray]), self.first_stray_place, self.bases.strays)

    @property
    def bases_in_header(self):
        """At the end: the place of the first record that has its bases in its header alone."""
        return self.first_header_with_bases or self.header_with_bases

    def where(self):
        record = "" if self.name is None else f"record {shown(self.name)}, "
        return f"{record}line {self.line}"

    def strip(self, uint8_t[::1] block):
        """Move the bases to the block's front; return their number, new names, starts and headers.

        The stream must end with a line feed, and no block inside a UTF-8 character.
        Raises ValueError with the cause of a fault.
        """
        cdef uint8_t* text = &block[0]
        cdef int64_t size = block.shape[0], position = 0, line_end
        cdef Bases* bases = &self.bases
        cdef const uint8_t* illegal
        cdef list names = [], starts = [], headers = []
        bases.end = text
        while position < size:
            line_end = find(text, position, size, c"\n")
            if self.place == LINE_START:
                position = skip_blanks(text, position, line_end)
                if position < line_end:
                    self._begin_line(text[position])
            if self.place == IN_SEQUENCE:
                illegal = append_bases(bases, text, position, line_end)
                if illegal:
                    raise ValueError(f"{shown(illegal[:1])} cannot be part of a sequence")
                if bases.strays and self.first_stray_place is None:
                    self.first_stray_place = self.where()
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
                    headers.append(self.header)
                    starts.append(bases.end - text)
            if line_end < size:
                self.place = LINE_START
                self.line += 1
            position = line_end + 1
        return bases.end - text, names, starts, headers

    cdef int _begin_line(self, uint8_t first) except -1:
        if first == c">":
            self.place = IN_HEADER
            self.name = None
            self.first_header_with_bases = self.first_header_with_bases or self.header_with_bases
        elif first == c";":
            self.place = IN_COMMENT
        elif self.name is None:
            raise ValueError("expected a '>name' line")
        else:
            self.place = IN_SEQUENCE
            self.header_with_bases = None
        return 0

    cdef int _end_header(self, const uint8_t* header, int64_t length) except -1:
        if self.header_start:
            header, length = self.header_start, len(self.header_start)
        cdef int64_t start = skip_space(header, 1, length)
        self.name = header[start:skip_word(header, start, length)]
        self.header = header[start:length]
        self.header_with_bases = self.where() if has_bases(header, start, length) else None
        if self.header_start:
            self.header_start = bytearray()
        return 0
