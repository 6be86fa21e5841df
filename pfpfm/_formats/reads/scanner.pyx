"""Find the records of FASTA, FASTQ, SAM or BAM in a buffer, without copying them."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcmp, memset

from pfpfm._formats.reads.record cimport (
    BAM_CIGAR_LENGTH,
    BAM_FLAG,
    BAM_NAME,
    BAM_NAME_LENGTH,
    BAM_SEQUENCE_LENGTH,
    NOT_PRIMARY,
    Record,
    load_integer,
)
from pfpfm._formats.characters cimport find, is_space, skip_space, skip_word, trim_end
from pfpfm._formats.fastx.sequence_lines cimport WIDEST_BLANK, blank_at, skip_blanks, trim_blanks

from pfpfm._formats import limits
from pfpfm._formats.reads.record_error import RecordError
from pfpfm._streams.sniff import Format

cdef int64_t MAX_HEADER_LINE_BYTES = limits.MAX_HEADER_LINE_BYTES
cdef int64_t MAX_SAM_NAME_BYTES = limits.MAX_SAM_NAME_BYTES

cdef enum Outcome:
    WHOLE
    INCOMPLETE
    NO_FASTA_HEADER
    NO_FASTQ_HEADER
    LONG_HEADER
    NO_PLUS_LINE
    UNEQUAL_LENGTHS
    FEW_FIELDS
    BAD_FLAG
    LONG_NAME
    BAD_BAM
    SECOND_HEADER

CAUSES = {
    INCOMPLETE: "the file is truncated: its last record is cut short",
    NO_FASTA_HEADER: "expected a '>name' line",
    NO_FASTQ_HEADER: "expected an '@name' line",
    LONG_HEADER: f"the header line is over the limit of {MAX_HEADER_LINE_BYTES >> 20} MiB",
    NO_PLUS_LINE: "the '+' line and the qualities are missing",
    UNEQUAL_LENGTHS: "sequence and quality have different lengths, or the record is cut short",
    FEW_FIELDS: "a SAM record needs 11 tab-separated fields; this one is cut short or is no record",
    BAD_FLAG: "FLAG is not a number below 65536",
    LONG_NAME: f"the name is over SAM's limit of {MAX_SAM_NAME_BYTES} bytes",
    BAD_BAM: "the file is damaged: the record's sizes do not add up",
    SECOND_HEADER: "another file's header starts here; SAM and BAM files cannot be joined with "
    "cat, so give them one by one",
}


cdef struct Cursor:
    const uint8_t* text
    int64_t size
    bint at_end
    int64_t position
    int64_t line


ctypedef Outcome (*RecordScanner)(Cursor*, Record*) noexcept nogil


def scan(kind, const uint8_t[::1] text, bint at_end, int64_t line, Record[::1] records,
         int64_t start=0):
    """Fill `records` from text[start:], and return how many are whole.

    The entry after those gives the start and line of what is left, so one entry is always spare.
    With `at_end` nothing follows the text, which then ends with a line feed unless it is BAM.
    """
    cdef RecordScanner scan_record = scan_bam
    if kind is Format.FASTA:
        scan_record = scan_fasta
    elif kind is Format.FASTQ:
        scan_record = scan_fastq
    elif kind is Format.SAM:
        scan_record = scan_sam
    cdef Cursor cursor = Cursor(&text[0], text.shape[0], at_end, start, line)
    cdef Outcome outcome
    cdef int64_t count = 0
    with nogil:
        while True:
            memset(&records[count], 0, sizeof(Record))
            outcome = scan_record(&cursor, &records[count])
            if outcome != WHOLE or count + 1 == records.shape[0]:
                break
            records[count].end = cursor.position
            count += 1
    if outcome > INCOMPLETE or (
        outcome == INCOMPLETE and at_end and records[count].start < cursor.size
    ):
        raise RecordError(count, CAUSES[outcome])
    return count


def likely_fastq_start(const uint8_t[::1] text, int64_t start):
    """Return the first line after text[start] that is likely to be a header, or the text's end."""
    cdef int64_t size = text.shape[0], header = 0, sequence = 0, line = start
    with nogil:
        while line < size and not (header > start and text[header] == c"@" and text[line] == c"+"):
            header, sequence, line = sequence, line, find(&text[0], line, size, c"\n") + 1
    return header if line < size else size


def first_name_unfit_for_sam(const uint8_t[::1] text):
    """Return the first name in these BAM records that would break a SAM file, or None."""
    cdef Cursor cursor = Cursor(&text[0], text.shape[0], True, 0, 0)
    cdef Record record
    cdef int64_t i
    while scan_bam(&cursor, &record) == WHOLE:
        for i in range(record.name_start, record.name_end):
            if text[i] in b"\t\n" or (text[i] == c"@" and i == record.name_start):
                return cursor.text[record.name_start:record.name_end]
    return None


