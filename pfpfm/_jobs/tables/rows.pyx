"""Format table rows and PAF lines, in pieces of bounded size."""

from libc.stdint cimport int64_t, uint8_t

from pfpfm._core.basics.bits cimport prefetch
from pfpfm._core.chains.placements cimport Placement
from pfpfm._formats.reads.record cimport FIRST_MATE, PAIRED, SECOND_MATE, Record
from pfpfm._formats.characters cimport put_bytes, put_decimal

import numpy as np

cdef enum:
    PIECE_BYTES = 2 << 20
    ROWS_AHEAD = 16
    # Enough for all that a line holds besides names.
    NUMBER_BYTES = 352


cdef class Rows:
    """An iterator over the text of a table: row i is the name of read owners[i] and numbers[i]."""

    cdef const uint8_t[::1] text
    cdef const Record[::1] reads
    cdef const int64_t[::1] owners
    cdef const int64_t[:, ::1] numbers
    cdef int64_t row
    cdef int64_t room_wanted
    cdef bint has_endings
    cdef const uint8_t[::1] endings
    cdef const int64_t[::1] ending_starts
    cdef const int64_t[::1] ending_ends

    def __init__(self, chunk, owners, numbers):
        self.text, self.reads = chunk.text, chunk.records
        self.owners, self.numbers = owners, numbers

    def ending_with(self, endings):
        """Add a text, if any are given, to the end of each row."""
        if endings is not None:
            self.has_endings = True
            self.endings, self.ending_starts, self.ending_ends = endings
        return self

    def __iter__(self):
        return self

    def __next__(self):
        if self.row == self.owners.shape[0]:
            raise StopIteration
        piece = np.empty(max(PIECE_BYTES, self.room_wanted), np.uint8)
        cdef uint8_t[::1] view = piece
        cdef uint8_t* out = &view[0]
        cdef uint8_t* end = out + view.shape[0]
        with nogil:
            while self.row < self.owners.shape[0]:
                self.prefetch_name(min(self.row + ROWS_AHEAD, self.owners.shape[0] - 1))
                self.room_wanted = self.room_for_step()
                if self.room_wanted > end - out:
                    break
                out = self.step(out)
        piece = piece[:out - &view[0]]
        # A piece that waits for its turn to be written must not hold much more than its text.
        return (piece if 2 * len(piece) > PIECE_BYTES else piece.copy()).data

    cdef inline void prefetch_name(self, int64_t row) noexcept nogil:
        """The search has pushed the chunk out of the cache."""
        prefetch(&self.text[self.reads[self.owners[row]].name_start])
        prefetch(&self.reads[self.owners[row]] + ROWS_AHEAD)

    cdef int64_t room_for_step(self) noexcept nogil:
        cdef const Record* read = &self.reads[self.owners[self.row]]
        cdef int64_t room = read.name_end - read.name_start + NUMBER_BYTES
        if self.has_endings:
            room += self.ending_ends[self.row] - self.ending_starts[self.row]
        return room

    cdef uint8_t* step(self, uint8_t* out) noexcept nogil:
        return self.end_row(self.put_numbers(self.put_name(out)))

    cdef inline uint8_t* put_name(self, uint8_t* out) noexcept nogil:
        cdef const Record* read = &self.reads[self.owners[self.row]]
        cdef int64_t role = read.flag & (PAIRED | FIRST_MATE | SECOND_MATE)
        out = put_bytes(out, &self.text[0], read.name_start, read.name_end)
        if role == PAIRED | FIRST_MATE or role == PAIRED | SECOND_MATE:
            return put_decimal(out, c"/", 1 if role & FIRST_MATE else 2)
        return out

    cdef inline uint8_t* put_numbers(self, uint8_t* out) noexcept nogil:
        cdef int64_t column
        for column in range(self.numbers.shape[1]):
            out = put_decimal(out, c"\t", self.numbers[self.row, column])
        return out

    cdef inline uint8_t* end_row(self, uint8_t* out) noexcept nogil:
        if self.has_endings:
            out = put_bytes(
                out, &self.endings[0], self.ending_starts[self.row], self.ending_ends[self.row])
        out[0] = c"\n"
        self.row += 1
        return out + 1


