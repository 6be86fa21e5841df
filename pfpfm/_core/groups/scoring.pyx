"""Classify reads: a group's score is the number of bases inside the seeds that occur in it."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset

from ..bits cimport trailing_zeros
from ..memory cimport Vector, address, append, integers, release, reserve, take_integers
from ..sources cimport Source
from .group_counts cimport GroupCount, GroupCounter
from .group_sets cimport SetFinder
from .group_view cimport GroupView, close_counters, open_counters
from .row_tags cimport Counters, add_to


cdef struct Verdict:
    int64_t node  # -1 without a seed
    int64_t covered
    int64_t runner_up


@cython.final
cdef class Scorer:
    """Scores templates, whose seeds are the counter's patterns.

    Template i has the seeds offsets[i]:offsets[i + 1]. Their `starts` and `ends` ascend through the
    whole batch, as if its reads lay end to end. With `sets`, that answers for the seeds that occur
    more than `widest` times.
    """

    cdef GroupView view
    cdef GroupCounter counter
    cdef SetFinder sets
    cdef object arrays
    cdef int64_t template_count
    cdef const int64_t* offsets
    cdef const int64_t* starts
    cdef const int64_t* ends
    cdef Counters scores
    cdef Vector reaches  # by group: the end of its last seed
    cdef int64_t next_found
    cdef Vector listed

    def __init__(self, GroupCounter counter, SetFinder sets, int64_t widest, offsets, starts, ends):
        self.view, self.counter, self.sets = counter.view, counter, sets
        if sets is not None:
            counter.widest = widest
        self.arrays = offsets, starts, ends
        self.template_count = len(offsets) - 1
        self.offsets = <int64_t*>address(offsets)
        self.starts = <int64_t*>address(starts)
        self.ends = <int64_t*>address(ends)
        open_counters(self.view, &self.scores)
        reserve(&self.reaches, self.view.group_count, sizeof(int64_t))
        memset(self.reaches.items, 0, self.view.group_count * sizeof(int64_t))

    def __dealloc__(self):
        close_counters(&self.scores)
        release(&self.reaches)
        release(&self.listed)

    def verdicts(self):
        """Give a row for each template: its node, the best score and the next lower one."""
        table = integers((self.template_count, 3))
        cdef Verdict* verdicts = <Verdict*>address(table)
        cdef int64_t number
        with nogil:
            for number in range(self.template_count):
                self.score(number)
                verdicts[number] = self.take_verdict()
        return table

    def all_scores(self):
        """Give rows of template, group and score, for the scores above 0."""
        cdef int64_t number, index, group
        with nogil:
            for number in range(self.template_count):
                self.score(number)
                for index in range(self.scores.used_count):
                    group = self.scores.used[index]
                    (<GroupCount*>append(&self.listed, sizeof(GroupCount)))[0] = GroupCount(
                        number, group, self.scores.values[group])
                self.take_verdict()
        self.listed.count *= 3
        return take_integers(&self.listed).reshape(-1, 3)

    cdef int score(self, int64_t number) except -1 nogil:
        cdef const GroupCount* found
        cdef const Source* source
        cdef int64_t seed
        for seed in range(self.offsets[number], self.offsets[number + 1]):
            if seed == self.counter.done:
                self.counter.advance()
                self.next_found = 0
            source = self.counter.sources + seed
            if source.row >= 0 and source.count > self.counter.widest:
                self.credit_set(self.sets.groups_of(seed), self.starts[seed], self.ends[seed])
            found = <GroupCount*>self.counter.found.items
            while self.next_found < self.counter.found.count and (
                found[self.next_found].pattern == seed
            ):
                credit(&self.scores, <int64_t*>self.reaches.items, found[self.next_found].group,
                       self.starts[seed], self.ends[seed])
                self.next_found += 1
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

    cdef Verdict take_verdict(self) noexcept nogil:
        """Judge the scores, and set them back to 0."""
        cdef Verdict verdict = Verdict(-1, 0, 0)
        cdef int64_t index, score
        cdef int32_t group, first = 0, last = 0
        for index in range(self.scores.used_count):
            group = self.scores.used[index]
            score = self.scores.values[group]
            self.scores.values[group] = 0
            if score > verdict.covered:
                verdict.covered, verdict.runner_up = score, verdict.covered
                first = last = group
            elif score == verdict.covered:
                first, last = min(first, group), max(last, group)
            else:
                verdict.runner_up = max(verdict.runner_up, score)
        if self.scores.used_count:
            # In preorder, an ancestor of the outermost two is an ancestor of all between them.
            verdict.node = self.view.nodes[last]
            while verdict.node > self.view.nodes[first]:
                verdict.node = self.view.parents[verdict.node]
        self.scores.used_count = 0
        return verdict


cdef inline void credit(
    Counters* scores, int64_t* reaches, int64_t group, int64_t start, int64_t end
) noexcept nogil:
    add_to(scores, group, end - max(start, reaches[group]))
    reaches[group] = end
