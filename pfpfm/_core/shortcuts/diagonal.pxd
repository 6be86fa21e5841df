"""Follow a read along the text from one match to the next, across its errors.

Where to look is a guess, but what is found there is a true maximal match. A bad guess costs time.
"""

from libc.stdint cimport int64_t, uint64_t

from ..basics.bits cimport dense_stretch, either, leading_zeros, trailing_zeros
from ..basics.packed cimport shared_bases, starts_of, word_at
from ..structures.kmer_filter cimport UNIQUE_SHIFT, KmerFilter, prefetch_unique, unique_kmer_in
from ..structures.text cimport (Query, Range, Text, extend_far_right, extend_left, forward_start,
                                prefetch_text)


cdef enum:
    GUIDE_K = 8  # the length of the k-mers that show where the diagonal has gone
    BAND = 12  # by which it may have moved since the last of them
    MOST_MISSES = 10  # in a row, after which the trail is lost
    SLIPPAGE = 4  # bases by which a match may begin before the error that leads to it
    LONG_MATCH = 200  # after which the next is likely to need more of the text


cdef extern from *:
    const int64_t NEVER "(INT64_MAX / 2)"  # lies past every position


cdef struct Diagonal:
    # Query [start, end) is a maximal match with the text `shift` further on, inside `piece`.
    int64_t start
    int64_t end
    int64_t shift
    Range piece
    int64_t unique_end  # query [start, unique_end) is known to occur nowhere else; or NEVER


cdef struct Trail:
    Text text
    KmerFilter kmers
    KmerFilter long_kmers
    Query query
    int64_t min_length  # shorter matches are passed over


cdef inline Diagonal diagonal_at(
    Range match, int64_t place, Range piece, int64_t unique_end
) noexcept nogil:
    cdef Diagonal diagonal
    diagonal.start, diagonal.end, diagonal.shift = match.start, match.end, place - match.start
    diagonal.piece, diagonal.unique_end = piece, unique_end
    return diagonal


cdef inline int64_t drift_of(uint64_t starts) noexcept nogil:
    """How far a k-mer lies from the middle of a band, given its starts there; 0 without any."""
    cdef bint stays = (starts == 0) | (starts >> (62 - 2 * BAND) & 1)
    return either(stays, 0, (leading_zeros(starts | 1) >> 1) - BAND)


cdef inline int64_t shared_around(
    const uint64_t* query, int64_t at, const uint64_t* text, int64_t place
) noexcept nogil:
    """How many bases agree around two positions, up to 31 on each side."""
    cdef uint64_t before = word_at(query, at - 32) ^ word_at(text, place - 32)
    return (trailing_zeros(before | <uint64_t>1 << 63) >> 1) + shared_bases(
        word_at(query, at), word_at(text, place))


cdef inline int64_t realign(const Trail* trail, Diagonal* diagonal, int64_t limit) noexcept nogil:
    """Shift the diagonal to a long match past its end. Give a query position in that, or -1.

    It strides over the errors by k-mers, of which every long match holds one. Whether a k-mer is
    found is too uncertain for a branch. So is the strand: the reverse one is read as its mirror
    image, from right to left.
    """
    cdef const Text* text = &trail.text
    cdef int64_t enough = min(max(trail.min_length, <int64_t>(GUIDE_K + SLIPPAGE)), 31)
    cdef int64_t stride = enough - GUIDE_K + 1, position = diagonal.end + stride - SLIPPAGE
    cdef bint is_forward = diagonal.piece.start < text.length
    cdef int64_t size = diagonal.piece.end - diagonal.piece.start
    cdef int64_t first = forward_start(text, diagonal.piece.start, size)
    cdef int64_t last = first + size - GUIDE_K
    cdef int64_t step = either(is_forward, stride, -stride), misses = 0
    cdef int64_t at = either(is_forward, position, trail.query.mirror - position - GUIDE_K)
    cdef int64_t place = position + diagonal.shift
    cdef uint64_t starts
    place = either(is_forward, place, 2 * text.length - place - GUIDE_K)
    while position + GUIDE_K <= limit and first <= place <= last and misses < MOST_MISSES:
        starts = starts_of(
            word_at(trail.query.words, at), GUIDE_K, word_at(text.words, place - BAND))
        misses = (misses + 1) * (starts == 0)
        place += drift_of(starts)
        if (shared_around(trail.query.words, at, text.words, place) >= enough
                and first <= place <= last):
            diagonal.shift = either(is_forward, place, 2 * text.length - place - GUIDE_K) - position
            return position
        position += stride
        at += step
        place += step
    return -1


