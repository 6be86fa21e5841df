"""Give the PG tags of SAM or BAM records the new IDs of their programs."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcmp

from pfpfm._formats.characters cimport find, put_bytes
from pfpfm._formats.reads.record cimport Record, end_of_bam_tag, put_integer

import numpy as np


def rename_programs(const uint8_t[::1] text, const Record[::1] records, bint is_bam, dict renamed):
    """Return the records' new text."""
    cdef int64_t i, start, end, growth = max([len(name) for name in renamed.values()])
    cdef uint8_t[::1] copy = np.empty(text.shape[0] + growth * records.shape[0], np.uint8)
    cdef uint8_t* out = &copy[0]
    cdef uint8_t* first
    cdef bytes name
    for i in range(records.shape[0]):
        start, end = program_of(&text[0], &records[i], is_bam)
        name = (&text[0])[start:end]
        name = renamed.get(name, name) if name else name
        first = out
        out = put_bytes(out, &text[0], records[i].start, start)
        out = put_bytes(out, <const uint8_t*>name, 0, len(name))
        out = put_bytes(out, &text[0], end, records[i].end)
        if is_bam:
            put_integer(first, out - first - 4, 4)
    return copy.base.data[:out - &copy[0]]


cdef (int64_t, int64_t) program_of(const uint8_t* text, const Record* record, bint is_bam) noexcept:
    """Where the value of the PG tag lies. Without one, the range is empty."""
    cdef int64_t end, start = record.extra_start, limit = record.extra_end
    while start < limit:
        end = end_of_bam_tag(text, start, limit) if is_bam else find(text, start + 1, limit, c"\t")
        if is_bam and end <= limit and not memcmp(text + start, b"PGZ", 3):
            return start + 3, end - 1
        if not is_bam and end - start >= 6 and not memcmp(text + start, b"\tPG:Z:", 6):
            return start + 6, end
        start = end
    return limit, limit
