"""How likely each group is to have given a template, from the shares of its windows.

A window's share in a group is the fraction of the group's genomes that hold it. The group's score
is the sum of its windows' gains, which are logarithms that `_search/groups/model.py` tabulates by
share and by the template's noise. All sums are integers, so no result depends on their order.
"""

cimport cython
from libc.math cimport log2
from libc.stdint cimport INT64_MIN, UINT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from ..basics.memory cimport Vector, address, append, append_integer, integers, release, reserve
from ..basics.memory cimport take_integers
from ..basics.packed cimport kmer_at
from ..searches.count cimport find_sources
from ..searches.sources cimport Source
from ..structures.kmer_filter cimport prefetch_unique, unique_kmer_in
from ..structures.text cimport Query, Range, forward_start
from .contest cimport STRETCHES_AT_ONCE, Contest, SeededTemplates, first_seed
from .group_view cimport GroupView, common_node, group_at
from .stretches cimport UNCOUNTED, Holder, Stretch
from .window_memo cimport (Share, ShareList, WindowMemo, keep_shares, memo_in, prefetch_shares,
                           recall_shares)
from .windows cimport FULL_WEIGHT, Window, lay_windows


cdef enum:
    TOP_SHARE = 1024  # the level of a window that is typical of a group
    NOISE_LEVELS = 96
    LEVELS_PER_HALVING = 8  # of the share of a template's windows that occur
    SEEDS_AHEAD = 8
    LOCUS_K = 16

SHAPE = NOISE_LEVELS, TOP_SHARE + 1
NOISE_LEVELS_PER_HALVING = LEVELS_PER_HALVING
WINDOW_WEIGHT = FULL_WEIGHT


cdef struct Entrant:
    # A template in the batch at hand.
    int64_t first_window
    int64_t window_count
    int32_t noise
    int32_t sole_group  # that no other comes within the margin of, or -1


cdef struct Standing:
    int64_t group
    int64_t score


