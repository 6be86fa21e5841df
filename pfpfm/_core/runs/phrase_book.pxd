"""The dictionary, which stands in for the text: the distinct phrases in sorted order.

The runs of all phrases lie end to end in that order, so their rows ascend throughout. In the
phrase map, a slot's `next_row` is the word at which the phrase is spelt, and `row` is 0.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..basics.bits cimport low_bits, prefetch, rarely, unequal_words
from ..basics.ordered cimport Ordered, count_below
from ..basics.packed cimport common_prefix, kmer_at, word_at
from ..basics.string_keys cimport string_key
from ..structures.phrase_index cimport Run
from ..structures.triggers cimport Triggers, is_trigger


cdef enum:
    SKIP_SHIFT = 3  # a cache line of runs
    SKIP_RUNS = 1 << SKIP_SHIFT
    NO_GUESS = 0  # the least phrase is spelt there, and does without being guessed


cdef struct Spelling:
    # The packed bases follow, filled up to a whole word with zeros.
    uint32_t length
    uint32_t run_count
    uint32_t first_run
    uint32_t likely  # the word of the phrase that mostly precedes this one, or NO_GUESS


cdef struct PhraseBook:
    uint64_t* words  # the spellings
    uint32_t* spellings  # by phrase: its word
    uint32_t* first_runs  # by phrase, and one more
    Ordered first_rows  # likewise
    uint64_t* keys  # by phrase: the key of what follows its first w bases
    uint64_t* later_keys  # and of what follows that
    uint32_t* by_trigger  # by trigger slot: the first phrase that starts with it, and how many do
    const uint32_t* skips  # the next row of every SKIP_RUNS-th run


cdef inline const uint64_t* bases_of(const Spelling* spelling) noexcept nogil:
    return <const uint64_t*>(spelling + 1)


cdef inline int64_t spelling_words(int64_t length) noexcept nogil:
    return 2 + ((length + 31) >> 5)


cdef inline Spelling* spelling_of(const PhraseBook* book, int64_t phrase) noexcept nogil:
    return <Spelling*>(book.words + book.spellings[phrase])


cdef inline void prefetch_spelling(const Spelling* spelling) noexcept nogil:
    prefetch(spelling)
    prefetch(bases_of(spelling) + 2)


cdef inline bint spells(
    const Spelling* spelling, const uint64_t* words, int64_t start, int64_t length
) noexcept nogil:
    """Phrases vary so in length that a loop over their words would be mispredicted."""
    cdef const uint64_t* bases = bases_of(spelling)
    cdef int64_t last = length - 1 >> 5
    if rarely(spelling.length != length or last > 4):
        return spelling.length == length and common_prefix(bases, 0, words, start, length) == length
    return not (
        unequal_words(bases, 0, words + (start >> 5), 2 * (start & 31)) & low_bits(last)
        | (bases[last] ^ word_at(words, start + 32 * last)) >> (2 * (-length & 31)))


cdef inline bint starts_with_trigger(
    const Triggers* triggers, const Spelling* spelling
) noexcept nogil:
    return <int64_t>spelling.length >= triggers.width and is_trigger(
        triggers, kmer_at(bases_of(spelling), 0, triggers.width))


cdef inline int64_t advance_of(const Triggers* triggers, const Spelling* spelling) noexcept nogil:
    """The distance to the next phrase. It is the whole length for the last phrase of a piece."""
    cdef int64_t last = <int64_t>spelling.length - triggers.width
    if last > 0 and is_trigger(triggers, kmer_at(bases_of(spelling), last, triggers.width)):
        return last
    return spelling.length


cdef inline uint64_t key_at(const PhraseBook* book, int64_t phrase, int64_t depth) noexcept nogil:
    """The key of a phrase from one of its bases, or its end, on."""
    cdef const Spelling* spelling = spelling_of(book, phrase)
    return string_key(bases_of(spelling), depth, spelling.length - depth)


cdef inline int64_t phrase_of_row(const PhraseBook* book, int64_t row) noexcept nogil:
    return count_below(&book.first_rows, row + 1) - 1


cdef inline int64_t run_of_row(
    const PhraseBook* book, const Run* runs, int64_t phrase, int64_t row
) noexcept nogil:
    cdef int64_t half, run = book.first_runs[phrase], count = book.first_runs[phrase + 1] - run
    while count > 1:
        half = count >> 1
        run += half & -<int64_t>(runs[run + half].row <= row)
        count -= half
    return run


cdef inline int64_t following_row(
    const PhraseBook* book, const Run* runs, int64_t phrase, int64_t row
) noexcept nogil:
    """The row of the next phrase in the text."""
    cdef const Run* run = runs + run_of_row(book, runs, phrase, row)
    return run.next_row + (row - run.row)
