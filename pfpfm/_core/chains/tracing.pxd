from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..basics.memory cimport Vector
from ..searches.packed_reads cimport PackedReads
from ..structures.text cimport Query, Range
from .chaining cimport Chain, Hit, Link, LocatedSeed
from .excerpts cimport Excerpt


cdef enum:
    DIFFERENCE_COST = 6  # what one substitution takes from a chain's fit


cdef struct Progress:
    # From the end of a link, along the read and the text.
    int64_t on_read
    int64_t on_text
    int64_t matches
    int64_t block_length
    int64_t long_matches
    int64_t score
    int64_t fit


cdef class Tracer:
    cdef Excerpt excerpt
    cdef PackedReads reads
    cdef int64_t min_length
    cdef Range read  # in the query
    cdef bint has_ambiguous
    cdef bint looks_far
    cdef Vector matches  # the long ones of the read at hand, as ranges of the read

    # The direction at hand. Leftwards, all positions are those of the mirror images.
    cdef bint leftwards
    cdef Range on_query
    cdef Range on_text

    cdef void begin_read(self, Range read) noexcept nogil
    cdef int trace(
        self, Chain* chain, const Link* links, const LocatedSeed* seeds, const Hit* hits,
        bint with_gaps) except -1 nogil
    cdef int fill_gap(
        self, Chain* chain, const LocatedSeed* left, const Hit* left_hit, const LocatedSeed* right,
        const Hit* right_hit) except -1 nogil
    cdef int extend(
        self, Chain* chain, const LocatedSeed* seed, const Hit* hit, bint leftwards
    ) except -1 nogil
    cdef int follow(
        self, const LocatedSeed* seed, const Hit* hit, bint leftwards, const LocatedSeed* goal,
        Progress* best) except -1 nogil
    cdef bint realign(self, int64_t* at, int64_t* place) noexcept nogil
    cdef bint search_band(
        self, int64_t* at, int64_t* place, int64_t offset, int k, int64_t band) noexcept nogil
    cdef int64_t agreeing_after(self, int64_t at, int64_t place) noexcept nogil
    cdef int64_t agreeing_before(self, int64_t at, int64_t place) noexcept nogil
    cdef Range unambiguous(self, Range stretch, bint from_start) noexcept nogil
