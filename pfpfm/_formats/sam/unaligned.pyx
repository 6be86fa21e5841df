"""Encode FASTA or FASTQ records as unaligned BAM records."""

from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport strtod
from libc.string cimport memcmp, memcpy, memset

from pfpfm._formats.reads.record cimport (
    BAM_BIN,
    BAM_FLAG,
    BAM_NAME,
    BAM_NAME_LENGTH,
    BAM_SEQUENCE_LENGTH,
    UNMAPPED,
    Record,
    bam_value_size,
    put_integer,
)
from pfpfm._formats.characters cimport find, is_letter, is_space, put_bytes, trim_end
from pfpfm._formats.fastx.sequence_lines cimport skip_blanks

import numpy as np

from pfpfm._formats import limits
from pfpfm._formats.reads.record_error import RecordError

cdef int64_t MAX_NAME_BYTES = limits.MAX_SAM_NAME_BYTES

cdef enum:
    UNPLACED_BIN = 4680
    NO_QUALITY = 0xFF
    # Room for a stand-in name, terminators and the head of a CO tag.
    SPARE_BYTES = 16
    # Tags are kept apart from one another by a search, so their number is bounded.
    MAX_TAGS = 256

cdef uint8_t[256] BASE_CODES


cdef int fill_base_codes() except -1:
    cdef int byte
    for byte in range(256):
        BASE_CODES[byte] = b"=ACMGRSVTWYHKDBN".find(bytes([byte]).upper().replace(b"U", b"T")) & 15
    return 0


fill_base_codes()


def encode_unaligned(const uint8_t[::1] text, const Record[::1] records, sequences):
    """Return the BAM records of these reads, whose bases are given as Spans."""
    cdef const uint8_t[::1] bases = sequences.data
    cdef const int64_t[::1] starts = sequences.starts, ends = sequences.ends
    cdef const Record* record
    cdef int64_t i = 0, size = 1
    for i in range(records.shape[0]):
        # An array element of two characters takes four bytes, and nothing grows more.
        size += BAM_NAME + SPARE_BYTES + 2 * (records[i].end - records[i].start)
    encoded = np.empty(size, np.uint8)
    cdef uint8_t[::1] view = encoded
    cdef uint8_t* out = &view[0]
    cdef uint8_t* start
    cdef bint name_fits = True
    with nogil:
        for i in range(records.shape[0]):
            record, start = &records[i], out
            name_fits = (
                record.name_end - record.name_start <= MAX_NAME_BYTES
                and find(&text[0], record.name_start, record.name_end, 0) == record.name_end
            )
            if not name_fits:
                break
            out = put_fixed_fields_and_name(out, &text[0], record, ends[i] - starts[i])
            out = put_bases(out, &bases[starts[i]], ends[i] - starts[i])
            out = put_qualities(out, &text[0], record, ends[i] - starts[i])
            if not out:
                break
            out = put_comment(out, &text[0], record.extra_start, record.extra_end)
            put_integer(start, out - start - 4, 4)
    if not name_fits:
        raise RecordError(i, f"BAM cannot hold a name of over {MAX_NAME_BYTES} bytes or with a NUL")
    if not out:
        raise RecordError(i, "a quality is not one of the characters '!' to '~'")
    return encoded.data[:out - &view[0]]


def read_groups(const uint8_t[::1] text, const Record[::1] records):
    """Return each value of RG:Z in the comments, with the number of its first record."""
    cdef int64_t i, start, end, longest = 0, previous = 0, previous_length = 0
    for i in range(records.shape[0]):
        longest = max(longest, records[i].extra_end - records[i].extra_start)
    cdef uint8_t[::1] scratch = np.empty(SPARE_BYTES + 2 * longest, np.uint8)
    cdef dict found = {}
    with nogil:
        for i in range(records.shape[0]):
            start = find_read_group(&scratch[0], &text[0], &records[i], &end)
            if end - start == previous_length and not memcmp(
                &text[start], &text[previous], previous_length
            ):
                continue
            if start < end:
                previous, previous_length = start, end - start
                with gil:
                    found.setdefault(bytes(text[start:end]), i)
    return found


