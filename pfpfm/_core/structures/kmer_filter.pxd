"""Two summaries of the text's k-mers, each of which errs only towards more searching.

A Bloom filter tells that a k-mer is absent, and a bitmap along the text tells that one is unique.
Both take a k-mer and its reverse complement as one; k is odd, so the two always differ.
"""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..basics.bits cimport find_bit, find_last_bit, multiply_high, prefetch


cdef enum:
    UNIQUE_SHIFT = 2  # every fourth k-mer of the forward text has a bit
    LONG_K = 27  # a seed of 30 bases holds one with a bit, and most in repeats are unique


cdef struct KmerFilter:
    int k
    uint64_t* words
    int64_t word_count
    uint8_t* unique
    bint is_sampled  # the filter knows only the k-mers of kmer_sample.pxd


cdef inline uint64_t hash_kmer(uint64_t kmer, uint64_t reverse) noexcept nogil:
    return min(kmer, reverse) * 0x9E3779B97F4A7C15ULL


cdef inline int64_t filter_word(const KmerFilter* kmers, uint64_t hashed) noexcept nogil:
    return multiply_high(hashed, kmers.word_count)


cdef inline uint64_t filter_bits(uint64_t hashed) noexcept nogil:
    cdef uint64_t mixed = (hashed ^ hashed >> 32) * 0xD6E8FEB86659FD93ULL
    return (<uint64_t>1 << (mixed >> 58) | <uint64_t>1 << (mixed >> 52 & 63)
            | <uint64_t>1 << (mixed >> 46 & 63))


cdef inline void prefetch_unique(const KmerFilter* kmers, int64_t position) noexcept nogil:
    prefetch(kmers.unique + (position >> (UNIQUE_SHIFT + 3)))


cdef inline int64_t unique_kmer_in(
    const KmerFilter* kmers, int64_t start, int64_t end, bint last
) noexcept nogil:
    """Where in forward text [start, end) the first or last k-mer starts that is known to occur
    nowhere else, on either strand; -1 if there is none.
    """
    cdef int64_t low = -(-start >> UNIQUE_SHIFT), high = ((end - kmers.k) >> UNIQUE_SHIFT) + 1
    cdef int64_t bit = (
        find_last_bit(kmers.unique, low, high) if last else find_bit(kmers.unique, low, high, True))
    return bit << UNIQUE_SHIFT if low <= bit < high else -1