cdef inline bint next_match(
    const Trail* trail, Diagonal* diagonal, Range bounds, int64_t min_end
) noexcept nogil:
    cdef const Text* text = &trail.text
    cdef int64_t position, place
    while True:
        position = realign(trail, diagonal, bounds.end)
        if position < 0:
            return False
        place = position + diagonal.shift
        diagonal.end = position + extend_far_right(
            text, place, &trail.query, position,
            min(bounds.end - position, diagonal.piece.end - place))
        if diagonal.end < min_end:
            continue
        diagonal.start = position - extend_left(
            text, place, &trail.query, position,
            max(min(position - bounds.start, place - diagonal.piece.start), 0))
        if diagonal.end - diagonal.start >= trail.min_length:
            return True


cdef inline Range find_unique(
    const Trail* trail, const Diagonal* diagonal, Range stretch, bint last
) noexcept nogil:
    """The first or last unique k-mer in a stretch of a match, a short one if there is one.

    Without one, the range lies at NEVER.
    """
    cdef int64_t length = stretch.end - stretch.start
    cdef int64_t first = stretch.start + diagonal.shift, k = trail.kmers.k
    cdef bint reverse = diagonal.piece.start >= trail.text.length
    if reverse:
        first = 2 * trail.text.length - first - length
    cdef int64_t start = unique_kmer_in(&trail.kmers, first, first + length, last != reverse)
    if start < 0 and trail.long_kmers.unique != NULL:
        k = trail.long_kmers.k
        start = unique_kmer_in(&trail.long_kmers, first, first + length, last != reverse)
    if start < 0:
        return Range(NEVER, NEVER)
    start = (2 * trail.text.length - start - k if reverse else start) - diagonal.shift
    return Range(start, start + k)


cdef inline int64_t last_dense_unique(
    const Trail* trail, const Diagonal* diagonal, Range kmer
) noexcept nogil:
    """Hop on from a unique k-mer of a match while no seed fits between two; give the last start."""
    cdef int gap = min((trail.min_length - trail.kmers.k + 1) >> UNIQUE_SHIFT, 3)
    if gap < 1 or kmer.end - kmer.start != trail.kmers.k:
        return kmer.start
    cdef int64_t first = forward_start(&trail.text, kmer.start + diagonal.shift, trail.kmers.k)
    return kmer.start + (dense_stretch(
        trail.kmers.unique, first >> UNIQUE_SHIFT, (diagonal.end - kmer.end) >> UNIQUE_SHIFT, gap,
        diagonal.piece.start >= trail.text.length) << UNIQUE_SHIFT)


cdef inline void mark_unique(const Trail* trail, Diagonal* diagonal) noexcept nogil:
    diagonal.unique_end = find_unique(
        trail, diagonal, Range(diagonal.start, diagonal.end), False).end


cdef inline bint follow(
    const Trail* trail, Diagonal* diagonal, Range bounds, int64_t min_end
) noexcept nogil:
    """Move to the next long match that reaches `min_end`; False if the trail is lost.

    That match is cut off at the bounds, so the caller must know that it starts inside them.
    """
    cdef const Text* text = &trail.text
    cdef int64_t offset
    if not next_match(trail, diagonal, bounds, min_end):
        return False
    mark_unique(trail, diagonal)
    cdef int64_t place = diagonal.end + diagonal.shift
    prefetch_text(text, place + 256)
    prefetch_text(text, place + 512)
    prefetch_unique(&trail.kmers, forward_start(text, place + 512, 1))
    if trail.long_kmers.unique != NULL:
        prefetch_unique(&trail.long_kmers, forward_start(text, place + 256, 1))
    if diagonal.end - diagonal.start > LONG_MATCH:
        for offset in range(768, 2048, 256):
            prefetch_text(text, place + offset)
        prefetch_unique(&trail.kmers, forward_start(text, place + 2048, 1))
    return True


cdef inline Diagonal mirror_diagonal(const Trail* trail, const Diagonal* diagonal) noexcept nogil:
    cdef int64_t mirror = trail.query.mirror, text_mirror = 2 * trail.text.length
    return diagonal_at(
        Range(mirror - diagonal.end, mirror - diagonal.start),
        text_mirror - diagonal.end - diagonal.shift,
        Range(text_mirror - diagonal.piece.end, text_mirror - diagonal.piece.start), NEVER)


cdef inline void rewind(
    const Trail* trail, Diagonal* diagonal, Range bounds, int64_t min_end
) noexcept nogil:
    """Follow the read to the left, as far as the first long match that reaches `min_end`."""
    cdef int64_t mirror = trail.query.mirror
    cdef Diagonal mirrored = mirror_diagonal(trail, diagonal)
    bounds = Range(mirror - bounds.end, mirror - bounds.start)
    while (diagonal.start > min_end and next_match(trail, &mirrored, bounds, mirrored.end + 1)
           and mirror - mirrored.start >= min_end):
        diagonal[0] = mirror_diagonal(trail, &mirrored)
        mark_unique(trail, diagonal)
