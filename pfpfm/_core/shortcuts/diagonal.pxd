"""Follow a read along the text from one match to the next, across its errors.

Where to look is a guess, but what is found there is a true maximal match. A bad guess costs time.
"""

from libc.stdint cimport int64_t, uint64_t

from ..basics.bits cimport dense_stretch, leading_zeros
from ..basics.packed cimport shared_bases, starts_of, word_at
from ..structures.kmer_filter cimport UNIQUE_SHIFT, KmerFilter, prefetch_unique, unique_kmer_in
from ..structures.text cimport (Query, Range, Text, extend_far_right, extend_left, forward_start,
                                prefetch_text, text_word_at)


cdef enum:
    CONVINCING = 6  # bases that must agree after one error
    WIDE_KMER = 11  # and after a cluster of errors
    WIDE_SHIFT = 10  # by which the cluster may have moved the diagonal
    WIDE_STRIDE = 7
    WIDE_REACH = 100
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


cdef inline int64_t realign(
    const Text* text, const Query* query, Diagonal* diagonal, int64_t limit, int64_t* reach
) noexcept nogil:
    """Shift the diagonal past the error at its end. Give a query position on it, or -1.

    `reach` is where the match ends, if that is less than 31 bases past the error.
    """
    cdef int64_t error = diagonal.end
    cdef int64_t room = min(limit - error, diagonal.piece.end - error - diagonal.shift)
    if room <= CONVINCING:
        return -1
    cdef uint64_t read = word_at(query.words, error)
    cdef uint64_t reference = text_word_at(text, error + diagonal.shift)
    cdef int64_t substituted = shared_bases(read << 2, reference << 2)
    cdef int64_t inserted = shared_bases(read << 2, reference)
    cdef int64_t deleted = shared_bases(read, reference << 2)
    cdef int64_t best = max(substituted, inserted, deleted)
    if best >= CONVINCING:
        diagonal.shift += (substituted != best) * (2 * (deleted == best) - 1)
        reach[0] = min(error + best + (substituted == best or deleted != best), error + room - 1)
        return error + 1

    cdef int64_t offset = 3
    cdef uint64_t starts
    while offset < min(room - WIDE_KMER - WIDE_SHIFT, WIDE_REACH):
        if error + offset + diagonal.shift - WIDE_SHIFT >= diagonal.piece.start:
            reference = text_word_at(text, error + offset + diagonal.shift - WIDE_SHIFT)
            starts = starts_of(word_at(query.words, error + offset), WIDE_KMER, reference)
            if starts >> 2 * WIDE_KMER:
                diagonal.shift += (leading_zeros(starts) >> 1) - WIDE_SHIFT
                reach[0] = NEVER
                return error + offset
        offset += WIDE_STRIDE
    return -1


cdef inline bint next_match(
    const Trail* trail, Diagonal* diagonal, Range bounds, int64_t min_end
) noexcept nogil:
    cdef const Text* text = &trail.text
    cdef int64_t position, place, reach
    cdef int64_t too_short = min(trail.min_length - SLIPPAGE, 30)
    while True:
        position = realign(text, &trail.query, diagonal, bounds.end, &reach)
        if position < 0:
            return False
        if reach - position < too_short:
            diagonal.end = reach
            continue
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
