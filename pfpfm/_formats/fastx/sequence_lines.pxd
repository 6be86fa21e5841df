"""What a line of bases in FASTA or FASTQ may hold, in reads and in references alike."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memmove

from pfpfm._formats.characters cimport all_letters, is_letter, is_space

cdef enum:
    WIDEST_BLANK = 3
    # Fewer letters in a header are more likely a label than a misplaced sequence.
    MIN_BASES_IN_HEADER = 8


cdef struct Bases:
    uint8_t* end
    bint saw_gap
    int64_t strays
    uint8_t first_stray


cdef inline int blank_at(const uint8_t* text, int64_t start, int64_t end) noexcept nogil:
    """Return the bytes in the space that starts here, or 0. Pasted text brings Unicode's spaces."""
    if text[start] < 0x80:
        return is_space(text[start])
    if text[start] == 0xA0:  # Latin-1's no-break space
        return 1
    if end - start >= 2 and text[start] == 0xC2:
        return 2 if text[start + 1] == 0xA0 or text[start + 1] == 0x85 else 0
    if end - start < 3 or text[start] >> 4 != 0xE or (
        text[start + 1] >> 6 != 2 or text[start + 2] >> 6 != 2
    ):
        return 0
    cdef int code = (text[start] & 15) << 12 | (text[start + 1] & 63) << 6 | text[start + 2] & 63
    if 0x2000 <= code <= 0x200F:
        return 3
    return 3 if code in (0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x2060, 0x3000, 0xFEFF) else 0


cdef inline int64_t skip_blanks(const uint8_t* text, int64_t start, int64_t end) noexcept nogil:
    while start < end and blank_at(text, start, end):
        start += blank_at(text, start, end)
    return start


cdef inline int64_t trim_blanks(const uint8_t* text, int64_t start, int64_t end) noexcept nogil:
    cdef int width
    while end > start:
        if text[end - 1] < 0x80:
            width = is_space(text[end - 1])
        else:
            width = min(WIDEST_BLANK, end - start)
            while width and blank_at(text, end - width, end) != width:
                width -= 1
        if not width:
            break
        end -= width
    return end


cdef inline bint is_punctuation(uint8_t byte) noexcept nogil:
    return c"!" <= byte <= c"~" and not is_letter(byte) and not c"0" <= byte <= c"9"


cdef inline const uint8_t* append_bases(Bases* bases, const uint8_t* text, int64_t start,
                                        int64_t end) noexcept nogil:
    """Append a sequence line without its white space. Return its first illegal byte, or NULL."""
    cdef uint8_t byte
    end = trim_blanks(text, start, end)
    if all_letters(text + start, end - start):
        memmove(bases.end, text + start, end - start)
        bases.end += end - start
        return NULL
    while (start := skip_blanks(text, start, end)) < end:
        byte = text[start]
        if byte in b"-.":
            bases.saw_gap = True
        elif not is_letter(byte) and byte not in b"*?":
            # '>' and '@' show that two files ran together.
            if byte in b">@" or not is_punctuation(byte):
                return text + start
            if not bases.strays:
                bases.first_stray = byte
            bases.strays += 1
        bases.end[0] = byte
        bases.end += 1
        start += 1
    return NULL


cdef inline bint has_bases(const uint8_t* header, int64_t start, int64_t end) noexcept nogil:
    """Tell whether a field after the name is DNA, as in a row pasted from a spreadsheet."""
    cdef int64_t i, codes = 0, plain = 0
    cdef bint may_be_dna = False
    for i in range(start, end + 1):
        if i == end or is_space(header[i]) or header[i] in b',;|"' or header[i] >= 0x80:
            if may_be_dna and codes >= MIN_BASES_IN_HEADER and 2 * plain > codes:
                return True
            may_be_dna, codes, plain = True, 0, 0
        else:
            may_be_dna &= (header[i] | 0x20) in b"acgturykmswbdhvni"
            plain += (header[i] | 0x20) in b"acgtu"
            codes += 1
    return False
