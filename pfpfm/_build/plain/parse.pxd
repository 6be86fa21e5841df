"""The parse in text order: an entry for each phrase, and a terminator after each piece.

A piece's first phrase starts with the piece and its last phrase ends with it, with or without a
trigger there. Every other bound is a trigger, which both of its phrases include.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ..._core.basics.bits cimport Fields, field_at
from ..._core.structures.triggers cimport Triggers


cdef enum:
    # An entry is its text position above these flags.
    FIRST = 1
    LAST = 2
    TERMINATOR = 4
    ROLE_SHIFT = 3
    FLAG_BITS = 5
    SPARE_ENTRIES = 4  # past the end, larger than any entry


cdef enum Role:
    # How an entry stands for its phrase when the dictionary's suffixes are sorted.
    COPY  # not at all: an earlier entry does
    SINGLE  # as the only occurrence; its link is its next row
    SHARED  # as the first of several; its link is the phrase's first row
    LONG  # with a phrase too long to compare; its link is its start among the long phrases


cdef class Parse:
    cdef dict arrays
    cdef const uint64_t* words  # both halves of the text
    cdef Triggers triggers
    cdef readonly int64_t size
    cdef readonly int64_t piece_count  # of both halves; the terminators have the first rows
    cdef uint64_t* entries
    cdef uint32_t* links  # by entry; until the roles are given, the phrase's first row
    cdef uint32_t* occurrences  # by first row: how many rows the phrase has
    cdef uint32_t* next_rows
    cdef uint8_t* preceding  # by row: the base before it, or SEPARATOR
    cdef Fields positions  # by row


cdef inline int64_t entry_start(Parse parse, int64_t entry) noexcept nogil:
    return parse.entries[entry] >> FLAG_BITS


cdef inline int64_t entry_end(Parse parse, int64_t entry) noexcept nogil:
    return entry_start(parse, entry + 1) + (
        0 if parse.entries[entry] & LAST else parse.triggers.width)


cdef inline Role entry_role(Parse parse, int64_t entry) noexcept nogil:
    return <Role>(parse.entries[entry] >> ROLE_SHIFT & 3)


cdef inline int64_t end_before(Parse parse, int64_t next_row) noexcept nogil:
    """Where the phrase that precedes a row ends."""
    return field_at(&parse.positions, next_row) + (
        0 if next_row < parse.piece_count else parse.triggers.width)
