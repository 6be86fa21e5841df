"""Compare the names of records, and copy chosen records out of a chunk."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcmp

from pfpfm._formats.reads.record cimport Record
from pfpfm._formats.characters cimport put_bytes

import numpy as np


def select(const uint8_t[::1] text, const Record[::1] records, const uint8_t[::1] chosen):
    """Return the chosen records as they stand in the text."""
    cdef int64_t i, size = 0, first = -1, last = -1
    for i in range(records.shape[0]):
        if chosen[i]:
            size += records[i].end - records[i].start
            first, last = first if first >= 0 else i, i
    if size == 0:
        return b""
    if size == records[last].end - records[first].start:
        return text.base[records[first].start:records[last].end]
    cdef uint8_t[::1] selected = np.empty(size, np.uint8)
    cdef uint8_t* out = &selected[0]
    with nogil:
        for i in range(first, last + 1):
            if chosen[i]:
                out = put_bytes(out, &text[0], records[i].start, records[i].end)
    return selected.base.data


def interleave(const uint8_t[::1] text, const Record[::1] records,
               const uint8_t[::1] mate_text, const Record[::1] mates, const uint8_t[::1] chosen):
    """Return the chosen pairs, each record followed by its mate."""
    cdef int64_t i, size = 0
    for i in range(records.shape[0]):
        if chosen[i]:
            size += records[i].end - records[i].start + mates[i].end - mates[i].start
    if size == 0:
        return b""
    cdef uint8_t[::1] selected = np.empty(size, np.uint8)
    cdef uint8_t* out = &selected[0]
    with nogil:
        for i in range(records.shape[0]):
            if chosen[i]:
                out = put_bytes(out, &text[0], records[i].start, records[i].end)
                out = put_bytes(out, &mate_text[0], mates[i].start, mates[i].end)
    return selected.base.data


def opens_template(const uint8_t[::1] text, const Record[::1] records):
    """Tell of each record whether its name is new after the one before. A name "*" always is."""
    opens = np.ones(records.shape[0], np.bool_)
    cdef uint8_t[::1] view = opens.view(np.uint8)
    cdef const uint8_t* name
    cdef int64_t i, length
    with nogil:
        for i in range(1, records.shape[0]):
            name = &text[records[i].name_start]
            length = records[i].name_end - records[i].name_start
            view[i] = (
                length != records[i - 1].name_end - records[i - 1].name_start
                or memcmp(name, &text[records[i - 1].name_start], length) != 0
                or (length == 1 and name[0] == c"*")
            )
    return opens


def first_odd_pair(const uint8_t[::1] text, const Record[:] records,
                   const uint8_t[::1] mate_text, const Record[:] mates,
                   const uint8_t[::1] suffix, const uint8_t[::1] mate_suffix):
    """Return the first pair whose names differ by more than their suffixes, or None."""
    cdef const uint8_t* name
    cdef const uint8_t* mate_name
    cdef int64_t i = 0, length, pairs = min(records.shape[0], mates.shape[0])
    with nogil:
        while i < pairs:
            name, mate_name = &text[records[i].name_start], &mate_text[mates[i].name_start]
            length = stem_length(name, &records[i], &suffix[0], suffix.shape[0])
            if length < 0 or length != stem_length(
                mate_name, &mates[i], &mate_suffix[0], mate_suffix.shape[0]
            ) or (memcmp(name, mate_name, length) and not differ_in_mark(name, mate_name, length)):
                break
            i += 1
    return i if i < pairs else None


cdef inline int64_t inner_mark(const uint8_t* name, int64_t length) noexcept nogil:
    """Where /1 or /2 stands before the UMI that a tool has appended with _, or -1."""
    cdef int64_t at = length - 1
    while at >= 0 and name[at] != c"/":
        at -= 1
    return at if 0 < at < length - 3 and name[at + 1] in b"12" and name[at + 2] == c"_" else -1


cdef bint differ_in_mark(const uint8_t* name, const uint8_t* other, int64_t length) noexcept nogil:
    cdef int64_t at = inner_mark(name, length)
    return at >= 0 and at == inner_mark(other, length) and not (
        memcmp(name, other, at) or memcmp(name + at + 2, other + at + 2, length - at - 2))


def without_inner_marks(const uint8_t[::1] text, Record[::1] records):
    """Return a copy of the text whose names lack such marks, or None. The records are changed."""
    cdef uint8_t[::1] copy = None
    cdef int64_t i, at, start
    for i in range(records.shape[0]):
        start = records[i].name_start
        at = inner_mark(&text[start], records[i].name_end - start)
        if at >= 0:
            if copy is None:
                copy = np.array(text)
            put_bytes(&copy[start + 2], &text[0], start, start + at)
            records[i].name_start += 2
    return None if copy is None else copy.base.data


cdef inline int64_t stem_length(const uint8_t* name, const Record* record, const uint8_t* suffix,
                                int64_t suffix_length) noexcept nogil:
    """Return -1 if the name lacks the suffix. An empty one stands for /1, /2 or nothing."""
    cdef int64_t length = record.name_end - record.name_start - suffix_length
    if suffix_length:
        return -1 if length < 0 or memcmp(name + length, suffix, suffix_length) else length
    if length >= 2 and name[length - 2] == c"/" and name[length - 1] in b"12":
        return length - 2
    return length


def name_array(const uint8_t[::1] text, const Record[::1] records):
    """Return the names as an array of fixed-width strings, which numpy can sort and search."""
    cdef int64_t i, width = 1
    for i in range(records.shape[0]):
        width = max(width, records[i].name_end - records[i].name_start)
    cdef uint8_t[::1] names = np.zeros(records.shape[0] * width, np.uint8)
    for i in range(records.shape[0]):
        put_bytes(&names[i * width], &text[0], records[i].name_start, records[i].name_end)
    return names.base.view(f"S{width}")
