"""From the parse's suffix array to its rows: next rows, positions and preceding bases."""

from libc.stdint cimport int64_t, uint32_t

from ..._core.basics.bits cimport prefetch, set_field
from ..._core.basics.memory cimport Vector, address, append_integer, take_integers, release
from ..._core.basics.packed cimport base_at
from ..._core.plain.char_index cimport SEPARATOR
from .parse cimport (COPY, FIRST, LONG, ROLE_SHIFT, SINGLE, TERMINATOR, Parse, entry_end,
                     entry_role, entry_start)


cdef enum:
    AHEAD = 16


def survey_dictionary(Parse parse, int64_t longest_short):
    """Give the long phrases their role. Return the dictionary's statistics and those entries."""
    cdef Vector long_entries = Vector(NULL, 0, 0)
    cdef int64_t entry, length, phrases = 0, suffixes = 0, longest = 0, long_bases = 0
    try:
        with nogil:
            for entry in range(parse.size):
                if entry_role(parse, entry) != COPY:
                    length = entry_end(parse, entry) - entry_start(parse, entry)
                    phrases += 1
                    suffixes += entry_start(parse, entry + 1) - entry_start(parse, entry)
                    longest = max(longest, length)
                    if length > longest_short:
                        parse.entries[entry] |= LONG << ROLE_SHIFT
                        long_bases += length + 1
                        append_integer(&long_entries, entry)
        return (phrases, suffixes, longest, long_bases), take_integers(&long_entries)
    finally:
        release(&long_entries)


def describe_rows(Parse parse, suffix_array, inverse, int64_t first, int64_t stop):
    """Fill in the positions and preceding bases of some rows, and the rows of their entries.

    Calls that run side by side must start at multiples of 64, since positions share words.
    """
    cdef const uint32_t* suffixes = <uint32_t*>address(suffix_array)
    cdef uint32_t* rows = <uint32_t*>address(inverse)
    cdef int64_t row, entry, start
    with nogil:
        for row in range(first, stop):
            entry = suffixes[min(row + 2 * AHEAD, stop - 1)]
            prefetch(parse.entries + entry)
            prefetch(rows + entry)
            prefetch(parse.words + (entry_start(parse, suffixes[min(row + AHEAD, stop - 1)]) >> 5))
            entry = suffixes[row]
            start = entry_start(parse, entry)
            rows[entry] = row
            set_field(&parse.positions, row, start)
            parse.preceding[row] = (
                SEPARATOR if parse.entries[entry] & FIRST else base_at(parse.words, start - 1))


def link_rows(Parse parse, inverse, int64_t first, int64_t stop, int64_t longest_unsampled):
    """Turn part of the suffix array, attached as the next rows, into them; link single entries.

    Return the stretches that need samples, as (next row, start, end) in a flat array.
    """
    cdef const uint32_t* rows = <uint32_t*>address(inverse)
    cdef Vector stretches = Vector(NULL, 0, 0)
    cdef int64_t row, entry, start, end
    try:
        with nogil:
            for row in range(first, stop):
                prefetch(rows + parse.next_rows[min(row + AHEAD, stop - 1)])
                parse.next_rows[row] = rows[min(parse.next_rows[row] + 1, parse.size - 1)]
            for entry in range(first, stop):
                if parse.entries[entry] & TERMINATOR:
                    continue
                if entry_role(parse, entry) == SINGLE:
                    parse.links[entry] = rows[entry + 1]
                start, end = entry_start(parse, entry), entry_start(parse, entry + 1)
                if parse.entries[entry] & FIRST or end - start > longest_unsampled:
                    append_integer(&stretches, rows[entry + 1])
                    append_integer(&stretches, start)
                    append_integer(&stretches, end)
        return take_integers(&stretches)
    finally:
        release(&stretches)
