"""The quarter of all k-mers that a compact index's filter knows.

They have a purine just before their middle base and a pyrimidine just after it. So does their
reverse complement, whatever the genome's GC content. Two of them never lie two bases apart, which
spreads them more evenly than a hash would: 15 k-mers in a row lack one less than once in 1,000.
"""

from libc.stdint cimport int64_t, uint64_t

from ..basics.bits cimport trailing_zeros


cdef enum:
    KMERS_PER_SAMPLE = 4


cdef inline uint64_t sample_marks(uint64_t bases, int k) noexcept nogil:
    """Bit 2i tells whether the k-mer that ends i bases before the word does is in the sample.

    The low bit of a base is set for C and T.
    """
    cdef uint64_t after_middle = bases >> (k - 3)
    return after_middle & ~after_middle >> 4 & 0x5555555555555555ULL


cdef inline bint is_in_sample(uint64_t kmer, int k) noexcept nogil:
    return sample_marks(kmer, k) & 1


cdef inline int64_t bases_since_sample(uint64_t bases, int k) noexcept nogil:
    """How far the word's last k-mer lies past one in the sample; 32 if none is in sight."""
    cdef uint64_t marks = sample_marks(bases, k) & ~(<uint64_t>0) >> (k + 1)
    return (trailing_zeros(marks | <uint64_t>1 << 63) + 1) >> 1
