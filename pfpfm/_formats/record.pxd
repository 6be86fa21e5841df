"""Where the parts of one record lie in a chunk's text. chunk.RECORD is the same layout."""

from libc.stdint cimport int64_t, uint8_t, uint32_t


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
