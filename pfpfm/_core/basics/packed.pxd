"""Strings of 2-bit bases (A, C, G, T = 0 to 3), 32 to a word.

The first base sits in a word's top bits, so words compare as their strings do. Every array has
PADDING readable words on both sides, so a load may hang over either end.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from .bits cimport bit_length, leading_zeros, pack_avx2, swap_bytes, trailing_zeros, unequal_words


cdef enum:
    PADDING = 8


cdef extern from *:
    const uint64_t LOW_BITS "0x5555555555555555ULL"  # of each base


cdef inline int base_at(const uint64_t* words, int64_t position) noexcept nogil:
    return words[position >> 5] >> (2 * (~position & 31)) & 3


cdef inline uint64_t word_at(const uint64_t* words, int64_t position) noexcept nogil:
    """The 32 bases from a position on."""
    cdef int shift = 2 * (position & 31)
    return words[position >> 5] << shift | words[(position >> 5) + 1] >> 1 >> (63 - shift)


cdef inline uint64_t kmer_at(const uint64_t* words, int64_t position, int64_t k) noexcept nogil:
    return word_at(words, position) >> (64 - 2 * k)


cdef inline uint64_t reverse_complement(uint64_t word) noexcept nogil:
    word = swap_bytes(~word)
    word = (word >> 4 & 0x0F0F0F0F0F0F0F0FULL) | (word & 0x0F0F0F0F0F0F0F0FULL) << 4
    return (word >> 2 & 0x3333333333333333ULL) | (word & 0x3333333333333333ULL) << 2


cdef inline int64_t shared_bases(uint64_t left, uint64_t right) noexcept nogil:
    """How many leading bases two words share, up to 31."""
    return leading_zeros(left ^ right | 1) >> 1


cdef inline uint64_t starts_of(uint64_t kmer, int k, uint64_t text) noexcept nogil:
    """Set the low bit of each base of the text at which the k-mer starts and fits.

    The k-mer stands in the word's highest bits.
    """
    cdef uint64_t differences = ~(~(<uint64_t>0) << 2 * k - 2)
    cdef int index
    for index in range(k):
        differences |= text << 2 * index ^ (kmer << 2 * index >> 62) * LOW_BITS
    return ~(differences | differences >> 1) & LOW_BITS


cdef inline int64_t common_prefix(
    const uint64_t* left, int64_t left_start, const uint64_t* right, int64_t right_start,
    int64_t limit
) noexcept nogil:
    cdef int64_t length = 0
    cdef uint64_t difference
    while length < limit:
        difference = word_at(left, left_start + length) ^ word_at(right, right_start + length)
        if difference:
            return min(length + (leading_zeros(difference) >> 1), limit)
        length += 32
    return limit


cdef inline int64_t common_suffix(
    const uint64_t* left, int64_t left_end, const uint64_t* right, int64_t right_end,
    int64_t limit
) noexcept nogil:
    cdef int64_t length = 0
    cdef uint64_t difference
    while length < limit:
        difference = word_at(left, left_end - 32 - length) ^ word_at(right, right_end - 32 - length)
        if difference:
            return min(length + (trailing_zeros(difference) >> 1), limit)
        length += 32
    return limit


cdef inline int64_t far_shared(
    const uint64_t* left, int64_t left_at, const uint64_t* right, int64_t right_at, int64_t limit,
    bint leftwards
) noexcept nogil:
    """Like common_prefix or, leftwards, common_suffix, with one branch for four words.

    It reads up to six words past the limit, so both strings need their PADDING.
    """
    cdef int64_t length = 0, step = -4 if leftwards else 4
    cdef const uint64_t* left_words = left + (left_at >> 5) - 4 * leftwards
    cdef const uint64_t* right_words = right + (right_at >> 5) - 4 * leftwards
    cdef uint32_t unequal
    while True:
        unequal = unequal_words(left_words, 2 * (left_at & 31), right_words, 2 * (right_at & 31))
        if unequal or length + 128 >= limit:
            break
        left_words += step
        right_words += step
        length += 128
    if leftwards:
        length += 32 * (4 - bit_length(unequal | 1))
        length += common_suffix(left, left_at - length, right, right_at - length, 32)
    else:
        length += 32 * trailing_zeros(unequal | 8)
        length += common_prefix(left, left_at + length, right, right_at + length, 32)
    return min(length, limit)


cdef inline void pack_portably(
    const uint8_t* letters, int64_t word_count, uint64_t* words, uint32_t* ambiguous
) noexcept nogil:
    cdef int64_t index
    cdef int offset
    cdef uint8_t letter
    cdef uint64_t word
    cdef uint32_t known
    for index in range(word_count):
        word = known = 0
        for offset in range(32):
            letter = letters[32 * index + offset] | 0x20
            # In ASCII, bits 1 and 2 of A, C, G and T (or U) count 0, 1, 3, 2.
            word = word << 2 | ((letter >> 1 ^ letter >> 2) & 1) | (letter >> 1 & 2)
            known |= <uint32_t>(
                (letter == c'a') | (letter == c'c') | (letter == c'g') | (letter | 1 == c'u')
            ) << offset
        words[index] = word
        ambiguous[index] = ~known


cdef inline void pack_words(
    const uint8_t* letters, int64_t word_count, uint64_t* words, uint32_t* ambiguous, bint simd
) noexcept nogil:
    if simd:
        pack_avx2(letters, word_count, words, ambiguous)
    else:
        pack_portably(letters, word_count, words, ambiguous)


cdef inline void pack(
    const uint8_t* letters, int64_t length, int64_t readable, uint64_t* words,
    uint32_t* ambiguous, bint simd
) noexcept nogil:
    """Pack letters into whole words, and set a bit for each letter that is no base.

    `readable` bytes exist at `letters`. What lies past `length` in the last word is arbitrary.
    """
    cdef int64_t word_count = (length + 31) >> 5
    cdef uint8_t last[32]
    if 32 * word_count > readable:
        word_count -= 1
        memset(last, 0, 32)
        memcpy(last, letters + 32 * word_count, length - 32 * word_count)
        pack_words(last, 1, words + word_count, ambiguous + word_count, simd)
    pack_words(letters, word_count, words, ambiguous, simd)
