"""Insertion into the k-mer filter, which both layouts share."""

from libc.stdint cimport int64_t, uint64_t

from .._core.basics.bits cimport atomic_or, prefetch_outer
from .._core.basics.packed cimport kmer_at, reverse_complement
from .._core.structures.kmer_filter cimport KmerFilter, filter_bits, filter_word, hash_kmer
from .._core.structures.kmer_sample cimport is_in_sample


cdef enum:
    INSERTED_AT_ONCE = 512


cdef inline void insert_stretch(
    const KmerFilter* kmers, const uint64_t* words, int64_t start, int64_t end
) noexcept nogil:
    """Insert the k-mers that lie inside a stretch. Calls may run side by side."""
    cdef uint64_t found[INSERTED_AT_ONCE]
    cdef int64_t index, count, stop
    while start + kmers.k <= end:
        count, stop = 0, min(end - kmers.k + 1, start + <int64_t>INSERTED_AT_ONCE)
        for index in range(start, stop):
            found[count] = kmer_at(words, index, kmers.k)
            count += (not kmers.is_sampled) | is_in_sample(found[count], kmers.k)
        for index in range(count):
            found[index] = hash_kmer(
                found[index], reverse_complement(found[index]) >> (64 - 2 * kmers.k))
            prefetch_outer(kmers.words + filter_word(kmers, found[index]))
        for index in range(count):
            atomic_or(kmers.words + filter_word(kmers, found[index]), filter_bits(found[index]))
        start = stop
