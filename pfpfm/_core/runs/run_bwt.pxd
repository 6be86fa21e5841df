"""The character index as runs: two cache lines to a rank, and no branch on the data.

The rows are cut into buckets of equal size, as many as suits the number of runs. A bucket's node
picks one of its blocks, and a block holds a dozen runs with the counts before them.
"""

from libc.stdint cimport int32_t, int64_t, uint32_t

from ..basics.bits cimport low_bits, prefetch, rarely
from ..structures.text cimport Range


cdef extern from "run_intrinsics.h" nogil:
    int count_starts "pfpfm_count_starts"(const void* line, int32_t offset)
    void rank_runs_avx2 "pfpfm_rank_runs_avx2"(
        const uint32_t* low, uint32_t low_row, const uint32_t* high, uint32_t high_row,
        uint32_t offset_mask, uint32_t base, uint32_t* ranks)
    void rank_all_avx2 "pfpfm_rank_all_avx2"(
        const uint32_t* low, uint32_t low_row, const uint32_t* high, uint32_t high_row,
        uint32_t offset_mask, uint32_t* ranks)


cdef enum:
    BLOCK_RUNS = 12
    NODE_CHILDREN = 16
    SYMBOL_BITS = 3
    LARGEST_BUCKET_SHIFT = 28  # an offset in the bucket fits a word with its symbol
    RUN_SUPERBLOCK_SHIFT = 31


cdef struct RunNode:
    int32_t first  # the first child: a block, or the complement of a node in a crowded bucket
    int32_t starts[NODE_CHILDREN - 1]  # the offsets at which the others begin; then the largest int


cdef struct RunBlock:
    # The first run is taken to begin with the bucket, and its count makes up for that, mod 2^32.
    uint32_t counts[4]  # since the superblock's start
    uint32_t ends[BLOCK_RUNS]  # the offset in the bucket at which a run ends, above its symbol


cdef struct RunBwt:
    RunNode* nodes  # NULL in the plain layout
    RunBlock* blocks
    int64_t* superblocks  # per base: rows that start with less, plus its count so far
    int shift
    bint simd


cdef inline void prefetch_node(const RunBwt* bwt, int64_t row) noexcept nogil:
    prefetch(bwt.nodes + (row >> bwt.shift))


cdef inline const RunBlock* block_below(
    const RunBwt* bwt, const RunNode* node, int64_t row
) noexcept nogil:
    cdef int32_t offset = row & low_bits(bwt.shift)
    while rarely(node.first < 0):
        node = bwt.nodes + ~node.first + count_starts(node, offset)
    return bwt.blocks + node.first + count_starts(node, offset)


cdef inline const RunBlock* find_block(const RunBwt* bwt, int64_t row) noexcept nogil:
    return block_below(bwt, bwt.nodes + (row >> bwt.shift), row)


cdef inline uint32_t rank_portably(const RunBlock* block, uint32_t offset, int base) noexcept nogil:
    cdef uint32_t end, start = 0, rank = block.counts[base]
    cdef int run
    for run in range(BLOCK_RUNS):
        end = min(block.ends[run] >> SYMBOL_BITS, offset)
        rank += (end - start) * (<int>(block.ends[run] & low_bits(SYMBOL_BITS)) == base)
        start = end
    return rank


cdef inline Range rows_of_ranks(
    const RunBwt* bwt, int base, Range rows, uint32_t low_rank, uint32_t high_rank
) noexcept nogil:
    return Range(bwt.superblocks[4 * (rows.start >> RUN_SUPERBLOCK_SHIFT) + base] + low_rank,
                 bwt.superblocks[4 * (rows.end >> RUN_SUPERBLOCK_SHIFT) + base] + high_rank)


cdef inline Range step_in_blocks(
    const RunBwt* bwt, int base, Range rows, const RunBlock* low_block, const RunBlock* high_block
) noexcept nogil:
    """The rows of `base` followed by the suffixes of `rows`, given the blocks of both ends."""
    cdef uint32_t mask = low_bits(bwt.shift)
    cdef uint32_t ranks[2]
    if rarely(not bwt.simd):
        ranks[0] = rank_portably(low_block, rows.start & mask, base)
        ranks[1] = rank_portably(high_block, rows.end & mask, base)
    else:
        rank_runs_avx2(low_block.counts, rows.start, high_block.counts, rows.end, mask, base, ranks)
    return rows_of_ranks(bwt, base, rows, ranks[0], ranks[1])


cdef inline void step_by_all_bases(
    const RunBwt* bwt, Range rows, const RunBlock* low_block, const RunBlock* high_block,
    Range* longer
) noexcept nogil:
    cdef uint32_t ranks[8]
    cdef int base
    if rarely(not bwt.simd):
        for base in range(4):
            longer[base] = step_in_blocks(bwt, base, rows, low_block, high_block)
        return
    rank_all_avx2(
        low_block.counts, rows.start, high_block.counts, rows.end, low_bits(bwt.shift), ranks)
    for base in range(4):
        longer[base] = rows_of_ranks(bwt, base, rows, ranks[base], ranks[4 + base])
