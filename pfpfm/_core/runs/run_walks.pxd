"""Character steps of the runs layout, for many searches at once.

A step takes three passes over the walks: the nodes, the children of crowded ones, and the blocks.
Each asks for what the next one reads, so the caller should have other work between them.
"""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..basics.bits cimport low_bits, prefetch, rarely
from ..structures.text cimport Range
from ..structures.walk cimport Walk, has_stopped
from .run_bwt cimport (RunBlock, RunBwt, RunNode, block_below, count_starts, prefetch_node,
                       step_in_blocks)


cdef enum:
    MOST_ENDS = 128  # two for each bit of a word


cdef struct RunSteps:
    # End e of walk w has the number 2w + e.
    int count  # of the walks
    int crowded_count
    uint8_t crowded[MOST_ENDS]  # the ends whose line is yet another node
    const void* lines[MOST_ENDS]


cdef inline void read_nodes(RunSteps* steps, const Walk* walks, RunBwt bwt) noexcept nogil:
    cdef const RunNode* node
    cdef const void* line
    cdef int64_t number, end, child, crowded_count = 0
    for number in range(steps.count):
        for end in range(2):
            node = bwt.nodes + (walks[number].rows[end] >> bwt.shift)
            child = count_starts(node, walks[number].rows[end] & low_bits(bwt.shift))
            line = bwt.blocks + (node.first + child)
            if rarely(node.first < 0):
                line = bwt.nodes + (~node.first + child)
                steps.crowded[crowded_count] = 2 * number + end
                crowded_count += 1
            prefetch(line)
            steps.lines[2 * number + end] = line
    steps.crowded_count = crowded_count


cdef inline void read_crowded(RunSteps* steps, const Walk* walks, RunBwt bwt) noexcept nogil:
    cdef int index, end, count = steps.crowded_count
    cdef const RunBlock* block
    for index in range(count):
        end = steps.crowded[index]
        block = block_below(&bwt, <RunNode*>steps.lines[end], walks[end >> 1].rows[end & 1])
        prefetch(block)
        steps.lines[end] = block


cdef inline uint64_t read_blocks(const RunSteps* steps, Walk* walks, RunBwt bwt) noexcept nogil:
    """Take the steps, and give a bit for each walk that stops."""
    cdef uint64_t stopped = 0
    cdef Walk* walk
    cdef Range rows
    cdef int number, count = steps.count
    for number in range(count):
        walk = walks + number
        walk.previous[0], walk.previous[1] = walk.rows[0], walk.rows[1]
        rows = step_in_blocks(&bwt, walk.bases & 3, Range(walk.rows[0], walk.rows[1]),
                              <RunBlock*>steps.lines[2 * number],
                              <RunBlock*>steps.lines[2 * number + 1])
        prefetch_node(&bwt, rows.start)
        prefetch_node(&bwt, rows.end)
        walk.rows[0], walk.rows[1] = rows.start, rows.end
        walk.bases >>= 2
        stopped |= <uint64_t>has_stopped(walk) << number
    return stopped
