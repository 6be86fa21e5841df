"""The text around a hit. The runs layout keeps none, so there it is spelt a phrase at a time."""

cimport cython
from libc.stdint cimport INT64_MAX, INT64_MIN

from ..basics.memory cimport address, release, reserve
from ..basics.ordered cimport count_below
from ..runs.phrase_book cimport advance_of, bases_of, following_row, phrase_of_row, spelling_of
from ..structures.phrase_index cimport Run
from ..structures.text cimport forward_start, piece_around, piece_number


@cython.final
cdef class Excerpt:
    """For the runs layout, `predecessors` is what `_search/mapping/predecessors.py` gives."""

    def __init__(self, IndexView view, predecessors):
        self.view, self.text, self.arrays = view, view.text, predecessors
        if predecessors is not None:
            next_rows, directory, runs = predecessors
            self.next_rows = Ordered(
                <int64_t*>address(next_rows), <int64_t*>address(directory) + 1, directory[0])
            self.runs_by_next_row = <uint32_t*>address(runs)

    def __dealloc__(self):
        release(&self.store)

    cdef int open(self, Foothold foothold, int64_t position, int64_t reach) except -1 nogil:
        """Give access to the position's piece, up to `reach` bases to either side."""
        cdef Range piece = piece_around(&self.view.text, position)
        cdef int64_t length = self.view.text.length
        self.bounds = Range(max(piece.start, position - reach), min(piece.end, position + reach))
        if not self.view.has_runs:
            self.is_mirrored, self.words = position >= length, <uint64_t*>self.text.words
            self.room.start, self.left.position, self.right.position = 0, INT64_MIN, INT64_MAX
            return 0
        # The last forward piece's terminator lies at `length`, where the other half begins.
        self.is_mirrored = (position < length) != (
            foothold.position < length or foothold.row < self.view.text.piece_count)
        self.room = self.bounds
        if self.is_mirrored:
            self.room = Range(2 * length - self.bounds.end, 2 * length - self.bounds.start)
        self.left = self.right = foothold
        reserve(&self.store, (self.room.end - self.room.start >> 5) + 6, sizeof(uint64_t))
        self.words = <uint64_t*>self.store.items + 2
        return 0

    cdef void spell_around(self, int64_t position) noexcept nogil:
        cdef const Run* run
        cdef int64_t phrase, length
        while self.right.position < min(position + 32, self.room.end):
            phrase = phrase_of_row(&self.view.book, self.right.row)
            length = advance_of(&self.view.triggers, spelling_of(&self.view.book, phrase))
            self.copy_phrase(phrase, self.right.position, length)
            self.right.position += length
            self.right.row = following_row(
                &self.view.book, self.view.phrases.runs, phrase, self.right.row)
        while self.left.position > max(position, self.room.start):
            run = self.view.phrases.runs + self.runs_by_next_row[
                count_below(&self.next_rows, self.left.row + 1) - 1]
            self.left.row += <int64_t>run.row - run.next_row
            phrase = phrase_of_row(&self.view.book, self.left.row)
            length = advance_of(&self.view.triggers, spelling_of(&self.view.book, phrase))
            self.left.position -= length
            self.copy_phrase(phrase, self.left.position, length)

    cdef void copy_phrase(self, int64_t phrase, int64_t position, int64_t length) noexcept nogil:
        cdef const uint64_t* bases = bases_of(spelling_of(&self.view.book, phrase))
        cdef uint64_t* words = self.words
        cdef int64_t origin = position - self.room.start, size
        cdef int64_t at = max(origin, 0)
        cdef int64_t end = min(origin + length, self.room.end - self.room.start)
        cdef uint64_t mask
        while at < end:
            size = min(32 - (at & 31), end - at)
            mask = ~(<uint64_t>0) << (64 - 2 * size) >> 2 * (at & 31)
            words[at >> 5] ^= (words[at >> 5] ^ word_at(bases, at - origin) >> 2 * (at & 31)) & mask
            at += size


cdef Foothold foothold_at_start(IndexView view, int64_t position) noexcept nogil:
    """For a position before its piece's first trigger. Only forward pieces list their first rows,
    so a reverse one is held by the terminator of its mirror image.
    """
    cdef int64_t piece = piece_number(&view.text, forward_start(&view.text, position, 1))
    if position < view.text.length:
        return Foothold(view.samples.piece_rows[piece], view.text.piece_starts.values[piece])
    return Foothold(piece, view.text.piece_starts.values[piece + 1])
