"""What searches need beside the spellings: the phrase map, keys, and the tables by trigger."""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..._core.basics.memory cimport address
from ..._core.basics.packed cimport base_at, kmer_at
from ..._core.basics.string_keys cimport KEY_BASES
from ..._core.runs.phrase_book cimport (SKIP_RUNS, PhraseBook, Spelling, advance_of, bases_of,
                                        key_at, spelling_of, starts_with_trigger)
from ..._core.structures.phrase_index cimport Run, hash_phrase
from ..._core.structures.triggers cimport trigger_slot
from ..._core.view cimport IndexView
from ..first_steps cimport rows_of_kmer
from ..phrase_map cimport insert_phrase

RUNS_PER_SKIP = SKIP_RUNS


def final_bases(IndexView view, base_array):
    """Fill in the base of each phrase that precedes the next phrase."""
    cdef unsigned char* bases = <unsigned char*>address(base_array)
    cdef const Spelling* spelling
    cdef int64_t phrase, count = len(base_array)
    with nogil:
        for phrase in range(count):
            spelling = spelling_of(&view.book, phrase)
            bases[phrase] = base_at(bases_of(spelling), advance_of(&view.triggers, spelling) - 1)


def guess_predecessors(IndexView view, int64_t phrase_count, run_bounds, run_symbols):
    """Give each phrase the one that precedes most of its rows, by a running majority vote."""
    cdef const int64_t* rows = view.book.first_rows.values
    cdef const int64_t* bounds = <int64_t*>address(run_bounds)
    cdef const uint32_t* symbols = <uint32_t*>address(run_symbols)
    cdef int64_t phrase, row, votes, leader, lead, run = 0
    with nogil:
        for phrase in range(phrase_count):
            row, leader, lead = rows[phrase], 0, 0
            while row < rows[phrase + 1]:
                while bounds[run + 1] <= row:
                    run += 1
                votes = min(bounds[run + 1], rows[phrase + 1]) - row
                row += votes
                lead += votes if symbols[run] == leader else -votes
                if lead < 0:
                    leader, lead = symbols[run], -lead
            leader -= rows[0]
            if leader >= 0 and starts_with_trigger(&view.triggers, spelling_of(&view.book, leader)):
                spelling_of(&view.book, phrase).likely = view.book.spellings[leader]


def index_phrases(IndexView view, int64_t phrase_count):
    cdef PhraseBook* book = &view.book
    cdef Spelling* spelling
    cdef uint64_t trigger, hashed
    cdef int64_t phrase, slot, width = view.triggers.width
    with nogil:
        for phrase in range(phrase_count):
            spelling = spelling_of(book, phrase)
            spelling.first_run = book.first_runs[phrase]
            spelling.run_count = book.first_runs[phrase + 1] - spelling.first_run
            if not starts_with_trigger(&view.triggers, spelling):
                continue
            book.keys[phrase] = key_at(book, phrase, width)
            if spelling.length >= width + KEY_BASES:
                book.later_keys[phrase] = key_at(book, phrase, width + KEY_BASES)
            trigger = kmer_at(bases_of(spelling), 0, width)
            slot = trigger_slot(&view.triggers, trigger)
            if not book.by_trigger[2 * slot + 1]:
                book.by_trigger[2 * slot] = phrase
                view.phrases.row_offsets[slot] = (
                    rows_of_kmer(view, trigger, width).start - book.first_rows.values[phrase])
            book.by_trigger[2 * slot + 1] += 1
            # The last phrase of a piece is never whole in a pattern.
            if advance_of(&view.triggers, spelling) < spelling.length:
                hashed = hash_phrase(&view.phrases, bases_of(spelling), 0, spelling.length)
                insert_phrase(&view.phrases, hashed, False, Run(book.spellings[phrase], 0))
