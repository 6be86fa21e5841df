"""Byte-level helpers for reading and writing text formats."""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memchr, memmove


cdef inline bint is_space(uint8_t byte) noexcept nogil:
    return byte == c" " or c"\t" <= byte <= c"\r"


cdef inline bint is_letter(uint8_t byte) noexcept nogil:
    return <uint8_t>((byte | 0x20) - c"a") < 26


cdef inline bint all_letters(const uint8_t* text, int64_t length) noexcept nogil:
    # A maximum without an early exit, so that the compiler vectorises it.
    cdef uint8_t highest = 0, letter
    cdef int64_t i
    for i in range(length):
        letter = (text[i] | 0x20) - c"a"
        highest = letter if letter > highest else highest
    return highest < 26


cdef inline int64_t find(const uint8_t* text, int64_t start, int64_t end,
                         uint8_t byte) noexcept nogil:
    """Return the first place of the byte in text[start:end], or end."""
    if start >= end:
        return end
    cdef const uint8_t* found = <const uint8_t*>memchr(text + start, byte, end - start)
    return found - text if found else end


cdef inline int64_t skip_space(const uint8_t* text, int64_t start, int64_t end) noexcept nogil:
    while start < end and is_space(text[start]):
        start += 1
    return start


cdef inline int64_t skip_word(const uint8_t* text, int64_t start, int64_t end) noexcept nogil:
    while start < end and not is_space(text[start]):
        start += 1
    return start


cdef inline int64_t trim_end(const uint8_t* text, int64_t start, int64_t end) noexcept nogil:
    while end > start and is_space(text[end - 1]):
        end -= 1
    return end


cdef inline uint8_t* put_bytes(uint8_t* out, const uint8_t* text, int64_t start,
                               int64_t end) noexcept nogil:
    memmove(out, text + start, end - start)
    return out + (end - start)


cdef inline uint8_t* put_decimal(uint8_t* out, uint8_t separator, uint64_t value) noexcept nogil:
    """Write the separator and the number: at most 21 bytes."""
    cdef uint64_t rest = value
    out[0] = separator
    out += 2
    while rest >= 10:
        rest //= 10
        out += 1
    cdef uint8_t* digit = out
    while True:
        digit -= 1
        digit[0] = c"0" + value % 10
        value //= 10
        if value == 0:
            return out
