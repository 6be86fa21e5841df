"""Insertion into the phrase map, which both layouts share."""

from libc.stdint cimport uint64_t

from .._core.phrase_index cimport (BUCKET_SLOTS, Bucket, PhraseIndex, Run, home_bucket,
                                   next_bucket, spill_bit, tag_of)


cdef inline void insert_phrase(
    PhraseIndex* index, uint64_t hashed, bint repeated, Run entry
) noexcept nogil:
    cdef Bucket* bucket = home_bucket(index, hashed)
    cdef int other, slot = 0
    while bucket.tags[BUCKET_SLOTS - 1]:
        bucket.spilled |= spill_bit(hashed)
        bucket = next_bucket(index, bucket)
    for other in range(BUCKET_SLOTS - 1):
        slot += bucket.tags[other] != 0
    bucket.tags[slot] = tag_of(hashed) | repeated
    bucket.slots[slot] = entry