cdef int64_t find_read_group(uint8_t* scratch, const uint8_t* text, const Record* record,
                             int64_t* value_end) noexcept nogil:
    """Return where the value starts that put_comment takes for RG:Z; it is empty if absent."""
    cdef int64_t position = record.extra_start, end = record.extra_end
    cdef bint only_words = has_only_words(scratch, text, position, end)
    while position < end:
        value_end[0] = end_of_field(text, position, end, only_words)
        if text[position] == c"R" and text[position + 1] == c"G":
            if put_tag(scratch, text + position, text + value_end[0]):
                return position + 5 if text[position + 3] == c"Z" else value_end[0]
        position = value_end[0] + 1
    value_end[0] = 0
    return 0


cdef uint8_t* put_fixed_fields_and_name(uint8_t* out, const uint8_t* text, const Record* record,
                                        int64_t length) noexcept nogil:
    cdef uint8_t* name = out + BAM_NAME
    cdef uint8_t* end = put_bytes(name, text, record.name_start, record.name_end)
    if end == name:
        end = put_bytes(name, b"*", 0, 1)
    end[0] = 0
    # The reference and position are -1, for the read and for its mate.
    memset(out, 0, BAM_NAME)
    memset(out + 4, 0xFF, 8)
    memset(out + BAM_SEQUENCE_LENGTH + 4, 0xFF, 8)
    out[BAM_NAME_LENGTH] = end + 1 - name
    put_integer(out + BAM_BIN, UNPLACED_BIN, 2)
    put_integer(out + BAM_FLAG, UNMAPPED, 2)
    put_integer(out + BAM_SEQUENCE_LENGTH, length, 4)
    return end + 1


