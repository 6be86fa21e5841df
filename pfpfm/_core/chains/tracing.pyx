"""Trace a chain: compare the read with the text beyond the chain's links, across its errors.

That is much cheaper than more seeds. It carries a line to the ends of its read, shows which of
several places fits best, and confirms common seeds without locating them. It is no alignment:
after each difference it takes the first good match, and it ends where its gain was highest.
"""

cimport cython
from libc.stdlib cimport llabs

from ..basics.bits cimport find_bit, find_last_bit, leading_zeros, trailing_zeros
from ..basics.memory cimport append, release
from ..basics.packed cimport reverse_complement, shared_bases, starts_of, word_at
from ..structures.text cimport mirrored
from .chaining cimport step_cost
from .excerpts cimport excerpt_word


cdef enum:
    CONVINCING = 6  # bases that must agree after one error
    # After a cluster of errors: the k-mers that are tried, and how far they may have moved.
    NEAR_K = 10
    NEAR_BAND = 10
    NEAR_STRIDE = 5
    NEAR_REACH = 130
    # And after a longer insertion or deletion.
    FAR_K = 16
    FAR_BAND = 256
    FAR_STRIDE = 64
    FAR_TRUST = 48  # bases in a chain, for that search to be worth its time
    BREAK_COST = DIFFERENCE_COST - 1
    LEAST_GAIN = 3  # for a trace to go further, since chance gives a few bases too
    GREATEST_LOSS = 48


cdef inline uint64_t text_word(Tracer tracer, int64_t place) noexcept nogil:
    if tracer.leftwards:
        return reverse_complement(
            excerpt_word(tracer.excerpt, 2 * tracer.excerpt.text.length - place - 32))
    return excerpt_word(tracer.excerpt, place)


