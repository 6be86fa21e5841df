from .char_index cimport CharIndex
from .frequent_kmers cimport FrequentKmers
from .kmer_filter cimport KmerFilter
from .phrase_index cimport PhraseIndex
from .runs.phrase_book cimport PhraseBook
from .runs.run_bwt cimport RunBwt
from .runs.run_samples cimport RunSamples
from .text cimport Text
from .triggers cimport Triggers


cdef class IndexView:
    cdef object sections
    cdef Text text
    cdef Triggers triggers
    cdef CharIndex chars
    cdef PhraseIndex phrases
    cdef KmerFilter kmers
    cdef KmerFilter long_kmers  # only a bitmap of unique ones, if that
    cdef FrequentKmers frequent
    # The runs layout has these in place of the text, the BWT's blocks and the parse's positions.
    cdef bint has_runs
    cdef RunBwt run_bwt
    cdef PhraseBook book
    cdef RunSamples samples