cdef class LabelledRows(Rows):
    """Rows in which the numbers of one column stand for labels."""

    cdef int64_t label_column
    cdef const uint8_t[::1] labels
    cdef const int64_t[::1] label_starts
    cdef const int64_t[::1] label_ends

    def __init__(self, chunk, owners, numbers, label_column, labels):
        super().__init__(chunk, owners, numbers)
        self.label_column = label_column
        self.labels, self.label_starts, self.label_ends = labels

    cdef int64_t room_for_step(self) noexcept nogil:
        cdef int64_t label = self.numbers[self.row, self.label_column]
        return Rows.room_for_step(self) + self.label_ends[label] - self.label_starts[label]

    cdef uint8_t* step(self, uint8_t* out) noexcept nogil:
        cdef int64_t column, number
        out = self.put_name(out)
        for column in range(self.numbers.shape[1]):
            number = self.numbers[self.row, column]
            if column == self.label_column:
                out[0] = c"\t"
                out = put_bytes(
                    out + 1, &self.labels[0], self.label_starts[number], self.label_ends[number])
            else:
                out = put_decimal(out, c"\t", number)
        return self.end_row(out)


cdef class KrakenRows(Rows):
    """Kraken's five columns. The numbers are a taxon or 0, the length and the covered bases."""

    cdef uint8_t* step(self, uint8_t* out) noexcept nogil:
        cdef const int64_t* numbers = &self.numbers[self.row, 0]
        out[0], out[1] = c"C" if numbers[0] else c"U", c"\t"
        out = put_decimal(self.put_name(out + 2), c"\t", numbers[0])
        out = put_decimal(out, c"\t", numbers[1])
        if numbers[0]:
            out = put_decimal(put_decimal(out, c"\t", numbers[0]), c":", numbers[2])
            out = put_decimal(out, c" ", 0)
            return self.end_row(put_decimal(out, c":", numbers[1] - numbers[2]))
        return self.end_row(put_decimal(put_decimal(out, c"\t", 0), c":", numbers[1]))


cdef class PositionRows(Rows):
    """Rows that end with their positions: hits[offsets[i]:offsets[i + 1]] for row i."""

    cdef const int64_t[::1] offsets
    cdef const int64_t[:, ::1] hits
    cdef const uint8_t[::1] record_names
    cdef const int64_t[::1] name_starts
    cdef const int64_t[::1] name_ends
    cdef int64_t hit

    def __init__(self, chunk, owners, numbers, offsets, hits, record_names):
        super().__init__(chunk, owners, numbers)
        self.offsets, self.hits = offsets, hits
        self.record_names, self.name_starts, self.name_ends = record_names

    cdef int64_t room_for_step(self) noexcept nogil:
        cdef int64_t record, room = Rows.room_for_step(self)
        if self.hit < self.hits.shape[0]:
            record = self.hits[self.hit, 0]
            room += self.name_ends[record] - self.name_starts[record]
        return room

    cdef uint8_t* step(self, uint8_t* out) noexcept nogil:
        if self.hit == self.offsets[self.row]:
            out = self.put_numbers(self.put_name(out))
            out[0] = c"\t"
        else:
            out[0] = c","
        if self.hit == self.offsets[self.row + 1]:
            out[1] = c"."
            return self.end_row(out + 2)
        out = self.put_strand(self.put_record_name(out + 1), c":")
        out = put_decimal(out, c":", self.hits[self.hit, 2])
        self.hit += 1
        return self.end_row(out) if self.hit == self.offsets[self.row + 1] else out

    cdef inline uint8_t* put_record_name(self, uint8_t* out) noexcept nogil:
        cdef int64_t record = self.hits[self.hit, 0]
        return put_bytes(
            out, &self.record_names[0], self.name_starts[record], self.name_ends[record]
        )

    cdef inline uint8_t* put_strand(self, uint8_t* out, uint8_t separator) noexcept nogil:
        out[0] = separator
        out[1] = c"-" if self.hits[self.hit, 1] else c"+"
        return out + 2


