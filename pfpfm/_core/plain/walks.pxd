"""Character steps of the plain layout, for many searches at once."""

from libc.stdint cimport int64_t, uint64_t

from ..basics.bits cimport prefetch_outer, rarely
from ..structures.walk cimport Walk, has_stopped
from .char_index cimport (BLOCK_ROWS, FLAG_SHIFT, SUPERBLOCK_SHIFT, Block, CharIndex, block_of,
                          step_back)


cdef extern from "walk_intrinsics.h" nogil:
    uint64_t step_walks_avx2 "pfpfm_step_walks_avx2"(
        Walk* walks, int count, const void* blocks, const int64_t* superblocks)


cdef enum:
    VECTOR_ROW_BITS = 38


cdef inline void aim_walk(Walk* walk, const CharIndex* index) noexcept nogil:
    cdef uint64_t row, base = walk.bases & 3
    cdef const Block* block
    cdef int end
    for end in range(2):
        row = walk.rows[end]
        block = block_of(index, row)
        walk.planes[end] = block.planes[(row >> 6) - 3 * (row // BLOCK_ROWS)]
        walk.counts[end] = block.counts + base
        walk.totals[end] = index.superblocks + 4 * (row // BLOCK_ROWS >> SUPERBLOCK_SHIFT) + base
        prefetch_outer(block)


cdef inline uint64_t step_portably(Walk* walks, int count, const CharIndex* index) noexcept nogil:
    cdef uint64_t stopped = 0
    cdef Walk* walk
    cdef int number, end
    for number in range(count):
        walk = walks + number
        for end in range(2):
            walk.previous[end] = walk.rows[end]
            walk.rows[end] = step_back(index, walk.bases & 3, walk.rows[end])
            prefetch_outer(block_of(index, walk.rows[end]))
        walk.bases >>= 2
        stopped |= <uint64_t>has_stopped(walk) << number
    return stopped


cdef inline uint64_t step_walks(Walk* walks, int count, const CharIndex* index) noexcept nogil:
    """Take a step in each walk, and give a bit for each that stops. There is room for one more."""
    if rarely(not index.simd or index.rows >> VECTOR_ROW_BITS or <size_t>index.blocks & 63):
        return step_portably(walks, count, index)
    walks[count] = walks[count - 1]
    return step_walks_avx2(walks, count, index.blocks, index.superblocks) & (
        ~(<uint64_t>0) >> (64 - count))


cdef inline bint keeps_block(const Walk* walk, int end) noexcept nogil:
    return <uint64_t>walk.rows[end] // BLOCK_ROWS == <uint64_t>walk.previous[end] // BLOCK_ROWS


cdef inline void finish_step(Walk* walk, const CharIndex* index, int base) noexcept nogil:
    """The vector kernel stops at a flagged block, and leaves that step by `base` to this.

    In a homopolymer an end stays in that block, so the walk goes on here while it does.
    """
    cdef int end
    if rarely((block_of(index, walk.previous[0]).counts[base]
               | block_of(index, walk.previous[1]).counts[base]) >> FLAG_SHIFT):
        for end in range(2):
            walk.rows[end] = step_back(index, base, walk.previous[end])
        while not has_stopped(walk) and (keeps_block(walk, 0) or keeps_block(walk, 1)):
            step_portably(walk, 1, index)
