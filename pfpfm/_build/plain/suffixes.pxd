from .long_phrases cimport LongPhrases
from .parse cimport Parse


cdef enum:
    # As a preceding symbol: the suffix is a whole phrase, so each of its rows has its own.
    VARIES = 5


cdef class SuffixCollector:
    cdef Parse parse
    cdef LongPhrases long_phrases
    cdef readonly int prefix_bases