cdef inline int64_t end_of_line(const Cursor* cursor) noexcept nogil:
    return find(cursor.text, cursor.position, cursor.size, c"\n")


cdef inline void next_line(Cursor* cursor, int64_t line_end) noexcept nogil:
    cursor.position = line_end + 1
    cursor.line += 1


cdef inline bint begin_record(Cursor* cursor, Record* record) noexcept nogil:
    """Pass over white space, and tell whether anything follows."""
    while cursor.position < cursor.size and is_space(cursor.text[cursor.position]):
        cursor.line += cursor.text[cursor.position] == c"\n"
        cursor.position += 1
    record.start = cursor.position
    record.line = cursor.line
    return cursor.position < cursor.size


cdef inline bint begin_pasted_record(Cursor* cursor, Record* record) noexcept nogil:
    """Pass over Unicode spaces too, and over the byte-order mark of a file that was appended."""
    while begin_record(cursor, record):
        if cursor.text[cursor.position] < 0x80:
            return True
        if cursor.size - cursor.position < WIDEST_BLANK and not cursor.at_end:
            return False
        if not blank_at(cursor.text, cursor.position, cursor.size):
            return True
        cursor.position += blank_at(cursor.text, cursor.position, cursor.size)
    return False


cdef inline Outcome scan_header(Cursor* cursor, Record* record) noexcept nogil:
    cdef int64_t line_end = end_of_line(cursor)
    if line_end - record.start > MAX_HEADER_LINE_BYTES:
        return LONG_HEADER
    if line_end == cursor.size:
        return INCOMPLETE
    record.name_start = skip_space(cursor.text, record.start + 1, line_end)
    record.name_end = skip_word(cursor.text, record.name_start, line_end)
    record.extra_start = skip_space(cursor.text, record.name_end, line_end)
    record.extra_end = trim_end(cursor.text, record.extra_start, line_end)
    record.is_read = True
    next_line(cursor, line_end)
    record.sequence_start = record.sequence_end = cursor.position
    return WHOLE


cdef Outcome scan_fasta(Cursor* cursor, Record* record) noexcept nogil:
    cdef const uint8_t* text = cursor.text
    cdef int64_t line_end, first, last
    while True:
        if not begin_pasted_record(cursor, record):
            return INCOMPLETE
        if text[cursor.position] != c";":
            break
        line_end = end_of_line(cursor)
        if line_end == cursor.size:
            return INCOMPLETE
        next_line(cursor, line_end)
    if text[cursor.position] != c">":
        return NO_FASTA_HEADER
    cdef Outcome outcome = scan_header(cursor, record)
    if outcome != WHOLE:
        return outcome

    # The cursor stays behind the last line that is not blank.
    cdef Cursor ahead = cursor[0]
    while ahead.position < ahead.size:
        line_end = end_of_line(&ahead)
        first = skip_blanks(text, ahead.position, line_end)
        if first < line_end and text[first] == c">":
            return WHOLE
        next_line(&ahead, line_end)
        if first < line_end:
            cursor[0] = ahead
            if text[first] != c";":
                last = trim_blanks(text, first, line_end)
                record.sequence_end = last
                record.length += last - first
    return WHOLE if cursor.at_end else INCOMPLETE


cdef Outcome scan_fastq(Cursor* cursor, Record* record) noexcept nogil:
    cdef const uint8_t* text = cursor.text
    cdef int64_t line_end, first, sequence_lines = 0, quality_lines = 0, qualities = 0
    cdef int64_t last, width = 0
    cdef bint is_even = True
    if not begin_pasted_record(cursor, record):
        return INCOMPLETE
    if text[cursor.position] != c"@":
        return NO_FASTQ_HEADER
    cdef Outcome outcome = scan_header(cursor, record)
    if outcome != WHOLE:
        return outcome

    while True:
        line_end = end_of_line(cursor)
        if line_end == cursor.size:
            return INCOMPLETE
        first = skip_blanks(text, cursor.position, line_end)
        next_line(cursor, line_end)
        if text[first] == c"+":
            break
        if text[first] == c"@":
            return NO_PLUS_LINE
        if first < line_end:
            record.sequence_end = trim_blanks(text, first, line_end)
            record.length += record.sequence_end - first
        sequence_lines += 1

    record.quality_start = record.quality_end = cursor.position
    while qualities < record.length or (quality_lines == 0 and sequence_lines > 0):
        line_end = end_of_line(cursor)
        if line_end == cursor.size:
            if cursor.at_end and record.length == 0:
                break
            return UNEQUAL_LENGTHS if cursor.at_end and quality_lines else INCOMPLETE
        first = skip_blanks(text, cursor.position, line_end)
        last = trim_blanks(text, first, line_end)
        # Qualities may start with '@', but too short a string must not swallow the next record.
        # Beyond the sequence's number of lines, such a line must continue an even wrapping.
        if text[first] == c"@" and (quality_lines >= sequence_lines or record.length == 0):
            if not is_even or width < 2 or last - first != min(width, record.length - qualities):
                break
        if first < line_end:
            width = width or last - first
            is_even &= last - first == width
            record.quality_end = last
            qualities += last - first
        quality_lines += first < line_end or record.length == 0
        next_line(cursor, line_end)
    return WHOLE if qualities == record.length else UNEQUAL_LENGTHS


