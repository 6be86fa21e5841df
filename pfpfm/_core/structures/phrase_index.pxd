"""The phrase index: the FM-index of the parse, the phrase map, and the map between rows.

A parse row is a suffix of the parse. Its next row is the suffix one phrase later. The rows of one
phrase are adjacent and their next rows ascend, so a backward step is a search among those.
"""

from libc.stdint cimport int64_t, uint16_t, uint32_t, uint64_t

from ..basics.bits cimport (Fields, match_fingerprints, multiply_high, prefetch, rarely,
                            trailing_zeros)
from ..basics.packed cimport kmer_at, word_at


cdef enum:
    BUCKET_SLOTS = 6
    REPEATED = 1  # the low bit of a fingerprint


cdef struct Run:
    # Rows from `row` on whose next rows count up from `next_row`. The following run ends it.
    uint32_t next_row
    uint32_t row


cdef struct Bucket:
    # One cache line of the phrase map. A phrase seen once keeps its one run in its slot. For a
    # repeated phrase, `row` is the number of its first run and `next_row` how many runs it has.
    uint16_t fingerprints[BUCKET_SLOTS]  # 0 when free
    uint32_t spilled  # a bit for the hashes that found this bucket full and went on to the next
    Run slots[BUCKET_SLOTS]


cdef struct PhraseIndex:
    Bucket* buckets
    int64_t bucket_count
    bint is_partial  # the map leaves out most phrases, so a miss proves nothing
    uint64_t hash_mask  # all ones, unless a test wants collisions
    Run* runs
    Fields positions  # the text position of each parse row
    int64_t* row_offsets  # by trigger slot: character row minus parse row


cdef inline uint64_t mix(uint64_t left, uint64_t right) noexcept nogil:
    cdef uint64_t word = left ^ right
    return multiply_high(word, 0x9E3779B97F4A7C15ULL) ^ word * 0x9E3779B97F4A7C15ULL


cdef inline uint64_t hash_phrase(
    const PhraseIndex* index, const uint64_t* words, int64_t start, int64_t end
) noexcept nogil:
    cdef int64_t edge = min(end - start, 32)
    cdef uint64_t hashed = mix(
        <uint64_t>(end - start) * 0xD6E8FEB86659FD93ULL, kmer_at(words, start, edge))
    start += 32
    while start < end - 32:
        hashed = mix(hashed, word_at(words, start))
        start += 32
    return mix(hashed, kmer_at(words, end - edge, edge)) & index.hash_mask


cdef inline Bucket* home_bucket(const PhraseIndex* index, uint64_t hashed) noexcept nogil:
    return index.buckets + multiply_high(hashed, index.bucket_count)


cdef inline void prefetch_phrase(const PhraseIndex* index, uint64_t hashed) noexcept nogil:
    prefetch(home_bucket(index, hashed))


cdef inline Bucket* next_bucket(const PhraseIndex* index, Bucket* bucket) noexcept nogil:
    return index.buckets if bucket + 1 == index.buckets + index.bucket_count else bucket + 1


cdef inline uint16_t fingerprint_of(uint64_t hashed) noexcept nogil:
    return max(<uint16_t>(hashed & 0xFFFE), <uint16_t>2)


cdef inline uint32_t spill_bit(uint64_t hashed) noexcept nogil:
    return <uint32_t>1 << (hashed >> 1 & 31)


cdef inline const Run* find_phrase(
    const PhraseIndex* index, uint64_t hashed, bint* repeated
) noexcept nogil:
    """The first slot with this hash's fingerprint, or NULL if the map does not list the phrase.

    The slot may be another phrase's, so what follows from it has to be checked against the text.
    """
    cdef Bucket* bucket = home_bucket(index, hashed)
    cdef uint16_t fingerprint = fingerprint_of(hashed)
    cdef uint32_t matches
    cdef int slot
    while True:
        matches = (match_fingerprints(bucket.fingerprints, fingerprint)
                   | match_fingerprints(bucket.fingerprints, fingerprint | REPEATED))
        if matches:
            slot = trailing_zeros(matches) >> 1
            repeated[0] = bucket.fingerprints[slot] & REPEATED
            return bucket.slots + slot
        if not rarely(bucket.spilled & spill_bit(hashed)):
            return NULL
        bucket = next_bucket(index, bucket)


cdef inline int64_t step_in_run(const Run* run, int64_t row) noexcept nogil:
    """LF(row, phrase), given the phrase's last run that starts at or below row, or its first."""
    return min(run.row + max(row - run.next_row, 0), <int64_t>run[1].row)
