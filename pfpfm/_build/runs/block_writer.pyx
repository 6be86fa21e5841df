"""Lay the BWT's runs out in blocks, and give each bucket of rows the nodes that find them."""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint32_t

from ..._core.basics.bits cimport low_bits
from ..._core.basics.memory cimport Vector, address, append, release
from ..._core.runs.run_bwt cimport (BLOCK_RUNS, LARGEST_BUCKET_SHIFT, NODE_CHILDREN,
                                    RUN_SUPERBLOCK_SHIFT, SYMBOL_BITS, RunBlock, RunNode)


cdef enum:
    RUNS_PER_BUCKET = 48  # at the least; up to twice as many


def bucket_shift(int64_t rows, int64_t runs):
    return min((int(rows) * RUNS_PER_BUCKET // runs).bit_length(), <int>LARGEST_BUCKET_SHIFT)


@cython.final
cdef class BlockWriter:
    cdef list arrays
    cdef RunNode* nodes
    cdef RunBlock* blocks
    cdef int64_t* superblocks
    cdef int shift
    cdef int64_t node_count
    cdef int64_t block_count
    cdef int64_t row
    cdef int64_t totals[1 << SYMBOL_BITS]
    cdef int used  # runs in the last block
    cdef Vector starts  # of the blocks of the bucket

    def __init__(self, int64_t rows, int64_t runs, int shift, allocate):
        """The arrays have room for the worst case, and take memory only as they are written."""
        self.shift, self.node_count = shift, (rows >> shift) + 1
        blocks = runs // BLOCK_RUNS + 2 * self.node_count
        self.arrays = [
            allocate(8 * (self.node_count + blocks // 4), "u8"), allocate(8 * blocks, "u8"),
            allocate(4 * ((rows >> RUN_SUPERBLOCK_SHIFT) + 1), "i8")]
        self.nodes = <RunNode*>address(self.arrays[0])
        self.blocks = <RunBlock*>address(self.arrays[1])
        self.superblocks = <int64_t*>address(self.arrays[2])
        self.open_block()

    def __dealloc__(self):
        release(&self.starts)

    def add(self, run_array):
        """Append runs, each a length above its symbol."""
        cdef const int64_t* runs = <int64_t*>address(run_array)
        cdef int64_t index, length, part, count = len(run_array)
        with nogil:
            for index in range(count):
                length = runs[index] >> SYMBOL_BITS
                while length:
                    part = min(length, <int64_t>(low_bits(self.shift) & ~self.row) + 1)
                    self.add_run(runs[index] & low_bits(SYMBOL_BITS), part)
                    length -= part

    def finish(self):
        """Give the nodes, the blocks and the superblocks."""
        cdef int base
        self.close_bucket(self.row >> self.shift)
        nodes, blocks, superblocks = self.arrays
        below = self.row - sum([self.totals[base] for base in range(4)])
        for base in range(4):
            superblocks[base::4] += below
            below += self.totals[base]
        return nodes[:8 * self.node_count], blocks[:8 * self.block_count], superblocks

    cdef inline int add_run(self, int symbol, int64_t length) except -1 nogil:
        """Append a run that ends inside its bucket, or with it."""
        cdef RunBlock* block = self.blocks + self.block_count - 1
        cdef uint32_t offset = self.row & low_bits(self.shift)
        if not self.used or <int>(block.ends[self.used - 1] & low_bits(SYMBOL_BITS)) != symbol:
            if self.used == BLOCK_RUNS:
                block = self.open_block()
            if not self.used and symbol < 4:
                block.counts[symbol] -= offset
            self.used += 1
        block.ends[self.used - 1] = <uint32_t>(offset + length) << SYMBOL_BITS | symbol
        self.totals[symbol] += length
        self.row += length
        if self.row & low_bits(self.shift) == 0:
            self.close_bucket((self.row >> self.shift) - 1)
            self.open_block()
        return 0

    cdef RunBlock* open_block(self) except NULL nogil:
        cdef RunBlock* block = self.blocks + self.block_count
        cdef int64_t* superblock = self.superblocks + 4 * (self.row >> RUN_SUPERBLOCK_SHIFT)
        cdef int base
        for base in range(4):
            if self.row & low_bits(RUN_SUPERBLOCK_SHIFT) == 0:
                superblock[base] = self.totals[base]
            block.counts[base] = self.totals[base] - superblock[base]
        (<int32_t*>append(&self.starts, sizeof(int32_t)))[0] = self.row & low_bits(self.shift)
        self.block_count += 1
        self.used = 0
        return block

    cdef void close_bucket(self, int64_t bucket) noexcept nogil:
        cdef RunBlock* block = self.blocks + self.block_count - 1
        cdef int run
        for run in range(max(self.used, 1), BLOCK_RUNS):
            block.ends[run] = block.ends[run - 1]
        self.write_node(self.nodes + bucket, 0, self.starts.count)
        self.starts.count = 0

    cdef void write_node(self, RunNode* node, int64_t first, int64_t count) noexcept nogil:
        """Make a node find `count` of the bucket's blocks, through other nodes if need be."""
        cdef const int32_t* starts = <int32_t*>self.starts.items + first
        cdef int64_t child, children, span = 1
        while span * NODE_CHILDREN < count:
            span *= NODE_CHILDREN
        for child in range(1, NODE_CHILDREN):
            node.starts[child - 1] = starts[child * span] if child * span < count else INT32_MAX
        if span == 1:
            node.first = self.block_count - self.starts.count + first
            return
        children = (count + span - 1) // span
        node.first = ~self.node_count
        self.node_count += children
        for child in range(children):
            self.write_node(self.nodes + ~node.first + child, first + child * span,
                            min(span, count - child * span))
