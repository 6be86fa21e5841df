"""The indexed text: the reference's pieces end to end, then their reverse complement.

A piece is a maximal run of A, C, G and T in one record. Only the forward half is stored. Text
position t in the second half is the mirror image of 2 * length - t in the first.
"""

from libc.stdint cimport int64_t, uint64_t

from ..basics.bits cimport either, prefetch
from ..basics.ordered cimport Ordered, count_below
from ..basics.packed cimport common_prefix, common_suffix, far_shared, reverse_complement, word_at


cdef struct Text:
    const uint64_t* words  # NULL in the runs layout
    int64_t length  # of the forward half
    int64_t piece_count  # likewise
    Ordered piece_starts  # ends with `length`
    const int64_t* piece_records
    const int64_t* piece_offsets  # where in its record each piece starts


cdef struct Query:
    # Reads, laid out like the text but with both halves stored.
    const uint64_t* words
    int64_t mirror  # position q is the mirror image of mirror - q


cdef struct Range:
    int64_t start
    int64_t end


cdef inline Range mirrored(const Query* query, Range stretch) noexcept nogil:
    return Range(query.mirror - stretch.end, query.mirror - stretch.start)


cdef inline int64_t forward_start(const Text* text, int64_t start, int64_t length) noexcept nogil:
    """Where a stretch of either half starts in the stored one."""
    return either(start < text.length, start, 2 * text.length - start - length)


cdef inline int64_t piece_number(const Text* text, int64_t forward_position) noexcept nogil:
    return count_below(&text.piece_starts, forward_position + 1) - 1


cdef inline Range piece_around(const Text* text, int64_t position) noexcept nogil:
    cdef const int64_t* bounds = (
        text.piece_starts.values + piece_number(text, forward_start(text, position, 1)))
    cdef int64_t start = either(position < text.length, bounds[0], 2 * text.length - bounds[1])
    return Range(start, start + bounds[1] - bounds[0])


cdef inline void prefetch_text(const Text* text, int64_t position) noexcept nogil:
    prefetch(text.words + (forward_start(text, position, 1) >> 5))


cdef inline uint64_t text_word_at(const Text* text, int64_t position) noexcept nogil:
    """The 32 bases from a position on; those past the end of its half are arbitrary."""
    cdef uint64_t word = word_at(text.words, forward_start(text, position, 32))
    return either(position < text.length, word, reverse_complement(word))


cdef inline uint64_t text_word_before(const Text* text, int64_t position) noexcept nogil:
    """The 32 bases before a position; those before the start of its half are arbitrary."""
    cdef bint is_forward = position < text.length
    cdef uint64_t word = word_at(
        text.words, either(is_forward, position - 32, 2 * text.length - position))
    return either(is_forward, word, reverse_complement(word))


cdef inline int64_t extend_right(
    const Text* text, int64_t text_start, const Query* query, int64_t query_start, int64_t limit
) noexcept nogil:
    """How many bases agree from two positions on. The limit must keep within one half."""
    if text_start < text.length:
        return common_prefix(text.words, text_start, query.words, query_start, limit)
    return common_suffix(
        text.words, 2 * text.length - text_start, query.words, query.mirror - query_start, limit)


cdef inline int64_t extend_far_right(
    const Text* text, int64_t text_start, const Query* query, int64_t query_start, int64_t limit
) noexcept nogil:
    """Like extend_right, and faster where more than a word or two is likely to agree."""
    if text_start < text.length:
        return far_shared(text.words, text_start, query.words, query_start, limit, False)
    return far_shared(text.words, 2 * text.length - text_start, query.words,
                      query.mirror - query_start, limit, True)


cdef inline int64_t extend_left(
    const Text* text, int64_t text_end, const Query* query, int64_t query_end, int64_t limit
) noexcept nogil:
    """How many bases agree before two positions. The limit must keep within one half."""
    return extend_right(text, 2 * text.length - text_end, query, query.mirror - query_end, limit)