cdef inline bint is_absent(const uint8_t* text, int64_t start, int64_t end) noexcept nogil:
    return end == start or (end == start + 1 and text[start] == c"*")


cdef inline bint is_header_line(const uint8_t* line, int64_t length) noexcept nogil:
    return length > 3 and line[0] == c"@" and line[3] == c"\t"


cdef inline bint is_bam_header(const uint8_t* text, int64_t length) noexcept nogil:
    """The signature alone could be the size of a record; a header's text follows, or none."""
    return length >= 12 and not memcmp(text, b"BAM\1", 4) and (
        is_header_line(text + 8, 4) or load_integer(text + 4, 4) == 0
    )


cdef Outcome scan_sam(Cursor* cursor, Record* record) noexcept nogil:
    cdef const uint8_t* text = cursor.text
    cdef int64_t[11] field_ends
    cdef int64_t i, position
    if not begin_record(cursor, record):
        return INCOMPLETE
    cdef int64_t line_end = end_of_line(cursor)
    cdef int64_t end = line_end
    while text[end - 1] == c"\r" or text[end - 1] == c"\t":
        end -= 1
    record.name_start = record.start
    record.name_end = find(text, record.start, end, c"\t")
    if record.name_end - record.name_start > MAX_SAM_NAME_BYTES:
        return LONG_NAME
    if line_end == cursor.size:
        return INCOMPLETE
    position = record.start
    for i in range(11):
        if position > end:
            if is_header_line(text + record.start, end - record.start):
                return SECOND_HEADER
            return FEW_FIELDS
        field_ends[i] = find(text, position, end, c"\t")
        position = field_ends[i] + 1
    for i in range(field_ends[0] + 1, field_ends[1]):
        record.flag = 10 * record.flag + text[i] - c"0"
        if not c"0" <= text[i] <= c"9" or record.flag > 0xFFFF:
            return BAD_FLAG
    record.sequence_start, record.sequence_end = field_ends[8] + 1, field_ends[9]
    record.quality_start = field_ends[9] + 1
    record.quality_end = trim_end(text, record.quality_start, field_ends[10])
    record.extra_start, record.extra_end = field_ends[10], end
    if not is_absent(text, record.sequence_start, record.sequence_end):
        record.length = record.sequence_end - record.sequence_start
    if record.quality_end - record.quality_start != record.length and not (
        record.quality_end == record.quality_start + 1 and text[record.quality_start] == c"*"
    ):
        return UNEQUAL_LENGTHS
    settle_role(record)
    next_line(cursor, line_end)
    return WHOLE


cdef Outcome scan_bam(Cursor* cursor, Record* record) noexcept nogil:
    cdef const uint8_t* fixed = cursor.text + cursor.position
    record.start = cursor.position
    record.line = cursor.line
    if is_bam_header(fixed, cursor.size - record.start):
        return SECOND_HEADER
    if cursor.size - record.start < BAM_NAME:
        return INCOMPLETE
    cdef int64_t end = record.start + 4 + load_integer(fixed, 4)
    cdef int64_t cigar_start = record.start + BAM_NAME + fixed[BAM_NAME_LENGTH]
    record.flag = load_integer(fixed + BAM_FLAG, 2)
    record.length = load_integer(fixed + BAM_SEQUENCE_LENGTH, 4)
    record.sequence_start = cigar_start + 4 * load_integer(fixed + BAM_CIGAR_LENGTH, 2)
    record.sequence_end = record.quality_start = record.sequence_start + (record.length + 1) // 2
    record.quality_end = record.extra_start = record.quality_start + record.length
    record.extra_end = end
    if fixed[BAM_NAME_LENGTH] == 0 or record.extra_start > end:
        return BAD_BAM
    if end > cursor.size:
        return INCOMPLETE
    record.name_start = record.start + BAM_NAME
    record.name_end = find(cursor.text, record.name_start, cigar_start, 0)
    settle_role(record)
    cursor.position = end
    cursor.line += 1
    return WHOLE


cdef inline void settle_role(Record* record) noexcept nogil:
    record.is_read = record.length > 0 and not record.flag & NOT_PRIMARY
    if not record.is_read:
        record.length = 0
