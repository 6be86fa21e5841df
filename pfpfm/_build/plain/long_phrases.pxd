from libc.stdint cimport int64_t, uint32_t


cdef struct LongPhrase:
    int64_t link  # where it starts among the long phrases
    int64_t text_start
    int64_t length
    int64_t first_row


cdef class LongPhrases:
    cdef object table_array
    cdef object rank_array
    cdef LongPhrase* table
    cdef int64_t count
    cdef uint32_t* ranks  # by link; equal suffixes have equal ranks


cdef inline const LongPhrase* long_phrase_at(LongPhrases phrases, int64_t link) noexcept nogil:
    cdef const LongPhrase* phrase = phrases.table
    cdef int64_t half, count = phrases.count
    while count > 1:
        half = count >> 1
        phrase += half if phrase[half].link <= link else 0
        count -= half
    return phrase
