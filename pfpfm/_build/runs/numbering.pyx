"""Sort the collected phrases into one dictionary, which numbers them."""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from ..._core.basics.bits cimport prefetch
from ..._core.basics.memory cimport address
from ..._core.basics.packed cimport PADDING
from ..._core.runs.phrase_book cimport Spelling, advance_of, bases_of, spelling_words
from ..._core.view cimport IndexView


cdef enum:
    AHEAD = 16


cdef struct Entry:
    uint64_t first_word
    Spelling* spelling


cdef int compare_entries(const void* left_entry, const void* right_entry) noexcept nogil:
    cdef const Entry* left = <Entry*>left_entry
    cdef const Entry* right = <Entry*>right_entry
    cdef uint64_t left_word = left.first_word, right_word = right.first_word
    cdef int64_t index = 1
    while left_word == right_word:
        if 32 * index >= min(left.spelling.length, right.spelling.length):
            return ((left.spelling.length > right.spelling.length)
                    - (left.spelling.length < right.spelling.length))
        left_word, right_word = bases_of(left.spelling)[index], bases_of(right.spelling)[index]
        index += 1
    return 1 if left_word > right_word else -1


def sort_dictionary(collections, int64_t count, allocate):
    """Merge `count` spellings out of several arrays; give the dictionary and each phrase's word.

    The spellings in those arrays are left with their phrase's number as their `run_count`.
    """
    entry_array = allocate(2 * count, "u8")
    cdef Entry* entries = <Entry*>address(entry_array)
    cdef uint64_t* words
    cdef int64_t index = 0, word, end, phrases = 0
    for collection in collections:
        words, word, end = <uint64_t*>address(collection), PADDING, len(collection) - PADDING
        while word < end:
            entries[index].spelling = <Spelling*>(words + word)
            entries[index].first_word = bases_of(entries[index].spelling)[0]
            word += spelling_words(entries[index].spelling.length)
            index += 1
    dictionary = allocate(sum([len(collection) for collection in collections]), "u8")
    start_array = allocate(count, "u4")
    cdef uint32_t* starts = <uint32_t*>address(start_array)
    words, word = <uint64_t*>address(dictionary) + PADDING, 0
    with nogil:
        qsort(entries, count, sizeof(Entry), compare_entries)
        for index in range(count):
            prefetch(entries[min(index + AHEAD, count - 1)].spelling)
            if index == 0 or compare_entries(entries + index - 1, entries + index):
                end = spelling_words(entries[index].spelling.length)
                memcpy(words + word, entries[index].spelling, end * sizeof(uint64_t))
                starts[phrases] = word
                word += end
                phrases += 1
            entries[index].spelling.run_count = phrases - 1
    return dictionary[:word + 2 * PADDING], start_array[:phrases]


def measure_phrases(IndexView view, length_array, advance_array):
    """Fill in each phrase's length, and its distance to the next."""
    cdef uint32_t* lengths = <uint32_t*>address(length_array)
    cdef uint32_t* advances = <uint32_t*>address(advance_array)
    cdef const Spelling* spelling
    cdef int64_t phrase, count = len(length_array)
    with nogil:
        for phrase in range(count):
            spelling = <Spelling*>(view.book.words + view.book.spellings[phrase])
            lengths[phrase] = spelling.length
            advances[phrase] = advance_of(&view.triggers, spelling)
