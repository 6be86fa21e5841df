"""Deal the suffixes of the dictionary's phrases into buckets by their first bases.

A phrase owns the text positions from its start to the start of the next phrase. The suffixes at
those positions are prefix-free, so sorting them sorts the text's suffixes, except among equals.
"""

from libc.stdint cimport int64_t, uint16_t, uint32_t, uint64_t

from ..._core.basics.bits cimport low_bits, popcount, prefetch, trailing_zeros
from ..._core.basics.memory cimport address
from ..._core.basics.packed cimport base_at
from ..._core.basics.string_keys cimport string_key
from ..._core.plain.char_index cimport SEPARATOR
from ..._core.structures.triggers cimport Triggers, trigger_bits
from ..radix cimport Item
from .long_phrases cimport long_phrase_at
from .parse cimport (COPY, FIRST, FLAG_BITS, LAST, LONG, SINGLE, Role, entry_end, entry_role,
                     entry_start)


cdef enum:
    TILE = 2048  # text positions examined together
    MARKS_AT_ONCE = 8


cdef class SuffixCollector:
    """The first half of a bucket job (see passes.py); bwt.BwtSorter adds the second."""

    def __init__(self, Parse parse, LongPhrases long_phrases, int prefix_bases):
        self.parse = parse
        self.long_phrases = long_phrases
        self.prefix_bases = prefix_bases

    def tally(self, int64_t first, int64_t stop, item_counts, row_counts):
        cdef Parse parse = self.parse
        cdef int64_t* items = <int64_t*>address(item_counts)
        cdef int64_t* rows = <int64_t*>address(row_counts)
        cdef int64_t entry, position, end, bucket, copies
        cdef int shift = 64 - 2 * self.prefix_bases
        cdef Role role
        with nogil:
            for entry in range(first, stop):
                role = entry_role(parse, entry)
                if role == COPY:
                    continue
                copies = 0 if role == SINGLE else parse.occurrences[
                    long_phrase_at(self.long_phrases, parse.links[entry]).first_row
                    if role == LONG else parse.links[entry]] - 1
                end = entry_end(parse, entry)
                for position in range(entry_start(parse, entry), entry_start(parse, entry + 1)):
                    bucket = string_key(parse.words, position, end - position) >> shift
                    items[bucket] += 1
                    if copies:
                        rows[bucket] += copies
        row_counts += item_counts

    def collect(self, int64_t first, int64_t stop, int64_t first_bucket, cursors, item_array):
        cdef Parse parse = self.parse
        cdef int64_t* places = <int64_t*>address(cursors)
        cdef Item* items = <Item*>address(item_array)
        # The windows whose buckets are wanted are a trigger set, so its scan finds them.
        cdef Triggers wanted = Triggers(
            self.prefix_bases, 1, -first_bucket, len(cursors), NULL, parse.triggers.simd)
        cdef int64_t entry = first, last, start, end
        with nogil:
            while entry < stop:
                if entry_role(parse, entry) == COPY:
                    entry += 1
                    continue
                last = end_of_stretch(parse, entry, stop)
                start = entry_start(parse, entry)
                while start < entry_start(parse, last):
                    end = min(start + TILE, entry_start(parse, last))
                    entry = collect_tile(parse, &wanted, entry, start, end, places, items)
                    start = end
                entry = last


cdef inline int64_t end_of_stretch(Parse parse, int64_t entry, int64_t stop) noexcept nogil:
    """The end of the entries from here on that are worth one scan: few of them are copies."""
    cdef int64_t last = entry + 1
    stop = min(stop, entry + 1024)
    while entry < stop and entry < last + 8:
        last = last if entry_role(parse, entry) == COPY else entry + 1
        entry += 1
    return last


cdef int64_t collect_tile(
    Parse parse, const Triggers* wanted, int64_t entry, int64_t start, int64_t end,
    int64_t* places, Item* items
) noexcept nogil:
    """Collect from text [start, end). `entry`, and the entry returned, start at or before them."""
    cdef uint64_t marks[TILE >> 6]
    cdef uint16_t offsets[TILE + MARKS_AT_ONCE]
    cdef Item found[TILE]
    cdef Item* targets[TILE]
    cdef Item item
    cdef int64_t word, index, position, listed, count = 0, kept = 0
    cdef uint32_t bucket
    cdef uint64_t bits, beyond
    for word in range((end - start + 63) >> 6):
        position = start + 64 * word
        marks[word] = (trigger_bits(wanted, parse.words, position)
                       | <uint64_t>trigger_bits(wanted, parse.words, position + 32) << 32)
    mark_short_suffixes(parse, wanted.width, entry, start, end, marks)
    if (end - start) & 63:
        marks[(end - start) >> 6] &= low_bits((end - start) & 63)
    for word in range((end - start + 63) >> 6):
        bits, listed = marks[word], count
        count += popcount(bits, wanted.simd)
        while True:  # a fixed number at a time, since a branch for each would be mispredicted
            for index in range(MARKS_AT_ONCE):
                offsets[listed + index] = 64 * word + trailing_zeros(bits | <uint64_t>1 << 63)
                bits &= bits - 1
            listed += MARKS_AT_ONCE
            if not bits:
                break

    for index in range(count):
        position = start + offsets[index]
        beyond = (position + 1) << FLAG_BITS
        while True:
            entry += ((parse.entries[entry + 1] < beyond) + (parse.entries[entry + 2] < beyond)
                      + (parse.entries[entry + 3] < beyond))
            if parse.entries[entry + 1] >= beyond:
                break
        item = found[kept] = suffix_item(parse, entry, position)
        bucket = (item.key >> (64 - 2 * wanted.width)) + wanted.addend
        if item.role != COPY and bucket < wanted.limit:
            targets[kept] = items + places[bucket]
            prefetch(targets[kept])
            places[bucket] += 1
            kept += 1
    for index in range(kept):
        targets[index][0] = found[index]
    while entry_start(parse, entry + 1) < end:
        entry += 1
    return entry


cdef inline void mark_short_suffixes(
    Parse parse, int prefix_bases, int64_t entry, int64_t start, int64_t end, uint64_t* marks
) noexcept nogil:
    """A suffix shorter than the prefix is padded, so the text does not tell its bucket."""
    cdef int64_t position
    cdef bint all_phrases = parse.triggers.width + 1 < prefix_bases
    while entry_start(parse, entry) < end:
        if all_phrases or parse.entries[entry] & LAST:
            for position in range(max(entry_end(parse, entry) - prefix_bases + 1, start),
                                  min(entry_start(parse, entry + 1), end)):
                marks[(position - start) >> 6] |= <uint64_t>1 << ((position - start) & 63)
        entry += 1


cdef inline Item suffix_item(Parse parse, int64_t entry, int64_t position) noexcept nogil:
    cdef Role role = entry_role(parse, entry)
    cdef int64_t offset = position - entry_start(parse, entry)
    cdef int64_t length = entry_end(parse, entry) - position
    cdef int preceding = base_at(parse.words, position - 1)
    if offset == 0 and (role != SINGLE or parse.entries[entry] & FIRST):
        preceding = SEPARATOR if role == SINGLE else VARIES
    return Item(string_key(parse.words, position, length),
                parse.links[entry] + (offset if role == LONG else 0), length, preceding, role)
