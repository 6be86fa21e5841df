"""The one search primitive: the longest match that ends at a given base.

It is the paper's backward search: characters back to a trigger, phrases from trigger to trigger,
characters again. Many matches are in flight. Each prefetches what its next stage reads and joins
that stage's queue, and a stage runs its whole queue in one loop.

Exactness never rests on a hash. Phrase steps that succeed are checked against the text, or in the
runs layout against the dictionary, and one that fails hands the decision to the character steps.
"""

from ..basics.bits cimport COUNTED_WORDS, bit_length, count_at_most, low_bits, prefetch, rarely
from ..basics.packed cimport base_at, kmer_at
from ..plain.char_index cimport TABLE_OVERFLOW, TABLE_ROW_BITS
from ..plain.frequent_kmers cimport FREQUENT_K, frequent_count, frequent_entry, permute_kmer
from ..plain.walks cimport aim_walk, finish_step, step_walks
from ..structures.phrase_index cimport find_phrase, hash_phrase, prefetch_phrase, step_in_run
from ..structures.text cimport Range
from ..structures.triggers cimport previous_trigger, trigger_slot
from ..structures.walk cimport LONGEST_WALK, bases_left, begin_walk


cdef enum:
    LOOK_BACK = 32  # bases scanned for a trigger at a time, since most searches fail early
    CACHED_RUNS = 96  # a longer list of runs is halved one prefetch at a time


# The stages of one layout are included and not imported, so that calls between stages inline.
include "../runs/run_stages.pxi"
include "../plain/text_stages.pxi"


cdef void set_up_matcher(
    Matcher* matcher, IndexView view, Query query, Method method, int64_t min_count,
    int64_t min_length
) noexcept nogil:
    cdef int stage
    matcher.text = view.text
    matcher.triggers = view.triggers
    matcher.chars = view.chars
    matcher.frequent = view.frequent
    if method != AUTO:
        matcher.frequent.entries = NULL
    matcher.phrases = view.phrases
    matcher.has_runs = view.has_runs
    matcher.run_bwt = view.run_bwt
    matcher.book = view.book
    matcher.query = query
    matcher.uses_dictionary = method == AUTO and view.has_runs
    matcher.by_phrases = method != CHARS
    matcher.few_places = FEW_PLACES if method == AUTO and not view.has_runs else 0
    matcher.min_count = min_count
    matcher.min_length = min_length
    matcher.walk_count = 0
    for stage in range(<int>STAGE_COUNT):
        matcher.queues[stage].count = 0


cdef inline void wait_for(Matcher* matcher, Stage stage, Match* match) noexcept nogil:
    enqueue(&matcher.queues[<int>stage], match)


cdef inline void finish(Matcher* matcher, Match* match, int64_t count) noexcept nogil:
    match.count = count
    wait_for(matcher, FINISHED, match)


cdef void begin_match(
    Matcher* matcher, Match* match, int64_t floor, int64_t end, int64_t known_start
) noexcept nogil:
    match.floor = floor
    match.end = end
    match.known_start = known_start
    match.pause_count = matcher.min_count - 1 + (known_start < end)
    match.place = -1
    match.by_phrases = matcher.by_phrases
    if not (matcher.uses_dictionary and begin_prefix(matcher, match)):
        begin_chars(matcher, match)


cdef inline bint may_be_frequent(const Matcher* matcher, const Match* match) noexcept nogil:
    return matcher.frequent.entries != NULL and match.end - match.floor >= FREQUENT_K


cdef inline void begin_chars(Matcher* matcher, Match* match) noexcept nogil:
    cdef int k = matcher.chars.table_k
    if match.end - match.floor >= k:
        prefetch(matcher.chars.table + kmer_at(matcher.query.words, match.end - k, k))
        if may_be_frequent(matcher, match):
            match.hashed = permute_kmer(
                kmer_at(matcher.query.words, match.end - FREQUENT_K, FREQUENT_K))
            prefetch(frequent_entry(&matcher.frequent, match.hashed))
        wait_for(matcher, TABLE, match)
    else:
        start_from_nothing(matcher, match)


cdef void start_from_nothing(Matcher* matcher, Match* match) noexcept nogil:
    match.start = match.end
    match.low = 0
    match.high = matcher.chars.rows
    walk_chars(matcher, match, match.end)


# Character level: [low, high) are rows of the character index.

