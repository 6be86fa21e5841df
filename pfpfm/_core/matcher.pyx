"""The one search primitive: the longest match that ends at a given base.

It is the paper's backward search: characters back to a trigger, phrases from trigger to trigger,
characters again. Many matches are in flight. Each prefetches what its next stage reads and joins
that stage's queue, and a stage runs its whole queue in one loop.

Exactness never rests on a hash. Phrase steps that succeed are checked against the text, or in the
runs layout against the dictionary, and one that fails hands the decision to the character steps.
"""

from libc.stdint cimport uint32_t

from .bits cimport bit_length, field_at, low_bits, prefetch, prefetch_field, rarely
from .char_index cimport TABLE_OVERFLOW, TABLE_ROW_BITS
from .frequent_kmers cimport FREQUENT_K, frequent_count, frequent_entry, permute_kmer
from .packed cimport base_at, kmer_at
from .phrase_index cimport find_phrase, hash_phrase, prefetch_phrase, step_in_run
from .runs.phrase_book cimport NO_GUESS, SKIP_RUNS, SKIP_SHIFT, key_at, prefetch_spelling, spells
from .runs.run_bwt cimport RunBlock, RunNode, block_below, find_node, prefetch_node, step_in_blocks
from .string_keys cimport KEY_BASES, past_bases, string_key
from .text cimport Range, extend_left, extend_right, piece_around, prefetch_text
from .triggers cimport previous_trigger, trigger_slot
from .walks cimport LONGEST_WALK, bases_left, begin_walk, rows_at_stop, step_walks


cdef enum:
    LOOK_BACK = 32  # bases scanned for a trigger at a time, since most searches fail early
    CACHED_RUNS = 96  # a longer list of runs is halved one prefetch at a time
    UNSKIPPED_RUNS = 64
    LONGEST_PREFIX = 256  # bases scanned for the trigger that begins the last phrase


cdef struct RunStep:
    const RunNode* low_node
    const RunNode* high_node
    const RunBlock* low_block
    const RunBlock* high_block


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


# Dictionary: a trigger starts at `start`, and the phrases that query [start, end) begins have the
# parse rows of that stretch. [low, high) close in on them, each with `run_count` places to go.

cdef inline bint begin_prefix(Matcher* matcher, Match* match) noexcept nogil:
    cdef int width = matcher.triggers.width
    cdef int64_t floor = max(match.floor, match.end - LONGEST_PREFIX)
    match.start = previous_trigger(
        &matcher.triggers, matcher.query.words, floor, match.end - width + 1)
    if match.start < floor:
        return False
    cdef int64_t slot = trigger_slot(
        &matcher.triggers, kmer_at(matcher.query.words, match.start, width))
    match.low = match.high = matcher.book.by_trigger[2 * slot]
    match.run_count = matcher.book.by_trigger[2 * slot + 1]
    if not match.run_count:
        return False
    await_keys(matcher, match)
    return True


cdef inline void await_keys(Matcher* matcher, Match* match) noexcept nogil:
    cdef int eighth
    if match.run_count <= CACHED_RUNS:
        for eighth in range(9):
            prefetch(matcher.book.keys + match.low + (match.run_count * eighth >> 3))
    else:
        prefetch(matcher.book.keys + match.low + (match.run_count >> 1))
        prefetch(matcher.book.keys + match.high + (match.run_count >> 1))
    wait_for(matcher, PREFIX_SEARCH, match)


cdef inline void search_prefix(Matcher* matcher, Match* match) noexcept nogil:
    cdef const uint64_t* keys = matcher.book.keys
    cdef int64_t start = match.start + matcher.triggers.width
    cdef uint64_t least = string_key(matcher.query.words, start, match.end - start)
    cdef uint64_t most = least | past_bases(match.end - start)
    cdef int64_t half, low = match.low, high = match.high, count = match.run_count
    while count > 1:
        half = count >> 1
        low += half & -<int64_t>(keys[low + half] < least)
        high += half & -<int64_t>(keys[high + half] <= most)
        count -= half
        if rarely(count > CACHED_RUNS):
            match.low, match.high, match.run_count = low, high, count
            await_keys(matcher, match)
            return
    match.low = low + (keys[low] < least)
    match.high = high + (keys[high] <= most)
    if match.low == match.high:
        begin_chars(matcher, match)
        return
    if match.end - start > KEY_BASES:
        for half in range(5):
            prefetch(matcher.book.later_keys + match.low + ((match.high - match.low) * half >> 2))
    prefetch(matcher.book.first_rows.values + match.low)
    prefetch(matcher.book.first_rows.values + match.high)
    wait_for(matcher, PREFIX_ROWS, match)


