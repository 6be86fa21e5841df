"""Write the reads of a chunk as FASTA or FASTQ."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from pfpfm._formats.reads.record cimport FIRST_MATE, PAIRED, REVERSED, SECOND_MATE, Record
from pfpfm._formats.characters cimport put_bytes, put_decimal

import numpy as np

cdef enum:
    # The signs, a space or a mate's suffix, and the line feeds.
    FRAME_BYTES = 12
    NO_QUALITY = 0xFF
    HIGHEST_QUALITY = 93
    # What samtools fastq writes for a base without a quality.
    STAND_IN_QUALITY = 66  # B


def convert(chunk, sequences, bint is_sam, bint is_bam, bint with_qualities):
    """Return the new text and each record's bounds in it. A record that is no read is empty.

    `sequences` are those of the chunk. Qualities can be had from SAM and BAM only.
    """
    cdef const uint8_t[::1] text = chunk.text, bases = sequences.data
    cdef const Record[::1] records = chunk.records
    cdef const int64_t[::1] starts = sequences.starts, ends = sequences.ends
    cdef const Record* record
    cdef bint has_comment = not (is_sam or is_bam)
    cdef int64_t i, size = 1
    for i in range(records.shape[0]):
        size += records[i].name_end - records[i].name_start + FRAME_BYTES
        size += has_comment * (records[i].extra_end - records[i].extra_start)
        size += (1 + with_qualities) * (ends[i] - starts[i])
    cdef uint8_t[::1] converted = np.empty(size, np.uint8)
    cdef int64_t[::1] bounds = np.zeros(records.shape[0] + 1, np.int64)
    cdef uint8_t* out = &converted[0]
    with nogil:
        for i in range(records.shape[0]):
            record = &records[i]
            if record.is_read:
                out[0] = c"@" if with_qualities else c">"
                out = put_title(out + 1, &text[0], record, has_comment)
                out = put_bytes(put_bytes(out, &bases[0], starts[i], ends[i]), b"\n", 0, 1)
                if with_qualities:
                    out = put_qualities(put_bytes(out, b"+\n", 0, 2), &text[0], record, is_bam)
            bounds[i + 1] = out - &converted[0]
    return converted.base.data, bounds.base


cdef uint8_t* put_title(uint8_t* out, const uint8_t* text, const Record* record,
                        bint has_comment) noexcept nogil:
    cdef int64_t role = record.flag & (PAIRED | FIRST_MATE | SECOND_MATE)
    out = put_bytes(out, text, record.name_start, record.name_end)
    if role == PAIRED | FIRST_MATE or role == PAIRED | SECOND_MATE:
        out = put_decimal(out, c"/", 1 if role & FIRST_MATE else 2)
    elif has_comment and record.extra_start < record.extra_end:
        out[0] = text[record.name_end]
        out = put_bytes(out + 1, text, record.extra_start, record.extra_end)
    return put_bytes(out, b"\n", 0, 1)


cdef uint8_t* put_qualities(uint8_t* out, const uint8_t* text, const Record* record,
                            bint is_bam) noexcept nogil:
    cdef const uint8_t* stored = text + record.quality_start
    cdef int64_t i, length = record.length
    cdef bint are_absent = stored[0] == NO_QUALITY if is_bam else (
        stored[0] == c"*" and record.quality_end - record.quality_start == 1
    )
    if are_absent:
        memset(out, STAND_IN_QUALITY, length)
        return put_bytes(out + length, b"\n", 0, 1)
    put_bytes(out, stored, 0, length)
    if is_bam:
        for i in range(length):
            out[i] = min(out[i], <uint8_t>HIGHEST_QUALITY) + c"!"
    if record.flag & REVERSED:
        for i in range(length // 2):
            out[i], out[length - 1 - i] = out[length - 1 - i], out[i]
    return put_bytes(out + length, b"\n", 0, 1)
