from libc.stdint cimport int64_t

from .memory cimport Vector


cdef struct LocatedSeed:
    int64_t start
    int64_t end
    int64_t votes  # how much it says against a place that lacks it
    int64_t first_hit
    int64_t hit_count  # 0 if it was too common to locate


cdef struct Hit:
    int64_t record
    int64_t strand
    int64_t start


cdef struct Link:
    # A seed at one of its places. On the reverse strand, read positions are negated, so that
    # they rise along every chain.
    int64_t track  # twice the record, plus the strand
    int64_t reference_end
    int64_t read_end
    int64_t length
    int64_t seed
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


cdef class Chainer:
    cdef int64_t max_gap
    cdef int64_t max_shift
    cdef Vector links
    cdef Vector chains
    cdef Vector unlocated  # for each seed, the bases of the seeds up to it that have no hit
    cdef Vector order

    cdef int chain(
        self, const LocatedSeed* seeds, int64_t count, const Hit* hits) except -1 nogil
    cdef int gather_links(
        self, const LocatedSeed* seeds, int64_t count, const Hit* hits) except -1 nogil
    cdef void score_links(self) noexcept nogil
    cdef int take_chains(self) except -1 nogil
    cdef int take_chain(self, int64_t last) except -1 nogil
