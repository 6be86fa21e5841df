"""Count whole patterns, and find their rows or their one place for locating."""

from libc.stdint cimport int64_t, uint32_t

from ..basics.memory cimport address, integers
from ..shortcuts.anchors cimport (ANCHORED, UNDECIDED, Anchor, Anchorer, advance_anchors,
                                  begin_anchor, decided_anchor, has_anchors, set_up_anchorer)
from ..structures.text cimport Range, mirrored
from ..structures.triggers cimport trigger_bits
from ..view cimport IndexView
from .matcher cimport (AUTO, FINISHED, MAX_LANES, Match, Matcher, Method, Queue, advance_matches,
                       begin_match, drain, set_up_matcher)
from .packed_reads cimport PackedReads, Fragment
from .sources cimport describe_match


cdef enum:
    SOURCE_LANES = 48
    ANSWERED = -1  # in place of a fragment's read
    FARTHEST_TRIGGER = 128  # bases in which both strands are scanned for their first one


cdef struct Lane:
    Match match  # first, so that a finished match is its lane
    int64_t read


cdef struct Answers:
    int64_t* counts
    int64_t* rows
    int64_t* places


def count_patterns(IndexView view, PackedReads reads, Method method, int lanes, bint with_rows):
    """Give three arrays: each pattern's count, its first row, and its text position.

    With `with_rows`, a pattern that occurs has a first row, or has the row -1 and one position.
    """
    cdef Answers answers
    cdef Matcher matcher
    arrays = integers((3, reads.read_count))
    answers.counts = <int64_t*>address(arrays)
    answers.rows = answers.counts + reads.read_count
    answers.places = answers.rows + reads.read_count
    with nogil:
        set_up_matcher(&matcher, view, reads.query, method, 1, reads.query.mirror)
        if with_rows:
            matcher.few_places = 0
        if method == AUTO and has_anchors(view):
            settle_by_anchors(view, reads, &answers, lanes)
        # Only an index of both strands has a k-mer filter.
        search(&matcher, reads, &answers, lanes,
               matcher.uses_dictionary and view.kmers.words != NULL and not with_rows)
    return arrays


cdef inline void anchor_pattern(
    Anchorer* anchorer, Anchor* anchor, Fragment* fragment
) noexcept nogil:
    anchor.owner = fragment
    anchor.bounds = Range(fragment.start, fragment.end)
    anchor.look_from = fragment.start
    begin_anchor(anchorer, anchor)


cdef void settle_by_anchors(
    IndexView view, PackedReads reads, Answers* answers, int lane_count
) noexcept nogil:
    """Answer the patterns that an anchor decides, and leave only the others in the chunk."""
    cdef Anchorer anchorer
    cdef Anchor anchors[MAX_LANES]
    cdef Anchor* anchor
    cdef Fragment* fragment
    cdef int64_t begun = min(lane_count, reads.fragment_count)
    cdef int64_t index, active = begun, kept = 0
    set_up_anchorer(&anchorer, view, reads.query, False)
    for index in range(begun):
        anchor_pattern(&anchorer, &anchors[index], &reads.fragments[index])
    while active:
        for index in range(advance_anchors(&anchorer)):
            anchor = decided_anchor(&anchorer, index)
            fragment = <Fragment*>anchor.owner
            if anchor.verdict == ANCHORED:
                answers.counts[fragment.read] = (
                    anchor.diagonal.start == fragment.start and anchor.diagonal.end == fragment.end)
                answers.rows[fragment.read] = -1
                answers.places[fragment.read] = fragment.start + anchor.diagonal.shift
            if anchor.verdict != UNDECIDED:
                fragment.read = ANSWERED
            if begun < reads.fragment_count:
                anchor_pattern(&anchorer, anchor, &reads.fragments[begun])
                begun += 1
            else:
                active -= 1
    for index in range(reads.fragment_count):
        reads.fragments[kept] = reads.fragments[index]
        kept += reads.fragments[kept].read != ANSWERED
    reads.fragment_count = kept


cdef inline Range quicker_strand(const Matcher* matcher, Range forward) noexcept nogil:
    """The strand whose first trigger comes sooner, since each base before it takes a step."""
    cdef Range reverse = mirrored(&matcher.query, forward)
    cdef uint32_t ahead = 0, behind = 0
    cdef int64_t offset = 0
    while not ahead | behind and offset < min(forward.end - forward.start, FARTHEST_TRIGGER):
        ahead = trigger_bits(&matcher.triggers, matcher.query.words, forward.start + offset)
        behind = trigger_bits(&matcher.triggers, matcher.query.words, reverse.start + offset)
        offset += 32
    return reverse if behind - 1 & ~behind < ahead - 1 & ~ahead else forward


cdef inline void begin_stretch(
    Matcher* matcher, Lane* lane, Range bases, int64_t number
) noexcept nogil:
    lane.read = number
    begin_match(matcher, &lane.match, bases.start, bases.end, bases.end)


cdef inline void begin_pattern(
    Matcher* matcher, Lane* lane, Fragment* fragment, bint may_turn
) noexcept nogil:
    cdef Range bases = Range(fragment.start, fragment.end)
    if may_turn:
        bases = quicker_strand(matcher, bases)
    begin_stretch(matcher, lane, bases, fragment.read)


cdef void search(
    Matcher* matcher, PackedReads reads, Answers* answers, int lane_count, bint may_turn
) noexcept nogil:
    cdef Lane lanes[MAX_LANES]
    cdef Queue* finished = &matcher.queues[<int>FINISHED]
    cdef Lane* lane
    cdef int64_t begun = min(lane_count, reads.fragment_count)
    cdef int64_t index, active = begun
    for index in range(begun):
        begin_pattern(matcher, &lanes[index], &reads.fragments[index], may_turn)
    while active:
        advance_matches(matcher)
        for index in range(drain(finished)):
            lane = <Lane*>finished.waiting[index]
            if lane.match.start == lane.match.floor:
                answers.counts[lane.read] = lane.match.count
                answers.rows[lane.read] = lane.match.low
            if begun < reads.fragment_count:
                begin_pattern(matcher, lane, &reads.fragments[begun], may_turn)
                begun += 1
            else:
                active -= 1


cdef void find_sources(
    IndexView view, Query query, const Range* stretches, int64_t count, Source* sources
) noexcept nogil:
    """Find the rows or the places of stretches that are known to occur."""
    cdef Matcher matcher
    cdef Lane lanes[SOURCE_LANES]
    cdef Queue* finished = &matcher.queues[<int>FINISHED]
    cdef Lane* lane
    cdef int64_t begun = min(<int64_t>SOURCE_LANES, count)
    cdef int64_t index, active = begun
    set_up_matcher(&matcher, view, query, AUTO, 1, query.mirror)
    for index in range(begun):
        begin_stretch(&matcher, &lanes[index], stretches[index], index)
    while active:
        advance_matches(&matcher)
        for index in range(drain(finished)):
            lane = <Lane*>finished.waiting[index]
            describe_match(sources + lane.read, &matcher, &lane.match)
            if begun < count:
                begin_stretch(&matcher, lane, stretches[begun], begun)
                begun += 1
            else:
                active -= 1
