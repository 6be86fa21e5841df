"""The rule `covered`: a group's score is the number of bases inside the seeds that occur in it."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset

from ..basics.bits cimport trailing_zeros
from ..basics.memory cimport Vector, address, integers, release, reserve
from .contest cimport STRETCHES_AT_ONCE, Contest, SeededTemplates, first_seed
from .group_sets cimport SetFinder
from .group_view cimport GroupView, close_counters, common_node, open_counters
from .row_groups cimport Counters, add_to
from .stretches cimport UNCOUNTED, Holder, Stretch


cdef struct Verdict:
    int64_t node  # the common ancestor of the best groups; -1 without a seed
    int64_t covered
    int64_t runner_up
    int64_t all_named  # whether all the best groups are among the named ones


@cython.final
cdef class CoverScorer(Contest):
    """With a memo, the sets of groups of the seeds that are not narrow are kept there.

    `named` has a byte for each group, or is None.
    """

    cdef SetFinder sets
    cdef object named_array
    cdef const char* named
    cdef Counters scores
    cdef Vector reaches  # by group: the end of its last seed
    cdef Verdict verdict
    cdef int32_t first_best
    cdef int32_t last_best

    def __init__(self, GroupView view, SeededTemplates templates, narrow, checker, memo, named):
        super().__init__(view, templates, narrow, checker)
        self.sets = None if memo is None else SetFinder(self.counter, memo)
        self.named_array, self.named = named, <char*>address(named)
        open_counters(view, &self.scores)
        reserve(&self.reaches, view.group_count, sizeof(int64_t))
        memset(self.reaches.items, 0, view.group_count * sizeof(int64_t))

    def __dealloc__(self):
        close_counters(&self.scores)
        release(&self.reaches)

    def verdicts(self):
        """Give a Verdict for each template."""
        table = integers((self.templates.count, sizeof(Verdict) // 8))
        cdef Verdict* verdicts = <Verdict*>address(table)
        cdef Stretch* seeds = self.templates.seeds
        cdef int64_t number, first, stop, counted = 0
        cdef int64_t total = first_seed(self.templates, self.templates.count)
        with nogil:
            for number in range(self.templates.count):
                first = first_seed(self.templates, number)
                stop = first_seed(self.templates, number + 1)
                if stop > counted:
                    self.uncount(seeds + first, counted - first)
                    counted = max(stop, min(first + STRETCHES_AT_ONCE, total))
                    self.count_holders(seeds + first, counted - first, self.narrow)
                self.judge(seeds + first, stop - first)
                verdicts[number] = self.verdict
        return table

    cdef void uncount(self, Stretch* seeds, int64_t count) noexcept nogil:
        cdef int64_t index
        self.holders.count = 0
        for index in range(count):
            seeds[index].holder_count = UNCOUNTED

    cdef inline int judge(self, Stretch* seeds, int64_t count) except -1 nogil:
        cdef int64_t index, holders = self.holders.count
        cdef int32_t group
        self.verdict = Verdict(-1, 0, 0, False)
        if not self.shortlist(seeds, count):
            self.verdict = Verdict(-1, 0, 0, False)
            for index in range(count):
                self.credit_holders(seeds + index)
            for index in range(self.scores.used_count):
                group = self.scores.used[index]
                self.rank(group, self.scores.values[group])
                self.scores.values[group] = 0
            self.scores.used_count = 0
        self.holders.count = holders
        if self.verdict.covered:
            self.verdict.node = common_node(self.view, self.first_best, self.last_best)
        return 0

    cdef inline int credit_holders(self, Stretch* seed) except -1 nogil:
        cdef int64_t index, holders = self.holders.count
        cdef const Holder* found
        if seed.holder_count == UNCOUNTED and self.sets is not None:
            self.credit_set(self.sets.groups_of(seed.source), seed.bases.start, seed.bases.end)
            return 0
        if seed.holder_count == UNCOUNTED:
            self.count_holders(seed, 1, seed.source.count)
        found = <Holder*>self.holders.items + seed.first_holder
        for index in range(seed.holder_count):
            credit(&self.scores, <int64_t*>self.reaches.items, found[index].group,
                   seed.bases.start, seed.bases.end)
        self.holders.count = holders
        return 0

    cdef void credit_set(self, const uint64_t* groups, int64_t start, int64_t end) noexcept nogil:
        cdef Counters scores = self.scores  # a copy stays in registers
        cdef int64_t* reaches = <int64_t*>self.reaches.items
        cdef int64_t word
        cdef uint64_t bits
        for word in range(self.sets.words):
            bits = groups[word]
            while bits:
                credit(&scores, reaches, 64 * word + trailing_zeros(bits), start, end)
                bits &= bits - 1
        self.scores.used_count = scores.used_count

    cdef inline void rank(self, int32_t group, int64_t score) noexcept nogil:
        cdef bint is_named = self.named != NULL and self.named[group]
        if score > self.verdict.covered:
            self.verdict = Verdict(-1, score, self.verdict.covered, is_named)
            self.first_best = self.last_best = group
        elif score == self.verdict.covered:
            self.first_best = min(self.first_best, group)
            self.last_best = max(self.last_best, group)
            self.verdict.all_named &= is_named
        else:
            self.verdict.runner_up = max(self.verdict.runner_up, score)

    cdef int64_t set_stakes(self, Stretch* seeds, int64_t count) noexcept nogil:
        """A counted seed's stake is its bases between the uncounted seeds on either side."""
        cdef int64_t index, reach = 0, covered = 0
        for index in range(count):
            seeds[index].stake = max(seeds[index].bases.start, reach)
            if seeds[index].holder_count == UNCOUNTED:
                covered += seeds[index].bases.end - seeds[index].stake
                reach = seeds[index].bases.end
        reach = seeds[count - 1].bases.end
        for index in range(count - 1, -1, -1):
            if seeds[index].holder_count == UNCOUNTED:
                reach = seeds[index].bases.start
            seeds[index].stake = max(min(seeds[index].bases.end, reach) - seeds[index].stake, 0)
        return covered

    cdef int enter(
        self, int32_t group, const Stretch* seeds, const int32_t* counts, int64_t count
    ) except -1 nogil:
        cdef int64_t index, reach = 0, score = 0
        for index in range(count):
            if counts[index]:
                score += seeds[index].bases.end - max(seeds[index].bases.start, reach)
                reach = seeds[index].bases.end
        self.rank(group, score)
        return 0

    cdef int64_t bar(self) noexcept nogil:
        return self.verdict.runner_up


cdef inline void credit(
    Counters* scores, int64_t* reaches, int64_t group, int64_t start, int64_t end
) noexcept nogil:
    add_to(scores, group, end - max(start, reaches[group]))
    reaches[group] = end
