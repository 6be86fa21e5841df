"""The runs of the BWT, from the sorted suffixes of the dictionary and the runs of the parse.

The rows of a suffix of a phrase are that phrase's occurrences. Where several phrases end alike
and have different bases before that, their runs are merged by their next rows.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ..._core.basics.bits cimport prefetch
from ..._core.basics.memory cimport (Vector, address, append, append_integer, release, reserve,
                                     take_integers)
from ..._core.basics.packed cimport base_at, common_suffix
from ..._core.plain.char_index cimport SEPARATOR
from ..._core.runs.phrase_book cimport (Spelling, advance_of, bases_of, spelling_of,
                                        starts_with_trigger)
from ..._core.runs.run_bwt cimport SYMBOL_BITS
from ..._core.structures.phrase_index cimport Run
from ..._core.view cimport IndexView
from ..radix cimport Item, sort_items

from ..suffix_array import sort_suffixes


cdef enum:
    AHEAD = 16
    # What precedes a suffix, beside a base or a separator.
    VARIES = SEPARATOR + 1
    NO_ROWS = SEPARATOR + 2  # the suffix lies in the overlap with the next phrase
    LONG_SUFFIX = 256


cdef struct Phrase:
    uint32_t end  # among the symbols that are sorted
    uint32_t rows


cdef struct Suffix:
    int64_t phrase
    int64_t length
    int preceding


cdef struct Comparison:
    int64_t pair
    int64_t shared


@cython.final
cdef class SortedSuffixes:
    """A run is a length above its symbol."""

    cdef IndexView view
    cdef list arrays
    cdef readonly int64_t size
    cdef const uint32_t* order
    cdef uint32_t* owners  # by symbol: its phrase above what precedes it
    cdef Phrase* phrases
    # What precedes the parse rows, as runs: their first rows, then the rows' count.
    cdef const int64_t* preceding_starts
    cdef const uint8_t* preceding
    cdef int64_t preceding_count

    def __init__(
        self, IndexView view, int64_t phrase_count, int64_t size, preceding_starts, preceding,
        allocate
    ):
        """`size` counts the dictionary's bases, and one more for each phrase."""
        self.view, self.size = view, size
        self.preceding_starts = <int64_t*>address(preceding_starts)
        self.preceding = <uint8_t*>address(preceding)
        self.preceding_count = len(preceding)
        symbols, phrases = allocate(size, "u4"), allocate(phrase_count, "u8")
        self.owners, self.phrases = <uint32_t*>address(symbols), <Phrase*>address(phrases)
        with nogil:
            self.write_symbols(phrase_count)
        order = sort_suffixes(symbols, 5, allocate)
        self.order = <uint32_t*>address(order)
        self.arrays = [preceding_starts, preceding, symbols, phrases, order]
        with nogil:
            self.write_owners(phrase_count)

    cdef void write_symbols(self, int64_t phrase_count) noexcept nogil:
        cdef const int64_t* rows = self.view.book.first_rows.values
        cdef const Spelling* spelling
        cdef int64_t phrase, offset, start = 0
        for phrase in range(phrase_count):
            spelling = spelling_of(&self.view.book, phrase)
            for offset in range(spelling.length):
                self.owners[start + offset] = base_at(bases_of(spelling), offset) + 1
            self.phrases[phrase] = Phrase(start + spelling.length, rows[phrase + 1] - rows[phrase])
            start += spelling.length + 1

    cdef void write_owners(self, int64_t phrase_count) noexcept nogil:
        cdef const Spelling* spelling
        cdef uint32_t* owners = self.owners
        cdef int64_t phrase, offset, advance
        for phrase in range(phrase_count):
            spelling = spelling_of(&self.view.book, phrase)
            advance = advance_of(&self.view.triggers, spelling)
            owners[0] = phrase << SYMBOL_BITS | (
                <int>VARIES if starts_with_trigger(&self.view.triggers, spelling) else SEPARATOR)
            for offset in range(1, advance):
                owners[offset] = phrase << SYMBOL_BITS | base_at(bases_of(spelling), offset - 1)
            for offset in range(advance, spelling.length + 1):
                owners[offset] = phrase << SYMBOL_BITS | NO_ROWS
            owners += spelling.length + 1

    def terminator_runs(self):
        """The runs of the rows that come before those of every suffix."""
        cdef RunWriter writer = RunWriter(self)
        writer.copy_preceding(0, self.view.book.first_rows.values[0])
        return take_integers(&writer.runs)

    def runs(self, int64_t first, int64_t stop):
        """The runs of the groups of equal suffixes that begin in a range of the sorted order."""
        cdef RunWriter writer = RunWriter(self)
        with nogil:
            writer.write_range(first, stop)
        return take_integers(&writer.runs)


