"""Rank the suffixes of the long phrases, which are often periodic and so slow to compare."""

from ..._core.basics.memory cimport address, integers
from ..._core.basics.packed cimport base_at, common_prefix
from .parse cimport Parse, entry_end, entry_start

from ..suffix_array import sort_suffixes


cdef class LongPhrases:
    """Also points the entries' links at the phrases' places in this table."""

    def __init__(self, Parse parse, long_entries, int64_t long_bases, allocate):
        cdef const int64_t* entries = <int64_t*>address(long_entries)
        cdef int64_t number, offset, start, link = 0
        self.count = len(long_entries)
        self.table_array = integers((self.count, 4))
        self.table = <LongPhrase*>address(self.table_array)
        joined = allocate(long_bases, "u4")
        cdef uint32_t* symbols = <uint32_t*>address(joined)
        with nogil:
            for number in range(self.count):
                start = entry_start(parse, entries[number])
                self.table[number] = LongPhrase(
                    link, start, entry_end(parse, entries[number]) - start,
                    parse.links[entries[number]])
                parse.links[entries[number]] = link
                for offset in range(self.table[number].length):
                    symbols[link + offset] = 1 + base_at(parse.words, start + offset)
                link += self.table[number].length + 1  # a 0 ends it
        suffix_array = sort_suffixes(joined, 5, allocate)
        cdef const uint32_t* suffixes = <uint32_t*>address(suffix_array)
        self.rank_array, self.ranks = joined, symbols
        with nogil:
            for link in range(long_bases):
                self.ranks[suffixes[link]] = link
            mark_equal_suffixes(self, parse, <uint32_t*>suffixes)
            number = 0
            for link in range(long_bases):
                number += not suffixes[link] >> 31
                self.ranks[suffixes[link] & 0x7FFFFFFF] = number


cdef void mark_equal_suffixes(LongPhrases phrases, Parse parse, uint32_t* suffixes) noexcept nogil:
    """Set the top bit of each suffix that, up to its phrase's end, equals the one ranked before.

    If one suffix of a phrase does, so do all the shorter ones. So `agreed`, as in Kasai's method,
    never compares a base twice.
    """
    cdef const LongPhrase* phrase
    cdef const LongPhrase* other
    cdef int64_t number, offset, rank, other_offset, length, agreed
    for number in range(phrases.count):
        phrase = &phrases.table[number]
        agreed = 0
        for offset in range(phrase.length):
            rank = phrases.ranks[phrase.link + offset]
            other_offset = suffixes[rank - 1] & 0x7FFFFFFF
            other = long_phrase_at(phrases, other_offset)
            other_offset -= other.link
            length = phrase.length - offset
            if other.length - other_offset == length:
                agreed += common_prefix(
                    parse.words, phrase.text_start + offset + agreed,
                    parse.words, other.text_start + other_offset + agreed, length - agreed)
                suffixes[rank] |= <uint32_t>(agreed == length) << 31
            agreed = max(agreed - 1, 0)
