"""Deflate (RFC 1951) without matches, and with a Huffman code for each long line.

The bases and qualities of noisy long reads hold few repeats, and their alphabets differ. So this
is both smaller and several times faster on them than the quick levels of the usual libraries,
none of which can be told where a code should change.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memchr, memset

import numpy as np

from pfpfm._base.buffers import new_buffer

cdef enum:
    END_OF_BLOCK = 256
    SYMBOLS = 257
    # Four codes and a part of a byte fit in 64 bits, and the lengths in a code of 16 symbols.
    MAX_CODE_BITS = 13
    # In that code, in which each takes 4 bits, the two kinds of runs of zeros follow the lengths.
    FEW_ZEROS = 14
    MANY_ZEROS = 15
    LONG_LINE_BYTES = 400
    MAX_CODE_HEADER_BYTES = 160

cdef uint8_t[19] LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]


cdef struct Writer:
    uint8_t* out
    uint64_t bits
    uint64_t count


cdef struct Code:
    uint8_t[SYMBOLS] lengths
    uint32_t[SYMBOLS] words


def deflate_lines(const uint8_t[::1] text, int64_t block_bytes):
    """Return a whole raw deflate stream for each stretch of that many bytes, at most 1 GiB."""
    cdef int64_t size = text.shape[0], blocks = (size + block_bytes - 1) // block_bytes
    cdef int64_t block, start = 0, end, block_end
    cdef uint8_t[::1] out = new_buffer(
        2 * size + MAX_CODE_HEADER_BYTES * (size // LONG_LINE_BYTES + blocks + 1)
    )
    cdef int64_t[::1] bounds = np.zeros(blocks + 1, np.int64)
    cdef Writer writer = Writer(&out[0], 0, 0)
    with nogil:
        for block in range(blocks):
            block_end = min(start + block_bytes, size)
            while start < block_end:
                end = end_of_long_line(&text[0], start, block_end)
                write_block(&writer, &text[start], end - start, end == block_end)
                start = end
            put(&writer, 0, -writer.count & 7)
            bounds[block + 1] = writer.out - &out[0]
    streams = out.base
    return [streams[bounds[block]:bounds[block + 1]] for block in range(blocks)]


cdef int64_t end_of_long_line(const uint8_t* text, int64_t start, int64_t size) noexcept nogil:
    """Short lines, such as names, share the code of the long line after them."""
    cdef const uint8_t* found
    cdef int64_t length
    while True:
        found = <const uint8_t*>memchr(text + start, c"\n", size - start)
        if not found:
            return size
        length = found + 1 - text - start
        start += length
        if length >= LONG_LINE_BYTES:
            return start


cdef void write_block(Writer* shared, const uint8_t* text, int64_t size,
                      bint is_last) noexcept nogil:
    cdef uint32_t[SYMBOLS] counts
    cdef Code code
    cdef int64_t i, j
    count_symbols(text, size, counts)
    while not choose_lengths(counts, &code):
        for i in range(SYMBOLS):
            counts[i] = (counts[i] + 3) // 4
    assign_words(&code)
    write_header(shared, &code, is_last)

    cdef Writer writer = shared[0]  # a copy, which can live in registers
    for i in range(size // 4):
        for j in range(4):
            add(&writer, code.words[text[4 * i + j]], code.lengths[text[4 * i + j]])
        flush(&writer)
    for i in range(size - size % 4, size):
        add(&writer, code.words[text[i]], code.lengths[text[i]])
    put(&writer, code.words[END_OF_BLOCK], code.lengths[END_OF_BLOCK])
    shared[0] = writer


cdef void count_symbols(const uint8_t* text, int64_t size, uint32_t* counts) noexcept nogil:
    # With one table, each of four bases would wait for its own last count.
    cdef uint32_t[8][256] tables
    cdef int64_t i, j
    memset(tables, 0, sizeof(tables))
    for i in range(size // 8):
        for j in range(8):
            tables[j][text[8 * i + j]] += 1
    for i in range(size - size % 8, size):
        tables[0][text[i]] += 1
    for i in range(256):
        counts[i] = 0
        for j in range(8):
            counts[i] += tables[j][i]
    counts[END_OF_BLOCK] = 1


cdef bint choose_lengths(const uint32_t* counts, Code* code) noexcept nogil:
    """Huffman's rule, with a queue of leaves and one of joins. False if a code is too long."""
    cdef int[SYMBOLS] symbols
    cdef uint64_t[2 * SYMBOLS] weights
    cdef int[2 * SYMBOLS] parents, depths
    cdef int symbol, node, child, _side, leaves = 0
    for symbol in range(SYMBOLS):
        if counts[symbol]:
            node = leaves
            while node and weights[node - 1] > counts[symbol]:
                weights[node], symbols[node] = weights[node - 1], symbols[node - 1]
                node -= 1
            weights[node], symbols[node] = counts[symbol], symbol
            leaves += 1

    cdef int leaf = 0, join = leaves, root = 2 * leaves - 2
    for node in range(leaves, root + 1):
        weights[node] = 0
        for _side in range(2):
            if leaf < leaves and (join == node or weights[leaf] <= weights[join]):
                child, leaf = leaf, leaf + 1
            else:
                child, join = join, join + 1
            weights[node] += weights[child]
            parents[child] = node

    memset(code.lengths, 0, SYMBOLS)
    depths[root] = 0
    for node in range(root - 1, -1, -1):
        depths[node] = depths[parents[node]] + 1
        if depths[node] > MAX_CODE_BITS:
            return False
        if node < leaves:
            code.lengths[symbols[node]] = depths[node]
    return True


