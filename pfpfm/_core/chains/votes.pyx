"""In how many bases, at the least, a seed differs from every place that lacks it.

Cut from its end, the seed falls into the shortest pieces that occur only where it does. Another
place differs from it in each of them, so each is a vote.
"""

from ..searches.matcher cimport (AUTO, FINISHED, Match, Matcher, Queue, advance_matches,
                                 begin_match, drain, set_up_matcher)
from ..structures.kmer_filter cimport prefetch_unique, unique_kmer_in
from ..structures.text cimport forward_start
from .chaining cimport WHOLE_VOTE


cdef enum:
    LANES = 48
    AHEAD = 16


cdef struct Lane:
    Match match  # first, so that a finished match is its lane
    LocatedSeed* seed
    int64_t pieces


cdef void count_votes(IndexView view, Query query, Vector* ballots, int64_t most) noexcept nogil:
    """Give the seeds up to `most` votes each, and empty the ballots."""
    cdef Ballot* waiting = <Ballot*>ballots.items
    cdef int64_t index, count, kept = 0
    for index in range(ballots.count):
        prefetch_marks(view, waiting[min(index + AHEAD, ballots.count - 1)].seed)
        waiting[kept] = waiting[index]
        if marked_pieces(view, waiting[index].seed, most) == most:
            waiting[index].seed.votes = WHOLE_VOTE * most
        else:
            kept += 1
    # One matcher serves one count.
    while kept:
        count, ballots.count = waiting[0].seed.count, kept
        for index in range(ballots.count - 1, -1, -1):
            if waiting[index].seed.count == count:
                kept -= 1
                waiting[index], waiting[kept] = waiting[kept], waiting[index]
        cut_into_pieces(view, query, waiting + kept, ballots.count - kept, most)
    ballots.count = 0


cdef inline void prefetch_marks(IndexView view, const LocatedSeed* seed) noexcept nogil:
    if seed.source.row < 0:
        prefetch_unique(&view.kmers, forward_start(&view.text, seed.source.places[0], 1))


cdef inline int64_t marked_pieces(
    IndexView view, const LocatedSeed* seed, int64_t most
) noexcept nogil:
    """The marks of unique k-mers prove most votes without a search."""
    if seed.source.row >= 0 or seed.count > 1:
        return 0
    cdef int64_t start = forward_start(&view.text, seed.source.places[0], seed.end - seed.start)
    cdef int64_t pieces = 0, end = start + seed.end - seed.start, found
    while pieces < most:
        found = unique_kmer_in(&view.kmers, start, end, False)
        if found >= 0:
            start = found + view.kmers.k
        elif view.long_kmers.unique == NULL:
            break
        else:
            found = unique_kmer_in(&view.long_kmers, start, end, False)
            if found < 0:
                break
            start = found + view.long_kmers.k
        pieces += 1
    return pieces


cdef void cut_into_pieces(
    IndexView view, Query query, const Ballot* ballots, int64_t count, int64_t most
) noexcept nogil:
    cdef Matcher matcher
    cdef Lane lanes[LANES]
    cdef Queue* finished = &matcher.queues[<int>FINISHED]
    cdef Lane* lane
    cdef int64_t index, begun = min(<int64_t>LANES, count), active = begun
    set_up_matcher(&matcher, view, query, AUTO, ballots[0].seed.count + 1, 1)
    for index in range(begun):
        begin_seed(&matcher, &lanes[index], ballots + index)
    while active:
        advance_matches(&matcher)
        for index in range(drain(finished)):
            lane = <Lane*>finished.waiting[index]
            if take_piece(lane, most):
                begin_match(&matcher, &lane.match, lane.match.floor, lane.match.start - 1,
                            lane.match.start - 1)
            elif begun < count:
                begin_seed(&matcher, lane, ballots + begun)
                begun += 1
            else:
                active -= 1


cdef inline void begin_seed(Matcher* matcher, Lane* lane, const Ballot* ballot) noexcept nogil:
    cdef int64_t end = ballot.origin + ballot.seed.end
    lane.seed, lane.pieces = ballot.seed, 0
    begin_match(matcher, &lane.match, ballot.origin + ballot.seed.start, end, end)


cdef inline bint take_piece(Lane* lane, int64_t most) noexcept nogil:
    """The match is what occurs elsewhere too. Tell whether there is more of the seed to cut."""
    cdef const Match* match = &lane.match
    if match.end - match.start > lane.seed.repeated:
        lane.seed.repeated, lane.seed.crowd = match.end - match.start, match.count
    lane.pieces += match.start > match.floor
    lane.seed.votes = WHOLE_VOTE * lane.pieces
    if lane.pieces == most:
        lane.seed.repeated = 0  # as where the marks prove as many
    return lane.pieces < most and match.start - 1 > match.floor