@cython.final
cdef class Tracer:
    def __init__(self, Excerpt excerpt, PackedReads reads, int64_t min_length):
        self.excerpt, self.reads, self.min_length = excerpt, reads, min_length

    def __dealloc__(self):
        release(&self.matches)

    cdef void begin_read(self, Range read) noexcept nogil:
        self.read, self.matches.count = read, 0
        self.has_ambiguous = find_bit(
            <uint8_t*>self.reads.ambiguous_store.items, read.start, read.end, True) < read.end

    cdef int trace(
        self, Chain* chain, const Link* links, const LocatedSeed* seeds, const Hit* hits,
        bint with_gaps
    ) except -1 nogil:
        """Extend both ends. With `with_gaps`, add what lies between the links too."""
        cdef const Link* last = links + chain.last_link
        cdef const Link* first = last
        cdef const Link* left
        cdef const Link* right
        self.looks_far = chain.matches >= FAR_TRUST
        chain.is_traced, chain.first_match = True, self.matches.count
        chain.fit = chain.matches if with_gaps else chain.score
        chain.fit -= BREAK_COST * (chain.link_count - 1)
        while first.previous >= 0:
            left, right = links + first.previous, first
            first = left
            if chain.track & 1:
                left, right = right, left
            if with_gaps:
                self.fill_gap(
                    chain, seeds + left.seed, hits + left.hit, seeds + right.seed, hits + right.hit)
        if chain.track & 1:
            first, last = last, first
        self.extend(chain, seeds + first.seed, hits + first.hit, True)
        self.extend(chain, seeds + last.seed, hits + last.hit, False)
        chain.match_stop = self.matches.count
        return 0

    cdef int fill_gap(
        self, Chain* chain, const LocatedSeed* left, const Hit* left_hit, const LocatedSeed* right,
        const Hit* right_hit
    ) except -1 nogil:
        cdef Progress gap = Progress(0, 0, 0, 0, 0, 0, 0)
        cdef int64_t shift = right_hit.position - left_hit.position - (right.start - left.start)
        if right.start - left.end > CONVINCING:
            self.follow(left, left_hit, False, right, &gap)
        chain.fit += gap.fit - step_cost(0, llabs(shift - (gap.on_text - gap.on_read)))
        # Past a deletion, the trace may have run on into the text of the right link.
        cdef int64_t overrun = max(gap.on_text - (right.start - left.end + shift), 0)
        chain.matches += max(gap.matches - overrun, 0)
        chain.gap_score += max(gap.score - overrun, 0)
        return 0

    cdef int extend(
        self, Chain* chain, const LocatedSeed* seed, const Hit* hit, bint leftwards
    ) except -1 nogil:
        cdef Progress progress
        if (seed.start if leftwards else self.read.end - self.read.start - seed.end) <= CONVINCING:
            return 0
        self.follow(seed, hit, leftwards, NULL, &progress)
        if leftwards:
            chain.start -= progress.on_read
        else:
            chain.end += progress.on_read
        if leftwards == chain.track & 1:
            chain.reference_end += progress.on_text
        else:
            chain.reference_start = min(chain.reference_start, hit.start - progress.on_text)
        chain.matches += progress.matches
        chain.block_length += progress.block_length
        chain.link_count += progress.long_matches
        chain.score += progress.score
        chain.fit += progress.fit
        return 0

    cdef int follow(
        self, const LocatedSeed* seed, const Hit* hit, bint leftwards, const LocatedSeed* goal,
        Progress* best
    ) except -1 nogil:
        """Go from a seed to the end of the read, or to the start of the seed `goal`."""
        cdef int64_t length = self.read.end - self.read.start, size = seed.end - seed.start
        cdef int64_t text_mirror = 2 * self.excerpt.view.text.length
        self.excerpt.open(hit.foothold, hit.position, length + length // 4 + FAR_BAND)
        self.leftwards, self.on_query, self.on_text = leftwards, self.read, self.excerpt.bounds
        cdef int64_t origin = self.read.start + seed.end, text_origin = hit.position + size
        if leftwards:
            self.on_query = mirrored(&self.reads.query, self.read)
            self.on_text = Range(text_mirror - self.on_text.end, text_mirror - self.on_text.start)
            origin, text_origin = self.on_query.end - seed.start, text_mirror - hit.position
        cdef int64_t stop = self.on_query.end
        if goal != NULL:
            stop, self.on_query.end = self.read.start + goal.start, self.read.start + goal.end

        cdef Progress now = Progress(0, 0, 0, 0, 0, 0, 0)
        cdef int64_t at = origin, place = text_origin, kept = self.matches.count
        cdef int64_t ahead, behind, on_read, on_text, new, cost
        cdef Range match
        best[0] = now
        while stop - at > CONVINCING and now.fit > best.fit - GREATEST_LOSS:
            if not self.realign(&at, &place):
                break
            ahead, behind = self.agreeing_after(at, place), self.agreeing_before(at, place)
            match = Range(at - behind - self.on_query.start, at + ahead - self.on_query.start)
            ahead = min(ahead, stop - at)
            at, place = at + ahead, place + ahead
            on_read, on_text = at - origin - now.on_read, place - text_origin - now.on_text
            if min(on_read, on_text) <= 0:
                break
            new = max(min(ahead + behind, on_read, on_text), 0)
            cost = step_cost(min(on_read, on_text) - new, llabs(on_read - on_text))
            now = Progress(
                now.on_read + on_read, now.on_text + on_text, now.matches + new,
                now.block_length + max(on_read, on_text), now.long_matches, now.score + new - cost,
                now.fit + new - cost - BREAK_COST)
            if match.end - match.start >= self.min_length:
                now.long_matches += 1
                if leftwards:
                    match = Range(length - match.end, length - match.start)
                (<Range*>append(&self.matches, sizeof(Range)))[0] = match
            if now.fit >= best.fit + LEAST_GAIN:
                best[0], kept = now, self.matches.count
        self.matches.count = kept
        return 0

    cdef bint realign(self, int64_t* at, int64_t* place) noexcept nogil:
        """Move from a difference to where the read and the text agree again."""
        cdef int64_t room = min(self.on_query.end - at[0], self.on_text.end - place[0]) - 1
        if room < CONVINCING:
            return False
        cdef uint64_t read = word_at(self.reads.query.words, at[0])
        cdef uint64_t text = text_word(self, place[0])
        cdef int64_t substituted = min(shared_bases(read << 2, text << 2), room)
        cdef int64_t inserted = min(shared_bases(read << 2, text), room)
        cdef int64_t deleted = min(shared_bases(read, text << 2), room)
        cdef int64_t offset, best = max(substituted, inserted, deleted)
        if best >= CONVINCING:
            at[0] += best == substituted or best == inserted
            place[0] += best == substituted or best != inserted
            return True
        offset = 3
        while offset < min(room - NEAR_K + 2, NEAR_REACH):
            if self.search_band(at, place, offset, NEAR_K, NEAR_BAND):
                return True
            offset += NEAR_STRIDE
        offset = 8
        while self.looks_far and offset < min(self.on_query.end - at[0] - FAR_K, FAR_BAND + 9):
            if self.search_band(at, place, offset, FAR_K, FAR_BAND):
                return True
            offset += FAR_STRIDE
        return False

    cdef bint search_band(
        self, int64_t* at, int64_t* place, int64_t offset, int k, int64_t band
    ) noexcept nogil:
        """Look for the k-mer at `offset` in the text, as near as may be to the same offset."""
        cdef uint64_t starts, kmer = word_at(self.reads.query.words, at[0] + offset)
        cdef int64_t start = max(offset - band, 0), index, found = offset + band + 1
        cdef int64_t stop = min(offset + band, self.on_text.end - place[0] - k) + 1
        while start < stop:
            starts = starts_of(kmer, NEAR_K, text_word(self, place[0] + start))
            while starts:
                index = start + 31 - (trailing_zeros(starts) >> 1)
                starts &= starts - 1
                if index < stop and llabs(index - offset) < llabs(found - offset) and (
                    k == NEAR_K or shared_bases(kmer, text_word(self, place[0] + index)) >= k
                ):
                    found = index
            start += 33 - NEAR_K
        if found > offset + band:
            return False
        at[0] += offset
        place[0] += found
        return True

    cdef int64_t agreeing_after(self, int64_t at, int64_t place) noexcept nogil:
        cdef int64_t length = 0, limit = min(self.on_query.end - at, self.on_text.end - place)
        cdef uint64_t difference = 0
        while length < limit and not difference:
            difference = (word_at(self.reads.query.words, at + length)
                          ^ text_word(self, place + length))
            length += leading_zeros(difference) >> 1 if difference else 32
        return self.unambiguous(Range(at, at + min(length, limit)), True).end - at

    cdef int64_t agreeing_before(self, int64_t at, int64_t place) noexcept nogil:
        cdef int64_t length = 0, limit = min(at - self.on_query.start, place - self.on_text.start)
        cdef uint64_t difference = 0
        while length < limit and not difference:
            difference = (word_at(self.reads.query.words, at - length - 32)
                          ^ text_word(self, place - length - 32))
            length += trailing_zeros(difference) >> 1 if difference else 32
        return at - self.unambiguous(Range(at - min(length, limit), at), False).start

    cdef Range unambiguous(self, Range stretch, bint from_start) noexcept nogil:
        """Cut a stretch of the query at the first ambiguous base from one of its ends."""
        if not self.has_ambiguous:
            return stretch
        cdef const uint8_t* marks = <uint8_t*>self.reads.ambiguous_store.items
        if self.leftwards:
            stretch = mirrored(&self.reads.query, stretch)
        if from_start != self.leftwards:
            stretch.end = find_bit(marks, stretch.start, stretch.end, True)
        else:
            stretch.start = max(find_last_bit(marks, stretch.start, stretch.end) + 1, stretch.start)
        return mirrored(&self.reads.query, stretch) if self.leftwards else stretch
