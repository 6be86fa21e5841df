from libc.stdint cimport int64_t

from ..basics.memory cimport Vector
from .chaining cimport Chain, Chainer, Hit, LocatedSeed
from .tracing cimport Tracer


cdef enum:
    MAX_QUALITY = 60


cdef struct Placement:
    int64_t read
    int64_t start
    int64_t end
    int64_t strand
    int64_t record
    int64_t reference_start
    int64_t reference_end
    int64_t matches
    int64_t block_length
    int64_t quality
    int64_t primary
    int64_t seeds
    int64_t score
    int64_t rival_score


cdef struct Primary:
    # A primary chain and what stands against it.
    const Chain* chain
    int64_t votes
    int64_t rival_votes
    int64_t rivals  # how many have about that many votes
    int64_t rival_score
    int64_t quality
    int64_t first_seed  # of those in its span and the unlocated ones beside it
    int64_t seed_stop
    # Bases in those seeds: in all, in common ones that it may lack, and in what it shares with at
    # least `crowd` places that are no rivals only because they were not located.
    int64_t seeded
    int64_t doubtful
    int64_t shared
    int64_t crowd


cdef struct Claim:
    # What a chain's seeds come to, given the primaries so far.
    int64_t owner  # the primary that has its longest taken seed
    int64_t taken_bases
    int64_t free_bases
    int64_t owner_votes
    int64_t free_votes
    int64_t first_seed
    int64_t last_seed


cdef class Placer:
    cdef Chainer chainer
    cdef Tracer tracer
    cdef int64_t min_score
    cdef double first_quality
    cdef double further_quality
    cdef int64_t sure_votes
    cdef int64_t secondary
    cdef LocatedSeed* seeds
    cdef int64_t seed_count
    cdef Vector owners  # each seed's primary
    cdef Vector primaries
    cdef Vector secondaries
    cdef Vector placements

    cdef int place(self, LocatedSeed* seeds, int64_t count, const Hit* hits) except -1 nogil
    cdef int report_read(self, int64_t read) except -1 nogil
    cdef int trace_chains(self, const Hit* hits) except -1 nogil
    cdef int64_t votes_in(self, const Chain* chain) noexcept nogil
    cdef int rank_chains(self) except -1 nogil
    cdef Claim claim_of(self, const Chain* chain) noexcept nogil
    cdef int add_part(self, const Chain* chain, const Claim* claim) except -1 nogil
    cdef void confirm_seeds(self, const Chain* chain) noexcept nogil
    cdef void weigh_seeds(self, Primary* primary) noexcept nogil
    cdef int add_rival(self, const Chain* chain, const Claim* claim) except -1 nogil
    cdef int64_t quality(self, const Primary* primary) noexcept nogil
    cdef int report(self, int64_t read, const Chain* chain, const Primary* primary) except -1 nogil
