"""The rows of frequent 20-mers, which spare a search in a repeat its widest steps.

A k-mer's hash is a permutation of it. The high bits choose an entry and the entry holds the low
ones, so a hit is exact. Of k-mers that share an entry, the most frequent one has it.
"""

from libc.stdint cimport int64_t, uint64_t

from ..basics.bits cimport low_bits


cdef enum:
    FREQUENT_K = 20
    FREQUENT_COUNT_SHIFT = 49  # from the top, an entry is a count, a first row and the hash's rest


cdef struct FrequentKmers:
    uint64_t* entries  # NULL if the index has none
    int rest_bits


cdef inline uint64_t permute_kmer(uint64_t kmer) noexcept nogil:
    return kmer * 0x9E3779B97FULL & low_bits(2 * FREQUENT_K)


cdef inline uint64_t* frequent_entry(const FrequentKmers* kmers, uint64_t hashed) noexcept nogil:
    return kmers.entries + (hashed >> kmers.rest_bits)


cdef inline int64_t frequent_count(
    const FrequentKmers* kmers, uint64_t hashed, int64_t* first_row
) noexcept nogil:
    """A k-mer's count, or 0 if it is not listed."""
    cdef uint64_t entry = frequent_entry(kmers, hashed)[0]
    first_row[0] = (entry & low_bits(FREQUENT_COUNT_SHIFT)) >> kmers.rest_bits
    return (entry >> FREQUENT_COUNT_SHIFT) * ((entry ^ hashed) & low_bits(kmers.rest_bits) == 0)
