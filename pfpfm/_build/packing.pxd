from libc.stdint cimport int64_t, uint64_t

from .._core.basics.memory cimport Vector, reserve
from .._core.basics.packed cimport word_at


cdef class TextPacker:
    cdef readonly int64_t bases
    cdef bint simd
    cdef bint piece_is_open
    cdef Vector words  # the text from `held_start` to `held_end`
    cdef int64_t held_start
    cdef int64_t held_end
    cdef Vector block_words
    cdef Vector block_ambiguous
    cdef Vector record_lengths
    cdef Vector piece_starts
    cdef Vector piece_records
    cdef Vector piece_offsets

    cdef int extend_record(self, int64_t start, int64_t end) except -1 nogil
    cdef int hold(self, const uint64_t* words, int64_t start, int64_t end) except -1 nogil


cdef inline void put_word(uint64_t* words, int64_t position, uint64_t word) noexcept nogil:
    """Write 32 bases at a position, over whatever lies from there on."""
    cdef int shift = 2 * (position & 31)
    words[position >> 5] = words[position >> 5] & ~(~(<uint64_t>0) >> shift) | word >> shift
    words[(position >> 5) + 1] = word << 1 << (63 - shift)


cdef inline int append_packed(
    Vector* target, int64_t size, const uint64_t* words, int64_t start, int64_t end
) except -1 nogil:
    """Append bases to the `size` that a vector of words holds."""
    reserve(target, ((size + end - start) >> 5) + 3, sizeof(uint64_t))
    while start < end:
        put_word(<uint64_t*>target.items, size, word_at(words, start))
        size += 32
        start += 32
    return 0
