"""What both ways of scoring a template share: finding the groups that hold its stretches.

A stretch with few occurrences is counted by group. Among thousands of short groups, such as 16S
genes, that would be slow for the common stretches. There the rare ones leave a few groups that can
still matter, and only their texts are checked. The scores that matter are the same either way.
"""

from libc.stdint cimport INT32_MAX, INT64_MAX, uint8_t, uint16_t
from libc.string cimport memset

from ..basics.memory cimport address, append, integers, release, reserve
from ..searches.sources cimport Source
from ..structures.text cimport Range
from .group_counts cimport GroupCount
from .group_view cimport close_counters, group_at, open_counters
from .row_groups cimport add_to
from .stretches cimport UNCOUNTED, Holder, stretch_of


cdef enum:
    BASES_PER_HIT = 32  # checking so many bases of a text costs as much as counting an occurrence
    BASES_PER_LISTED_HIT = 4
    FIRST_CHECKS = 2  # in each round, whatever they cost: they raise the bar for the others
    WIDENING = 3


cdef class SeededTemplates:
    """The seeds of a chunk in the query's positions, so that they ascend through each template."""

    def __init__(self, PackedReads reads, read_bounds, lengths, offsets, table, sources):
        stretches = integers((len(table), sizeof(Stretch) // 8))
        self.reads, self.arrays = reads, (read_bounds, lengths, offsets, sources, stretches)
        self.count = len(read_bounds) - 1
        self.read_bounds = <int64_t*>address(read_bounds)
        self.lengths = <int64_t*>address(lengths)
        self.offsets = <int64_t*>address(offsets)
        self.seeds = <Stretch*>address(stretches)
        cdef const int64_t* rows = <int64_t*>address(table)
        cdef const Source* found = <Source*>address(sources)
        cdef int64_t read, seed, origin = 0
        cdef Range bases
        with nogil:
            for read in range(reads.read_count):
                for seed in range(self.offsets[read], self.offsets[read + 1]):
                    bases = Range(origin + rows[3 * seed], origin + rows[3 * seed + 1])
                    self.seeds[seed] = stretch_of(bases, found + seed, 0)
                origin += (self.lengths[read] + 31) & ~31


cdef class Contest:
    """A stretch is narrow if it has at most `narrow` occurrences. The checker may be None."""

    def __init__(self, GroupView view, SeededTemplates templates, int64_t narrow, checker):
        self.view, self.templates, self.narrow, self.checker = view, templates, narrow, checker
        self.counter = GroupCounter(view, None)
        open_counters(view, &self.ceilings)
        reserve(&self.checked, view.group_count, 1)
        memset(self.checked.items, 0, view.group_count)

    def __dealloc__(self):
        close_counters(&self.ceilings)
        release(&self.holders)
        release(&self.chosen)
        release(&self.chosen_sources)
        release(&self.checked)
        release(&self.checked_groups)

    cdef int count_holders(self, Stretch* stretches, int64_t count, int64_t widest) except -1 nogil:
        """Append the holders of the uncounted stretches that have places, or few enough rows."""
        cdef Stretch* stretch
        cdef const GroupCount* found
        cdef int64_t index
        self.chosen.count = self.chosen_sources.count = 0
        for index in range(count):
            stretch = stretches + index
            if stretch.holder_count != UNCOUNTED:
                continue
            if stretch.source.row < 0:
                self.count_places(stretch)
            elif stretch.source.count > widest:
                continue
            elif self.view.char_row_groups != NULL:
                self.count_listed_rows(stretch)
            else:
                (<Stretch**>append(&self.chosen, sizeof(Stretch*)))[0] = stretch
                (<Source*>append(&self.chosen_sources, sizeof(Source)))[0] = stretch.source[0]
        self.counter.begin(<Source*>self.chosen_sources.items, self.chosen.count)
        while self.counter.done < self.chosen.count:
            self.counter.advance()
            for index in range(self.counter.found.count):
                found = <GroupCount*>self.counter.found.items + index
                stretch = (<Stretch**>self.chosen.items)[found.pattern]
                if stretch.holder_count == UNCOUNTED:
                    stretch.first_holder, stretch.holder_count = self.holders.count, 0
                stretch.holder_count += 1
                (<Holder*>append(&self.holders, sizeof(Holder)))[0] = Holder(
                    found.group, min(found.count, INT32_MAX))
        return 0

    cdef inline int count_places(self, Stretch* stretch) except -1 nogil:
        reserve(&self.holders, self.holders.count + stretch.source.count, sizeof(Holder))
        cdef Holder* holders = <Holder*>self.holders.items + self.holders.count
        cdef int64_t index
        cdef int32_t group, place, count = 0
        for index in range(stretch.source.count):
            group = group_at(self.view, stretch.source.places[index])
            holders[count], place = Holder(group, 0), 0
            while holders[place].group != group:
                place += 1
            holders[place].count += 1
            count += place == count
        stretch.first_holder, stretch.holder_count = self.holders.count, count
        self.holders.count += count
        return 0

    cdef inline int count_listed_rows(self, Stretch* stretch) except -1 nogil:
        cdef const uint16_t* groups = self.view.char_row_groups + stretch.source.row
        cdef Counters counters = self.counter.counters  # a copy stays in registers
        cdef int64_t index
        for index in range(stretch.source.count):
            add_to(&counters, groups[index], 1)
        reserve(&self.holders, self.holders.count + counters.used_count, sizeof(Holder))
        cdef Holder* holders = <Holder*>self.holders.items + self.holders.count
        for index in range(counters.used_count):
            holders[index] = Holder(
                counters.used[index], min(counters.values[counters.used[index]], INT32_MAX))
            counters.values[counters.used[index]] = 0
        stretch.first_holder, stretch.holder_count = self.holders.count, counters.used_count
        self.holders.count += counters.used_count
        return 0

    cdef int shortlist(self, Stretch* stretches, int64_t count) except -1 nogil:
        """Enter every group that scores above the bar, and tell whether that was done.

        If not, some groups may have been entered, and the caller scores all from the holders.
        """
        cdef int64_t index, rarest
        cdef int is_done = False
        if self.checker is None:
            return False
        self.checker.forget()
        while not is_done:
            rarest = INT64_MAX
            for index in range(count):
                if stretches[index].holder_count == UNCOUNTED:
                    rarest = min(rarest, stretches[index].source.count)
            if rarest == INT64_MAX:
                break
            is_done = self.check_leaders(
                stretches, count, self.set_stakes(stretches, count), WIDENING * rarest)
            if not is_done:
                self.count_holders(stretches, count, WIDENING * rarest)
        for index in range(self.checked_groups.count):
            (<uint8_t*>self.checked.items)[(<int32_t*>self.checked_groups.items)[index]] = False
        self.checked_groups.count = 0
        return is_done

    cdef int check_leaders(
        self, Stretch* stretches, int64_t count, int64_t open_stakes, int64_t next_cost
    ) except -1 nogil:
        """Check groups, the most promising first, while that is cheaper than counting on.

        A group scores at most `open_stakes` plus the stakes of the counted stretches that it holds.
        """
        cdef Counters* ceilings = &self.ceilings
        cdef uint8_t* checked = <uint8_t*>self.checked.items
        cdef const Holder* holders
        cdef int64_t index, holder, bar, kept, bases, checks = 0
        cdef int32_t group, leader
        next_cost *= <int>(BASES_PER_LISTED_HIT if self.view.char_row_groups else BASES_PER_HIT)
        for index in range(count):
            holders = <Holder*>self.holders.items + stretches[index].first_holder
            for holder in range(stretches[index].holder_count if stretches[index].stake else 0):
                add_to(ceilings, holders[holder].group, stretches[index].stake)
        while True:
            bar, kept, bases, leader = self.bar(), 0, 0, -1
            for index in range(ceilings.used_count):
                group = ceilings.used[index]
                if checked[group] or ceilings.values[group] + open_stakes <= bar:
                    ceilings.values[group] = 0
                    continue
                ceilings.used[kept] = group
                kept += 1
                bases += self.checker.bases[group]
                if leader < 0 or ceilings.values[group] > ceilings.values[leader]:
                    leader = group
            ceilings.used_count = kept
            if not kept or self.checker.bases[leader] > self.checker.longest:
                break
            if checks >= FIRST_CHECKS and (open_stakes > bar or bases > next_cost):
                break
            checks += 1
            checked[leader] = True
            (<int32_t*>append(&self.checked_groups, sizeof(int32_t)))[0] = leader
            self.enter(leader, stretches, self.checker.count(
                leader, &self.templates.reads.query, stretches, count), count)
        for index in range(kept):
            ceilings.values[ceilings.used[index]] = 0
        ceilings.used_count = 0
        return not kept and open_stakes <= bar

    cdef int64_t set_stakes(self, Stretch* stretches, int64_t count) noexcept nogil:
        """Set the stakes of the counted stretches, and give the most that the others can score."""
        return INT64_MAX // 2

    cdef int enter(
        self, int32_t group, const Stretch* stretches, const int32_t* counts, int64_t count
    ) except -1 nogil:
        """Score a group, given how often it holds each stretch."""
        return 0

    cdef int64_t bar(self) noexcept nogil:
        """Given the groups entered so far, one that scores no more than this does not matter."""
        return 0
