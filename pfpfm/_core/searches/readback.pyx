"""Read the reference back out of an index, from its start to its end."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from ..basics.memory cimport Vector, address, append_integer, release, take_integers
from ..basics.packed cimport word_at
from ..runs.phrase_book cimport (Spelling, advance_of, bases_of, following_row, phrase_of_row,
                                 spelling_of)
from ..view cimport IndexView


cdef enum:
    SLACK = 32  # letters are written a word at a time

SPARE_LETTERS = SLACK


@cython.final
cdef class ReferenceReader:
    """Gives upper-case letters, with N for every ambiguous base."""

    cdef IndexView view
    cdef object lengths_array
    cdef const int64_t* lengths
    cdef int64_t record_count
    cdef readonly int64_t records_begun
    cdef int64_t offset  # in the record
    cdef int64_t piece  # the first that has not been read to its end
    cdef int64_t position  # in the text
    # In the runs layout: what is left of the phrase at that position, and the row after it.
    cdef const Spelling* spelling
    cdef int64_t spelt
    cdef int64_t advance
    cdef int64_t next_row
    cdef uint32_t letters_of_byte[256]

    def __init__(self, IndexView view, record_lengths):
        self.view = view
        self.lengths_array = record_lengths
        self.lengths = <int64_t*>address(record_lengths)
        self.record_count = len(record_lengths)
        letters = bytes(
            [b"ACGT"[byte >> shift & 3] for byte in range(256) for shift in (6, 4, 2, 0)])
        memcpy(self.letters_of_byte, <const char*>letters, len(letters))

    def read(self, buffer):
        """Fill all but SPARE_LETTERS of a buffer. Give the size, and where records begin in it."""
        cdef uint8_t* letters = <uint8_t*>address(buffer)
        cdef int64_t size = 0, room = len(buffer) - SLACK
        cdef Vector starts = Vector(NULL, 0, 0)
        try:
            with nogil:
                while size < room:
                    if self.records_begun and self.offset < self.lengths[self.records_begun - 1]:
                        size += self.read_stretch(letters + size, room - size)
                    elif self.records_begun < self.record_count:
                        append_integer(&starts, size)
                        self.records_begun += 1
                        self.offset = 0
                    else:
                        break
            return size, take_integers(&starts)
        finally:
            release(&starts)

    cdef int64_t read_stretch(self, uint8_t* letters, int64_t room) noexcept nogil:
        """Write some of the piece, or of the ambiguous bases, that come next in the record."""
        cdef int64_t size, record = self.records_begun - 1, next_piece = self.lengths[record]
        cdef const int64_t* bounds = self.view.text.piece_starts.values + self.piece
        if (self.piece < self.view.text.piece_count
                and self.view.text.piece_records[self.piece] == record):
            next_piece = self.view.text.piece_offsets[self.piece]
        if self.offset < next_piece:
            size = min(next_piece - self.offset, room)
            memset(letters, c'N', size)
        else:
            if self.view.has_runs:
                if self.spelt == self.advance:
                    self.enter_phrase(self.view.samples.piece_rows[self.piece]
                                      if self.position == bounds[0] else self.next_row)
                size = min(self.advance - self.spelt, room)
                self.unpack(bases_of(self.spelling), self.spelt, size, letters)
                self.spelt += size
            else:
                size = min(bounds[1] - self.position, room)
                self.unpack(self.view.text.words, self.position, size, letters)
            self.position += size
            self.piece += self.position == bounds[1]
        self.offset += size
        return size

    cdef void enter_phrase(self, int64_t row) noexcept nogil:
        cdef int64_t phrase = phrase_of_row(&self.view.book, row)
        self.spelling = spelling_of(&self.view.book, phrase)
        self.spelt = 0
        self.advance = advance_of(&self.view.triggers, self.spelling)
        self.next_row = following_row(&self.view.book, self.view.phrases.runs, phrase, row)

    cdef void unpack(
        self, const uint64_t* words, int64_t start, int64_t size, uint8_t* letters
    ) noexcept nogil:
        cdef uint64_t word
        cdef int64_t done = 0
        cdef int byte
        while done < size:
            word = word_at(words, start + done)
            for byte in range(8):
                memcpy(letters + done + 4 * byte,
                       &self.letters_of_byte[word >> (56 - 8 * byte) & 255], 4)
            done += 32