cdef inline void read_table(Matcher* matcher, Match* match) noexcept nogil:
    cdef int k = matcher.chars.table_k
    cdef uint64_t entry = matcher.chars.table[kmer_at(matcher.query.words, match.end - k, k)]
    cdef int64_t count
    if may_be_frequent(matcher, match):
        count = frequent_count(&matcher.frequent, match.hashed, &match.low)
        if count >= matcher.min_count:
            match.start, match.high = match.end - FREQUENT_K, match.low + count
            walk_chars(matcher, match, match.start + 1)
            return
    count = entry >> TABLE_ROW_BITS
    if rarely(count == TABLE_OVERFLOW):
        start_from_nothing(matcher, match)
    elif count >= matcher.min_count:
        match.start = match.end - k
        match.low = entry & low_bits(TABLE_ROW_BITS)
        match.high = match.low + count
        walk_chars(matcher, match, match.start + 1)
    elif matcher.min_length >= k:
        match.start = match.end - k + 1
        finish(matcher, match, 0)
    else:
        start_from_nothing(matcher, match)


cdef void walk_chars(Matcher* matcher, Match* match, int64_t before) noexcept nogil:
    """Head for the nearest trigger that starts before `before` and lies inside the match."""
    cdef int64_t trigger
    match.pause = match.floor
    match.pause_is_trigger = False
    if match.start == match.floor:
        finish(matcher, match, match.high - match.low)
        return
    if match.by_phrases:
        before = min(before, match.end - matcher.triggers.width + 1)
        match.pause = max(match.floor, before - LOOK_BACK)
        trigger = previous_trigger(&matcher.triggers, matcher.query.words, match.pause, before)
        match.pause_is_trigger = trigger >= match.pause
        match.pause = max(match.pause, trigger)
        if match.pause == match.start:
            enter_phrases(matcher, match)
            return
    await_char_step(matcher, match)


cdef inline void await_char_step(Matcher* matcher, Match* match) noexcept nogil:
    cdef Walk* walk = &matcher.walks[matcher.walk_count]
    cdef Range bases = Range(max(match.pause, match.start - LONGEST_WALK), match.start)
    matcher.walk_count += 1
    walk.owner, walk.least = match, match.pause_count + 1
    begin_walk(walk, Range(match.low, match.high), matcher.query.words, bases)
    if matcher.has_runs:
        prefetch_node(&matcher.run_bwt, match.low)
        prefetch_node(&matcher.run_bwt, match.high)
    else:
        aim_walk(walk, &matcher.chars)
    match.start = bases.start


cdef void end_walks(Matcher* matcher, uint64_t stopped) noexcept nogil:
    cdef Walk* walk
    cdef Match* match
    cdef Range rows
    while stopped:  # from the last, so that the walk that fills a gap is one that goes on
        walk = &matcher.walks[bit_length(stopped) - 1]
        stopped &= low_bits(bit_length(stopped) - 1)
        match = <Match*>walk.owner
        if not matcher.has_runs:
            finish_step(
                walk, &matcher.chars, base_at(matcher.query.words, match.start + bases_left(walk)))
        match.start += bases_left(walk) + 1
        match.low, match.high = walk.previous[0], walk.previous[1]
        rows = Range(walk.rows[0], walk.rows[1])
        matcher.walk_count -= 1
        walk[0] = matcher.walks[matcher.walk_count]
        take_stock(matcher, match, rows)


cdef inline void move_left(Match* match, Range rows) noexcept nogil:
    match.start -= 1
    match.low = rows.start
    match.high = rows.end


cdef void take_stock(Matcher* matcher, Match* match, Range rows) noexcept nogil:
    if rows.end - rows.start < matcher.min_count:
        finish(matcher, match, match.high - match.low)
        return
    move_left(match, rows)
    if match.high - match.low <= match.pause_count:
        if match.start >= match.known_start:
            # The one occurrence left must be the one that the caller knows.
            match.start = max(match.known_start, match.floor)
            finish(matcher, match, 1)
            return
        match.pause_count = 0
    if match.start != match.pause:
        await_char_step(matcher, match)
    elif match.pause_is_trigger and match.start > match.floor:
        enter_phrases(matcher, match)
    else:
        walk_chars(matcher, match, match.start)


# Phrase level: a trigger starts at `start`, and [low, high) are rows of the phrase index.

cdef inline int64_t row_offset(Matcher* matcher, Match* match) noexcept nogil:
    cdef uint64_t trigger = kmer_at(matcher.query.words, match.start, matcher.triggers.width)
    return matcher.phrases.row_offsets[trigger_slot(&matcher.triggers, trigger)]


cdef void enter_phrases(Matcher* matcher, Match* match) noexcept nogil:
    cdef int64_t offset = row_offset(matcher, match)
    match.low -= offset
    match.high -= offset
    match.checked = match.start
    next_phrase(matcher, match)


