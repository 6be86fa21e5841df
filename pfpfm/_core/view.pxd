from .plain.char_index cimport CharIndex
from .plain.frequent_kmers cimport FrequentKmers
from .runs.phrase_book cimport PhraseBook
from .runs.run_bwt cimport RunBwt
from .runs.run_samples cimport RunSamples
from .structures.kmer_filter cimport KmerFilter
from .structures.phrase_index cimport PhraseIndex
from .structures.text cimport Text
from .structures.triggers cimport Triggers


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
