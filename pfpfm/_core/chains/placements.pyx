"""Rank a read's chains: which of them place a part of it, and how surely.

In order of score, a chain takes the seeds within its span of the read. One that finds most of
its own seeds taken is a rival of the chain that has them.

Quality rests on votes and not on scores. A maximal match hides the shorter matches inside it, so
a rival's score is understated. But a seed that the rival lacks holds a base at which the read
sides with the chain, and for the rival to be right each such base must be an error. Where both
chains were traced, the differences between them are counted instead.
"""

cimport cython
from libc.math cimport log10
from libc.stdint cimport INT64_MAX, uint64_t

from ..basics.memory cimport address, append, release, reserve, take_integers
from ..basics.sorting cimport sort_items
from ..structures.text cimport Range
from .chaining cimport WHOLE_VOTE, Link
from .tracing cimport DIFFERENCE_COST


cdef enum:
    # A further part of a read needs two votes or this score. An error near a read's end often
    # makes one seed in another copy of a repeat.
    PLAIN_SCORE = 200
    UNCONTESTED_QUALITY = 13  # for a vote, where that much fits and no other place is in sight
    FREE = -1
    CLEAR_LEAD = 2 * WHOLE_VOTE  # after which a chain's rivals are not worth tracing
    MOST_TRACED_RIVALS = 10
    TRACED_RIVALS_OF_A_SEED = 2
    SCORE_TO_GAIN = 9  # a chain that lacks no more of the least score is traced
    # Over a longer stretch, a cluster of errors often stops one of two traces and not the other,
    # so their difference may add only this much to the lead in seeds.
    TRUSTED_TRACE = 1000
    DOUBTED_TRACE_VOTES = WHOLE_VOTE // 2

VOTE = WHOLE_VOTE
BEST_QUALITY = MAX_QUALITY