cdef void next_phrase(Matcher* matcher, Match* match) noexcept nogil:
    if match.high - match.low <= matcher.few_places:
        await_places(matcher, match)
        return
    prefetch(matcher.query.words + (match.start >> 5) - 8)
    match.phrase_start = previous_trigger(
        &matcher.triggers, matcher.query.words, match.floor, match.start)
    if match.phrase_start < match.floor:
        leave_phrases(matcher, match)
        return
    match.hashed = hash_phrase(
        &matcher.phrases, matcher.query.words, match.phrase_start,
        match.start + matcher.triggers.width)
    prefetch_phrase(&matcher.phrases, match.hashed)
    wait_for(matcher, PHRASE_PROBE, match)


cdef inline void probe_phrase(Matcher* matcher, Match* match) noexcept nogil:
    cdef bint repeated = False
    cdef const Run* slot = find_phrase(&matcher.phrases, match.hashed, &repeated)
    if slot == NULL:
        leave_phrases(matcher, match)
    elif matcher.has_runs:
        await_spelling(matcher, match, slot)
    elif repeated:
        match.low_run = match.high_run = matcher.phrases.runs + slot.row
        match.run_count = slot.next_row
        await_phrase_step(matcher, match)
    else:
        take_phrase(matcher, match, slot.row,
                    slot.row + (match.low <= <int64_t>slot.next_row < match.high))


cdef inline void await_phrase_step(Matcher* matcher, Match* match) noexcept nogil:
    cdef int eighth
    if match.run_count <= CACHED_RUNS:
        for eighth in range(9):
            prefetch(match.low_run + (match.run_count * eighth >> 3))
    else:
        prefetch(match.low_run + (match.run_count >> 1))
        prefetch(match.high_run + (match.run_count >> 1))
    wait_for(matcher, PHRASE_STEP, match)


cdef inline void step_phrase(Matcher* matcher, Match* match) noexcept nogil:
    """Search the phrase's runs for both ends of the interval at once, without branching."""
    cdef const Run* low_run = match.low_run
    cdef const Run* high_run = match.high_run
    cdef int64_t half, count = match.run_count
    while count > COUNTED_WORDS // 2:
        half = count >> 1
        low_run += half & -<int64_t>(low_run[half].next_row <= match.low)
        high_run += half & -<int64_t>(high_run[half].next_row <= match.high)
        count -= half
        if rarely(count > CACHED_RUNS):
            match.low_run, match.high_run, match.run_count = low_run, high_run, count
            await_phrase_step(matcher, match)
            return
    low_run += max(count_at_most(&low_run.next_row, 2, count, match.low) - 1, 0)
    high_run += max(count_at_most(&high_run.next_row, 2, count, match.high) - 1, 0)
    take_phrase(matcher, match, step_in_run(low_run, match.low), step_in_run(high_run, match.high))


cdef inline void take_phrase(
    Matcher* matcher, Match* match, int64_t low, int64_t high
) noexcept nogil:
    if high - low < matcher.min_count:
        leave_phrases(matcher, match)
        return
    match.start = match.phrase_start
    match.low = low
    match.high = high
    if matcher.has_runs:
        match.checked = match.start
        if guess_phrase(matcher, match):
            await_spelt_runs(matcher, match)
            return
    next_phrase(matcher, match)


cdef void leave_phrases(Matcher* matcher, Match* match) noexcept nogil:
    cdef int64_t offset
    if match.checked != match.start:
        await_places(matcher, match)
        return
    offset = row_offset(matcher, match)
    match.low += offset
    match.high += offset
    if match.start == match.floor:
        finish(matcher, match, match.high - match.low)
        return
    match.pause = max(match.floor, match.phrase_start)
    match.pause_is_trigger = match.phrase_start >= match.floor
    await_char_step(matcher, match)


cdef void advance_matches(Matcher* matcher) noexcept nogil:
    """Give every waiting match one turn.

    Later stages go first, so a match seldom meets its next stage before its prefetch has landed.
    """
    cdef Queue* queues = matcher.queues
    cdef int index
    if matcher.has_runs:
        advance_in_runs(matcher)
    for index in range(drain(&queues[<int>COMPARISON])):
        compare(matcher, <Match*>queues[<int>COMPARISON].waiting[index])
    for index in range(drain(&queues[<int>PLACES])):
        read_places(matcher, <Match*>queues[<int>PLACES].waiting[index])
    for index in range(drain(&queues[<int>PHRASE_STEP])):
        step_phrase(matcher, <Match*>queues[<int>PHRASE_STEP].waiting[index])
    if matcher.walk_count and not matcher.has_runs:
        end_walks(matcher, step_walks(matcher.walks, matcher.walk_count, &matcher.chars))
    for index in range(drain(&queues[<int>PHRASE_PROBE])):
        probe_phrase(matcher, <Match*>queues[<int>PHRASE_PROBE].waiting[index])
    for index in range(drain(&queues[<int>TABLE])):
        read_table(matcher, <Match*>queues[<int>TABLE].waiting[index])