cdef uint8_t* put_bases(uint8_t* out, const uint8_t* bases, int64_t length) noexcept nogil:
    cdef int64_t i
    for i in range(length // 2):
        out[i] = BASE_CODES[bases[2 * i]] << 4 | BASE_CODES[bases[2 * i + 1]]
    if length % 2:
        out[length // 2] = BASE_CODES[bases[length - 1]] << 4
    return out + (length + 1) // 2


cdef uint8_t* put_qualities(uint8_t* out, const uint8_t* text, const Record* record,
                            int64_t length) noexcept nogil:
    """Return NULL if a quality is out of range."""
    cdef const uint8_t* stored = text + record.quality_start
    cdef int64_t i, written = 0, stored_length = record.quality_end - record.quality_start
    cdef uint8_t highest = 0
    if not record.quality_start:
        memset(out, NO_QUALITY, length)
        return out + length
    if stored_length == length:
        written = put_bytes(out, stored, 0, length) - out
    else:
        i = 0
        while (i := skip_blanks(stored, i, stored_length)) < stored_length:
            out[written] = stored[i]
            written += 1
            i += 1
    for i in range(written):
        out[i] -= c"!"
        highest = out[i] if out[i] > highest else highest
    return out + length if written == length and highest <= c"~" - c"!" else NULL


cdef uint8_t* put_comment(uint8_t* out, const uint8_t* text, int64_t start,
                          int64_t end) noexcept nogil:
    """Write the fields that are SAM tags as tags, and the others as one CO tag."""
    cdef int64_t[MAX_TAGS] tag_starts
    cdef int tags = 0
    cdef int64_t i, field_end, position = start
    cdef uint8_t* after = out
    cdef bint only_words = has_only_words(out, text, start, end)
    while position < end and tags < MAX_TAGS:
        field_end = end_of_field(text, position, end, only_words)
        after = put_tag(out, text + position, text + field_end)
        if after and not is_comment_tag(text + position):
            if not any_has_name(text, tag_starts, tags, text + position):
                tag_starts[tags] = position
                tags += 1
                out = after
        position = field_end + 1

    cdef uint8_t* remarks = put_bytes(out, b"COZ", 0, 3)
    cdef int tags_passed = 0
    after, position = remarks, start
    while position < end:
        field_end = end_of_field(text, position, end, only_words)
        if tags_passed < tags and tag_starts[tags_passed] == position:
            tags_passed += 1
        elif position < field_end or (text[position] == c" " and after > remarks):
            if field_end - position >= 5 and is_comment_tag(text + position):
                position += 5
            for i in range(position, field_end):
                after[i - position] = max(text[i], c" ")
            after = put_bytes(after + (field_end - position), b" ", 0, 1)
        position = field_end + 1
    if after == remarks:
        return out
    return put_integer(remarks + trim_end(remarks, 0, after - remarks), 0, 1)


cdef inline int64_t end_of_field(const uint8_t* text, int64_t start, int64_t end,
                                 bint only_words) noexcept nogil:
    """A field is a word, but a Z tag after a tab runs to the next tab."""
    if not only_words and text[start - 1] == c"\t" and end - start >= 5:
        if text[start + 2] == c":" and text[start + 3] == c"Z" and text[start + 4] == c":":
            return find(text, start, end, c"\t")
    while start < end and text[start] != c" " and text[start] != c"\t":
        start += 1
    return start


cdef inline bint is_comment_tag(const uint8_t* field) noexcept nogil:
    return field[0] == c"C" and field[1] == c"O" and field[2] == c":" and (
        field[3] == c"Z" and field[4] == c":"
    )


cdef bint any_has_name(const uint8_t* text, const int64_t* tag_starts, int tags,
                       const uint8_t* name) noexcept nogil:
    cdef int i
    for i in range(tags):
        if text[tag_starts[i]] == name[0] and text[tag_starts[i] + 1] == name[1]:
            return True
    return False


cdef bint has_only_words(uint8_t* scratch, const uint8_t* text, int64_t start,
                         int64_t end) noexcept nogil:
    """Tell whether the comment is tags with spaces between them, and no tab."""
    cdef int64_t word_end
    if find(text, start, end, c"\t") < end:
        return False
    while start < end:
        word_end = find(text, start, end, c" ")
        if not put_tag(scratch, text + start, text + word_end):
            return False
        start = word_end + 1
    return True


cdef uint8_t* put_tag(uint8_t* out, const uint8_t* field, const uint8_t* end) noexcept nogil:
    """Encode TAG:TYPE:VALUE, or return NULL if the field is not that."""
    if end - field < 5 or field[2] != c":" or field[4] != c":" or not is_letter(field[0]):
        return NULL
    if not (is_letter(field[1]) or c"0" <= field[1] <= c"9"):
        return NULL
    cdef uint8_t kind = field[3]
    cdef const uint8_t* value = field + 5
    cdef int64_t i, length = end - value
    out[0], out[1], out[2] = field[0], field[1], kind
    if kind == c"A":
        return put_bytes(out + 3, value, 0, 1) if length == 1 and value[0] > c" " else NULL
    if kind == c"i" and not put_number(out + 3, kind, value, end):
        kind = out[2] = c"I"
        return put_number(out + 3, kind, value, end)
    if kind == c"i" or kind == c"f":
        return put_number(out + 3, kind, value, end)
    if kind == c"B":
        return put_array(out + 3, value, end)
    if kind != c"Z" and (kind != c"H" or length % 2):
        return NULL
    for i in range(length):
        if value[i] < c" " or (kind == c"H" and value[i] not in b"0123456789ABCDEF"):
            return NULL
    return put_integer(put_bytes(out + 3, value, 0, length), 0, 1)


cdef uint8_t* put_array(uint8_t* out, const uint8_t* value, const uint8_t* end) noexcept nogil:
    cdef uint8_t* elements = out + 5
    cdef int64_t position = 1, element_end, count = 0, length = end - value
    if length == 0 or value[0] not in b"cCsSiIf" or (length > 1 and value[1] != c","):
        return NULL
    while position < length and elements:
        element_end = find(value, position + 1, length, c",")
        elements = put_number(elements, value[0], value + position + 1, value + element_end)
        position = element_end
        count += 1
    out[0] = value[0]
    put_integer(out + 1, count, 4)
    return elements


cdef uint8_t* put_number(uint8_t* out, uint8_t kind, const uint8_t* digits,
                         const uint8_t* end) noexcept nogil:
    """Return NULL unless the text is a number that this type can hold."""
    cdef char* parsed_to
    cdef float real
    if digits == end or is_space(digits[0]):
        return NULL
    if kind == c"f":
        real = strtod(<const char*>digits, &parsed_to)
        memcpy(out, &real, 4)
        return out + 4 if <const uint8_t*>parsed_to == end else NULL

    cdef int size = bam_value_size(kind)
    cdef int64_t span = <int64_t>1 << (8 * size), value = 0
    cdef int64_t lowest = -span // 2 if kind in b"csi" else 0
    cdef bint negative = digits[0] == c"-"
    if digits[0] in b"+-" and end - digits > 1:
        digits += 1
    while digits < end:
        if not c"0" <= digits[0] <= c"9" or value > span:
            return NULL
        value = 10 * value + digits[0] - c"0"
        digits += 1
    value = -value if negative else value
    return put_integer(out, value, size) if lowest <= value < lowest + span else NULL
