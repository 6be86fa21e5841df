"""The low-complexity rule: a seed made of few distinct 3-mers says little about its origin."""

from libc.stdint cimport int64_t, uint64_t

from ..basics.packed cimport word_at


cdef enum:
    AT_ONCE = 24  # 3-mers of one word; most seeds need no more


cdef inline bint is_informative(
    const uint64_t* words, int64_t start, int64_t end, double min_complexity
) noexcept nogil:
    """Whether [start, end) has at least min_complexity * min(32, length - 2) distinct 3-mers.

    Chance matches between unrelated genomes are short, so the demand stops growing early.
    """
    cdef double demand = min_complexity * min(end - start - 2, 32)
    cdef int64_t missing = <int64_t>demand + (<int64_t>demand < demand)
    cdef uint64_t bases, seen = 0
    cdef int _
    while missing > 0 and start + 3 <= end:
        bases = word_at(words, start)
        for _ in range(min(end - start - 2, AT_ONCE)):
            missing -= ~seen >> (bases >> 58) & 1
            seen |= <uint64_t>1 << (bases >> 58)
            bases <<= 2
        start += AT_ONCE
    return missing <= 0
