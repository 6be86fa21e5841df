"""Rank a read's chains: which of them place a part of it, and how surely.

In order of score, a chain takes the seeds within its span of the read. One that finds most of
its own seeds taken is a rival of the chain that has them.

Quality rests on votes and not on scores. A maximal match hides the shorter matches inside it, so
a rival's score is understated. But a seed that the rival lacks holds a base at which the read
sides with the chain, and for the rival to be right each such base must be an error.
"""

cimport cython
from libc.math cimport log10
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport qsort

from .chains cimport Chain, Chainer, Hit, Link, LocatedSeed
from .memory cimport Vector, address, append, release, reserve, take_integers


cdef enum:
    WHOLE_VOTE = 16
    MAX_QUALITY = 60
    # A further part of a read needs two votes or this score. An error near a read's end often
    # makes one seed in another copy of a repeat.
    PLAIN_SCORE = 200
    FREE = -1

VOTE = WHOLE_VOTE
BEST_QUALITY = MAX_QUALITY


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


cdef struct Part:
    # A primary chain and what stands against it.
    const Chain* chain
    int64_t votes
    int64_t unlocated  # bases of its seeds and neighbours that have no hit
    int64_t rival_votes
    int64_t rivals  # how many have about that many votes


cdef struct Claim:
    # What a chain's seeds come to, given the parts so far.
    int64_t owner  # the part that has its longest taken seed
    int64_t taken_bases
    int64_t free_bases
    int64_t owner_votes
    int64_t free_votes
    int64_t first_seed
    int64_t last_seed


