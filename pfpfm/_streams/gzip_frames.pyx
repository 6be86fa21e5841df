"""The headers of gzip members (RFC 1952): read them, step over BGZF blocks, and write those."""

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr, memcpy

import numpy as np

from pfpfm._base.buffers import new_buffer

# All but the block's size.
cdef bytes BGZF_HEADER = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"
END_MARKER = BGZF_HEADER + b"\x1b\0\x03\0" + bytes(8)

cdef enum:
    HAS_HEADER_CRC = 0x2
    HAS_EXTRA = 0x4
    HAS_NAME = 0x8
    HAS_COMMENT = 0x10
    FIXED_HEADER_BYTES = 10
    BGZF_HEADER_BYTES = 18
    TRAILER_BYTES = 8
    MAX_BLOCK_CONTENT = 1 << 16


cdef struct Header:
    int64_t size        # 0 if the header runs past the data
    int64_t block_size  # of the whole member; 0 unless it is BGZF


cdef struct Block:
    int64_t address
    int64_t stored
    int64_t checksum
    int64_t size


BLOCK = np.dtype("i8,i8,i8,i8")


def member_header(const uint8_t[::1] data):
    """Return the header's size, or 0 if it runs past the data, and whether it is BGZF's."""
    cdef Header header = read_header(&data[0], data.shape[0])
    return header.size, header.block_size > 0


def leading_blocks(const uint8_t[::1] data, int64_t room):
    """Return the stored and the inflated size of as many BGZF blocks as fit in `room` bytes.

    A block counts only if a member starts where it says that it ends. So the last block, and any
    that is out of the ordinary, is left to a reader that does not rely on these sizes.
    """
    cdef const uint8_t* text = &data[0]
    cdef int64_t size = data.shape[0], stored = 0, inflated = 0, end, content
    cdef Header header
    while True:
        header = read_header(text + stored, size - stored)
        end = stored + header.block_size
        if not header.size or header.block_size < header.size + TRAILER_BYTES:
            break
        if end + 3 > size or not starts_member(text + end):
            break
        content = load_16(text + end - 4) | load_16(text + end - 2) << 16
        if content > MAX_BLOCK_CONTENT or inflated + content > room:
            break
        stored, inflated = end, inflated + content
    return stored, inflated


def frame_blocks(list streams, list checksums, list sizes):
    """Make BGZF blocks of deflate streams, given the CRC-32 and the size of what each holds."""
    cdef int64_t i, count = len(streams), framing = BGZF_HEADER_BYTES + TRAILER_BYTES
    cdef uint8_t[::1] framed = new_buffer(sum(map(len, streams)) + count * framing)
    cdef Block[::1] blocks = np.empty(count, BLOCK)
    cdef const char* header = BGZF_HEADER
    cdef uint8_t* out = &framed[0]
    cdef Py_buffer stream
    for i in range(count):
        PyObject_GetBuffer(streams[i], &stream, PyBUF_SIMPLE)
        blocks[i] = Block(<size_t>stream.buf, stream.len, checksums[i], sizes[i])
        PyBuffer_Release(&stream)  # the list keeps it where it is
    with nogil:
        for i in range(count):
            memcpy(out, header, BGZF_HEADER_BYTES - 2)
            out = store(out + BGZF_HEADER_BYTES - 2, blocks[i].stored + framing - 1, 2)
            memcpy(out, <const void*><size_t>blocks[i].address, blocks[i].stored)
            out = store(store(out + blocks[i].stored, blocks[i].checksum, 4), blocks[i].size, 4)
    return framed.base


cdef inline uint8_t* store(uint8_t* out, int64_t value, int size) noexcept nogil:
    cdef int i
    for i in range(size):
        out[i] = <uint8_t>(value >> 8 * i)
    return out + size


cdef inline bint starts_member(const uint8_t* text) noexcept:
    return text[0] == 0x1F and text[1] == 0x8B and text[2] == 8


cdef inline int64_t load_16(const uint8_t* text) noexcept:
    return text[0] | text[1] << 8


cdef Header read_header(const uint8_t* text, int64_t size) noexcept:
    cdef Header unfinished = Header(0, 0)
    cdef int64_t end = FIXED_HEADER_BYTES, field, block_size = 0
    cdef const uint8_t* terminator
    cdef int flag
    if size < FIXED_HEADER_BYTES + 2:
        return unfinished
    if text[3] & HAS_EXTRA:
        field, end = end + 2, end + 2 + load_16(text + end)
        while field + 6 <= end <= size:
            if text[field] == c"B" and text[field + 1] == c"C" and load_16(text + field + 2) == 2:
                block_size = load_16(text + field + 4) + 1
            field += 4 + load_16(text + field + 2)
    for flag in (HAS_NAME, HAS_COMMENT):
        if text[3] & flag:
            terminator = <const uint8_t*>memchr(text + end, 0, size - end) if end < size else NULL
            if not terminator:
                return unfinished
            end = terminator + 1 - text
    if text[3] & HAS_HEADER_CRC:
        end += 2
    return Header(end, block_size) if end <= size else unfinished
