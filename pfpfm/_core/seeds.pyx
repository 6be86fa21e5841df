"""Seeds: the super-maximal exact matches of a given length or more.

The plan is Gagie's. Search backwards from the earliest possible end. If that match is too short,
no seed starts before it; otherwise extend it to the right, as a backward search on the other
strand, and report it. The automatic method avoids most searches: it follows the read along the
text (diagonal.pxd) and rules out the starts in between with the k-mer filter (sieve.pxd).
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from .anchors cimport ANCHOR_BATCH, ANCHORED, Anchor, Diagonal, find_anchors
from .batch cimport Batch
from .complexity cimport is_informative
from .diagonal cimport follow
from .kmer_filter cimport KmerFilter
from .matcher cimport (AUTO, FINISHED, MAX_LANES, Match, Matcher, Method, Queue,
                       advance_matches, begin_match, drain, enqueue, set_up_matcher)
from .memory cimport Vector, address, append, integers, release, reserve
from .sieve cimport DENSE, Frontier, Sieve, plan_probes, raise_floor, read_probes
from .tasks cimport Task, plan_tasks
from .text cimport Range, piece_around
from .view cimport IndexView


cdef enum:
    # With a minimum count, a k-mer that is present may still be too rare. Where that turns out
    # to be so, this many searches go ahead without asking the filter.
    UNSIFTED_SEARCHES = 16


cdef struct Seed:
    int64_t start
    int64_t end
    int64_t count


cdef struct Finding:
    Task* task
    Seed seed


cdef struct Lane:
    Match match  # first, so that a queued match is its lane
    Task* task
    Range bounds  # of the fragment
    Frontier frontier
    bint forwards  # the match in flight runs on the other strand
    bint hopeful  # a seed probably starts at the floor
    bint on_trail  # `ahead` holds a match that the frontier has yet to pass
    Diagonal ahead
    int64_t mismatch  # where the last long match broke off
    int64_t covered
    int64_t covered_end
    Sieve sieve
    int unsifted


@cython.final
cdef class Seeder:
    """Finds the seeds of one batch."""

    cdef IndexView view
    cdef Batch batch
    cdef Matcher matcher
    cdef KmerFilter kmers
    cdef int64_t min_length
    cdef bint sifts
    cdef bint follows
    cdef double min_complexity
    cdef int64_t enough_seeds
    cdef object enough_bases_array
    cdef const int64_t* enough_bases
    cdef Vector settled  # a byte a read
    cdef Vector tasks
    cdef Vector findings
    cdef int64_t tasks_begun
    cdef int anchor_batch
    cdef Anchor anchors[ANCHOR_BATCH]
    cdef Queue sifting
    cdef Lane lanes[MAX_LANES]

    def __init__(
        self, IndexView view, Batch batch, Method method, int64_t min_length, int64_t min_count,
        double min_complexity, int64_t enough_seeds, enough_bases
    ):
        self.view = view
        self.batch = batch
        self.kmers = view.kmers
        self.min_length = min_length
        self.sifts = method == AUTO and min_length >= view.kmers.k
        self.follows = method == AUTO and min_count == 1 and not view.has_runs
        self.min_complexity = min_complexity
        self.enough_seeds = enough_seeds
        self.enough_bases_array = enough_bases
        self.enough_bases = <int64_t*>address(enough_bases)
        set_up_matcher(&self.matcher, view, batch.query, method, min_count, min_length)

    def __dealloc__(self):
        release(&self.settled)
        release(&self.tasks)
        release(&self.findings)

    def run(self, int lane_count, int64_t shortest_task):
        """Give (offsets, table): read i's seeds are the table's rows offsets[i]:offsets[i + 1]."""
        self.anchor_batch = min(lane_count, <int>ANCHOR_BATCH)
        with nogil:
            reserve(&self.settled, self.batch.read_count + 1, 1)
            memset(self.settled.items, 0, self.batch.read_count)
            plan_tasks(&self.tasks, &self.matcher, self.batch, shortest_task)
            self.run_lanes(lane_count)
        offsets = integers(self.batch.read_count + 1)
        table = integers((self.findings.count, 3))
        cdef int64_t* read_offsets = <int64_t*>address(offsets)
        cdef Seed* seeds = <Seed*>address(table)
        with nogil:
            self.sort_findings(read_offsets, seeds)
        return offsets, table

    cdef void sort_findings(self, int64_t* offsets, Seed* seeds) noexcept nogil:
        """Tasks are in read order and each found its seeds in order, so one scatter sorts them."""
        cdef Task* task
        cdef Finding* finding
        cdef int64_t index, total = 0
        for index in range(self.tasks.count):
            task = <Task*>self.tasks.items + index
            offsets[task.fragment.read + 1] += task.seed_count
            task.seed_count, total = total, total + task.seed_count
        for index in range(self.batch.read_count):
            offsets[index + 1] += offsets[index]
        for index in range(self.findings.count):
            finding = <Finding*>self.findings.items + index
            seeds[finding.task.seed_count] = finding.seed
            finding.task.seed_count += 1

    cdef int run_lanes(self, int lane_count) except -1 nogil:
        cdef Match* waiting[MAX_LANES]
        cdef Lane* lane
        cdef int index, active = 0
        while active < lane_count and self.begin_task(&self.lanes[active]):
            active += self.keep_busy(&self.lanes[active])
        while active:
            for index in range(drain(&self.sifting, waiting)):
                lane = <Lane*>waiting[index]
                self.take_probes(lane)
                active -= 1 - self.keep_busy(lane)
            advance_matches(&self.matcher)
            for index in range(drain(&self.matcher.queues[<int>FINISHED], waiting)):
                lane = <Lane*>waiting[index]
                if lane.forwards:
                    self.take_forward_match(lane)
                else:
                    self.take_backward_match(lane)
                active -= 1 - self.keep_busy(lane)
        return 0

    cdef inline int keep_busy(self, Lane* lane) except -1 nogil:
        """Work until the lane waits for memory (1) or no task is left (0)."""
        while not self.advance(lane):
            if not self.begin_task(lane):
                return 0
        return 1

    cdef bint begin_task(self, Lane* lane) noexcept nogil:
        if self.tasks_begun == self.tasks.count:
            return False
        cdef Task* task = <Task*>self.tasks.items + self.tasks_begun
        cdef Anchor* anchor = &self.anchors[<int>self.tasks_begun % self.anchor_batch]
        if self.follows and anchor == self.anchors:
            self.anchor_next_tasks()
        self.tasks_begun += 1
        lane.task = task
        lane.bounds = Range(task.fragment.start, task.fragment.end)
        lane.frontier = Frontier(lane.bounds.start, task.ends.start)
        lane.on_trail = self.follows and anchor.verdict == ANCHORED
        lane.ahead = anchor.diagonal
        lane.hopeful = False
        lane.mismatch = -1
        lane.covered = lane.covered_end = 0
        lane.sieve.stuck = lane.sieve.exhausted = lane.unsifted = 0
        return True

    cdef void anchor_next_tasks(self) noexcept nogil:
        cdef const Task* tasks = <Task*>self.tasks.items + self.tasks_begun
        cdef int index, count = min(self.anchor_batch, self.tasks.count - self.tasks_begun)
        for index in range(count):
            self.anchors[index].bounds = Range(
                tasks[index].fragment.start, tasks[index].fragment.end)
            self.anchors[index].look_from = tasks[index].ends.start - self.min_length
        find_anchors(self.view, &self.matcher.query, self.anchors, count)

    cdef int advance(self, Lane* lane) except -1 nogil:
        """Move the frontier until it has to wait for memory (1) or the task is done (0)."""
        cdef Frontier* frontier = &lane.frontier
        cdef Diagonal* ahead = &lane.ahead
        while True:
            if frontier.target >= lane.task.ends.end or self.is_settled(lane):
                return 0
            if lane.on_trail and ahead.end < max(frontier.target, ahead.start + self.min_length):
                lane.on_trail = follow(
                    &self.matcher.text, &self.kmers, &self.matcher.query, ahead,
                    Range(frontier.floor, lane.bounds.end), self.min_length, frontier.target)
            if not (lane.on_trail and ahead.start == frontier.floor):
                break
            if not ahead.unique:
                self.search_forwards(lane)
                return 1
            self.report(lane, ahead.end, 1)

        cdef bint tight = frontier.target - frontier.floor == self.min_length
        if lane.hopeful:
            self.search_forwards(lane)
        elif self.sifts and not lane.unsifted and plan_probes(
            &lane.sieve, &self.kmers, &self.matcher.query, frontier, self.min_length,
            self.barrier(lane), lane.bounds.end
        ):
            enqueue(&self.sifting, &lane.match)
        elif tight and frontier.floor == lane.bounds.start and self.sifts:
            self.search_forwards(lane)
        else:
            self.search_backwards(lane)
        return 1

    cdef inline bint is_settled(self, Lane* lane) noexcept nogil:
        return self.enough_seeds and (<uint8_t*>self.settled.items)[lane.task.fragment.read]

    cdef inline int64_t barrier(self, Lane* lane) noexcept nogil:
        if lane.on_trail:
            return lane.ahead.start - 1
        return lane.mismatch if lane.mismatch >= lane.frontier.floor else lane.bounds.end

    cdef inline void take_probes(self, Lane* lane) noexcept nogil:
        cdef bint was_dense = lane.sieve.stuck == DENSE
        cdef bint moved = read_probes(&lane.sieve, &lane.frontier, self.min_length)
        # Just past an error, or past the last absent k-mer, is where the next match begins.
        lane.hopeful = (
            moved and not lane.on_trail
            and lane.frontier.target - lane.frontier.floor == self.min_length
            and (was_dense or lane.mismatch <= lane.frontier.floor <= lane.mismatch + 1))

    cdef void search_backwards(self, Lane* lane) noexcept nogil:
        cdef int64_t end = lane.frontier.target
        lane.forwards = lane.hopeful = False
        begin_match(&self.matcher, &lane.match, lane.frontier.floor, end,
                    min(lane.ahead.start, end) if lane.on_trail else end)

    cdef void take_backward_match(self, Lane* lane) noexcept nogil:
        cdef bint is_long = lane.frontier.target - lane.match.start >= self.min_length
        raise_floor(&lane.frontier, lane.match.start, self.min_length)
        lane.sieve.stuck = 0
        lane.hopeful = is_long
        if lane.unsifted:
            lane.unsifted -= 1
        elif self.matcher.min_count > 1 and not is_long:
            lane.unsifted = UNSIFTED_SEARCHES

    cdef void search_forwards(self, Lane* lane) noexcept nogil:
        cdef int64_t mirror = self.matcher.query.mirror
        cdef int64_t start = lane.frontier.floor
        cdef bint known = lane.on_trail and lane.ahead.start == start
        lane.forwards = True
        lane.hopeful = False
        begin_match(&self.matcher, &lane.match, mirror - lane.bounds.end, mirror - start,
                    mirror - (lane.ahead.end if known else start))

    cdef int take_forward_match(self, Lane* lane) except -1 nogil:
        cdef int64_t start = lane.frontier.floor
        cdef int64_t end = self.matcher.query.mirror - lane.match.start
        cdef int64_t place
        if self.follows and lane.match.place >= 0 and (not lane.on_trail or end > lane.ahead.end):
            place = 2 * self.matcher.text.length - lane.match.place - (end - start)
            lane.ahead = Diagonal(
                start, end, place - start, piece_around(&self.matcher.text, place), False)
            lane.on_trail = True
        if end >= lane.frontier.target:
            return self.report(lane, end, lane.match.count)
        raise_floor(&lane.frontier, start + 1, self.min_length)
        lane.sieve.stuck = 0
        if end - start > self.kmers.k - 4:  # longer than chance allows
            lane.mismatch = end
        return 0

    cdef inline int report(self, Lane* lane, int64_t end, int64_t count) except -1 nogil:
        """The seed that starts at the floor ends here."""
        cdef Task* task = lane.task
        cdef int64_t start = lane.frontier.floor, origin = task.fragment.read_start
        lane.frontier = Frontier(start + 1, end + 1)
        lane.mismatch = end
        lane.hopeful = False
        lane.sieve.stuck = 0
        if end >= task.ends.end or self.min_complexity > 0 and not is_informative(
            self.matcher.query.words, start, end, self.min_complexity
        ):
            return 0
        (<Finding*>append(&self.findings, sizeof(Finding)))[0] = Finding(
            task, Seed(start - origin, end - origin, count))
        task.seed_count += 1
        if self.enough_seeds:
            lane.covered += end - max(start, lane.covered_end)
            lane.covered_end = end
            if task.seed_count >= self.enough_seeds and (
                self.enough_bases == NULL or lane.covered >= self.enough_bases[task.fragment.read]
            ):
                (<uint8_t*>self.settled.items)[task.fragment.read] = True
        return 0
