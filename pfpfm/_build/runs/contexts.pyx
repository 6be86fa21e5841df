"""Fill the k-mer filter without the text.

Follow the first row of any string of phrases through the text: before that string ends, the row
is the first of a run. So every k-mer has an occurrence that overlaps the phrase of such a row.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..._core.basics.memory cimport Vector, address, release
from ..._core.runs.phrase_book cimport bases_of, spelling_of
from ..._core.view cimport IndexView
from ..filter_filling cimport insert_stretch
from ..packing cimport append_packed


def insert_contexts(
    IndexView view, parse_array, advance_array, entry_array, int64_t piece_count
):
    """Insert the k-mers that overlap some entries of the parse, which are sorted."""
    cdef const uint32_t* parse = <uint32_t*>address(parse_array)
    cdef const uint32_t* advances = <uint32_t*>address(advance_array)
    cdef const uint32_t* entries = <uint32_t*>address(entry_array)
    cdef int64_t count = len(entry_array), index = 0, reach = view.kmers.k - 1
    cdef int64_t entry, margin, start, end, size
    cdef Vector context = Vector(NULL, 0, 0)
    try:
        with nogil:
            while index < count:
                entry, margin = entries[index], 0
                while margin < reach and entry and parse[entry - 1] >= piece_count:
                    entry -= 1
                    margin += advances[parse[entry]]
                start, end, size = max(margin - reach, 0), margin + 1, 0
                while size < end and parse[entry] >= piece_count:
                    append_packed(&context, size,
                                  bases_of(spelling_of(&view.book, parse[entry] - piece_count)), 0,
                                  advances[parse[entry]])
                    size += advances[parse[entry]]
                    if index < count and entry == entries[index]:
                        end = size + view.triggers.width + reach
                        index += 1
                    entry += 1
                insert_stretch(&view.kmers, <uint64_t*>context.items, start, min(end, size))
    finally:
        release(&context)