@cython.final
cdef class RunWriter:
    """One thread's runs and work space."""

    cdef SortedSuffixes suffixes
    cdef IndexView view
    cdef Vector runs
    cdef Vector group
    cdef Vector items
    cdef Vector scratch
    cdef Comparison comparisons[256]  # recent ones of long phrases

    def __init__(self, SortedSuffixes suffixes):
        self.suffixes, self.view = suffixes, suffixes.view

    def __dealloc__(self):
        release(&self.runs)
        release(&self.group)
        release(&self.items)
        release(&self.scratch)

    cdef inline Suffix suffix_at(self, int64_t rank) noexcept nogil:
        cdef int64_t symbol = self.suffixes.order[rank]
        cdef uint32_t owner = self.suffixes.owners[symbol]
        cdef int64_t phrase = owner >> SYMBOL_BITS
        return Suffix(
            phrase, self.suffixes.phrases[phrase].end - symbol, owner & ((1 << SYMBOL_BITS) - 1))

    cdef int write_range(self, int64_t first, int64_t stop) except -1 nogil:
        cdef const uint32_t* order = self.suffixes.order
        cdef Suffix suffix, previous = Suffix(0, -1, NO_ROWS)
        cdef int64_t rank = first, last = self.suffixes.size - 1
        while rank and previous.preceding == NO_ROWS:
            rank -= 1
            previous = self.suffix_at(rank)
        if previous.preceding == NO_ROWS:
            previous.length = -1
        for rank in range(first, last + 1):
            if rank >= stop and not self.group.count:
                break
            prefetch(self.suffixes.owners + order[min(rank + 2 * AHEAD, last)])
            prefetch(self.suffixes.phrases
                     + (self.suffixes.owners[order[min(rank + AHEAD, last)]] >> SYMBOL_BITS))
            suffix = self.suffix_at(rank)
            if suffix.preceding == NO_ROWS:
                continue
            if not self.are_equal(&previous, &suffix):
                self.write_group()
                if rank >= stop:
                    break
            elif not self.group.count:
                previous = suffix  # the group began in the range before
                continue
            (<Suffix*>append(&self.group, sizeof(Suffix)))[0] = previous = suffix
        return self.write_group()

    cdef inline bint are_equal(self, const Suffix* left, const Suffix* right) noexcept nogil:
        if left.length != right.length:
            return False
        cdef const Spelling* first = spelling_of(&self.view.book, left.phrase)
        cdef const Spelling* second = spelling_of(&self.view.book, right.phrase)
        if left.length < LONG_SUFFIX:
            return left.length == common_suffix(
                bases_of(first), first.length, bases_of(second), second.length, left.length)
        # Two long phrases meet at every length that they share; to compare anew would be quadratic.
        cdef int64_t pair = left.phrase << 32 | right.phrase
        cdef Comparison* known = &self.comparisons[<uint64_t>pair * 0x9E3779B97F4A7C15ULL >> 56]
        if known.pair != pair:
            known[0] = Comparison(pair, common_suffix(
                bases_of(first), first.length, bases_of(second), second.length,
                min(first.length, second.length)))
        return known.shared >= left.length

    cdef inline int write_run(self, int symbol, int64_t length) except -1 nogil:
        cdef int64_t* runs = <int64_t*>self.runs.items
        if self.runs.count and runs[self.runs.count - 1] & ((1 << SYMBOL_BITS) - 1) == symbol:
            runs[self.runs.count - 1] += length << SYMBOL_BITS
            return 0
        return append_integer(&self.runs, length << SYMBOL_BITS | symbol)

    cdef inline int write_group(self) except -1 nogil:
        cdef const Suffix* group = <Suffix*>self.group.items
        cdef const int64_t* bounds
        cdef int64_t index, rows = 0, count = self.group.count
        self.group.count = 0
        if count == 0:
            return 0
        if group.preceding == VARIES:  # no other phrase holds a trigger there
            bounds = self.view.book.first_rows.values + group.phrase
            return self.copy_preceding(bounds[0], bounds[1])
        for index in range(count):
            if group[index].preceding != group.preceding:
                return self.merge(group, count)
            rows += self.suffixes.phrases[group[index].phrase].rows
        return self.write_run(group.preceding, rows)

    cdef int copy_preceding(self, int64_t row, int64_t end) except -1 nogil:
        cdef const int64_t* starts = self.suffixes.preceding_starts
        cdef int64_t half, stop, run = 0, count = self.suffixes.preceding_count
        while count > 1:
            half = count >> 1
            run += half & -<int64_t>(starts[run + half] <= row)
            count -= half
        while row < end:
            stop = min(starts[run + 1], end)
            self.write_run(self.suffixes.preceding[run], stop - row)
            row = stop
            run += 1
        return 0

    cdef int merge(self, const Suffix* group, int64_t count) except -1 nogil:
        cdef const uint32_t* first_runs = self.view.book.first_runs
        cdef const Run* runs = self.view.phrases.runs
        cdef Item* items
        cdef int64_t index, run, total = 0
        for index in range(count):
            total += first_runs[group[index].phrase + 1] - first_runs[group[index].phrase]
        reserve(&self.items, total, sizeof(Item))
        items, total = <Item*>self.items.items, 0
        for index in range(count):
            for run in range(first_runs[group[index].phrase], first_runs[group[index].phrase + 1]):
                items[total] = Item(runs[run].next_row, runs[run + 1].row - runs[run].row, 0,
                                    group[index].preceding, 0)
                total += 1
        sort_items(items, total, &self.scratch)
        for index in range(total):
            self.write_run(items[index].preceding, items[index].link)
        return 0
