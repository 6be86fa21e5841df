"""Text positions of parse rows, from samples at the ends of the parse's runs (the r-index's way).

Two adjacent rows of one run have adjacent next rows. So the distance in the text from a row to
the row below it stays the same, phrase after phrase, until that row is the last of a run.

A compact index has none of these, but a few marked rows along the text that every row leads to.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..basics.bits cimport Fields, low_bits, prefetch


cdef enum:
    DISTANCE_BITS = 40
    LARGEST_SAMPLE_SHIFT = 64 - DISTANCE_BITS


cdef struct RunSamples:
    Fields firsts  # by run: the text position of its first row
    # The last rows of the runs, in text order, and one more at the end of each bucket of the text:
    # the offset in the bucket above the distance to the row below, mod 2^DISTANCE_BITS.
    const uint64_t* lasts
    const uint32_t* buckets  # the first of `lasts` in each
    int shift
    # The marked rows in order, each as its offset in a bucket of rows above its text position.
    const uint64_t* marks  # NULL unless the index is compact
    const uint32_t* mark_buckets  # the first of `marks` in each; `shift` is theirs then
    const uint32_t* separator_pieces  # by separator of the BWT: the piece that it precedes
    const uint32_t* piece_rows  # by forward piece: its first phrase's row


cdef inline void prefetch_bucket(const RunSamples* samples, int64_t position) noexcept nogil:
    prefetch(samples.buckets + (position >> samples.shift))


cdef inline void prefetch_lasts(const RunSamples* samples, int64_t position) noexcept nogil:
    cdef const uint32_t* bucket = samples.buckets + (position >> samples.shift)
    prefetch(samples.lasts + bucket[0])
    prefetch(samples.lasts + ((<int64_t>bucket[0] + bucket[1]) >> 1))
    prefetch(samples.lasts + bucket[1] - 1)


cdef inline int64_t position_below(const RunSamples* samples, int64_t position) noexcept nogil:
    """The text position of the row below the one at `position`."""
    cdef const uint32_t* bucket = samples.buckets + (position >> samples.shift)
    cdef const uint64_t* last = samples.lasts + bucket[0]
    cdef uint64_t least = (position & low_bits(samples.shift)) << DISTANCE_BITS
    cdef int64_t half, count = bucket[1] - bucket[0]
    while count > 1:
        half = count >> 1
        last += half & -<int64_t>(last[half - 1] < least)
        count -= half
    return (position + last[0]) & low_bits(DISTANCE_BITS)


cdef inline int64_t marked_position(const RunSamples* samples, int64_t row) noexcept nogil:
    """The text position of a row if it is marked, or -1."""
    cdef const uint32_t* bucket = samples.mark_buckets + (row >> samples.shift)
    cdef uint64_t offset = row & low_bits(samples.shift)
    cdef int64_t middle, low = bucket[0], high = bucket[1]
    while low < high:
        middle = (low + high) >> 1
        if samples.marks[middle] >> DISTANCE_BITS == offset:
            return samples.marks[middle] & low_bits(DISTANCE_BITS)
        if samples.marks[middle] >> DISTANCE_BITS < offset:
            low = middle + 1
        else:
            high = middle
    return -1