cdef class PafLines(PositionRows):
    """A line for each hit. The numbers are the read's length and the seed's start, end, count."""

    cdef const int64_t[::1] record_lengths

    def __init__(self, chunk, owners, numbers, offsets, hits, record_names, record_lengths):
        super().__init__(chunk, owners, numbers, offsets, hits, record_names)
        self.record_lengths = record_lengths

    cdef uint8_t* step(self, uint8_t* out) noexcept nogil:
        if self.hit == self.offsets[self.row + 1]:
            self.row += 1
            return out
        cdef const int64_t* numbers = &self.numbers[self.row, 0]
        cdef int64_t length = numbers[2] - numbers[1]
        out = self.put_target(self.put_query(out))
        out = put_decimal(out, c"\t", self.hits[self.hit, 2] + length)
        out = put_decimal(out, c"\t", length)
        out = put_decimal(out, c"\t", length)
        # 255 is PAF's word for "no mapping quality".
        out = put_decimal(put_bytes(out, b"\t255\txc:i", 0, 9), c":", numbers[3])
        out[0] = c"\n"
        self.hit += 1
        return out + 1

    cdef inline uint8_t* put_query(self, uint8_t* out) noexcept nogil:
        cdef int64_t column
        out = self.put_name(out)
        for column in range(3):
            out = put_decimal(out, c"\t", self.numbers[self.row, column])
        return out

    cdef inline uint8_t* put_target(self, uint8_t* out) noexcept nogil:
        """Write the strand and the record's name, length and start."""
        out = self.put_strand(out, c"\t")
        out[0] = c"\t"
        out = self.put_record_name(out + 1)
        out = put_decimal(out, c"\t", self.record_lengths[self.hits[self.hit, 0]])
        return put_decimal(out, c"\t", self.hits[self.hit, 2])


cdef class PlacementLines(PafLines):
    """A line for each placement and, with `unmapped`, for each read that has none."""

    cdef const Placement[::1] placements

    def __init__(self, chunk, lengths, placements, unmapped, record_names, record_lengths):
        owners = placements["read"]
        if unmapped:
            lines = np.bincount(owners, minlength=len(lengths))
            owners = np.arange(len(lengths)).repeat(np.maximum(lines, 1))
        hits = placements.view(np.int64).reshape(len(placements), placements.itemsize // 8)
        super().__init__(chunk, np.ascontiguousarray(owners), lengths[:, None], lengths,
                         hits[:, [4, 3, 5]].copy(), record_names, record_lengths)
        self.placements = placements

    cdef uint8_t* step(self, uint8_t* out) noexcept nogil:
        cdef int64_t read = self.owners[self.row]
        out = put_decimal(self.put_name(out), c"\t", self.numbers[read, 0])
        if self.hit == self.placements.shape[0] or self.placements[self.hit].read != read:
            return self.end_row(put_bytes(out, b"\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0", 0, 20))
        cdef const Placement* line = &self.placements[self.hit]
        out = self.put_target(put_decimal(put_decimal(out, c"\t", line.start), c"\t", line.end))
        out = put_decimal(put_decimal(out, c"\t", line.reference_end), c"\t", line.matches)
        out = put_decimal(put_decimal(out, c"\t", line.block_length), c"\t", line.quality)
        out = put_bytes(out, b"\ttp:A:P\tcm:i" if line.primary else b"\ttp:A:S\tcm:i", 0, 12)
        out = put_bytes(put_decimal(out, c":", line.seeds), b"\ts1:i", 0, 5)
        out = put_decimal(out, c":", line.score)
        if line.primary:
            out = put_decimal(put_bytes(out, b"\ts2:i", 0, 5), c":", line.rival_score)
        self.hit += 1
        return self.end_row(out)