cdef inline uint64_t later_key(
    const PhraseBook* book, int64_t phrase, int64_t depth, bint is_stored
) noexcept nogil:
    return book.later_keys[phrase] if is_stored else key_at(book, phrase, depth)


cdef inline void take_prefix(Matcher* matcher, Match* match) noexcept nogil:
    """Narrow the phrases by the bases that their keys leave out, and turn them into rows."""
    cdef const PhraseBook* book = &matcher.book
    cdef int64_t depth = matcher.triggers.width + KEY_BASES
    cdef int64_t rest, half, count, low = match.low, high = match.high
    cdef uint64_t least, most
    cdef bint is_stored = True
    while match.start + depth < match.end and low < high:
        rest = match.end - match.start - depth
        least = string_key(matcher.query.words, match.end - rest, rest)
        most = least | past_bases(rest)
        count, high = high - low, low
        while count > 1:
            half = count >> 1
            low += half & -<int64_t>(later_key(book, low + half, depth, is_stored) < least)
            high += half & -<int64_t>(later_key(book, high + half, depth, is_stored) <= most)
            count -= half
        low += later_key(book, low, depth, is_stored) < least
        high += later_key(book, high, depth, is_stored) <= most
        depth += KEY_BASES
        is_stored = False
    match.low, match.high = book.first_rows.values[low], book.first_rows.values[high]
    if match.high - match.low < matcher.min_count:
        begin_chars(matcher, match)
    else:
        match.checked = match.start
        next_phrase(matcher, match)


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
    if matcher.has_runs:
        await_run_step(matcher, match)
        return
    cdef Walk* walk = &matcher.walks[matcher.walk_count]
    cdef Range bases = Range(max(match.pause, match.start - LONGEST_WALK), match.start)
    matcher.walk_count += 1
    walk.owner, walk.least = match, match.pause_count + 1
    begin_walk(walk, &matcher.chars, Range(match.low, match.high), matcher.query.words, bases)
    match.start = bases.start


cdef void step_chars(Matcher* matcher) noexcept nogil:
    cdef uint64_t stopped = step_walks(matcher.walks, matcher.walk_count, &matcher.chars)
    cdef Walk* walk
    cdef Match* match
    cdef Range rows
    while stopped:  # from the last, so that the walk that fills a gap is one that goes on
        walk = &matcher.walks[bit_length(stopped) - 1]
        stopped &= low_bits(bit_length(stopped) - 1)
        match = <Match*>walk.owner
        match.start += bases_left(walk) + 1
        match.low, match.high = walk.previous[0], walk.previous[1]
        rows = rows_at_stop(walk, &matcher.chars, base_at(matcher.query.words, match.start - 1))
        matcher.walk_count -= 1
        walk[0] = matcher.walks[matcher.walk_count]
        take_stock(matcher, match, rows)


cdef inline void await_run_step(Matcher* matcher, Match* match) noexcept nogil:
    prefetch_node(&matcher.run_bwt, match.low)
    prefetch_node(&matcher.run_bwt, match.high)
    wait_for(matcher, RUN_STEP, match)


cdef inline void find_nodes(Matcher* matcher, Match* match, RunStep* step) noexcept nogil:
    step.low_node = find_node(&matcher.run_bwt, match.low)
    step.high_node = find_node(&matcher.run_bwt, match.high)
    prefetch(step.low_node)
    prefetch(step.high_node)


cdef inline void find_blocks(Matcher* matcher, Match* match, RunStep* step) noexcept nogil:
    step.low_block = block_below(&matcher.run_bwt, step.low_node, match.low)
    step.high_block = block_below(&matcher.run_bwt, step.high_node, match.high)
    prefetch(step.low_block)
    prefetch(step.high_block)


cdef inline void step_run(Matcher* matcher, Match* match, const RunStep* step) noexcept nogil:
    cdef Range rows = step_in_blocks(
        &matcher.run_bwt, base_at(matcher.query.words, match.start - 1),
        Range(match.low, match.high), step.low_block, step.high_block)
    if rarely(match.start - 1 == match.pause or rows.end - rows.start <= match.pause_count):
        take_stock(matcher, match, rows)
    else:
        move_left(match, rows)
        await_run_step(matcher, match)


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
        match.spelling = <Spelling*>(matcher.book.words + slot.next_row)
        prefetch_spelling(match.spelling)
        wait_for(matcher, SPELLING, match)
    elif repeated:
        match.low_run = match.high_run = matcher.phrases.runs + slot.row
        match.run_count = slot.next_row
        await_phrase_step(matcher, match)
    else:
        take_phrase(matcher, match, slot.row,
                    slot.row + (match.low <= <int64_t>slot.next_row < match.high))


