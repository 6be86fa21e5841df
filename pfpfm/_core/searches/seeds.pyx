"""Seeds: the super-maximal exact matches of a given length or more.

The plan is Gagie's. Search backwards from the earliest possible end. If that match is too short,
no seed starts before it; otherwise extend it to the right, as a backward search on the other
strand, and report it. The automatic method avoids most searches: it finds the read's place
(anchors.pyx), follows it along the text (diagonal.pxd) and rules out the starts in between with
the k-mer filter (sieve.pxd).
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from ..basics.memory cimport Vector, address, append, integers, release, reserve, unset_integers
from ..shortcuts.anchors cimport (ANCHORED, Anchor, Anchorer, advance_anchors, begin_anchor,
                                  decided_anchor, has_anchors, set_up_anchorer)
from ..shortcuts.diagonal cimport (NEVER, Diagonal, Trail, diagonal_at, find_unique, follow,
                                   last_dense_unique, rewind)
from ..shortcuts.sieve cimport Sieve, Sweep, advance_sweeps, begin_sweep
from ..structures.text cimport Range, piece_around
from ..view cimport IndexView
from .complexity cimport is_informative
from .findings cimport Finding, Seed, sort_findings
from .matcher cimport (AUTO, FINISHED, MAX_LANES, Match, Matcher, Method, Queue, advance_matches,
                       begin_match, drain, set_up_matcher, turn_around)
from .packed_reads cimport PackedReads
from .sources cimport Source, note_source
from .tasks cimport Task, plan_tasks, prefetch_task


cdef enum:
    # With a minimum count, a k-mer that is present may still be too rare. Where that turns out
    # to be so, this many searches go ahead without asking the filter.
    UNSIFTED_SEARCHES = 16
    FIRST_ANCHOR_GAP = 128  # bases until the next try for an anchor; each failure doubles it
    TASKS_AHEAD = 8
    MOSTLY = 170  # with this share of tasks anchored, a glance at the filter first does not pay


cdef struct Lane:
    Match match  # first, so that a queued match is its lane
    Task* task
    Range bounds  # of the fragment

    # The frontier. Every seed still to be reported ends at `target` or later, no match that is
    # frequent enough and ends there or later starts before `floor`, and target - floor is at
    # least the minimum length.
    int64_t floor
    int64_t target

    bint on_trail  # `ahead` holds a match that the frontier has yet to pass
    Diagonal ahead

    bint forwards  # the latest match runs on the other strand

    # These only choose the next step.
    bint hopeful  # a seed probably starts at the floor
    bint glancing  # the sweep in flight gives way to an anchor at its first present k-mer
    int unsifted
    int64_t mismatch  # where the last long match broke off
    int64_t swept_from
    int64_t sifted_target  # the filter has no more to say about this target
    int64_t anchor_target  # no anchor is tried before this one
    int64_t anchor_gap

    int64_t covered
    int64_t covered_end
    Sweep sweep
    Anchor anchor


@cython.final
cdef class Seeder:
    """Finds the seeds of one chunk."""

    cdef IndexView view
    cdef PackedReads reads
    cdef Matcher matcher
    cdef Anchorer anchorer
    cdef Sieve sieve
    cdef Trail trail
    cdef int64_t min_length
    cdef bint sifts
    cdef bint seeks_anchors
    cdef bint wants_repeats  # a match that occurs once is no seed
    cdef double min_complexity
    cdef int64_t enough_seeds
    cdef object enough_bases_array
    cdef const int64_t* enough_bases
    cdef Vector settled  # a byte a read
    cdef Vector tasks
    cdef Vector findings
    cdef bint keeps_sources
    cdef Vector sources
    cdef int64_t tasks_begun
    cdef int active
    cdef int anchored_share  # of the latest tasks, in 256ths
    cdef Lane lanes[MAX_LANES]

    def __init__(
        self, IndexView view, PackedReads reads, Method method, int64_t min_length,
        int64_t min_count,
        double min_complexity, int64_t enough_seeds, enough_bases
    ):
        self.view = view
        self.reads = reads
        self.min_length = min_length
        self.sifts = method == AUTO and min_length >= view.kmers.k
        self.seeks_anchors = method == AUTO and has_anchors(view)
        self.wants_repeats = min_count > 1
        self.min_complexity = min_complexity
        self.enough_seeds = enough_seeds
        self.enough_bases_array = enough_bases
        self.enough_bases = <int64_t*>address(enough_bases)
        set_up_matcher(&self.matcher, view, reads.query, method, min_count, min_length)
        set_up_anchorer(&self.anchorer, view, reads.query, True)
        self.sieve.kmers = self.trail.kmers = view.kmers
        self.sieve.query = self.trail.query = reads.query
        self.sieve.stride = min_length - view.kmers.k + 1
        self.trail.text = view.text
        self.trail.long_kmers = view.long_kmers
        self.trail.min_length = min_length

    def __dealloc__(self):
        release(&self.settled)
        release(&self.tasks)
        release(&self.findings)
        release(&self.sources)

    def run(self, int lane_count, int64_t shortest_task, bint with_sources):
        """Give (offsets, table, sources): read i's seeds are the rows offsets[i]:offsets[i + 1].

        With `with_sources`, `sources` has a Source for each seed.
        """
        self.keeps_sources = with_sources
        with nogil:
            reserve(&self.settled, self.reads.read_count + 1, 1)
            memset(self.settled.items, 0, self.reads.read_count)
            plan_tasks(&self.tasks, &self.matcher, self.reads, shortest_task)
            self.run_lanes(lane_count)
        offsets = integers(self.reads.read_count + 1)
        table = unset_integers((self.findings.count, 3))
        sources = unset_integers((self.sources.count, sizeof(Source) // sizeof(int64_t)))
        cdef int64_t* read_offsets = <int64_t*>address(offsets)
        cdef Seed* seeds = <Seed*>address(table)
        cdef Source* seed_sources = <Source*>address(sources)
        with nogil:
            sort_findings(&self.findings, &self.sources, &self.tasks, self.reads.read_count,
                          read_offsets, seeds, seed_sources)
        return offsets, table, sources

    cdef int run_lanes(self, int lane_count) except -1 nogil:
        cdef Queue* finished = &self.matcher.queues[<int>FINISHED]
        cdef Sweep* sweeps[MAX_LANES]
        cdef Lane* lane
        cdef int index, swept
        for index in range(lane_count):
            lane = &self.lanes[index]
            lane.sweep.owner = lane.anchor.owner = lane
            if self.begin_task(lane):
                self.active += 1
                self.keep_busy(lane)
        while self.active:
            # In this order, most of what is asked for has a stage's time to arrive.
            swept = advance_sweeps(&self.sieve, sweeps)
            for index in range(advance_anchors(&self.anchorer)):
                lane = <Lane*>decided_anchor(&self.anchorer, index).owner
                self.take_anchor(lane)
                self.keep_busy(lane)
            for index in range(drain(finished)):
                lane = <Lane*>finished.waiting[index]
                if lane.forwards:
                    self.take_forward_match(lane)
                else:
                    self.take_backward_match(lane)
                self.keep_busy(lane)
            for index in range(swept):
                lane = <Lane*>sweeps[index].owner
                self.take_sweep(lane)
                self.keep_busy(lane)
            advance_matches(&self.matcher)
        return 0

    cdef int keep_busy(self, Lane* lane) except -1 nogil:
        """Work until the lane waits for memory or no task is left."""
        while not self.advance(lane):
            if not self.begin_task(lane):
                self.active -= 1
                return 0
        self.ask(lane)
        return 0

    cdef inline bint begin_task(self, Lane* lane) noexcept nogil:
        if self.tasks_begun == self.tasks.count:
            return False
        cdef Task* task = <Task*>self.tasks.items + self.tasks_begun
        self.tasks_begun += 1
        if self.tasks_begun + TASKS_AHEAD < self.tasks.count:
            prefetch_task(task + TASKS_AHEAD, &self.matcher.query)
        lane.task = task
        lane.bounds = Range(task.fragment.start, task.fragment.end)
        lane.floor, lane.target = lane.bounds.start, task.ends.start
        lane.on_trail = lane.hopeful = False
        lane.glancing = self.seeks_anchors
        lane.unsifted = lane.covered = lane.covered_end = 0
        lane.mismatch = lane.match.place = -1
        lane.sifted_target = lane.target if self.anchored_share >= MOSTLY else -1
        lane.anchor_target = 0 if self.seeks_anchors else NEVER
        lane.anchor_gap = FIRST_ANCHOR_GAP
        return True

    cdef inline void raise_floor(self, Lane* lane, int64_t floor) noexcept nogil:
        lane.floor = floor
        lane.target = max(lane.target, floor + self.min_length)

    # What the trail tells without a wait.

    cdef inline int advance(self, Lane* lane) except -1 nogil:
        """Move the frontier until the index has to be asked (1) or the task is done (0)."""
        cdef Diagonal* ahead = &lane.ahead
        while lane.target < lane.task.ends.end and not self.is_settled(lane):
            if lane.on_trail and ahead.end < max(lane.target, ahead.start + self.min_length):
                lane.on_trail = follow(
                    &self.trail, ahead, Range(lane.floor, lane.bounds.end), lane.target)
            if not lane.on_trail:
                return 1
            if self.wants_repeats:
                if not self.pass_unique(lane, min(lane.target, ahead.end)):
                    return 1
            elif lane.floor < ahead.start:
                if lane.target < ahead.unique_end:
                    return 1
                self.raise_floor(lane, ahead.start)  # a match that got so far would be this one
            elif ahead.unique_end <= ahead.end:
                self.report(lane, ahead.end, 1, ahead.start + ahead.shift)
                if lane.target < lane.task.ends.end:
                    self.pass_unique(lane, ahead.end)
            else:
                lane.hopeful = True
                return 1
        return 0

    cdef inline bint pass_unique(self, Lane* lane, int64_t end) noexcept nogil:
        """Raise the floor past the last unique k-mer of the match ahead that ends by `end`.

        Whatever holds that k-mer occurs at most once, and then as a part of this match. If only
        repeats are wanted, the floor passes the whole unique stretch that follows, too.
        """
        cdef Range kmer = find_unique(
            &self.trail, &lane.ahead, Range(max(lane.floor, lane.ahead.start), end), True)
        if kmer.start == NEVER:
            return False
        if self.wants_repeats:
            kmer.start = last_dense_unique(&self.trail, &lane.ahead, kmer)
        self.raise_floor(lane, kmer.start + 1)
        return True

    cdef inline bint is_settled(self, Lane* lane) noexcept nogil:
        return self.enough_seeds and (<uint8_t*>self.settled.items)[lane.task.fragment.read]

    # Questions to the index, the cheapest first, and their answers.

    cdef inline void ask(self, Lane* lane) noexcept nogil:
        if not lane.hopeful and self.sweep(lane):
            return
        if not lane.on_trail and lane.target >= lane.anchor_target:
            self.seek_anchor(lane)
        elif lane.hopeful or self.sifts and lane.target - self.min_length == lane.bounds.start:
            self.search_forwards(lane)
        else:
            self.search_backwards(lane)

    cdef inline bint sweep(self, Lane* lane) noexcept nogil:
        """Begin a sweep, unless the filter has nothing to say here."""
        cdef Sweep* sweep = &lane.sweep
        cdef int k = self.sieve.kmers.k
        if not self.sifts or lane.target == lane.sifted_target or lane.unsifted:
            return False
        sweep.goal = lane.task.ends.end - self.min_length
        if lane.on_trail:
            sweep.barrier = lane.ahead.start - 1
            sweep.goal = min(sweep.goal, lane.ahead.unique_end - self.min_length)
        else:
            sweep.barrier = lane.mismatch if lane.mismatch >= lane.floor else lane.bounds.end
        sweep.goal = min(sweep.goal, sweep.barrier + 1)
        sweep.position = min(lane.target - k, sweep.barrier)
        sweep.lowest = lane.swept_from = sweep.position if lane.glancing else max(
            lane.target - self.min_length, lane.mismatch - k + 1)
        if sweep.position < sweep.lowest:
            return False
        begin_sweep(&self.sieve, sweep, self.is_just_past_error(lane))
        return True

    cdef inline bint is_just_past_error(self, const Lane* lane) noexcept nogil:
        return lane.floor == lane.mismatch + 1 and not lane.on_trail

    cdef inline void take_sweep(self, Lane* lane) noexcept nogil:
        cdef Sweep* sweep = &lane.sweep
        cdef bint moved = sweep.lowest != lane.swept_from, stuck = sweep.retreat > 0
        if moved:
            self.raise_floor(lane, sweep.lowest)
        if stuck:
            lane.sifted_target = lane.target
        # Just past an error, or past the last absent k-mer, is where the next match begins. The
        # filter must find it long first, which is far cheaper than a search that falls short.
        lane.hopeful = stuck and (moved or self.is_just_past_error(lane)) and not (
            lane.on_trail or self.sieve.kmers.is_sampled)
        if lane.glancing and moved:
            self.end_glance(lane)

    cdef inline void end_glance(self, Lane* lane) noexcept nogil:
        lane.glancing = False
        self.anchored_share += (256 * lane.on_trail - self.anchored_share) >> 4

    cdef inline void seek_anchor(self, Lane* lane) noexcept nogil:
        lane.anchor.bounds = lane.bounds
        lane.anchor.look_from = lane.target - self.min_length
        begin_anchor(&self.anchorer, &lane.anchor)

    cdef inline int take_anchor(self, Lane* lane) except -1 nogil:
        lane.on_trail = lane.anchor.verdict == ANCHORED
        lane.anchor_gap = FIRST_ANCHOR_GAP if lane.on_trail else 2 * lane.anchor_gap
        lane.anchor_target = lane.target + lane.anchor_gap
        if lane.glancing or lane.on_trail:
            lane.hopeful, lane.sifted_target = False, -1
        if lane.glancing:
            self.end_glance(lane)
        if lane.on_trail:
            lane.ahead = lane.anchor.diagonal
            if self.is_enough_alone(lane, &lane.ahead):
                self.record(lane, Range(lane.ahead.start, lane.ahead.end), 1,
                            lane.ahead.start + lane.ahead.shift)
            if lane.ahead.start > lane.target and not self.is_settled(lane):
                rewind(&self.trail, &lane.ahead, lane.bounds, lane.target)
        return 0

    cdef inline bint is_enough_alone(self, Lane* lane, const Diagonal* unique) noexcept nogil:
        """Whether a unique match is a seed of this task that would settle its read."""
        return (self.enough_seeds == 1 and self.enough_bases == NULL and not self.wants_repeats
                and unique.end - unique.start >= self.min_length
                and lane.target <= unique.end < lane.task.ends.end)

    cdef inline void search_backwards(self, Lane* lane) noexcept nogil:
        cdef bint known = lane.on_trail and not self.wants_repeats
        lane.forwards = False
        begin_match(&self.matcher, &lane.match, lane.floor, lane.target,
                    min(lane.ahead.start, lane.target) if known else lane.target)

    cdef inline void take_backward_match(self, Lane* lane) noexcept nogil:
        cdef bint is_long = lane.target - lane.match.start >= self.min_length
        if lane.on_trail and lane.match.count == 1 and lane.match.start == lane.ahead.start:
            lane.ahead.unique_end = min(lane.ahead.unique_end, lane.target)
        self.raise_floor(lane, lane.match.start)
        lane.hopeful = is_long
        if lane.unsifted:
            lane.unsifted -= 1
        elif self.wants_repeats and not (is_long or lane.on_trail):
            lane.unsifted = UNSIFTED_SEARCHES

    cdef inline void search_forwards(self, Lane* lane) noexcept nogil:
        cdef int64_t mirror = self.matcher.query.mirror
        cdef bint known = (
            lane.on_trail and not self.wants_repeats and lane.ahead.start == lane.floor)
        cdef bint placed = (  # the last search left every place of the seed's beginning
            not lane.forwards and lane.match.place >= 0 and lane.match.start == lane.floor)
        lane.forwards = True
        if placed:
            turn_around(&self.matcher, &lane.match, mirror - lane.bounds.end)
        else:
            begin_match(&self.matcher, &lane.match, mirror - lane.bounds.end, mirror - lane.floor,
                        mirror - (lane.ahead.end if known else lane.floor))

    cdef int take_forward_match(self, Lane* lane) except -1 nogil:
        cdef int64_t start = lane.floor, end = self.matcher.query.mirror - lane.match.start
        cdef int64_t place = -1
        lane.hopeful = False
        if lane.match.place >= 0:
            place = 2 * self.matcher.text.length - lane.match.place - (end - start)
            if not self.wants_repeats and (not lane.on_trail or end > lane.ahead.end):
                lane.ahead = diagonal_at(
                    Range(start, end), place, piece_around(&self.matcher.text, place), NEVER)
                lane.on_trail = True
        elif lane.on_trail and lane.ahead.start == start and lane.ahead.end == end:
            place = start + lane.ahead.shift
        if end >= lane.target:
            return self.report(lane, end, lane.match.count, place)
        self.raise_floor(lane, start + 1)
        if end - start >= self.sieve.kmers.k:  # longer than chance allows
            lane.mismatch = end
        return 0

    cdef inline int report(
        self, Lane* lane, int64_t end, int64_t count, int64_t place
    ) except -1 nogil:
        """The seed that starts at the floor ends here."""
        cdef Range seed = Range(lane.floor, end)
        lane.floor, lane.target, lane.mismatch = seed.start + 1, end + 1, end
        lane.hopeful = False
        return self.record(lane, seed, count, place) if end < lane.task.ends.end else 0

    cdef inline int record(
        self, Lane* lane, Range seed, int64_t count, int64_t place
    ) except -1 nogil:
        cdef Task* task = lane.task
        cdef int64_t origin = task.fragment.read_start
        if self.min_complexity > 0 and not is_informative(
            self.matcher.query.words, seed.start, seed.end, self.min_complexity
        ):
            return 0
        if self.keeps_sources:
            note_source(&self.sources, &self.matcher, &lane.match, count, place)
        (<Finding*>append(&self.findings, sizeof(Finding)))[0] = Finding(
            task, Seed(seed.start - origin, seed.end - origin, count))
        task.seed_count += 1
        if self.enough_seeds:
            lane.covered += seed.end - max(seed.start, lane.covered_end)
            lane.covered_end = seed.end
            if task.seed_count >= self.enough_seeds and (
                self.enough_bases == NULL or lane.covered >= self.enough_bases[task.fragment.read]
            ):
                (<uint8_t*>self.settled.items)[task.fragment.read] = True
        return 0