cdef void assign_words(Code* code) noexcept nogil:
    """Words of one length count up in the order of their symbols, after all shorter ones."""
    cdef uint32_t[MAX_CODE_BITS + 2] next_word
    cdef int symbol, length
    memset(next_word, 0, sizeof(next_word))
    for symbol in range(SYMBOLS):
        if code.lengths[symbol]:
            next_word[code.lengths[symbol] + 1] += 1
    for length in range(2, MAX_CODE_BITS + 1):
        next_word[length] = 2 * (next_word[length - 1] + next_word[length])
    for symbol in range(SYMBOLS):
        length = code.lengths[symbol]
        if length:
            code.words[symbol] = reversed_bits(next_word[length], length)
            next_word[length] += 1


cdef void write_header(Writer* writer, const Code* code, bint is_last) noexcept nogil:
    cdef int i, zeros, symbol = 0
    put(writer, is_last, 1)
    put(writer, 2, 2)    # a block with its own code,
    put(writer, 0, 5)    # of 257 symbols,
    put(writer, 1, 5)    # two distances, since some readers insist on a whole code of those,
    put(writer, 15, 4)   # and 19 symbols in the code of lengths
    for i in range(19):
        put(writer, 0 if MAX_CODE_BITS < LENGTH_ORDER[i] < 17 else 4, 3)
    while symbol < SYMBOLS:
        zeros = 0
        while zeros < 138 and not code.lengths[symbol + zeros]:  # END_OF_BLOCK ends any run
            zeros += 1
        if zeros >= 11:
            put(writer, reversed_bits(MANY_ZEROS, 4) | (zeros - 11) << 4, 11)
        elif zeros >= 3:
            put(writer, reversed_bits(FEW_ZEROS, 4) | (zeros - 3) << 4, 7)
        else:
            put(writer, reversed_bits(code.lengths[symbol], 4), 4)
        symbol += zeros if zeros >= 3 else 1
    put(writer, reversed_bits(1, 4) * 0x11, 8)  # each distance has a length of 1


cdef inline uint32_t reversed_bits(uint32_t word, int length) noexcept nogil:
    word = (word & 0x5555) << 1 | (word >> 1) & 0x5555
    word = (word & 0x3333) << 2 | (word >> 2) & 0x3333
    word = (word & 0x0F0F) << 4 | (word >> 4) & 0x0F0F
    return ((word & 0xFF) << 8 | word >> 8) >> (16 - length)


cdef inline void add(Writer* writer, uint64_t word, uint64_t length) noexcept nogil:
    writer.bits |= word << writer.count
    writer.count += length


cdef inline void flush(Writer* writer) noexcept nogil:
    """Store all the bits, and move past the whole bytes."""
    cdef uint8_t* out = writer.out
    cdef uint64_t bits = writer.bits
    cdef int i
    for i in range(8):
        out[i] = <uint8_t>(bits >> 8 * i)
    writer.out += writer.count >> 3
    writer.bits >>= writer.count & 56
    writer.count &= 7


cdef inline void put(Writer* writer, uint64_t word, uint64_t length) noexcept nogil:
    add(writer, word, length)
    flush(writer)
