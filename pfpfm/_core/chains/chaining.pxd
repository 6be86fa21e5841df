from libc.stdint cimport int64_t

from ..basics.bits cimport bit_length
from ..basics.memory cimport Vector
from ..searches.sources cimport Source
from .excerpts cimport Foothold


cdef enum:
    WHOLE_VOTE = 16


cdef struct LocatedSeed:
    int64_t start
    int64_t end
    int64_t count
    int64_t first_hit
    int64_t hit_count  # below `count` if it was too common to locate in full
    int64_t votes  # how much it says against a place that lacks it
    int64_t repeated  # the length of its longest piece that occurs elsewhere too, if that matters
    int64_t crowd  # and that piece's count
    const Source* source
    bint is_examined  # for its votes
    bint is_sampled  # it gets a few hits, however common it is
    bint is_open  # it lies outside the placements that are settled
    bint is_confirmed  # it occurs where the read is placed


cdef struct Hit:
    int64_t record
    int64_t strand
    int64_t start
    int64_t position  # in the text
    Foothold foothold


cdef struct Link:
    # A seed at one of its places. On the reverse strand, read positions are negated, so that
    # they rise along every chain.
    int64_t track  # twice the record, plus the strand
    int64_t reference_end
    int64_t read_end
    int64_t length
    int64_t seed
    int64_t hit
    int64_t score  # of the best chain that ends here
    int64_t previous  # the link before it in that chain, or -1
    int64_t ceiling  # the best score on the track up to here
    bint taken


cdef struct Chain:
    int64_t track
    int64_t start
    int64_t end
    int64_t reference_start
    int64_t reference_end
    int64_t matches
    int64_t block_length
    int64_t score
    int64_t link_count
    int64_t last_link
    int64_t seeded  # its matches before it was traced
    # Once it is traced: a score that pays for each difference, and its matches in the tracer.
    int64_t fit
    int64_t gap_score  # found between its links; it is reported, but only the fit weighs it
    int64_t first_match
    int64_t match_stop
    bint is_traced


cdef class Chainer:
    cdef int64_t max_gap
    cdef int64_t max_shift
    cdef Vector links
    cdef Vector chains
    cdef Vector unlocated  # for each seed, the bases of the seeds up to it that lack hits
    cdef Vector order

    cdef int chain(
        self, const LocatedSeed* seeds, int64_t count, const Hit* hits) except -1 nogil
    cdef int gather_links(
        self, const LocatedSeed* seeds, int64_t count, const Hit* hits) except -1 nogil
    cdef void score_links(self) noexcept nogil
    cdef int take_chains(self) except -1 nogil
    cdef int take_chain(self, int64_t last) except -1 nogil


cdef inline int64_t step_cost(int64_t gap, int64_t shift) noexcept nogil:
    return (bit_length(gap + 1) + bit_length(shift + 1) - 2) // 2 + shift // 8
