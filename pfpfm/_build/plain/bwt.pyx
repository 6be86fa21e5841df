"""Sort buckets of phrase suffixes and write the BWT.

Equal suffixes are ordered by the parse rows that follow them, so no comparison runs past the end
of a phrase. Suffixes that all have one preceding base are not ordered at all.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..._core.basics.bits cimport prefetch, prefetch_field
from ..._core.basics.memory cimport Vector, address, take_integers, release, reserve
from ..._core.basics.string_keys cimport KEY_BASES, ends_in_key, string_key
from ..._core.plain.char_index cimport Block
from ..radix cimport Item, end_of_tie, sort_items
from .bwt_writer cimport Writer, flush, write_run, write_symbol
from .long_phrases cimport LongPhrase, LongPhrases, long_phrase_at
from .parse cimport LONG, SHARED, SINGLE, Parse, end_before
from .suffixes cimport VARIES, SuffixCollector


cdef enum:
    AHEAD = 16
    WORTH_MERGING = 32  # a phrase with this many rows is merged with its equals, not sorted


cdef class BwtSorter(SuffixCollector):
    """A bucket job (see passes.py) whose results are the rows that hold separators."""

    cdef object blocks

    def __init__(self, Parse parse, LongPhrases long_phrases, int prefix_bases, blocks):
        super().__init__(parse, long_phrases, prefix_bases)
        self.blocks = blocks

    def write_terminator_rows(self):
        cdef Emitter emitter = Emitter(self, 0)
        with nogil:
            emitter.write_preceding(0, self.parse.piece_count)
        emitter.close()

    def finish(self, item_array, bucket_bounds, int64_t first_row):
        cdef Item* items = <Item*>address(item_array)
        cdef const int64_t* bounds = <int64_t*>address(bucket_bounds)
        cdef int64_t bucket, bucket_count = len(bucket_bounds) - 1
        cdef Emitter emitter = Emitter(self, first_row)
        with nogil:
            for bucket in range(bucket_count):
                emitter.sort_and_write(
                    items + bounds[bucket], bounds[bucket + 1] - bounds[bucket], 0)
        return emitter.close()


@cython.final
cdef class Emitter:
    """One thread's writer and work space."""

    cdef Parse parse
    cdef LongPhrases long_phrases
    cdef Writer writer
    cdef Vector scratch
    cdef Vector expanded

    def __init__(self, BwtSorter sorter, int64_t first_row):
        self.parse = sorter.parse
        self.long_phrases = sorter.long_phrases
        self.writer.blocks = <Block*>address(sorter.blocks)
        self.writer.row = first_row

    def __dealloc__(self):
        release(&self.scratch)
        release(&self.expanded)
        release(&self.writer.separator_rows)

    cdef object close(self):
        flush(&self.writer, self.writer.row)
        return take_integers(&self.writer.separator_rows)

    cdef int write_preceding(self, int64_t first_row, int64_t count) except -1 nogil:
        cdef int64_t row
        for row in range(first_row, first_row + count):
            write_symbol(&self.writer, self.parse.preceding[row])
        return 0

    cdef inline int64_t first_row(self, const Item* item) noexcept nogil:
        """Of the phrase of an item that is not SINGLE."""
        if item.role == SHARED:
            return item.link
        return long_phrase_at(self.long_phrases, item.link).first_row

    cdef inline int64_t row_count(self, const Item* item) noexcept nogil:
        return 1 if item.role == SINGLE else self.parse.occurrences[self.first_row(item)]

    cdef int sort_and_write(self, Item* items, int64_t count, int64_t depth) except -1 nogil:
        """Write suffixes that agree on `depth` bases, and whose keys hold the next ones."""
        cdef int64_t stop, start = 0
        cdef const Item* ahead
        sort_items(items, count, &self.scratch)
        while start < count:
            ahead = &items[min(start + AHEAD, count - 1)]
            prefetch(self.parse.occurrences + (ahead.link if ahead.role == SHARED else 0))
            stop = end_of_tie(items, start, count)
            if stop - start == 1 and items[start].role == SINGLE:
                write_symbol(&self.writer, items[start].preceding)
            elif not self.write_if_uniform(items + start, stop - start):
                if stop - start == 1 or ends_in_key(items[start].key):
                    self.write_equals(items + start, stop - start)
                else:
                    self.look_deeper(items + start, stop - start, depth + KEY_BASES)
            start = stop
        return 0

    cdef inline int write_if_uniform(self, const Item* items, int64_t count) except -1 nogil:
        cdef int64_t index, rows = 0
        for index in range(count):
            if items[index].preceding != items[0].preceding or items[index].preceding == VARIES:
                return False
        for index in range(count):
            rows += self.row_count(items + index)
        write_run(&self.writer, items[0].preceding, rows)
        return True

    cdef int look_deeper(self, Item* items, int64_t count, int64_t depth) except -1 nogil:
        """Each loop leaves in the keys what the next one needs, and prefetches for it."""
        cdef const LongPhrase* phrase
        cdef Item* item
        cdef int64_t index, length, long_count = 0
        for index in range(count):
            item = items + index
            long_count += item.role == LONG
            if item.role != LONG:
                item.key = item.link if item.role == SINGLE else self.parse.next_rows[item.link]
                prefetch_field(&self.parse.positions, item.key)
        if long_count == count:
            return self.write_by_rank(items, count)
        for index in range(count):
            item = items + index
            if item.role == LONG:
                phrase = long_phrase_at(self.long_phrases, item.link)
                item.key = phrase.text_start + item.link - phrase.link + depth
            else:
                item.key = end_before(self.parse, item.key) - item.length + depth
            prefetch(self.parse.words + (item.key >> 5))
        for index in range(count):
            item = items + index
            length = item.length
            if item.role == LONG:
                phrase = long_phrase_at(self.long_phrases, item.link)
                length = phrase.link + phrase.length - item.link
            item.key = string_key(self.parse.words, item.key, length - depth)
        return self.sort_and_write(items, count, depth)

    cdef int write_by_rank(self, Item* items, int64_t count) except -1 nogil:
        cdef int64_t stop, start
        for start in range(count):
            items[start].key = self.long_phrases.ranks[items[start].link]
        sort_items(items, count, &self.scratch)
        start = 0
        while start < count:
            stop = end_of_tie(items, start, count)
            if not self.write_if_uniform(items + start, stop - start):
                self.write_equals(items + start, stop - start)
            start = stop
        return 0

    cdef int write_equals(self, const Item* items, int64_t count) except -1 nogil:
        """Write the occurrences of one string in the order of their next rows."""
        cdef const Item* dominant = NULL
        cdef int64_t index, rows, total = 0, most = WORTH_MERGING - 1
        if count == 1:
            return self.write_preceding(self.first_row(items), self.row_count(items))
        for index in range(count):
            prefetch(self.parse.next_rows + items[index].link * (items[index].role == SHARED))
            rows = self.row_count(items + index)
            total += rows
            if rows > most and items[index].preceding != VARIES:
                dominant, most = items + index, rows
        reserve(&self.expanded, total - (most if dominant else 0), sizeof(Item))
        cdef Item* expanded = <Item*>self.expanded.items
        total = 0
        for index in range(count):
            if items + index != dominant:
                total += self.expand(items + index, expanded + total)
        sort_items(expanded, total, &self.scratch)
        if dominant:
            return self.merge(expanded, total, dominant)
        for index in range(total):
            write_symbol(&self.writer, expanded[index].preceding)
        return 0

    cdef inline int64_t expand(self, const Item* item, Item* expanded) noexcept nogil:
        """Write an item for each occurrence, keyed by its next row, and count them."""
        if item.role == SINGLE:
            expanded[0] = Item(item.link, 0, 0, item.preceding, 0)
            return 1
        cdef int64_t index, first = self.first_row(item)
        for index in range(<int64_t>self.parse.occurrences[first]):
            expanded[index] = Item(
                self.parse.next_rows[first + index], 0, 0,
                self.parse.preceding[first + index] if item.preceding == VARIES else item.preceding,
                0)
        return self.parse.occurrences[first]

    cdef int merge(self, const Item* others, int64_t count, const Item* dominant) except -1 nogil:
        cdef const uint32_t* next_rows = self.parse.next_rows + self.first_row(dominant)
        cdef int64_t index, below, left = self.row_count(dominant)
        for index in range(count):
            # Among rows with the dominant's own base the order makes no difference.
            if others[index].preceding != dominant.preceding:
                below = gallop(next_rows, left, others[index].key)
                write_run(&self.writer, dominant.preceding, below)
                next_rows += below
                left -= below
            write_symbol(&self.writer, others[index].preceding)
        return write_run(&self.writer, dominant.preceding, left)


cdef inline int64_t gallop(const uint32_t* values, int64_t count, uint64_t bound) noexcept nogil:
    """How many of the ascending values are below the bound; quick when few are."""
    cdef int64_t below = 0, step = 1
    while below + step <= count and values[below + step - 1] < bound:
        below += step
        step *= 2
    while step > 1:
        step //= 2
        if below + step <= count and values[below + step - 1] < bound:
            below += step
    return below