cdef inline void check_spelling(Matcher* matcher, Match* match) noexcept nogil:
    if spells(match.spelling, matcher.query.words, match.phrase_start,
              match.start + matcher.triggers.width - match.phrase_start):
        await_spelt_runs(matcher, match)
    else:
        leave_phrases(matcher, match)


cdef inline bint guess_phrase(Matcher* matcher, Match* match) noexcept nogil:
    """Try the phrase that mostly precedes the last one, which spares a scan and a probe."""
    if match.spelling.likely == NO_GUESS or not matcher.uses_dictionary:
        return False
    match.spelling = <Spelling*>(matcher.book.words + match.spelling.likely)
    match.phrase_start = match.start + matcher.triggers.width - match.spelling.length
    return match.phrase_start >= match.floor and spells(
        match.spelling, matcher.query.words, match.phrase_start, match.spelling.length)


cdef inline void await_spelt_runs(Matcher* matcher, Match* match) noexcept nogil:
    cdef const uint32_t* skips = matcher.book.skips + (match.spelling.first_run >> SKIP_SHIFT)
    cdef int eighth
    match.low_run = match.high_run = matcher.phrases.runs + match.spelling.first_run
    match.run_count = match.spelling.run_count
    prefetch_spelling(<Spelling*>(matcher.book.words + match.spelling.likely))
    if match.run_count <= UNSKIPPED_RUNS:
        await_phrase_step(matcher, match)
        return
    for eighth in range(9):
        prefetch(skips + (match.run_count * eighth >> (3 + SKIP_SHIFT)))
    wait_for(matcher, SKIPS, match)


cdef inline void skip_runs(Matcher* matcher, Match* match) noexcept nogil:
    """Narrow a long list of runs to SKIP_RUNS for each end of the interval."""
    cdef const uint32_t* skips = matcher.book.skips
    cdef int64_t first = match.low_run - matcher.phrases.runs, end = first + match.run_count
    cdef int64_t low = first >> SKIP_SHIFT, high = low
    cdef int64_t half, count = ((end - 1) >> SKIP_SHIFT) - low + 1
    while count > 1:
        half = count >> 1
        low += half & -<int64_t>(skips[low + half] <= match.low)
        high += half & -<int64_t>(skips[high + half] <= match.high)
        count -= half
    match.low_run = matcher.phrases.runs + min(max(low << SKIP_SHIFT, first), end - SKIP_RUNS)
    match.high_run = matcher.phrases.runs + min(max(high << SKIP_SHIFT, first), end - SKIP_RUNS)
    match.run_count = SKIP_RUNS
    prefetch(match.low_run)
    prefetch(match.low_run + SKIP_RUNS)
    prefetch(match.high_run)
    prefetch(match.high_run + SKIP_RUNS)
    wait_for(matcher, PHRASE_STEP, match)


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
    while count > 1:
        half = count >> 1
        low_run += half & -<int64_t>(low_run[half].next_row <= match.low)
        high_run += half & -<int64_t>(high_run[half].next_row <= match.high)
        count -= half
        if rarely(count > CACHED_RUNS):
            match.low_run, match.high_run, match.run_count = low_run, high_run, count
            await_phrase_step(matcher, match)
            return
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
    walk_chars(matcher, match, match.start)


# Text level: check the phrase steps, and finish the search there when few places are left.

cdef inline int64_t place_count(Matcher* matcher, Match* match) noexcept nogil:
    return match.high - match.low if match.high - match.low <= matcher.few_places else 1


cdef inline void await_places(Matcher* matcher, Match* match) noexcept nogil:
    prefetch_field(&matcher.phrases.positions, match.low)
    prefetch_field(&matcher.phrases.positions, match.low + place_count(matcher, match) - 1)
    wait_for(matcher, PLACES, match)


cdef inline void read_places(Matcher* matcher, Match* match) noexcept nogil:
    cdef int64_t index, place, behind = 192 if match.high - match.low <= 2 else 48
    for index in range(place_count(matcher, match)):
        place = match.places[index] = field_at(&matcher.phrases.positions, match.low + index)
        prefetch_text(&matcher.text, place)
        prefetch_text(&matcher.text, max(place - behind, 0))
    if match.checked != match.start:
        prefetch_text(&matcher.text, match.places[0] + 192)
    wait_for(matcher, COMPARISON, match)


