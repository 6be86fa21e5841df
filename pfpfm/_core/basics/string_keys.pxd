"""Keys that order packed strings by their next few bases."""

from libc.stdint cimport int64_t, uint64_t

from .packed cimport word_at


cdef enum:
    KEY_BASES = 29


cdef inline uint64_t past_bases(int64_t length) noexcept nogil:
    """The bits of a key that lie after a string of this length."""
    return ~(<uint64_t>0) >> 2 * min(length, <int64_t>KEY_BASES)


cdef inline uint64_t string_key(
    const uint64_t* words, int64_t start, int64_t length
) noexcept nogil:
    """KEY_BASES bases, padded with A, above the length: a string sorts before its extensions."""
    return word_at(words, start) & ~past_bases(length) | min(length, KEY_BASES + 1)


cdef inline bint ends_in_key(uint64_t key) noexcept nogil:
    """Whether strings that share this key are equal."""
    return (key & 63) <= KEY_BASES
