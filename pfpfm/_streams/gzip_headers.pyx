"""Read the headers of gzip members (RFC 1952), and step from one BGZF block to the next."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr

cdef enum:
    HAS_HEADER_CRC = 0x2
    HAS_EXTRA = 0x4
    HAS_NAME = 0x8
    HAS_COMMENT = 0x10
    FIXED_HEADER_BYTES = 10
    TRAILER_BYTES = 8
    MAX_BLOCK_CONTENT = 1 << 16


cdef struct Header:
    int64_t size        # 0 if the header runs past the data
    int64_t block_size  # of the whole member; 0 unless it is BGZF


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
