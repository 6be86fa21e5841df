from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..basics.bits cimport rarely
from ..basics.memory cimport Vector
from ..basics.ordered cimport Ordered
from ..basics.packed cimport reverse_complement, word_at
from ..structures.text cimport Range, Text
from ..view cimport IndexView


cdef struct Foothold:
    # In the runs layout: a parse row in a piece or in its mirror image, and its text position.
    int64_t row
    int64_t position


cdef class Excerpt:
    cdef IndexView view
    cdef Text text
    cdef object arrays
    cdef Ordered next_rows  # of all runs, sorted
    cdef const uint32_t* runs_by_next_row

    cdef Range bounds  # what may be read, in the half of the text that was asked for
    cdef bint is_mirrored  # what is stored lies in the other half, and so do these three
    cdef Range room
    cdef Foothold left
    cdef Foothold right
    cdef uint64_t* words  # from the room's start on
    cdef Vector store

    cdef int open(self, Foothold foothold, int64_t position, int64_t reach) except -1 nogil
    cdef void spell_around(self, int64_t position) noexcept nogil
    cdef void copy_phrase(self, int64_t phrase, int64_t position, int64_t length) noexcept nogil


cdef Foothold foothold_at_start(IndexView view, int64_t position) noexcept nogil


cdef inline uint64_t excerpt_word(Excerpt excerpt, int64_t position) noexcept nogil:
    """The 32 bases from a position on. Those outside the bounds are arbitrary."""
    if excerpt.is_mirrored:
        position = 2 * excerpt.text.length - position - 32
    if rarely(position < excerpt.left.position or position + 32 > excerpt.right.position):
        excerpt.spell_around(position)
    cdef uint64_t word = word_at(excerpt.words, position - excerpt.room.start)
    return reverse_complement(word) if excerpt.is_mirrored else word
