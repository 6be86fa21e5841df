"""Turn scanned records into the bases of each read, as it was sequenced."""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from pfpfm._formats.reads.record cimport BAM_REFERENCE, REVERSED, UNMAPPED, Record, load_integer
from pfpfm._formats.characters cimport all_letters, find, put_bytes
from pfpfm._formats.fastx.sequence_lines cimport Bases, append_bases, has_bases, skip_blanks

import numpy as np

from pfpfm._formats.reads.record_error import RecordError
from pfpfm._streams.source import shown
from pfpfm._base.spans import Spans

cdef uint8_t[256] COMPLEMENT
cdef uint8_t[256][2] BASE_PAIRS


cdef int fill_tables() except -1:
    cdef bytes complement = bytes.maketrans(b"ACGTUacgtu", b"TGCAAtgcaa")
    cdef bytes codes = b"=ACMGRSVTWYHKDBN"
    cdef int byte
    for byte in range(256):
        COMPLEMENT[byte] = complement[byte]
        BASE_PAIRS[byte][0] = codes[byte >> 4]
        BASE_PAIRS[byte][1] = codes[byte & 15]
    return 0


fill_tables()


def are_plain(const uint8_t[::1] text, const Record[::1] records):
    """Tell whether every FASTA or FASTQ sequence is one run of letters, usable where it lies."""
    cdef int64_t i = 0
    with nogil:
        while i < records.shape[0] and all_letters(
            &text[records[i].sequence_start], records[i].sequence_end - records[i].sequence_start
        ):
            i += 1
    return i == records.shape[0]


def unwrap(const uint8_t[::1] text, const Record[::1] records):
    """Join the lines of FASTA or FASTQ sequences.

    Return them, whether any has a gap, and the first stray sign with its record's number, or None.
    """
    cdef uint8_t[::1] out = make_room(records)
    cdef int64_t[::1] bounds = np.zeros(records.shape[0] + 1, np.int64)
    cdef Bases bases = Bases(&out[0], False, 0, 0)
    cdef const uint8_t* illegal = NULL
    cdef int64_t i, position, line_end, clean_records = 0
    with nogil:
        for i in range(records.shape[0]):
            position = records[i].sequence_start
            while position < records[i].sequence_end and not illegal:
                line_end = find(&text[0], position, records[i].sequence_end, c"\n")
                position = skip_blanks(&text[0], position, line_end)
                # Only FASTA, which has no qualities, has comment lines.
                if text[position] != c";" or records[i].quality_start:
                    illegal = append_bases(&bases, &text[0], position, line_end)
                position = line_end + 1
            bounds[i + 1] = bases.end - &out[0]
            clean_records += not bases.strays
            if records[i].quality_start and bounds[i + 1] - bounds[i] != records[i].length:
                illegal = illegal if illegal else <const uint8_t*>b" "
            if illegal:
                break
    if illegal:
        raise RecordError(i, f"{shown(illegal[:1])} cannot be part of a sequence")
    stray = (bytes([bases.first_stray]), clean_records) if bases.strays else None
    return as_spans(out, bounds), bases.saw_gap, stray


def first_with_bases_in_header(const uint8_t[::1] text, const Record[::1] records):
    """Return the number of the first empty FASTA record whose header holds DNA, or None."""
    cdef int64_t i
    for i in range(records.shape[0]):
        if not records[i].length and has_bases(
            &text[0], records[i].name_start, records[i].extra_end
        ):
            return i
    return None


def decode(const uint8_t[::1] text, const Record[::1] records, bint packed):
    """Return the sequences of SAM records, or with `packed` of BAM, and whether any has '='."""
    cdef uint8_t[::1] out = make_room(records)
    cdef int64_t[::1] bounds = np.zeros(records.shape[0] + 1, np.int64)
    cdef const uint8_t* stored
    cdef uint8_t* bases
    cdef int64_t i, j, length, first_omitted
    with nogil:
        for i in range(records.shape[0]):
            stored, length = &text[records[i].sequence_start], records[i].length
            bases = &out[bounds[i]]
            if packed:
                for j in range((length + 1) // 2):
                    memcpy(bases + 2 * j, BASE_PAIRS[stored[j]], 2)
            else:
                put_bytes(bases, stored, 0, length)
            if records[i].flag & REVERSED:
                reverse_complement(bases, bases + length - 1)
            bounds[i + 1] = bounds[i] + length
        length = bounds[records.shape[0]]
        first_omitted = find(&out[0], 0, length, c"=")
    return as_spans(out, bounds), first_omitted < length


def references_used(const uint8_t[::1] text, const Record[::1] records):
    """Return the numbers of the sequences that BAM records are aligned to."""
    cdef set numbers = set()
    cdef int32_t number, previous = -1
    cdef int64_t i
    for i in range(records.shape[0]):
        number = <int32_t>load_integer(&text[records[i].start + BAM_REFERENCE], 4)
        if number >= 0 and number != previous and not records[i].flag & UNMAPPED:
            numbers.add(number)
            previous = number
    return sorted(numbers)


cdef inline void reverse_complement(uint8_t* first, uint8_t* last) noexcept nogil:
    while first <= last:
        first[0], last[0] = COMPLEMENT[last[0]], COMPLEMENT[first[0]]
        first += 1
        last -= 1


cdef make_room(const Record[::1] records):
    # Unpacking an odd number of bases writes one more.
    cdef int64_t i, size = 1
    for i in range(records.shape[0]):
        size += records[i].length
    return np.empty(size, np.uint8)


cdef as_spans(uint8_t[::1] bases, int64_t[::1] bounds):
    return Spans(bases.base.data, bounds.base[:bounds.shape[0] - 1], bounds.base[1:])
