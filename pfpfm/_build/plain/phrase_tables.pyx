"""Build the phrase index from the parse's rows: runs, phrase map and row offsets."""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..._core.basics.bits cimport field_at, prefetch, prefetch_field
from ..._core.basics.packed cimport kmer_at
from ..._core.searches.matcher cimport FEW_PLACES
from ..._core.structures.phrase_index cimport PhraseIndex, Run, hash_phrase, prefetch_phrase
from ..._core.structures.triggers cimport is_trigger, trigger_slot
from ..._core.view cimport IndexView
from ..first_steps cimport rows_of_kmer
from ..phrase_map cimport insert_phrase
from .parse cimport Parse, end_before


cdef enum:
    AT_ONCE = 64
    SLOT_BYTES = 12
    BASES_PER_BYTE = 16  # of text that a phrase must cover, to be listed in a partial map


cdef inline bint ends_a_piece(Parse parse, int64_t first_row) noexcept nogil:
    """Such a phrase is never whole in a pattern, so the map leaves it out."""
    return parse.next_rows[first_row] < parse.piece_count


cdef inline int64_t write_runs(Parse parse, int64_t first_row, Run* runs) noexcept nogil:
    """Count a phrase's runs and, unless `runs` is NULL, write them and the one that ends them."""
    cdef int64_t row, count = 0, end = first_row + parse.occurrences[first_row]
    for row in range(first_row, end):
        if runs:
            runs[count] = Run(parse.next_rows[row], row)
        count += row == first_row or parse.next_rows[row] != parse.next_rows[row - 1] + 1
    if runs:
        runs[count] = Run(0, end)
    return count


cdef inline bint is_listed(const PhraseIndex* index, Parse parse, int64_t row) noexcept nogil:
    """A partial map keeps what spares many character steps: phrases of near-copies, mostly."""
    if ends_a_piece(parse, row):
        return False
    if not index.is_partial:
        return True
    cdef int64_t copies = parse.occurrences[row]
    if copies <= FEW_PLACES:  # a search compares so few with the text
        return False
    cdef int64_t advance = (
        field_at(&parse.positions, parse.next_rows[row]) - field_at(&parse.positions, row))
    return copies * advance >= BASES_PER_BYTE * (
        SLOT_BYTES + <int64_t>sizeof(Run) * (write_runs(parse, row, NULL) + 1))


def measure_phrase_index(IndexView view, Parse parse):
    """The number of phrases in the map, and of stored runs."""
    cdef int64_t row = parse.piece_count, phrases = 0, runs = 0
    with nogil:
        while row < parse.size:
            if is_listed(&view.phrases, parse, row):
                phrases += 1
                if parse.occurrences[row] > 1:
                    runs += write_runs(parse, row, NULL) + 1
            row += parse.occurrences[row]
    return phrases, runs


def fill_phrase_index(IndexView view, Parse parse):
    """Take the phrases in row order, a few at a time; each loop prefetches for the next."""
    cdef int64_t rows[AT_ONCE]
    cdef int64_t starts[AT_ONCE]
    cdef int64_t ends[AT_ONCE]
    cdef uint64_t hashes[AT_ONCE]
    cdef int64_t row = parse.piece_count, runs_written = 0, last_slot = -1
    cdef int index, count
    with nogil:
        while row < parse.size:
            count = 0
            while count < AT_ONCE and row < parse.size:
                rows[count] = row
                prefetch_field(&parse.positions, parse.next_rows[row])
                row += parse.occurrences[row]
                count += 1
            for index in range(count):
                starts[index] = field_at(&parse.positions, rows[index])
                ends[index] = end_before(parse, parse.next_rows[rows[index]])
                prefetch(parse.words + (starts[index] >> 5))
                prefetch(parse.words + (ends[index] >> 5) + 1)
            for index in range(count):
                if ends[index] - starts[index] >= view.triggers.width:
                    note_trigger(view, rows[index], starts[index], &last_slot)
                hashes[index] = hash_phrase(&view.phrases, parse.words, starts[index], ends[index])
                prefetch_phrase(&view.phrases, hashes[index])
            for index in range(count):
                if is_listed(&view.phrases, parse, rows[index]):
                    add_phrase(&view.phrases, parse, rows[index], hashes[index], &runs_written)


cdef inline void note_trigger(
    IndexView view, int64_t row, int64_t start, int64_t* last_slot
) noexcept nogil:
    """A trigger's rows are adjacent in both indexes, so its first phrase gives their offset."""
    cdef uint64_t window = kmer_at(view.text.words, start, view.triggers.width)
    cdef int64_t slot = trigger_slot(&view.triggers, window)
    if slot != last_slot[0] and is_trigger(&view.triggers, window):
        view.phrases.row_offsets[slot] = rows_of_kmer(view, window, view.triggers.width).start - row
        last_slot[0] = slot


cdef inline void add_phrase(
    PhraseIndex* index, Parse parse, int64_t row, uint64_t hashed, int64_t* runs_written
) noexcept nogil:
    cdef uint32_t run_count
    if parse.occurrences[row] == 1:
        insert_phrase(index, hashed, False, Run(parse.next_rows[row], row))
    else:
        run_count = write_runs(parse, row, index.runs + runs_written[0])
        insert_phrase(index, hashed, True, Run(run_count, runs_written[0]))
        runs_written[0] += run_count + 1