cdef inline bint phrases_hold(Matcher* matcher, Match* match) noexcept nogil:
    """Equal text has equal triggers, so one place vouches for the phrases of all the rows."""
    cdef int64_t place = match.places[0]
    cdef int64_t length = match.checked + matcher.triggers.width - match.start
    cdef int64_t half_end = matcher.text.length * (1 if place < matcher.text.length else 2)
    return (place + length <= half_end
            and extend_right(&matcher.text, place, &matcher.query, match.start, length) == length)


cdef inline void compare(Matcher* matcher, Match* match) noexcept nogil:
    if match.checked != match.start and rarely(not phrases_hold(matcher, match)):
        match.by_phrases = False
        start_from_nothing(matcher, match)
    elif match.high - match.low <= matcher.few_places:
        finish_in_text(matcher, match)
    else:
        match.checked = match.start
        leave_phrases(matcher, match)


cdef void finish_in_text(Matcher* matcher, Match* match) noexcept nogil:
    cdef int64_t reaches[FEW_PLACES]
    cdef int64_t places = match.high - match.low
    cdef int64_t index, other, place, as_far, best = -1, count = 0
    cdef Range piece
    for index in range(places):
        place = match.places[index]
        piece = piece_around(&matcher.text, place)
        reaches[index] = extend_left(
            &matcher.text, place, &matcher.query, match.start,
            min(place - piece.start, match.start - match.floor))
    for index in range(places):
        as_far = 0
        for other in range(places):
            as_far += reaches[other] >= reaches[index]
        if as_far >= matcher.min_count and reaches[index] > best:
            best = reaches[index]
    for index in range(places):
        match.places[count] = match.places[index] - best
        count += reaches[index] >= best
    match.place = match.places[0]
    match.start -= best
    finish(matcher, match, count)


cdef void turn_around(Matcher* matcher, Match* match, int64_t floor) noexcept nogil:
    """Extend a finished match whose places are known the other way, as its mirror image."""
    cdef int64_t index, start = match.start, length = match.end - match.start
    for index in range(match.count):
        match.places[index] = 2 * matcher.text.length - match.places[index] - length
        prefetch_text(&matcher.text, max(match.places[index] - 64, 0))
    match.floor = floor
    match.start = match.checked = matcher.query.mirror - match.end
    match.end = matcher.query.mirror - start
    match.low, match.high = 0, match.count
    wait_for(matcher, COMPARISON, match)


cdef void advance_matches(Matcher* matcher) noexcept nogil:
    """Give every waiting match one turn.

    Later stages go first, so a match seldom meets its next stage before its prefetch has landed.
    """
    cdef Queue* queues = matcher.queues
    cdef int index
    if matcher.has_runs:
        advance_in_runs(matcher)
    for index in range(drain(&queues[<int>COMPARISON])):
        compare(matcher, queues[<int>COMPARISON].matches[index])
    for index in range(drain(&queues[<int>PLACES])):
        read_places(matcher, queues[<int>PLACES].matches[index])
    for index in range(drain(&queues[<int>PHRASE_STEP])):
        step_phrase(matcher, queues[<int>PHRASE_STEP].matches[index])
    if matcher.walk_count:
        step_chars(matcher)
    for index in range(drain(&queues[<int>PHRASE_PROBE])):
        probe_phrase(matcher, queues[<int>PHRASE_PROBE].matches[index])
    for index in range(drain(&queues[<int>TABLE])):
        read_table(matcher, queues[<int>TABLE].matches[index])


cdef void advance_in_runs(Matcher* matcher) noexcept nogil:
    """A character step takes three passes, and the other stages run while those wait."""
    cdef Match* stepping[MAX_LANES]
    cdef RunStep steps[MAX_LANES]
    cdef Queue* queues = matcher.queues
    cdef int index, count = drain(&queues[<int>RUN_STEP])
    for index in range(count):
        stepping[index] = queues[<int>RUN_STEP].matches[index]
        find_nodes(matcher, stepping[index], &steps[index])
    for index in range(drain(&queues[<int>SPELLING])):
        check_spelling(matcher, queues[<int>SPELLING].matches[index])
    for index in range(drain(&queues[<int>PREFIX_ROWS])):
        take_prefix(matcher, queues[<int>PREFIX_ROWS].matches[index])
    for index in range(count):
        find_blocks(matcher, stepping[index], &steps[index])
    for index in range(drain(&queues[<int>PREFIX_SEARCH])):
        search_prefix(matcher, queues[<int>PREFIX_SEARCH].matches[index])
    for index in range(drain(&queues[<int>SKIPS])):
        skip_runs(matcher, queues[<int>SKIPS].matches[index])
    for index in range(count):
        step_run(matcher, stepping[index], &steps[index])