@cython.final
cdef class Placer:
    """A lead of one vote over the best rival has `first_quality`, and the highest is reached
    a little before `sure_votes`, since a lead is seldom free of all doubt.
    """

    def __init__(
        self, Chainer chainer, int64_t min_score, int64_t secondary=0, double first_quality=0,
        int64_t sure_votes=2, Tracer tracer=None
    ):
        self.chainer, self.tracer = chainer, tracer
        self.min_score, self.secondary = min_score, secondary
        self.first_quality, self.sure_votes = first_quality, sure_votes
        self.further_quality = (<double>MAX_QUALITY - first_quality) / (sure_votes - 1.4)

    def __dealloc__(self):
        release(&self.owners)
        release(&self.primaries)
        release(&self.secondaries)
        release(&self.placements)

    def run(self, seeds, hits):
        """For tests: give a row for each Placement of one read, without tracing."""
        self.place(<LocatedSeed*>address(seeds), len(seeds), <Hit*>address(hits))
        self.report_read(0)
        self.placements.count *= sizeof(Placement) // sizeof(int64_t)
        return take_integers(&self.placements)

    cdef int place(self, LocatedSeed* seeds, int64_t count, const Hit* hits) except -1 nogil:
        """Find a read's primaries and secondaries, each kind with the best first."""
        self.seeds, self.seed_count = seeds, count
        self.chainer.chain(seeds, count, hits)
        reserve(&self.owners, count, sizeof(int64_t))
        sort_items(
            self.chainer.chains.items, self.chainer.chains.count, sizeof(Chain), compare_chains)
        if self.tracer is not None and self.chainer.chains.count:
            self.trace_chains(hits)
        return self.rank_chains()

    cdef int trace_chains(self, const Hit* hits) except -1 nogil:
        """Trace the chains of each part of the read and, unless they lead clearly, some rivals.

        The owners meanwhile hold, by seed, the votes of the first traced chain that spans it, and
        the number of rivals that were traced from it.
        """
        cdef Chain* chains = <Chain*>self.chainer.chains.items
        cdef const Link* links = <Link*>self.chainer.links.items
        cdef int64_t* marks = <int64_t*>self.owners.items
        cdef Chain* chain
        cdef Chain before
        cdef int64_t index, seed, votes, traced = 0, rivals = 0
        cdef int64_t count = self.chainer.chains.count
        cdef int64_t unlocated = (<int64_t*>self.chainer.unlocated.items)[self.seed_count - 1]
        cdef bint with_gaps = 2 * unlocated > chains[0].matches or (
            count > 1 and self.votes_in(chains) < self.votes_in(chains + 1) + CLEAR_LEAD)
        for seed in range(self.seed_count):
            marks[seed] = 0
        for index in range(count):
            chain, votes = chains + index, self.votes_in(chains + index)
            seed = links[chain.last_link].seed
            if chain.score < self.min_score - SCORE_TO_GAIN:
                break
            if marks[seed] or chain.score < self.min_score:
                if rivals == MOST_TRACED_RIVALS or marks[seed] & 255 == TRACED_RIVALS_OF_A_SEED or (
                    marks[seed] and (not with_gaps or marks[seed] >> 8 > votes + CLEAR_LEAD)
                ):
                    continue
                rivals += 1
                marks[seed] += 1
            before = chain[0]
            self.tracer.trace(chain, links, self.seeds, hits, with_gaps)
            if before.score < self.min_score and chain.fit < self.min_score + 2 * SCORE_TO_GAIN:
                # Chance gives as much in simple sequence, so it counts only as a rival's fit.
                before.fit, before.is_traced = chain.fit, True
                chain[0], traced = before, index + 1
                continue
            traced = index + 1
            while seed and middle_of(self.seeds + seed - 1) >= 2 * chain.start:
                seed -= 1
            while seed < self.seed_count and middle_of(self.seeds + seed) <= 2 * chain.end:
                marks[seed] += (votes + 1 << 8) * (marks[seed] < 256)
                seed += 1
        sort_items(chains, traced, sizeof(Chain), compare_chains)
        return 0

    cdef int64_t votes_in(self, const Chain* chain) noexcept nogil:
        cdef const Link* links = <Link*>self.chainer.links.items
        cdef int64_t votes = 0, index = chain.last_link
        while index >= 0:
            votes += votes_of(self.seeds + links[index].seed)
            index = links[index].previous
        return votes

    cdef int rank_chains(self) except -1 nogil:
        cdef Chain* chains = <Chain*>self.chainer.chains.items
        cdef const Chain* chain
        cdef Claim claim
        cdef int64_t index
        self.primaries.count = self.secondaries.count = 0
        for index in range(self.seed_count):
            (<int64_t*>self.owners.items)[index] = FREE
            self.seeds[index].is_confirmed = False
        for index in range(self.chainer.chains.count):
            chain = &chains[index]
            claim = self.claim_of(chain)
            if claim.taken_bases >= claim.free_bases:
                self.add_rival(chain, &claim)
            elif chain.score >= self.min_score and (
                not self.primaries.count or claim.free_votes >= 2 * WHOLE_VOTE
                or chain.score >= PLAIN_SCORE
            ):
                self.add_part(chain, &claim)
        cdef Primary* primaries = <Primary*>self.primaries.items
        for index in range(self.primaries.count):
            primaries[index].quality = self.quality(primaries + index)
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
                claim.free_votes += votes_of(self.seeds + link.seed)
            else:
                claim.taken_bases += link.length
                if link.length > longest:
                    longest, claim.owner = link.length, owners[link.seed]
            index = link.previous
        index = chain.last_link if longest else -1
        while index >= 0:
            link = &links[index]
            if owners[link.seed] == claim.owner:
                claim.owner_votes += votes_of(self.seeds + link.seed)
            index = link.previous
        return claim

    cdef int add_part(self, const Chain* chain, const Claim* claim) except -1 nogil:
        """It takes the free seeds whose middle is in its span."""
        cdef int64_t* owners = <int64_t*>self.owners.items
        cdef const LocatedSeed* seeds = self.seeds
        cdef int64_t index, first = claim.first_seed, stop = claim.last_seed + 1
        while first and middle_of(seeds + first - 1) >= 2 * chain.start:
            first -= 1
        while stop < self.seed_count and middle_of(seeds + stop) <= 2 * chain.end:
            stop += 1
        for index in range(first, stop):
            if owners[index] == FREE:
                owners[index] = self.primaries.count
        while first and seeds[first - 1].hit_count < seeds[first - 1].count:
            first -= 1
        while stop < self.seed_count and seeds[stop].hit_count < seeds[stop].count:
            stop += 1
        cdef Primary* primary = <Primary*>append(&self.primaries, sizeof(Primary))
        primary[0] = Primary(chain, claim.free_votes, 0, 0, 0, 0, first, stop, 0, 0, 0, INT64_MAX)
        self.confirm_seeds(chain)
        self.weigh_seeds(primary)
        return 0

    cdef void confirm_seeds(self, const Chain* chain) noexcept nogil:
        cdef const Link* links = <Link*>self.chainer.links.items
        cdef int64_t low, high, index = chain.last_link
        cdef Range match
        while index >= 0:
            self.seeds[links[index].seed].is_confirmed = True
            index = links[index].previous
        for index in range(chain.first_match, chain.match_stop):
            match, low, high = (<Range*>self.tracer.matches.items)[index], 0, self.seed_count - 1
            while low < high:
                if self.seeds[(low + high) >> 1].start < match.start:
                    low = ((low + high) >> 1) + 1
                else:
                    high = (low + high) >> 1
            if self.seeds[low].start == match.start and self.seeds[low].end == match.end:
                self.seeds[low].is_confirmed = True

    cdef void weigh_seeds(self, Primary* primary) noexcept nogil:
        cdef const LocatedSeed* seed
        cdef int64_t index, new, reached = 0
        for index in range(primary.first_seed, primary.seed_stop):
            seed = self.seeds + index
            new, reached = seed.end - max(seed.start, reached), seed.end
            primary.seeded += new
            if seed.hit_count < seed.count and not seed.is_confirmed:
                primary.doubtful += new * (seed.end - seed.start >= self.min_score - SCORE_TO_GAIN)
            elif seed.hit_count < seed.count:
                primary.shared += new
                primary.crowd = min(primary.crowd, seed.count)
                primary.rival_score = max(primary.rival_score, seed.end - seed.start)
            elif seed.is_confirmed and 3 * seed.repeated >= seed.end - seed.start:
                primary.shared += min(new, seed.repeated)
                primary.crowd = min(primary.crowd, seed.crowd)

    cdef int add_rival(self, const Chain* chain, const Claim* claim) except -1 nogil:
        cdef Primary* primary = <Primary*>self.primaries.items + claim.owner
        cdef int64_t seed_votes = claim.owner_votes + claim.free_votes, votes = seed_votes
        if chain.is_traced:
            votes = primary.votes - WHOLE_VOTE * (primary.chain.fit - chain.fit) // DIFFERENCE_COST
        if primary.chain.end - primary.chain.start > TRUSTED_TRACE:
            votes = max(votes, seed_votes - DOUBTED_TRACE_VOTES)
        primary.rival_score = max(primary.rival_score, whole_score(chain))
        if votes > primary.rival_votes + WHOLE_VOTE // 2:
            primary.rivals = 0
        primary.rivals += votes >= primary.rival_votes - WHOLE_VOTE // 2
        primary.rival_votes = max(primary.rival_votes, votes)
        if self.secondaries.count < self.secondary and (
            chain.score >= max(self.min_score, primary.chain.score // 2)
        ):
            (<const Chain**>append(&self.secondaries, sizeof(Chain*)))[0] = chain
        return 0

    cdef int64_t quality(self, const Primary* primary) noexcept nogil:
        cdef double lead = <double>(primary.votes - primary.rival_votes) / WHOLE_VOTE
        cdef const Chain* chain = primary.chain
        cdef int64_t rivals = primary.rivals
        # Seeds that were not located might have voted for a rival.
        lead *= <double>chain.seeded / (chain.seeded + primary.doubtful)
        if 3 * primary.shared >= chain.end - chain.start:
            rivals = max(rivals, primary.crowd - 1)
        cdef double quality = (
            self.first_quality * min(lead, 1) + self.further_quality * max(lead - 1, 0))
        if chain.fit >= PLAIN_SCORE and not (rivals or primary.doubtful or primary.shared):
            quality += UNCONTESTED_QUALITY * min(lead, 2)
        if rivals > 1:
            quality -= 10 * log10(rivals)
        return <int64_t>min(max(quality, 0), <double>MAX_QUALITY)

    cdef int report_read(self, int64_t read) except -1 nogil:
        cdef const Primary* primaries = <Primary*>self.primaries.items
        cdef int64_t index
        for index in range(self.primaries.count):
            self.report(read, primaries[index].chain, primaries + index)
        for index in range(self.secondaries.count):
            self.report(read, (<const Chain**>self.secondaries.items)[index], NULL)
        return 0

    cdef int report(self, int64_t read, const Chain* chain, const Primary* primary) except -1 nogil:
        (<Placement*>append(&self.placements, sizeof(Placement)))[0] = Placement(
            read, chain.start, chain.end, chain.track & 1, chain.track >> 1, chain.reference_start,
            chain.reference_end, chain.matches, chain.block_length,
            primary.quality if primary else 0, primary != NULL, chain.link_count,
            whole_score(chain), min(primary.rival_score, whole_score(chain)) if primary else 0)
        return 0


cdef inline int64_t whole_score(const Chain* chain) noexcept nogil:
    return chain.score + chain.gap_score


cdef inline int64_t votes_of(const LocatedSeed* seed) noexcept nogil:
    return seed.votes * (seed.hit_count == seed.count)


cdef inline int64_t middle_of(const LocatedSeed* seed) noexcept nogil:
    """Twice the middle."""
    return seed.start + seed.end


cdef inline uint64_t lot(const Chain* chain) noexcept nogil:
    """Decides between equal chains, so that reads spread over the copies of a repeat."""
    cdef uint64_t mixed = (
        (<uint64_t>chain.track << 40) + <uint64_t>chain.reference_start) * 0x9E3779B97F4A7C15ULL
    return (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93ULL


cdef int compare_chains(const void* left, const void* right) noexcept nogil:
    cdef const Chain* first = <Chain*>left
    cdef const Chain* second = <Chain*>right
    cdef int64_t difference = (
        second.is_traced - first.is_traced or second.fit - first.fit or second.score - first.score
        or (lot(first) > lot(second)) - (lot(first) < lot(second))
        or first.last_link - second.last_link)
    return (difference > 0) - (difference < 0)
