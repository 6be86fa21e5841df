"""Where the parts of one record lie in a chunk's text. chunk.RECORD is the same layout."""

from libc.stdint cimport int64_t, uint8_t, uint32_t

from pfpfm._formats.characters cimport find


cdef struct Record:
    int64_t start
    int64_t end
    int64_t name_start
    int64_t name_end
    int64_t sequence_start
    int64_t sequence_end
    int64_t quality_start
    int64_t quality_end
    int64_t extra_start  # the header's comment, or the tags
    int64_t extra_end
    int64_t length       # in bases; 0 where is_read is false
    int64_t flag
    int64_t is_read      # false for secondary and supplementary records and those without SEQ
    int64_t line         # in BAM, the record's number


cdef enum:
    PAIRED = 0x1
    UNMAPPED = 0x4
    REVERSED = 0x10
    FIRST_MATE = 0x40
    SECOND_MATE = 0x80
    NOT_PRIMARY = 0x900

# Byte offsets in a BAM record, counted from its leading size field.
cdef enum:
    BAM_REFERENCE = 4
    BAM_NAME_LENGTH = 12
    BAM_BIN = 14
    BAM_CIGAR_LENGTH = 16
    BAM_FLAG = 18
    BAM_SEQUENCE_LENGTH = 20
    BAM_NAME = 36


cdef inline int64_t load_integer(const uint8_t* source, int size) noexcept nogil:
    """Read an unsigned little-endian integer."""
    cdef int64_t value = 0
    cdef int i
    for i in range(size):
        value |= <int64_t>source[i] << (8 * i)
    return value


cdef inline uint8_t* put_integer(uint8_t* out, int64_t value, int size) noexcept nogil:
    cdef int i
    for i in range(size):
        out[i] = <uint32_t>value >> (8 * i)
    return out + size


cdef inline int bam_value_size(uint8_t kind) noexcept nogil:
    """Return the bytes in a tag value of this type, or 0 if that is not fixed."""
    if kind in b"AcC":
        return 1
    if kind in b"sS":
        return 2
    if kind in b"iIf":
        return 4
    return 8 if kind == c"d" else 0


cdef inline int64_t end_of_bam_tag(
    const uint8_t* text, int64_t start, int64_t limit
) noexcept nogil:
    """Return where the tag ends, or a place beyond the limit if it is damaged."""
    if start + 4 > limit:
        return limit + 1
    cdef uint8_t kind = text[start + 2]
    if kind == c"Z" or kind == c"H":
        return find(text, start + 3, limit, 0) + 1
    if kind == c"B" and start + 8 <= limit and bam_value_size(text[start + 3]):
        return start + 8 + bam_value_size(text[start + 3]) * load_integer(text + start + 4, 4)
    return start + 3 + bam_value_size(kind) if bam_value_size(kind) else limit + 1
