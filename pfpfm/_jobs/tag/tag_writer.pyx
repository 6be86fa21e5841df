"""Copy SAM or BAM records, with new match tags in place of any old ones."""

from libc.stdint cimport INT32_MAX, UINT32_MAX, int64_t, uint8_t

from pfpfm._formats.reads.record cimport Record, end_of_bam_tag, put_integer
from pfpfm._formats.characters cimport find, put_bytes, put_decimal

import numpy as np

from pfpfm._formats.reads.record_error import RecordError
from pfpfm._streams.sniff import Format

# The second letters of the tags, in the order of the columns that hold their values.
cdef const char* MEASURE_LETTERS = b"cnlb"
cdef const char* ARRAY_LETTERS = b"seo"

cdef enum:
    # Upper bounds, which SAM text reaches sooner than BAM.
    BYTES_PER_RECORD = 4 * 16 + 4 * 8
    BYTES_PER_SEED = 3 * 11


def add_tags(chunk, measures, seeded, prefix, with_arrays, groups=None):
    """Return the tagged records. A row of `measures` is count, seeds, longest and covered.

    `groups` is None, or spans with each record's group.
    """
    return TagWriter(chunk, measures, seeded, prefix, with_arrays, groups).write_all()


cdef class TagWriter:
    cdef const uint8_t[::1] text
    cdef const Record[::1] records
    cdef const int64_t[:, ::1] measures
    cdef const int64_t[::1] offsets
    cdef const int64_t[:, ::1] seeds
    cdef uint8_t prefix
    cdef bint with_arrays
    cdef bint with_groups
    cdef const uint8_t[::1] groups
    cdef const int64_t[::1] group_starts
    cdef const int64_t[::1] group_ends
    cdef int64_t group_bytes
    cdef bint is_bam
    cdef const uint8_t* clash
    cdef uint8_t clash_kind

    def __init__(self, chunk, measures, seeded, prefix, with_arrays, groups):
        self.text, self.records, self.measures = chunk.text, chunk.records, measures
        self.offsets, self.seeds = seeded.offsets, seeded.table
        self.prefix, self.with_arrays = prefix, with_arrays
        self.is_bam = chunk.format is Format.BAM
        self.with_groups = groups is not None
        if self.with_groups:
            self.groups, self.group_starts, self.group_ends = groups
            self.group_bytes = (groups.ends - groups.starts).sum()

    cdef write_all(self):
        cdef int64_t i = 0, size = self.text.shape[0] + BYTES_PER_RECORD * self.records.shape[0]
        size += self.group_bytes
        tagged = np.empty(size + self.with_arrays * BYTES_PER_SEED * self.seeds.shape[0], np.uint8)
        cdef uint8_t[::1] view = tagged
        cdef uint8_t* out = &view[0]
        with nogil:
            for i in range(self.records.shape[0]):
                out = self.put_bam(out, i) if self.is_bam else self.put_sam(out, i)
                if not out or self.clash:
                    break
        if self.clash:
            tag = (self.clash[:2] + b":" + bytes([self.clash_kind])).decode("latin-1")
            raise RecordError(
                i, f"its tag {tag!r} is not pfpfm's and would be lost; choose another --tag-prefix"
            )
        if not out:
            raise RecordError(i, "the file is damaged: the record's tags cannot be read")
        return tagged.data[:out - &view[0]]

    cdef inline bint is_kept(self, const uint8_t* name, uint8_t kind, uint8_t element_kind,
                             const Record* record) noexcept nogil:
        """Drop the tags of an earlier run, and note another program's tag under a name we need."""
        if name[0] != self.prefix:
            return True
        cdef bint is_needed = name[1] in b"cnlb"
        if is_needed and kind in b"cCsSiI":
            return False
        if name[1] in b"seo":
            if kind == c"B" and element_kind == c"I":
                return False
            is_needed = self.with_arrays
        if name[1] == c"g" and self.with_groups:
            if kind == c"Z":
                return False
            is_needed = True
        if is_needed and record.is_read:
            self.clash, self.clash_kind = name, c"i" if kind in b"cCsSI" else kind
        return True

    cdef uint8_t* put_bam(self, uint8_t* start, int64_t number) noexcept nogil:
        cdef const Record* record = &self.records[number]
        cdef const uint8_t* text = &self.text[0]
        cdef uint8_t* out = put_bytes(start, text, record.start, record.extra_start)
        cdef int64_t tag_end, position = record.extra_start
        while position < record.extra_end:
            tag_end = end_of_bam_tag(text, position, record.extra_end)
            if tag_end > record.extra_end:
                return NULL
            if self.is_kept(text + position, text[position + 2], text[position + 3], record):
                out = put_bytes(out, text, position, tag_end)
            position = tag_end
        if record.is_read:
            out = self.put_new_tags(out, number)
        put_integer(start, out - start - 4, 4)
        return out

    cdef uint8_t* put_sam(self, uint8_t* out, int64_t number) noexcept nogil:
        cdef const Record* record = &self.records[number]
        cdef const uint8_t* text = &self.text[0]
        cdef int64_t tag_end, tab = record.extra_start
        out = put_bytes(out, text, record.start, record.extra_start)
        while tab < record.extra_end:
            tag_end = find(text, tab + 1, record.extra_end, c"\t")
            if tag_end - tab < 6 or self.is_kept(
                text + tab + 1, text[tab + 4], text[tab + 6], record
            ):
                out = put_bytes(out, text, tab, tag_end)
            tab = tag_end
        if record.is_read:
            out = self.put_new_tags(out, number)
        out[0] = c"\n"
        return out + 1

    cdef uint8_t* put_new_tags(self, uint8_t* out, int64_t number) noexcept nogil:
        cdef int64_t column, seed, first = self.offsets[number], last = self.offsets[number + 1]
        for column in range(4):
            out = self.put_head(out, MEASURE_LETTERS[column], c"i")
            out = self.put_value(out, c":", min(self.measures[number, column], INT32_MAX))
        if self.with_groups:
            out = self.put_group(self.put_head(out, c"g", c"Z"), number)
        for column in range(3 if self.with_arrays else 0):
            out = self.put_head(out, ARRAY_LETTERS[column], c"B")
            if self.is_bam:
                out = put_integer(put_bytes(out, b"I", 0, 1), last - first, 4)
            else:
                out = put_bytes(out, b":I", 0, 2)
            for seed in range(first, last):
                out = self.put_value(out, c",", min(self.seeds[seed, column], <int64_t>UINT32_MAX))
        return out

    cdef inline uint8_t* put_group(self, uint8_t* out, int64_t number) noexcept nogil:
        out = put_bytes(out, b":", 0, not self.is_bam)
        out = put_bytes(out, &self.groups[0], self.group_starts[number], self.group_ends[number])
        return put_integer(out, 0, 1) if self.is_bam else out

    cdef inline uint8_t* put_head(self, uint8_t* out, uint8_t letter, uint8_t kind) noexcept nogil:
        if self.is_bam:
            out[0], out[1], out[2] = self.prefix, letter, kind
            return out + 3
        out[0], out[1], out[2], out[3], out[4] = c"\t", self.prefix, letter, c":", kind
        return out + 5

    cdef inline uint8_t* put_value(self, uint8_t* out, uint8_t separator,
                                   int64_t value) noexcept nogil:
        return put_integer(out, value, 4) if self.is_bam else put_decimal(out, separator, value)
