"""Chain the located seeds of one read: the dynamic programme, and the chains that it leaves.

A chain's links rise on the read and on one strand of one record. Its score is the bases that
they match, less a cost for each step. A step costs about log4 of the number of steps that are
no longer, so a link that chance put nearby adds little, and an eighth for each base of indel.
"""

from libc.stdint cimport int64_t
from libc.stdlib cimport llabs

from ..basics.memory cimport append, release, reserve
from ..basics.sorting cimport sort_items


cdef enum:
    LOOK_BACK = 128  # links tried as the one before, which keeps the work linear in satellites


cdef struct End:
    int64_t score
    int64_t link


cdef class Chainer:
    """Steps skip at most `max_gap` bases of both read and reference, and `max_shift` more of one.

    Bases in seeds that were not located do not count as skipped.
    """

    def __init__(self, int64_t max_gap, int64_t max_shift):
        self.max_gap = max_gap
        self.max_shift = max_shift

    def __dealloc__(self):
        release(&self.links)
        release(&self.chains)
        release(&self.unlocated)
        release(&self.order)

    cdef int chain(self, const LocatedSeed* seeds, int64_t count, const Hit* hits) except -1 nogil:
        """Fill `chains` from seeds whose starts and ends rise. Every link ends up in one chain."""
        self.gather_links(seeds, count, hits)
        self.score_links()
        return self.take_chains()

    cdef int gather_links(
        self, const LocatedSeed* seeds, int64_t count, const Hit* hits
    ) except -1 nogil:
        cdef int64_t index, length, total = 0, unlocated = 0, reached = 0
        cdef const LocatedSeed* seed
        cdef const Hit* hit
        reserve(&self.unlocated, count, sizeof(int64_t))
        for index in range(count):
            seed = &seeds[index]
            total += seed.hit_count
            if seed.hit_count < seed.count:
                unlocated += seed.end - max(seed.start, reached)
            reached = seed.end
            (<int64_t*>self.unlocated.items)[index] = unlocated
        self.unlocated.count = count
        reserve(&self.links, total, sizeof(Link))
        self.links.count = total

        # The reverse strand fills from the back, which leaves the links of most reads in order.
        cdef Link* links = <Link*>self.links.items
        cdef Link* link
        cdef int64_t number, front = 0, back = total
        for index in range(count):
            seed = &seeds[index]
            length = seed.end - seed.start
            for number in range(seed.hit_count):
                hit = &hits[seed.first_hit + number]
                back -= hit.strand
                link = &links[back if hit.strand else front]
                front += 1 - hit.strand
                link[0] = Link(2 * hit.record + hit.strand, hit.start + length,
                               -seed.start if hit.strand else seed.end, length, index,
                               seed.first_hit + number, length, -1, 0, False)
        sort_items(links, total, sizeof(Link), compare_links)
        return 0

    cdef void score_links(self) noexcept nogil:
        cdef Link* links = <Link*>self.links.items
        cdef const int64_t* unlocated = <int64_t*>self.unlocated.items
        cdef Link* link
        cdef const Link* before
        cdef int64_t index, other, on_read, on_reference, advance, shift, gap, score, first = 0
        if not self.links.count:
            return
        cdef int64_t reach = self.max_gap + self.max_shift + unlocated[self.unlocated.count - 1]
        for index in range(self.links.count):
            link = &links[index]
            if link.track != links[first].track:
                first = index
            for other in range(index - 1, max(first, index - LOOK_BACK) - 1, -1):
                before = &links[other]
                on_reference = link.reference_end - before.reference_end
                if before.ceiling + link.length <= link.score or on_reference - link.length > reach:
                    break
                on_read = link.read_end - before.read_end
                advance = min(on_read, on_reference)
                shift = llabs(on_read - on_reference)
                gap = max(advance - link.length, 0)
                if advance <= 0 or shift > self.max_shift or (
                    gap - llabs(unlocated[link.seed] - unlocated[before.seed]) > self.max_gap
                ):
                    continue
                score = before.score + advance - gap - step_cost(gap, shift)
                if score > link.score:
                    link.score, link.previous = score, other
            link.ceiling = max(link.score, links[index - 1].ceiling if index > first else 0)

    cdef int take_chains(self) except -1 nogil:
        """The best chain comes first, and as a rule leaves few links to be sorted."""
        cdef const Link* links = <Link*>self.links.items
        cdef int64_t index, best = 0
        self.chains.count = self.order.count = 0
        if not self.links.count:
            return 0
        for index in range(self.links.count):
            if links[index].score > links[best].score:
                best = index
        self.take_chain(best)
        for index in range(self.links.count):
            if not links[index].taken:
                (<End*>append(&self.order, sizeof(End)))[0] = End(links[index].score, index)
        cdef End* ends = <End*>self.order.items
        sort_items(ends, self.order.count, sizeof(End), compare_ends)
        for index in range(self.order.count):
            if not links[ends[index].link].taken:
                self.take_chain(ends[index].link)
        return 0

    cdef int take_chain(self, int64_t last) except -1 nogil:
        """Follow a chain back from its last link, and cut it where a better one has the rest."""
        cdef Link* links = <Link*>self.links.items
        cdef Link* link = &links[last]
        cdef Link* before
        cdef int64_t on_read, on_reference
        cdef Chain* chain = <Chain*>append(&self.chains, sizeof(Chain))
        chain[0] = Chain(link.track, 0, link.read_end, link.reference_end, link.reference_end,
                         0, 0, link.score, 0, last, 0, 0, 0, 0, 0, False)
        while True:
            link.taken = True
            chain.link_count += 1
            chain.reference_start = min(chain.reference_start, link.reference_end - link.length)
            if link.previous < 0 or links[link.previous].taken:
                break
            before = &links[link.previous]
            on_read = link.read_end - before.read_end
            on_reference = link.reference_end - before.reference_end
            chain.matches += min(on_read, on_reference, link.length)
            chain.block_length += max(on_read, on_reference)
            link = before
        link.previous = -1
        chain.seeded = chain.matches = chain.matches + link.length
        chain.block_length = max(
            chain.block_length + link.length, chain.reference_end - chain.reference_start)
        chain.score += link.length - link.score
        chain.start = link.read_end - link.length
        if chain.track & 1:
            chain.start, chain.end = -chain.end, -chain.start
        return 0


cdef int compare_links(const void* left, const void* right) noexcept nogil:
    cdef const Link* first = <Link*>left
    cdef const Link* second = <Link*>right
    cdef int64_t difference = (
        first.track - second.track or first.reference_end - second.reference_end
        or first.read_end - second.read_end)
    return (difference > 0) - (difference < 0)


cdef int compare_ends(const void* left, const void* right) noexcept nogil:
    cdef int64_t difference = (
        (<End*>right).score - (<End*>left).score or (<End*>left).link - (<End*>right).link)
    return (difference > 0) - (difference < 0)
