"""Sort the phrases of the parse, which both finds the dictionary and numbers it.

A phrase's number is its first row in the phrase index: the count of entries with lesser phrases.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..._core.basics.bits cimport prefetch
from ..._core.basics.memory cimport Vector, address, append, release
from ..._core.basics.string_keys cimport KEY_BASES, ends_in_key, string_key
from ..radix cimport Item, end_of_tie, sort_items
from .parse cimport ROLE_SHIFT, SHARED, SINGLE, TERMINATOR, Parse, entry_end, entry_start


cdef enum:
    AHEAD = 16


cdef struct Tie:
    # Items whose phrases agree on `depth` bases.
    int64_t start
    int64_t end
    int64_t depth


@cython.final
cdef class PhraseSorter:
    """A bucket job (see passes.py) that leaves each entry with its phrase's number and a role."""

    cdef Parse parse
    cdef readonly int prefix_bases

    def __init__(self, Parse parse, int prefix_bases):
        self.parse = parse
        self.prefix_bases = prefix_bases

    cdef inline Item item(self, int64_t entry) noexcept nogil:
        cdef int64_t start = entry_start(self.parse, entry)
        cdef int64_t length = entry_end(self.parse, entry) - start
        return Item(string_key(self.parse.words, start, length), entry, 0, 0, 0)

    def tally(self, int64_t first, int64_t stop, item_counts, row_counts):
        cdef int64_t* items = <int64_t*>address(item_counts)
        cdef int64_t entry
        with nogil:
            for entry in range(first, stop):
                if not self.parse.entries[entry] & TERMINATOR:
                    items[self.item(entry).key >> (64 - 2 * self.prefix_bases)] += 1
        row_counts[:] = item_counts

    def collect(self, int64_t first, int64_t stop, int64_t first_bucket, cursors, item_array):
        cdef int64_t* places = <int64_t*>address(cursors)
        cdef Item* items = <Item*>address(item_array)
        cdef int64_t entry, bucket, bucket_count = len(cursors)
        cdef Item item
        with nogil:
            for entry in range(first, stop):
                if not self.parse.entries[entry] & TERMINATOR:
                    item = self.item(entry)
                    bucket = (item.key >> (64 - 2 * self.prefix_bases)) - first_bucket
                    if 0 <= bucket < bucket_count:
                        items[places[bucket]] = item
                        places[bucket] += 1

    def finish(self, item_array, bucket_bounds, int64_t first_row):
        cdef Item* items = <Item*>address(item_array)
        cdef const int64_t* bounds = <int64_t*>address(bucket_bounds)
        cdef int64_t bucket, bucket_count = len(bucket_bounds) - 1
        cdef Vector scratch = Vector(NULL, 0, 0), ties = Vector(NULL, 0, 0)
        cdef Tie tie
        try:
            with nogil:
                for bucket in range(bucket_count):
                    # A stack and not recursion, since phrases may agree on millions of bases.
                    (<Tie*>append(&ties, sizeof(Tie)))[0] = Tie(
                        bounds[bucket], bounds[bucket + 1], 0)
                    while ties.count:
                        ties.count -= 1
                        tie = (<Tie*>ties.items)[ties.count]
                        self.break_tie(items, tie, first_row - bounds[0], &ties, &scratch)
        finally:
            release(&scratch)
            release(&ties)

    cdef int break_tie(
        self, Item* items, Tie tie, int64_t row_offset, Vector* ties, Vector* scratch
    ) except -1 nogil:
        cdef int64_t index, start, stop
        if tie.depth:
            for index in range(tie.start, tie.end):
                prefetch(self.parse.entries + items[min(index + 2 * AHEAD, tie.end - 1)].link)
                start = entry_start(self.parse, items[min(index + AHEAD, tie.end - 1)].link)
                prefetch(self.parse.words + ((start + tie.depth) >> 5))
                start = entry_start(self.parse, items[index].link) + tie.depth
                items[index].key = string_key(
                    self.parse.words, start, entry_end(self.parse, items[index].link) - start)
        sort_items(items + tie.start, tie.end - tie.start, scratch)
        start = tie.start
        while start < tie.end:
            index = items[min(start + AHEAD, tie.end - 1)].link
            prefetch(self.parse.links + index)
            prefetch(self.parse.entries + index)
            stop = end_of_tie(items, start, tie.end)
            if stop - start == 1 or ends_in_key(items[start].key):
                self.number_phrase(items + start, stop - start, row_offset + start)
            else:
                (<Tie*>append(ties, sizeof(Tie)))[0] = Tie(start, stop, tie.depth + KEY_BASES)
            start = stop
        return 0

    cdef inline void number_phrase(
        self, const Item* items, int64_t count, int64_t first_row
    ) noexcept nogil:
        cdef int64_t index
        for index in range(count):
            self.parse.links[items[index].link] = first_row
        self.parse.occurrences[first_row] = count
        # The sort is stable, so this is the first occurrence. Threads that read the entry
        # meanwhile look at its other bits only.
        cdef uint64_t* entries = self.parse.entries
        entries[items[0].link] |= <int>(SINGLE if count == 1 else SHARED) << <int>ROLE_SHIFT