@cython.final
cdef class Likelihoods(Contest):
    """Scores exactly all the groups that come within `margin` of the best.

    `typical` has, for each group, ten times the count at which a window is typical of it.
    """

    cdef object arrays
    cdef int64_t width
    cdef int64_t margin
    cdef const int32_t* all_gains
    cdef const int64_t* typical
    cdef WindowMemo memo

    cdef int64_t batch_start
    cdef Vector entrants
    cdef Vector stretches
    cdef Vector windows
    cdef Vector sought
    cdef Vector sources

    # Of the template at hand.
    cdef const int32_t* gains
    cdef Vector standings
    cdef int64_t best
    cdef Vector sums  # by group
    cdef Vector touched  # a byte for each group
    cdef Vector shares

    def __init__(
        self, GroupView view, SeededTemplates templates, narrow, checker, memo, width, margin,
        gains, typical
    ):
        super().__init__(view, templates, narrow, checker)
        self.arrays, self.width, self.margin = (memo, gains, typical), width, margin
        self.all_gains = <int32_t*>address(gains)
        self.typical = <int64_t*>address(typical)
        self.memo = memo_in(<uint64_t*>address(memo), 0 if memo is None else len(memo))
        reserve(&self.sums, view.group_count, sizeof(int64_t))
        reserve(&self.touched, view.group_count, 1)
        reserve(&self.standings, view.group_count + 1, sizeof(Standing))
        reserve(&self.shares, view.group_count + 1, sizeof(Share))
        memset(self.sums.items, 0, view.group_count * sizeof(int64_t))
        memset(self.touched.items, 0, view.group_count)

    def __dealloc__(self):
        release(&self.entrants)
        release(&self.stretches)
        release(&self.windows)
        release(&self.sought)
        release(&self.sources)
        release(&self.standings)
        release(&self.sums)
        release(&self.touched)
        release(&self.shares)

    def nodes(self, int64_t lead, priors, int64_t weighted_lead):
        """Give each template's node, or -1: the common ancestor of the groups still in the running.

        A group is out once it trails by `lead`, and by `weighted_lead` with the priors added.
        """
        array = integers(self.templates.count)
        cdef int64_t* nodes = <int64_t*>address(array)
        cdef const int64_t* prior = <int64_t*>address(priors)
        cdef const Standing* standings = <Standing*>self.standings.items
        cdef int64_t number, index, weighted, first, last
        cdef Standing each
        with nogil:
            for number in range(self.templates.count):
                self.score(number)
                weighted, first, last = INT64_MIN, self.view.group_count, -1
                for index in range(self.standings.count):
                    each = standings[index]
                    weighted = max(weighted, each.score + prior[each.group])
                for index in range(self.standings.count):
                    each = standings[index]
                    if (each.score > self.best - lead
                            or each.score + prior[each.group] > weighted - weighted_lead):
                        first, last = min(first, each.group), max(last, each.group)
                if 0 < self.best < lead:  # even the groups that hold no window are in
                    first, last = 0, self.view.group_count - 1
                nodes[number] = common_node(self.view, first, last) if last >= 0 else -1
        return array

    def candidates(self, int64_t step):
        """Give rows of the templates' noise, locus and best score; their offsets; the candidates.

        A candidate is a group times 256, plus the steps by which it trails the best.
        """
        facts = integers((3, self.templates.count))
        offset_array = integers(self.templates.count + 1)
        cdef int64_t* noises = <int64_t*>address(facts)
        cdef int64_t* loci = noises + self.templates.count
        cdef int64_t* bests = loci + self.templates.count
        cdef int64_t* offsets = <int64_t*>address(offset_array)
        cdef const Standing* standings = <Standing*>self.standings.items
        cdef Vector found = Vector(NULL, 0, 0)
        cdef int64_t number, index, behind
        try:
            with nogil:
                for number in range(self.templates.count):
                    noises[number] = self.score(number)
                    bests[number] = self.best
                    for index in range(self.standings.count):
                        behind = self.best - standings[index].score
                        if behind < self.margin:
                            append_integer(
                                &found, standings[index].group << 8 | (behind + step // 2) // step)
                    offsets[number + 1] = found.count
                    if found.count - offsets[number] > 1:
                        loci[number] = self.locus(number)
            return facts, offset_array, take_integers(&found)
        finally:
            release(&found)

    cdef uint32_t locus(self, int64_t number) noexcept nogil:
        """The least hash of a k-mer in the template's seeds. Overlapping reads often share it."""
        cdef const Query* query = &self.templates.reads.query
        cdef uint32_t least = UINT32_MAX, kmer
        cdef int64_t seed, at = 0
        cdef Range bases
        for seed in range(
            first_seed(self.templates, number), first_seed(self.templates, number + 1)
        ):
            bases = self.templates.seeds[seed].bases
            at = max(at, bases.start)
            while at + LOCUS_K <= bases.end:
                kmer = min(kmer_at(query.words, at, LOCUS_K),
                           kmer_at(query.words, query.mirror - at - LOCUS_K, LOCUS_K))
                least = min(least, <uint32_t>((kmer + 1) * 0x9E3779B1U))
                at += 1
        return least

    # A batch of templates: their windows, and where those occur.

    cdef int take_batch(self, int64_t number) except -1 nogil:
        cdef int64_t index
        cdef Entrant* entrant
        self.batch_start = number
        self.entrants.count = self.stretches.count = self.windows.count = self.holders.count = 0
        while number < self.templates.count and (
            max(self.windows.count, self.entrants.count) < STRETCHES_AT_ONCE
        ):
            self.admit(number)
            number += 1
        self.recall_windows()
        self.search_windows()
        for index in range(self.entrants.count):
            entrant = <Entrant*>self.entrants.items + index
            if entrant.window_count and self.is_settled(entrant):
                self.pass_over(entrant)
        return self.count_holders(<Stretch*>self.stretches.items, self.stretches.count, self.narrow)

    cdef int admit(self, int64_t number) except -1 nogil:
        cdef int64_t first = first_seed(self.templates, number), index, read, starts = 0
        cdef int64_t stop = first_seed(self.templates, number + 1)
        cdef Entrant* entrant = <Entrant*>append(&self.entrants, sizeof(Entrant))
        entrant[0] = Entrant(self.windows.count, 0, NOISE_LEVELS - 1, -1)
        if first == stop:
            return 0
        if first + SEEDS_AHEAD < first_seed(self.templates, self.templates.count):
            self.prefetch_marks(self.templates.seeds[first + SEEDS_AHEAD].source)
        cdef int64_t present = lay_windows(
            self.templates.seeds + first, stop - first, self.width, &self.stretches, &self.windows)
        cdef const int64_t* reads = self.templates.read_bounds + number
        for read in range(reads[0], reads[1]):
            starts += max(self.templates.lengths[read] - self.width + 1, 0)
        entrant.noise = min(
            <int>(LEVELS_PER_HALVING * log2(<double>starts / present)), NOISE_LEVELS - 1)
        entrant.window_count = self.windows.count - entrant.first_window
        for index in range(entrant.first_window, self.windows.count):
            self.mark_if_unique(
                <Stretch*>self.stretches.items + index, <Window*>self.windows.items + index)
        if self.is_settled(entrant):
            self.windows.count = self.stretches.count = entrant.first_window
            entrant.window_count = 0
        return 0

    cdef inline void prefetch_marks(self, const Source* source) noexcept nogil:
        if source.row < 0:
            prefetch_unique(
                &self.view.index.kmers, forward_start(&self.view.index.text, source.places[0], 1))

    cdef inline void mark_if_unique(self, Stretch* stretch, Window* window) noexcept nogil:
        cdef const Source* source = window.seed.source
        if source.row >= 0 or source.count > 1:
            return
        cdef int64_t start = forward_start(
            &self.view.index.text,
            source.places[0] + stretch.bases.start - window.seed.bases.start, self.width)
        if unique_kmer_in(&self.view.index.kmers, start, start + self.width, False) >= 0:
            window.is_only_in_seed, stretch.source = True, source

    cdef inline uint64_t key_of(self, const Stretch* stretch) noexcept nogil:
        """The same on both strands. Its leading bit tells windows of different widths apart."""
        cdef const uint64_t* words = self.templates.reads.query.words
        return <uint64_t>1 << 2 * self.width | min(
            kmer_at(words, stretch.bases.start, self.width),
            kmer_at(words, self.templates.reads.query.mirror - stretch.bases.end, self.width))

    cdef void recall_windows(self) noexcept nogil:
        cdef Stretch* stretches = <Stretch*>self.stretches.items
        cdef Window* windows = <Window*>self.windows.items
        cdef int64_t index, count = self.windows.count if self.memo.slots != NULL else 0
        for index in range(count):
            if not windows[index].is_only_in_seed:
                prefetch_shares(&self.memo, self.key_of(stretches + index))
        for index in range(count):
            if not windows[index].is_only_in_seed:
                windows[index].shares = recall_shares(&self.memo, self.key_of(stretches + index))
                if windows[index].shares != NULL:
                    stretches[index].holder_count = 0

    cdef int search_windows(self) except -1 nogil:
        cdef Stretch* stretches = <Stretch*>self.stretches.items
        cdef Window* windows = <Window*>self.windows.items
        cdef const Source* source
        cdef int64_t index
        self.sought.count = 0
        for index in range(self.windows.count):
            if stretches[index].source == NULL and windows[index].shares == NULL:
                (<Range*>append(&self.sought, sizeof(Range)))[0] = stretches[index].bases
        reserve(&self.sources, self.sought.count, sizeof(Source))
        find_sources(self.view.index, self.templates.reads.query, <Range*>self.sought.items,
                     self.sought.count, <Source*>self.sources.items)
        source = <Source*>self.sources.items
        for index in range(self.windows.count):
            if stretches[index].source == NULL and windows[index].shares == NULL:
                windows[index].is_only_in_seed = (
                    source.count == windows[index].seed.source.count
                    and windows[index].seed.source.row < 0)
                stretches[index].source = (
                    windows[index].seed.source if windows[index].is_only_in_seed else source)
                source += 1
        return 0

    cdef bint is_settled(self, Entrant* entrant) noexcept nogil:
        """Whether the places of the seeds alone prove that one group leads by the margin.

        A window is in a group at least as often as its seed is. A rival may hold it in full, unless
        it occurs only where its seed does and that is in the leader alone.
        """
        cdef const Stretch* stretches = <Stretch*>self.stretches.items + entrant.first_window
        cdef const Window* windows = <Window*>self.windows.items + entrant.first_window
        cdef const int32_t* gains = self.all_gains + entrant.noise * (TOP_SHARE + 1)
        cdef const Stretch* seed = NULL
        cdef int64_t index, place, held = 0, gain = 0, lead = 0
        for index in range(entrant.window_count):
            if windows[index].is_only_in_seed and (seed == NULL or (
                windows[index].seed.bases.end - windows[index].seed.bases.start
                > seed.bases.end - seed.bases.start
            )):
                seed = windows[index].seed
        if seed == NULL:
            return False
        cdef int32_t leader = group_at(self.view, seed.source.places[0])
        seed = NULL
        for index in range(entrant.window_count):
            if windows[index].seed != seed:
                seed, held = windows[index].seed, 0
                for place in range(seed.source.count if seed.source.row < 0 else 0):
                    held += group_at(self.view, seed.source.places[place]) == leader
                gain = gains[self.level_of(leader, held)]
            lead += stretches[index].weight * gain
            if not windows[index].is_only_in_seed or held < seed.source.count:
                lead -= stretches[index].weight * gains[<int>TOP_SHARE]
        if lead >= self.margin:
            entrant.sole_group = leader
        return lead >= self.margin

    cdef void pass_over(self, Entrant* entrant) noexcept nogil:
        cdef int64_t index
        for index in range(entrant.first_window, entrant.first_window + entrant.window_count):
            (<Stretch*>self.stretches.items)[index].holder_count = 0
        entrant.window_count = 0

    cdef inline int32_t level_of(self, int32_t group, int64_t count) noexcept nogil:
        cdef int64_t typical = self.typical[group]
        if 10 * count >= typical:
            return TOP_SHARE
        return (10 * TOP_SHARE * count + typical - 1) // typical

    # One template.

    cdef int score(self, int64_t number) except -1 nogil:
        """Fill the standings, and give the noise. Templates must be taken in order."""
        if number == self.batch_start + self.entrants.count:
            self.take_batch(number)
        cdef const Entrant* entrant = <Entrant*>self.entrants.items + (number - self.batch_start)
        cdef Stretch* stretches = <Stretch*>self.stretches.items + entrant.first_window
        cdef int64_t holders = self.holders.count
        self.gains = self.all_gains + entrant.noise * (TOP_SHARE + 1)
        self.standings.count = self.best = 0
        if entrant.sole_group >= 0:
            self.stand(entrant.sole_group, self.margin)
        elif entrant.window_count and not self.shortlist(stretches, entrant.window_count):
            self.add_up(
                stretches, <Window*>self.windows.items + entrant.first_window, entrant.window_count)
        self.holders.count = holders
        return entrant.noise

    cdef inline void stand(self, int64_t group, int64_t score) noexcept nogil:
        (<Standing*>self.standings.items)[self.standings.count] = Standing(group, score)
        self.standings.count += score > 0
        self.best = max(self.best, score)

    cdef int add_up(self, Stretch* stretches, const Window* windows, int64_t count) except -1 nogil:
        """Until the end, the standings list the groups whose sums differ from the usual one."""
        cdef Standing* standings = <Standing*>self.standings.items
        cdef int64_t* sums = <int64_t*>self.sums.items
        cdef uint8_t* touched = <uint8_t*>self.touched.items
        cdef const ShareList* listed
        cdef const Share* share
        cdef int64_t index, number, group, weight, usual_gain, usual_sum = 0, used = 0
        for index in range(count):
            listed = <ShareList*>windows[index].shares
            if listed == NULL:
                listed = self.shares_of(stretches + index)
            weight, usual_gain = stretches[index].weight, self.gains[listed.usual_level]
            usual_sum += weight * usual_gain
            share = <Share*>(listed + 1)
            for number in range(listed.count):
                group = share[number].group
                sums[group] += weight * (self.gains[share[number].level] - usual_gain)
                standings[used].group = group
                used += not touched[group]
                touched[group] = True
        self.standings.count = self.best = 0
        for index in range(self.view.group_count if usual_sum else used):
            group = index if usual_sum else standings[index].group
            self.stand(group, usual_sum + sums[group])
            sums[group], touched[group] = 0, False
        return 0

    cdef const ShareList* shares_of(self, Stretch* stretch) except NULL nogil:
        """The list holds until the next call."""
        cdef ShareList* listed = <ShareList*>self.shares.items
        cdef Share* shares = <Share*>(listed + 1)
        cdef const ShareList* known
        cdef const Holder* holders
        cdef int64_t index, kept = self.holders.count, full = 0
        cdef bint is_kept = stretch.holder_count == UNCOUNTED and self.memo.slots != NULL
        if is_kept:  # an earlier template of the batch may have had it
            known = recall_shares(&self.memo, self.key_of(stretch))
            if known != NULL:
                return known
        if stretch.holder_count == UNCOUNTED:
            self.count_holders(stretch, 1, stretch.source.count)
        holders = <Holder*>self.holders.items + stretch.first_holder
        listed[0] = ShareList(stretch.holder_count, 0)
        for index in range(stretch.holder_count):
            shares[index] = Share(
                holders[index].group, self.level_of(holders[index].group, holders[index].count))
            full += shares[index].level == TOP_SHARE
        self.holders.count = kept
        if is_kept and 2 * full > self.view.group_count:
            self.list_those_below_top(listed)
        if is_kept:
            keep_shares(&self.memo, self.key_of(stretch), listed)
        return listed

    cdef void list_those_below_top(self, ShareList* listed) noexcept nogil:
        """The counter's room, which is idle and all 0, holds the levels meanwhile."""
        cdef Share* shares = <Share*>(listed + 1)
        cdef int64_t* levels = self.counter.counters.values
        cdef int32_t index
        for index in range(listed.count):
            levels[shares[index].group] = shares[index].level
        listed[0] = ShareList(0, TOP_SHARE)
        for index in range(self.view.group_count):
            if levels[index] < TOP_SHARE:
                shares[listed.count] = Share(index, levels[index])
                listed.count += 1
            levels[index] = 0

    cdef int64_t set_stakes(self, Stretch* stretches, int64_t count) noexcept nogil:
        cdef int64_t index, open_stakes = 0
        for index in range(count):
            stretches[index].stake = stretches[index].weight * self.gains[<int>TOP_SHARE]
            if stretches[index].holder_count == UNCOUNTED:
                open_stakes += stretches[index].stake
        return open_stakes

    cdef int enter(
        self, int32_t group, const Stretch* stretches, const int32_t* counts, int64_t count
    ) except -1 nogil:
        cdef int64_t index, score = 0
        for index in range(count):
            score += stretches[index].weight * self.gains[self.level_of(group, counts[index])]
        self.stand(group, score)
        return 0

    cdef int64_t bar(self) noexcept nogil:
        return max(self.best - self.margin, 0)
