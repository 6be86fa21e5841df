"""The character index: the FM-index of the text, one cache line to a rank.

Every piece ends with a separator that sorts before A, and the separators sort by piece.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..basics.bits cimport low_bits, popcount, prefetch, rarely
from ..basics.ordered cimport Ordered, count_below


cdef enum:
    SEPARATOR = 4
    BLOCK_ROWS = 192
    SUPERBLOCK_SHIFT = 16  # few enough blocks for their rows to fit COUNT_BITS
    COUNT_BITS = 24
    FLAG_SHIFT = 31
    HAS_SEPARATOR = 0  # whose count carries which flag
    HAS_SAMPLE = 1
    TABLE_ROW_BITS = 40
    TABLE_OVERFLOW = 0xFFFFFF  # a k-mer too frequent for its table entry


cdef struct Block:
    # Three groups of 64 rows. Per base: 24 bits count it from the superblock's start to the end
    # of group 0, the next 7 count it in group 1, and the top bit is a flag.
    uint32_t counts[4]
    uint64_t planes[3][2]  # low and high bits of the BWT; a separator is stored as A


cdef struct CharIndex:
    int64_t rows
    Block* blocks
    int64_t* superblocks  # per base: rows that start with less, plus its count so far
    Ordered separator_rows
    uint64_t* table  # per k-mer: its count above its first row
    int table_k
    Ordered sample_rows  # ends with `rows`
    const int64_t* sample_positions
    bint simd


cdef inline Block* block_of(const CharIndex* index, uint64_t row) noexcept nogil:
    return index.blocks + row // BLOCK_ROWS


cdef inline void prefetch_row(const CharIndex* index, int64_t row) noexcept nogil:
    prefetch(block_of(index, row))


cdef inline uint64_t rows_with(const uint64_t* planes, uint64_t base) noexcept nogil:
    return (planes[0] ^ ((base & 1) - 1)) & (planes[1] ^ ((base >> 1) - 1))


cdef inline int stored_base(const CharIndex* index, uint64_t row) noexcept nogil:
    cdef const uint64_t* planes = block_of(index, row).planes[(row >> 6) % 3]
    return (planes[0] >> (row & 63) & 1) | (planes[1] >> (row & 63) & 1) << 1


cdef inline int64_t step_back(const CharIndex* index, int base, uint64_t row) noexcept nogil:
    """LF(row, base): the number of suffixes below `base` followed by the suffix of `row`."""
    cdef uint64_t number = row // BLOCK_ROWS
    cdef int64_t group = (row >> 6) - 3 * number
    cdef const Block* block = index.blocks + number
    cdef uint32_t counts = block.counts[base]
    cdef int64_t backwards = (group - 1) >> 63  # all ones in group 0, which counts from its end
    cdef int64_t within = popcount(
        rows_with(block.planes[group], base) & (low_bits(row & 63) ^ backwards), index.simd)
    cdef int64_t result = (
        index.superblocks[4 * (number >> SUPERBLOCK_SHIFT) + base]
        + (counts & low_bits(COUNT_BITS))
        + (counts >> COUNT_BITS & 127 & -(group >> 1))
        + (within ^ backwards) - backwards)
    if rarely(<int>(counts >> FLAG_SHIFT) > base):
        # Only A gets here. The separators between the row and the stored count passed for A.
        result -= (count_below(&index.separator_rows, row)
                   - count_below(&index.separator_rows, number * BLOCK_ROWS + 64))
    return result


cdef inline uint64_t possible_bases(
    const CharIndex* index, uint64_t start, uint64_t end
) noexcept nogil:
    """A bit for each base that may precede these rows. Only a narrow interval rules some out."""
    if start >> 6 != (end - 1) >> 6:
        return 15
    cdef const uint64_t* planes = block_of(index, start).planes[(start >> 6) % 3]
    cdef uint64_t base, found = 0, rows = ~(<uint64_t>0) >> (64 - (end - start)) << (start & 63)
    for base in range(4):
        found |= <uint64_t>(rows_with(planes, base) & rows != 0) << base
    return found


cdef inline int64_t sampled_position(const CharIndex* index, int64_t row) noexcept nogil:
    """The text position of a row if it is sampled, or -1."""
    cdef int64_t sample
    if rarely(block_of(index, row).counts[<int>HAS_SAMPLE] >> FLAG_SHIFT):
        sample = count_below(&index.sample_rows, row)
        if index.sample_rows.values[sample] == row:
            return index.sample_positions[sample]
    return -1
