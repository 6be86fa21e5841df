"""Place a chunk of reads in up to three rounds, of which most reads need only the first.

1. Chain the long seeds that are rare.
2. Add short seeds where that leaves a stretch in doubt.
3. Where doubt remains, add the short seeds that a few places share, and as many common seeds as the
   read's length pays for.

A read whose seeds are mostly common, as in a collection, gets a few hits of the rarest of them.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from ..basics.memory cimport Vector, address, append, release, reserve, unset_integers
from ..basics.sorting cimport sort_items
from ..searches.findings cimport Seed
from ..searches.matcher cimport AUTO, FEW_PLACES
from ..searches.packed_reads cimport Fragment, PackedReads
from ..searches.sources cimport Source
from ..structures.text cimport Range
from ..view cimport IndexView
from .chaining cimport WHOLE_VOTE, Hit, LocatedSeed
from .placements cimport MAX_QUALITY, Placement, Placer, Primary
from .seed_hits cimport Locator
from .votes cimport Ballot, count_votes

from ..searches.seeds import Seeder


cdef enum:
    LONGEST_SHORT_READ = 1000
    SETTLED_QUALITY = 30  # of a short read; a long one can afford the later rounds
    # A read with more of either seldom needs a second vote from any seed.
    FEW_SEEDS = 4
    FEW_UNIQUE_SEEDS = 2
    DOUBTFUL_STRETCH = 100  # a shorter one is left alone, unless it is half of its read
    SAMPLED_SEEDS = 2
    SAMPLED_HITS = 2
    COLLECTION_BASES = 160  # confirmed in common seeds, which show that short ones would not help
    OUTERMOST_WEIGHT = 16  # since those seeds decide how far a chain reaches
    MOST_REPEAT_HITS = 1 << 21  # for one read, however long
    SEEDER_LANES = 48
    SHORTEST_TASK = 4096


cdef enum Round:
    LONG_SEEDS
    SHORT_SEEDS
    REPEATS
    ONLY_ROUND  # the filter's: short seeds and repeats at once


cdef struct Plan:
    int64_t long_length
    int64_t medium_length  # takes its place in a short read, which may well have no long seed
    int64_t short_length
    double long_complexity
    double short_complexity
    int64_t beyond_chance  # the length from which a seed has a whole vote, nearly
    int64_t rare  # a seed that occurs no more often is always worth locating
    int64_t max_count
    int64_t shortest_repeat  # of the common seeds that are worth locating
    int64_t hits_for_a_read  # of the common seeds
    int64_t bases_for_a_hit
    int64_t hits_for_a_later_base  # past those of a short read, since a satellite takes many
    int64_t hits_at_once


cdef struct Entry:
    int64_t read
    Range bases  # in the query
    int64_t long_length
    int64_t first_seed
    int64_t seed_count
    int64_t stretch_stop  # of its stretches for short seeds


cdef struct Offer:
    double price
    LocatedSeed* seed


@cython.final
cdef class Rounds:
    """Places the reads of one chunk, once."""

    cdef IndexView view
    cdef PackedReads reads
    cdef Placer placer
    cdef Locator locator
    cdef Plan plan
    cdef list arrays
    cdef Vector entries[3]  # by round
    cdef Vector seeds
    cdef Vector stretches  # ranges of the query
    cdef Vector ballots
    cdef Vector offers
    cdef Vector spans
    cdef Vector lines  # by read: the range of its placements

    def __init__(self, IndexView view, PackedReads reads, Placer placer, Plan plan):
        self.view, self.reads, self.placer, self.plan = view, reads, placer, plan
        self.arrays = []
        self.locator = Locator()
        self.locator.view, self.locator.query = view, reads.query
        reserve(&self.lines, reads.read_count, sizeof(Range))

    def __dealloc__(self):
        cdef int round_
        for round_ in range(3):
            release(&self.entries[round_])
        release(&self.seeds)
        release(&self.stretches)
        release(&self.ballots)
        release(&self.offers)
        release(&self.spans)
        release(&self.lines)

    def placements(self, lengths):
        """Give a row for each Placement, in the order of the reads."""
        self.find_first_seeds(<int64_t*>address(lengths))
        with nogil:
            self.play(&self.entries[0], LONG_SEEDS)
        if self.entries[<int>SHORT_SEEDS].count:
            self.add_short_seeds()
        with nogil:
            self.play(&self.entries[<int>SHORT_SEEDS], SHORT_SEEDS)
            self.play(&self.entries[<int>REPEATS], REPEATS)
        return self.in_order()

    def chains(self, lengths):
        """The same from one round, with the seeds of the long length."""
        self.find_first_seeds(<int64_t*>address(lengths))
        with nogil:
            self.play(&self.entries[0], ONLY_ROUND)
        return self.in_order()

    cdef object in_order(self):
        array = unset_integers((self.placer.placements.count, sizeof(Placement) // sizeof(int64_t)))
        cdef Placement* target = <Placement*>address(array)
        cdef Range lines
        cdef int64_t read
        for read in range(self.reads.read_count if len(array) else 0):
            lines = (<Range*>self.lines.items)[read]
            memcpy(target, <Placement*>self.placer.placements.items + lines.start,
                   (lines.end - lines.start) * sizeof(Placement))
            target += lines.end - lines.start
        return array

    # Seeds.

    cdef tuple find_seeds(self, int64_t length, double complexity):
        self.reads.fragments = <Fragment*>self.reads.fragment_store.items
        self.reads.fragment_count = self.reads.fragment_store.count
        seeder = Seeder(self.view, self.reads, AUTO, length, 1, complexity, 0, None)
        self.arrays.append(seeder.run(SEEDER_LANES, SHORTEST_TASK, True))
        return self.arrays[len(self.arrays) - 1]

    cdef int find_first_seeds(self, const int64_t* lengths) except -1:
        cdef int64_t read, origin = 0
        cdef Entry* entry
        cdef bint has_kind[2]
        has_kind[0] = has_kind[1] = False
        for read in range(self.reads.read_count):
            entry = <Entry*>append(&self.entries[0], sizeof(Entry))
            entry[0] = Entry(
                read, Range(origin, origin + lengths[read]), self.plan.long_length, 0, 0, 0)
            if lengths[read] <= LONGEST_SHORT_READ:
                entry.long_length = self.plan.medium_length
            has_kind[entry.long_length == self.plan.long_length] = True
            origin += (lengths[read] + 31) & ~31
        if has_kind[0]:
            self.add_long_seeds(self.plan.medium_length, not has_kind[1])
        if has_kind[1]:
            self.add_long_seeds(self.plan.long_length, not has_kind[0])
        return 0

    cdef int add_long_seeds(self, int64_t length, bint is_for_all) except -1:
        cdef Entry* entries = <Entry*>self.entries[0].items
        cdef int64_t read, index, read_count = self.reads.read_count
        if not is_for_all or length != self.plan.medium_length:  # for which the reads were cut
            self.reads.fragment_store.count = 0
            for read in range(read_count):
                if entries[read].long_length == length:
                    self.reads.add_fragments(
                        read, entries[read].bases.start, entries[read].bases.end, length)
        arrays = self.find_seeds(length, self.plan.long_complexity)
        cdef const int64_t* offsets = <int64_t*>address(arrays[0])
        cdef const Seed* found = <Seed*>address(arrays[1])
        cdef const Source* sources = <Source*>address(arrays[2])
        with nogil:
            for read in range(read_count):
                if entries[read].long_length == length:
                    entries[read].first_seed = self.seeds.count
                    entries[read].seed_count = offsets[read + 1] - offsets[read]
                    for index in range(offsets[read], offsets[read + 1]):
                        self.add_seed(found + index, sources + index, 0)
        return 0

    cdef inline int add_seed(
        self, const Seed* seed, const Source* source, int64_t shift
    ) except -1 nogil:
        # A seed that chance could have made has only a part of a vote.
        cdef int64_t votes = seed.end - seed.start - self.plan.beyond_chance + 4
        (<LocatedSeed*>append(&self.seeds, sizeof(LocatedSeed)))[0] = LocatedSeed(
            seed.start + shift, seed.end + shift, seed.count, 0, 0,
            min(max(votes, 0), <int64_t>WHOLE_VOTE), 0, 0, source, False, False, True, False)
        return 0

    cdef int add_short_seeds(self) except -1:
        """Each stretch is seeded as a read of its own."""
        cdef Entry* entries = <Entry*>self.entries[<int>SHORT_SEEDS].items
        cdef int64_t number, stretch = 0, read_count = self.reads.read_count
        cdef Range wider
        self.reads.fragment_store.count = 0
        for number in range(self.entries[<int>SHORT_SEEDS].count):
            while stretch < entries[number].stretch_stop:
                wider = self.with_margins(entries + number, stretch)
                self.reads.add_fragments(stretch, wider.start, wider.end, self.plan.short_length)
                stretch += 1
        self.reads.read_count = stretch
        arrays = self.find_seeds(self.plan.short_length, self.plan.short_complexity)
        self.reads.read_count, stretch = read_count, 0
        cdef const int64_t* offsets = <int64_t*>address(arrays[0])
        cdef const Seed* found = <Seed*>address(arrays[1])
        cdef const Source* sources = <Source*>address(arrays[2])
        with nogil:
            for number in range(self.entries[<int>SHORT_SEEDS].count):
                self.merge_seeds(entries + number, stretch, offsets, found, sources)
                stretch = entries[number].stretch_stop
        return 0

    cdef inline Range with_margins(self, const Entry* entry, int64_t stretch) noexcept nogil:
        """A match that the end of this range cuts short is long, or lies outside the stretch."""
        cdef Range inner = (<Range*>self.stretches.items)[stretch]
        return Range(max(inner.start - entry.long_length, entry.bases.start),
                     min(inner.end + entry.long_length, entry.bases.end))

    cdef int merge_seeds(
        self, Entry* entry, int64_t stretch, const int64_t* offsets, const Seed* found,
        const Source* sources
    ) except -1 nogil:
        cdef int64_t old = entry.first_seed, old_stop = old + entry.seed_count
        cdef int64_t index, shift, start, end, previous = -1
        cdef Range inner
        cdef int64_t most = entry.seed_count + offsets[entry.stretch_stop] - offsets[stretch]
        reserve(&self.seeds, self.seeds.count + most, sizeof(LocatedSeed))
        cdef LocatedSeed* seeds = <LocatedSeed*>self.seeds.items
        entry.first_seed = self.seeds.count
        for stretch in range(stretch, entry.stretch_stop):
            inner = (<Range*>self.stretches.items)[stretch]
            shift = self.with_margins(entry, stretch).start - entry.bases.start
            for index in range(offsets[stretch], offsets[stretch + 1]):
                start, end = found[index].start + shift, found[index].end + shift
                if (end - start >= entry.long_length or start <= previous
                        or not inner.start - end < entry.bases.start < inner.end - start):
                    continue
                while old < old_stop and seeds[old].start < start:
                    (<LocatedSeed*>append(&self.seeds, sizeof(LocatedSeed)))[0] = seeds[old]
                    old += 1
                self.add_seed(found + index, sources + index, shift)
                previous = start
        for old in range(old, old_stop):
            (<LocatedSeed*>append(&self.seeds, sizeof(LocatedSeed)))[0] = seeds[old]
        entry.seed_count = self.seeds.count - entry.first_seed
        return 0

    # A round.

    cdef int play(self, const Vector* players, Round round_) except -1 nogil:
        cdef Entry* entries = <Entry*>players.items
        cdef int64_t number, stop, first = 0
        while first < players.count:
            self.locator.hits.count, stop = 0, first
            while stop < players.count and self.locator.hits.count < self.plan.hits_at_once:
                self.choose_hits(entries + stop, round_)
                stop += 1
            count_votes(self.view, self.reads.query, &self.ballots, self.placer.sure_votes)
            self.locator.locate()
            for number in range(first, stop):
                self.place(entries + number, round_)
            first = stop
        return 0

    cdef int choose_hits(self, const Entry* entry, Round round_) except -1 nogil:
        cdef LocatedSeed* seeds = <LocatedSeed*>self.seeds.items + entry.first_seed
        cdef LocatedSeed* seed
        cdef int64_t index, rare, balance = 0, unique = 0
        for index in range(entry.seed_count):
            seed = seeds + index
            rare = self.plan.rare
            # In a repeat, most short seeds are errors that a copy shares. But among close strains
            # they may be all that a noisy read has.
            if round_ < REPEATS or not seed.is_open:
                rare = min(rare, max((seed.end - seed.start - self.plan.beyond_chance) // 2, 1))
            seed.hit_count = seed.count * (seed.count <= rare)
            unique += seed.count == 1
            balance += seed.end - seed.start if seed.hit_count else seed.start - seed.end
        cdef bint examines = round_ != LONG_SEEDS or (
            entry.seed_count <= FEW_SEEDS and unique <= FEW_UNIQUE_SEEDS)
        if round_ >= REPEATS:
            self.buy_repeats(entry, seeds)
        if round_ == REPEATS or (round_ == LONG_SEEDS and balance < 0):
            self.choose_samples(entry, seeds)
        for index in range(entry.seed_count):
            seed = seeds + index
            if seed.is_sampled and not seed.hit_count:
                seed.hit_count = self.sample_size(entry, seed)
            if seed.hit_count:
                self.locator.ask(seed, entry.bases.start)
            if round_ == ONLY_ROUND:
                seed.votes = WHOLE_VOTE
            elif (examines and seed.is_open and not seed.is_examined
                  and seed.hit_count == seed.count <= self.plan.rare
                  and seed.end - seed.start >= self.plan.long_length):
                seed.is_examined = True
                (<Ballot*>append(&self.ballots, sizeof(Ballot)))[0] = Ballot(
                    seed, entry.bases.start)
        return 0

    cdef inline bint is_wanted(self, const LocatedSeed* seed) noexcept nogil:
        return (seed.is_open and seed.hit_count < seed.count
                and seed.end - seed.start >= self.plan.shortest_repeat)

    cdef int buy_repeats(self, const Entry* entry, LocatedSeed* seeds) except -1 nogil:
        """The rarest for their length come first."""
        cdef int64_t index, length = entry.bases.end - entry.bases.start
        cdef int64_t budget = self.plan.hits_for_a_read + min(
            length // self.plan.bases_for_a_hit
            + self.plan.hits_for_a_later_base * max(length - LONGEST_SHORT_READ, 0),
            <int64_t>MOST_REPEAT_HITS)
        cdef LocatedSeed* seed
        self.offers.count = 0
        for index in range(entry.seed_count):
            seed = seeds + index
            if self.is_wanted(seed) and seed.count <= self.plan.max_count:
                (<Offer*>append(&self.offers, sizeof(Offer)))[0] = Offer(
                    price_of(seed) / (1 if 0 < index < entry.seed_count - 1 else OUTERMOST_WEIGHT),
                    seed)
        sort_items(self.offers.items, self.offers.count, sizeof(Offer), compare_offers)
        for index in range(self.offers.count):
            seed = (<Offer*>self.offers.items)[index].seed
            budget -= seed.count
            seed.hit_count = seed.count * (budget >= 0)
        return 0

    cdef void choose_samples(self, const Entry* entry, LocatedSeed* seeds) noexcept nogil:
        cdef LocatedSeed* seed
        cdef LocatedSeed* best
        cdef int64_t index, _
        for _ in range(SAMPLED_SEEDS):
            best = NULL
            for index in range(entry.seed_count):
                seed = seeds + index
                if self.is_wanted(seed) and not (seed.is_sampled or seed.is_confirmed):
                    best = seed if best == NULL or price_of(seed) < price_of(best) else best
            if best != NULL:
                best.is_sampled = True

    cdef inline int64_t sample_size(
        self, const Entry* entry, const LocatedSeed* seed
    ) noexcept nogil:
        if seed.count <= FEW_PLACES:  # which one layout may give as places, in an order of its own
            return seed.count
        cdef bint is_whole = seed.end - seed.start == entry.bases.end - entry.bases.start
        return min(max(1 if is_whole else SAMPLED_HITS, self.placer.secondary + 1), seed.count)

    cdef int place(self, Entry* entry, Round round_) except -1 nogil:
        """Report the read, or pass it on to a later round."""
        cdef LocatedSeed* seeds = <LocatedSeed*>self.seeds.items + entry.first_seed
        cdef Range* lines = <Range*>self.lines.items + entry.read
        if self.placer.tracer is not None:
            self.placer.tracer.begin_read(entry.bases)
        self.placer.place(seeds, entry.seed_count, <Hit*>self.locator.hits.items)
        cdef bint wants_repeats = round_ < REPEATS and self.close_seeds(entry, seeds)
        if round_ == LONG_SEEDS and self.add_stretches(entry):
            (<Entry*>append(&self.entries[<int>SHORT_SEEDS], sizeof(Entry)))[0] = entry[0]
        elif wants_repeats:
            (<Entry*>append(&self.entries[<int>REPEATS], sizeof(Entry)))[0] = entry[0]
        else:
            lines.start = self.placer.placements.count
            self.placer.report_read(entry.read)
            lines.end = self.placer.placements.count
        return 0

    cdef bint close_seeds(self, const Entry* entry, LocatedSeed* seeds) noexcept nogil:
        """Mark the seeds that more hits could not help. Tell whether one is left that they could.

        A place that has all the common seeds of its span gains nothing from their other hits,
        unless one of those joins it to another part of the read.
        """
        cdef const Primary* primary
        cdef int64_t number, index
        cdef bint is_left = False, is_split = self.placer.primaries.count > 1
        for index in range(entry.seed_count):
            seeds[index].is_open = True
        for number in range(self.placer.primaries.count):
            primary = <Primary*>self.placer.primaries.items + number
            if is_sure(entry, primary) or not (primary.doubtful or is_split):
                for index in range(primary.first_seed, primary.seed_stop):
                    seeds[index].is_open &= (seeds[index].end <= primary.chain.start
                                             or seeds[index].start >= primary.chain.end)
        for index in range(entry.seed_count):
            is_left |= self.is_wanted(seeds + index) or (
                seeds[index].is_open
                and seeds[index].hit_count < seeds[index].count <= self.plan.rare)
        return is_left

    cdef int add_stretches(self, Entry* entry) except -1 nogil:
        """List what lies outside the placements that need no short seeds, and count it."""
        cdef const Primary* primary
        cdef int64_t number, span, length = entry.bases.end - entry.bases.start
        cdef int64_t reached = 0, before = self.stretches.count
        if self.plan.short_length >= entry.long_length:
            return 0
        self.spans.count = 0
        for number in range(self.placer.primaries.count):
            primary = <Primary*>self.placer.primaries.items + number
            span = primary.chain.end - primary.chain.start
            if (is_sure(entry, primary) or 3 * primary.seeded >= 2 * span
                    or primary.shared >= max(<int64_t>COLLECTION_BASES, span // 4)):
                (<Range*>append(&self.spans, sizeof(Range)))[0] = Range(
                    primary.chain.start, primary.chain.end)
        sort_items(self.spans.items, self.spans.count, sizeof(Range), compare_starts)
        (<Range*>append(&self.spans, sizeof(Range)))[0] = Range(length, length)
        cdef const Range* spans = <Range*>self.spans.items
        for number in range(self.spans.count):
            if spans[number].start - reached >= min(<int64_t>DOUBTFUL_STRETCH, length // 2 + 1):
                (<Range*>append(&self.stretches, sizeof(Range)))[0] = Range(
                    entry.bases.start + reached, entry.bases.start + spans[number].start)
            reached = max(reached, spans[number].end)
        entry.stretch_stop = self.stretches.count
        return self.stretches.count > before


cdef inline bint is_sure(const Entry* entry, const Primary* primary) noexcept nogil:
    cdef bint is_short = entry.bases.end - entry.bases.start <= LONGEST_SHORT_READ
    return primary.quality >= (<int>SETTLED_QUALITY if is_short else <int>MAX_QUALITY)


cdef inline double price_of(const LocatedSeed* seed) noexcept nogil:
    return <double>seed.count / (seed.end - seed.start)


cdef int compare_offers(const void* left, const void* right) noexcept nogil:
    cdef const Offer* first = <Offer*>left
    cdef const Offer* second = <Offer*>right
    return ((first.price > second.price) - (first.price < second.price)
            or (first.seed > second.seed) - (first.seed < second.seed))


cdef int compare_starts(const void* left, const void* right) noexcept nogil:
    cdef int64_t difference = (<Range*>left).start - (<Range*>right).start
    return (difference > 0) - (difference < 0)
