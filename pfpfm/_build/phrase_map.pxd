"""Insertion into the phrase map, which both layouts share."""

from libc.stdint cimport uint64_t

from .._core.structures.phrase_index cimport (BUCKET_SLOTS, Bucket, PhraseIndex, Run,
                                              fingerprint_of, home_bucket, next_bucket, spill_bit)


cdef inline void insert_phrase(
    PhraseIndex* index, uint64_t hashed, bint repeated, Run entry
) noexcept nogil:
    cdef Bucket* bucket = home_bucket(index, hashed)
    cdef int other, slot = 0
    while bucket.fingerprints[BUCKET_SLOTS - 1]:
        bucket.spilled |= spill_bit(hashed)
        bucket = next_bucket(index, bucket)
    for other in range(BUCKET_SLOTS - 1):
        slot += bucket.fingerprints[other] != 0
    bucket.fingerprints[slot] = fingerprint_of(hashed) | repeated
    bucket.slots[slot] = entry