@cython.final
cdef class Placer:
    """A lead of one vote over the best rival has `first_quality`, and `sure_votes` the highest."""

    cdef Chainer chainer
    cdef int64_t min_score
    cdef double first_quality
    cdef double further_quality
    cdef int64_t secondary
    cdef const LocatedSeed* seeds
    cdef int64_t seed_count
    cdef Vector owners  # each seed's part
    cdef Vector parts
    cdef Vector secondaries
    cdef Vector placements

    def __init__(
        self, Chainer chainer, int64_t min_score, int64_t secondary=0, double first_quality=0,
        int64_t sure_votes=2
    ):
        self.chainer = chainer
        self.min_score = min_score
        self.first_quality = first_quality
        self.further_quality = (<double>MAX_QUALITY - first_quality) / (sure_votes - 1)
        self.secondary = secondary

    def __dealloc__(self):
        release(&self.owners)
        release(&self.parts)
        release(&self.secondaries)
        release(&self.placements)

    def run(self, offsets, seeds, hits):
        """Give a row for each Placement. Read i has the LocatedSeeds offsets[i]:offsets[i + 1].

        A read's primary rows come first, and each kind is in order of score.
        """
        cdef const int64_t* bounds = <int64_t*>address(offsets)
        cdef const LocatedSeed* all_seeds = <LocatedSeed*>address(seeds)
        cdef const Hit* all_hits = <Hit*>address(hits)
        cdef int64_t read, read_count = len(offsets) - 1
        cdef int64_t columns = sizeof(Placement) // sizeof(int64_t)
        with nogil:
            for read in range(read_count):
                self.seeds = all_seeds + bounds[read]
                self.seed_count = bounds[read + 1] - bounds[read]
                self.chainer.chain(self.seeds, self.seed_count, all_hits)
                self.rank_chains()
                self.report_read(read)
        self.placements.count *= columns
        return take_integers(&self.placements).reshape(-1, columns)

    cdef int rank_chains(self) except -1 nogil:
        cdef Chain* chains = <Chain*>self.chainer.chains.items
        cdef const Chain* chain
        cdef Claim claim
        cdef int64_t index
        self.parts.count = self.secondaries.count = 0
        reserve(&self.owners, self.seed_count, sizeof(int64_t))
        for index in range(self.seed_count):
            (<int64_t*>self.owners.items)[index] = FREE
        if self.chainer.chains.count > 1:
            qsort(chains, self.chainer.chains.count, sizeof(Chain), compare_chains)
        for index in range(self.chainer.chains.count):
            chain = &chains[index]
            claim = self.claim_of(chain)
            if claim.taken_bases >= claim.free_bases:
                self.add_rival(chain, &claim)
            elif chain.score >= self.min_score and (
                not self.parts.count or claim.free_votes >= 2 * WHOLE_VOTE
                or chain.score >= PLAIN_SCORE
            ):
                self.add_part(chain, &claim)
        return 0

    cdef Claim claim_of(self, const Chain* chain) noexcept nogil:
        cdef const Link* links = <Link*>self.chainer.links.items
        cdef const int64_t* owners = <int64_t*>self.owners.items
        cdef const Link* link
        cdef Claim claim = Claim(FREE, 0, 0, 0, 0, self.seed_count, 0)
        cdef int64_t longest = 0, index = chain.last_link
        while index >= 0:
            link = &links[index]
            claim.first_seed = min(claim.first_seed, link.seed)
            claim.last_seed = max(claim.last_seed, link.seed)
            if owners[link.seed] == FREE:
                claim.free_bases += link.length
                claim.free_votes += self.seeds[link.seed].votes
            else:
                claim.taken_bases += link.length
                if link.length > longest:
                    longest, claim.owner = link.length, owners[link.seed]
            index = link.previous
        index = chain.last_link if longest else -1
        while index >= 0:
            link = &links[index]
            if owners[link.seed] == claim.owner:
                claim.owner_votes += self.seeds[link.seed].votes
            index = link.previous
        return claim

    cdef int add_part(self, const Chain* chain, const Claim* claim) except -1 nogil:
        """It takes the free seeds whose middle is in its span."""
        cdef int64_t* owners = <int64_t*>self.owners.items
        cdef const int64_t* unlocated = <int64_t*>self.chainer.unlocated.items
        cdef const LocatedSeed* seeds = self.seeds
        cdef int64_t index, first = claim.first_seed, stop = claim.last_seed + 1
        while first and seeds[first - 1].start + seeds[first - 1].end >= 2 * chain.start:
            first -= 1
        while stop < self.seed_count and seeds[stop].start + seeds[stop].end <= 2 * chain.end:
            stop += 1
        for index in range(first, stop):
            if owners[index] == FREE:
                owners[index] = self.parts.count
        while first and not seeds[first - 1].hit_count:
            first -= 1
        while stop < self.seed_count and not seeds[stop].hit_count:
            stop += 1
        (<Part*>append(&self.parts, sizeof(Part)))[0] = Part(
            chain, claim.free_votes, unlocated[stop - 1] - (unlocated[first - 1] if first else 0),
            0, 0)
        return 0

    cdef int add_rival(self, const Chain* chain, const Claim* claim) except -1 nogil:
        cdef Part* part = <Part*>self.parts.items + claim.owner
        cdef int64_t votes = claim.owner_votes + claim.free_votes
        if votes > part.rival_votes + WHOLE_VOTE // 2:
            part.rivals = 0
        part.rivals += votes >= part.rival_votes - WHOLE_VOTE // 2
        part.rival_votes = max(part.rival_votes, votes)
        if self.secondaries.count < self.secondary and (
            chain.score >= max(self.min_score, part.chain.score // 2)
        ):
            (<const Chain**>append(&self.secondaries, sizeof(Chain*)))[0] = chain
        return 0

    cdef int64_t quality(self, const Part* part) noexcept nogil:
        cdef double lead = <double>(part.votes - part.rival_votes) / WHOLE_VOTE
        # Seeds that were not located might have voted for a rival.
        lead *= <double>part.chain.matches / (part.chain.matches + part.unlocated)
        cdef double quality = (
            self.first_quality * min(lead, 1) + self.further_quality * max(lead - 1, 0))
        if part.rivals > 1:
            quality -= 10 * log10(part.rivals)
        return <int64_t>min(max(quality, 0), <double>MAX_QUALITY)

    cdef int report_read(self, int64_t read) except -1 nogil:
        cdef const Part* part
        cdef int64_t index
        for index in range(self.parts.count):
            part = <Part*>self.parts.items + index
            self.report(read, part.chain, self.quality(part), True)
        for index in range(self.secondaries.count):
            self.report(read, (<const Chain**>self.secondaries.items)[index], 0, False)
        return 0

    cdef int report(
        self, int64_t read, const Chain* chain, int64_t quality, bint primary
    ) except -1 nogil:
        (<Placement*>append(&self.placements, sizeof(Placement)))[0] = Placement(
            read, chain.start, chain.end, chain.track & 1, chain.track >> 1, chain.reference_start,
            chain.reference_end, chain.matches, chain.block_length, quality, primary,
            chain.link_count, chain.score)
        return 0


cdef inline uint64_t lot(const Chain* chain) noexcept nogil:
    """Decides between equal chains, so that reads spread over the copies of a repeat."""
    cdef uint64_t mixed = (
        (<uint64_t>chain.track << 40) + <uint64_t>chain.reference_start) * 0x9E3779B97F4A7C15ULL
    return (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93ULL


cdef int compare_chains(const void* left, const void* right) noexcept nogil:
    cdef const Chain* first = <Chain*>left
    cdef const Chain* second = <Chain*>right
    cdef int64_t difference = (
        second.score - first.score or (lot(first) > lot(second)) - (lot(first) < lot(second))
        or first.last_link - second.last_link)
    return (difference > 0) - (difference < 0)
