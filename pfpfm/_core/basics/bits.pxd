"""Machine words, bitmaps and bit-packed integers."""

from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t


cdef extern from "intrinsics.h" nogil:
    void prefetch "pfpfm_prefetch"(const void* address)
    void prefetch_outer "pfpfm_prefetch_outer"(const void* address)
    bint rarely "pfpfm_rarely"(bint condition)
    void atomic_or "pfpfm_atomic_or"(uint64_t* word, uint64_t bits)
    void atomic_max "pfpfm_atomic_max"(uint64_t* word, uint64_t value)
    uint64_t multiply_high "pfpfm_multiply_high"(uint64_t left, uint64_t right)
    uint64_t load_unaligned "pfpfm_load_unaligned"(const uint8_t* bytes)
    int64_t popcount "pfpfm_popcount"(uint64_t word, bint simd)
    int leading_zeros "__builtin_clzll"(uint64_t word)
    int trailing_zeros "__builtin_ctzll"(uint64_t word)
    uint64_t swap_bytes "__builtin_bswap64"(uint64_t word)
    bint has_simd "pfpfm_has_simd"()
    uint32_t match_fingerprints "pfpfm_match_fingerprints"(const uint16_t* held, uint16_t wanted)
    uint32_t unequal_words "pfpfm_unequal_words"(
        const uint64_t* left, int left_shift, const uint64_t* right, int right_shift)
    int count_at_most "pfpfm_count_at_most"(
        const uint32_t* words, int stride, int count, int64_t bound)
    void pack_avx2 "pfpfm_pack_avx2"(
        const uint8_t* letters, int64_t word_count, uint64_t* words, uint32_t* ambiguous)
    uint32_t trigger_bits_avx2 "pfpfm_trigger_bits_avx2"(
        uint64_t first, uint64_t second, int width, uint32_t multiplier, uint32_t addend,
        uint32_t limit)
    void trigger_words_avx2 "pfpfm_trigger_words_avx2"(
        const uint64_t* words, uint32_t multiplier, uint32_t addend, uint32_t limit, uint64_t* bits)


cdef extern from * nogil:
    int RELAXED "__ATOMIC_RELAXED"
    int ACQUIRE "__ATOMIC_ACQUIRE"
    int RELEASE "__ATOMIC_RELEASE"
    uint64_t atomic_load "__atomic_load_n"(uint64_t* word, int order)
    void atomic_store "__atomic_store_n"(uint64_t* word, uint64_t value, int order)
    uint64_t atomic_add "__atomic_fetch_add"(uint64_t* word, uint64_t value, int order)
    bint compare_and_swap "__sync_bool_compare_and_swap"(uint64_t* word, uint64_t old, uint64_t to)


cdef enum:
    COUNTED_WORDS = 16  # the most that count_at_most spans


cdef inline uint64_t low_bits(int64_t count) noexcept nogil:
    """A word with its lowest `count` (0 to 63) bits set."""
    return (<uint64_t>1 << count) - 1


cdef inline int64_t either(bint condition, int64_t if_true, int64_t if_false) noexcept nogil:
    """A choice without a branch, for a condition that is true as often as not."""
    return if_false ^ (if_true ^ if_false) & -<int64_t>condition


cdef inline int bit_length(uint64_t word) noexcept nogil:
    """The number of bits that a word other than 0 needs."""
    return 64 - leading_zeros(word)


cdef inline int64_t find_bit(
    const uint8_t* bitmap, int64_t start, int64_t end, bint value
) noexcept nogil:
    """The first bit in [start, end) with this value, or end. Reads up to 8 bytes beyond."""
    cdef uint64_t flip = 0 if value else ~(<uint64_t>0)
    cdef uint64_t word
    while start < end:
        word = (load_unaligned(bitmap + (start >> 3)) ^ flip) >> (start & 7)
        if word:
            return min(start + trailing_zeros(word), end)
        start += 64 - (start & 7)
    return end


cdef inline int64_t find_last_bit(const uint8_t* bitmap, int64_t start, int64_t end) noexcept nogil:
    """The last set bit in [start, end), or something below start. Reads up to 8 bytes beyond."""
    cdef int64_t first
    cdef uint64_t word
    while end > start:
        first = max(end - 57, 0) & ~7
        word = load_unaligned(bitmap + (first >> 3)) << (64 - (end - first))
        if word:
            return end - 1 - leading_zeros(word)
        end = first
    return start - 1


cdef inline int64_t dense_stretch(
    const uint8_t* bitmap, int64_t bit, int64_t most, int gap, bint downwards
) noexcept nogil:
    """How far, up to `most`, one gets from a set bit to others in hops of at most `gap` (1 to 3).

    It takes 56 bits at a time, and reads up to 8 bytes beyond.
    """
    cdef int64_t first, seen, reach, total = 0
    cdef uint64_t word
    while True:
        seen = min(most - total, 55) + 1
        first = bit - total - seen + 1 if downwards else bit + total
        word = load_unaligned(bitmap + (first >> 3)) >> (first & 7) & low_bits(seen)
        if downwards:
            word <<= 64 - seen
            reach = leading_zeros(~(word | word << (gap >> 1) | word << (gap - 1))) - 1
        else:
            reach = trailing_zeros(~(word | word >> (gap >> 1) | word >> (gap - 1))) - 1
        total += reach
        if reach < 56 - gap:
            return total


cdef struct Fields:
    # Integers of `width` (at most 57) bits each, followed by 8 spare bytes.
    uint8_t* bytes
    int64_t width


cdef inline void prefetch_field(const Fields* fields, int64_t index) noexcept nogil:
    cdef const uint8_t* first = fields.bytes + (index * fields.width >> 3)
    prefetch(first)
    prefetch(first + 7)


cdef inline int64_t field_at(const Fields* fields, int64_t index) noexcept nogil:
    cdef int64_t bit = index * fields.width
    return load_unaligned(fields.bytes + (bit >> 3)) >> (bit & 7) & low_bits(fields.width)


cdef inline void set_field(Fields* fields, int64_t index, uint64_t value) noexcept nogil:
    """Store into a field that is still zero."""
    cdef int64_t bit = index * fields.width
    cdef uint64_t* words = <uint64_t*>fields.bytes + (bit >> 6)
    words[0] |= value << (bit & 63)
    if (bit & 63) + fields.width > 64:  # else that word may be another thread's
        words[1] |= value >> (64 - (bit & 63))
