# The stages of matcher.pyx that only the runs layout has.

from libc.stdint cimport uint32_t

from ..basics.string_keys cimport KEY_BASES, past_bases, string_key
from ..runs.phrase_book cimport NO_GUESS, SKIP_RUNS, SKIP_SHIFT, key_at, prefetch_spelling, spells
from ..runs.run_bwt cimport prefetch_node
from ..runs.run_walks cimport RunSteps, read_blocks, read_crowded, read_nodes


cdef enum:
    LONGEST_PREFIX = 256  # bases scanned for the trigger that begins the last phrase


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
    cdef int64_t half, quarter, low = match.low, high = match.high, count = match.run_count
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
    if match.end - start > KEY_BASES and matcher.book.later_keys != NULL:
        count = match.high - match.low
        for quarter in range(5):
            prefetch(matcher.book.later_keys + match.low + (count * quarter >> 2))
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
    cdef bint is_stored = book.later_keys != NULL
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


# Phrase steps, each checked against the dictionary.

cdef inline void await_spelling(Matcher* matcher, Match* match, const Run* slot) noexcept nogil:
    match.spelling = <Spelling*>(matcher.book.words + slot.next_row)
    prefetch_spelling(match.spelling)
    wait_for(matcher, SPELLING, match)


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
    cdef int eighth
    match.low_run = match.high_run = matcher.phrases.runs + match.spelling.first_run
    match.run_count = match.spelling.run_count
    prefetch_spelling(<Spelling*>(matcher.book.words + match.spelling.likely))
    prefetch(matcher.query.words + (match.start >> 5) - 8)
    if matcher.book.skips == NULL:
        await_phrase_step(matcher, match)
        return
    cdef const uint32_t* skips = matcher.book.skips + (match.spelling.first_run >> SKIP_SHIFT)
    prefetch(skips)
    prefetch(skips + (match.run_count >> SKIP_SHIFT))
    if rarely(match.run_count > COUNTED_WORDS * SKIP_RUNS):
        for eighth in range(1, 8):
            prefetch(skips + (match.run_count * eighth >> (3 + SKIP_SHIFT)))
    wait_for(matcher, SKIPS, match)


cdef inline void skip_runs(Matcher* matcher, Match* match) noexcept nogil:
    """Narrow a list of runs to SKIP_RUNS for each end of the interval."""
    cdef const uint32_t* skips = matcher.book.skips
    cdef int64_t first = match.low_run - matcher.phrases.runs, end = first + match.run_count
    cdef int64_t low = first >> SKIP_SHIFT, high = low
    cdef int64_t half, count = ((end - 1) >> SKIP_SHIFT) - low + 1
    while count > COUNTED_WORDS + 1:
        half = count >> 1
        low += half & -<int64_t>(skips[low + half] <= match.low)
        high += half & -<int64_t>(skips[high + half] <= match.high)
        count -= half
    low += count_at_most(skips + low + 1, 1, count - 1, match.low)
    high += count_at_most(skips + high + 1, 1, count - 1, match.high)
    match.run_count = min(match.run_count, <int64_t>SKIP_RUNS)
    end -= match.run_count
    match.low_run = matcher.phrases.runs + min(max(low << SKIP_SHIFT, first), end)
    match.high_run = matcher.phrases.runs + min(max(high << SKIP_SHIFT, first), end)
    prefetch(match.low_run)
    prefetch(match.low_run + SKIP_RUNS)
    prefetch(match.high_run)
    prefetch(match.high_run + SKIP_RUNS)
    wait_for(matcher, PHRASE_STEP, match)


cdef void advance_in_runs(Matcher* matcher) noexcept nogil:
    """A character step takes three passes, and the other stages run while those wait."""
    cdef RunSteps steps
    cdef Queue* queues = matcher.queues
    cdef int index
    steps.count = matcher.walk_count
    read_nodes(&steps, matcher.walks, matcher.run_bwt)
    for index in range(drain(&queues[<int>SPELLING])):
        check_spelling(matcher, <Match*>queues[<int>SPELLING].waiting[index])
    for index in range(drain(&queues[<int>PREFIX_ROWS])):
        take_prefix(matcher, <Match*>queues[<int>PREFIX_ROWS].waiting[index])
    read_crowded(&steps, matcher.walks, matcher.run_bwt)
    for index in range(drain(&queues[<int>PREFIX_SEARCH])):
        search_prefix(matcher, <Match*>queues[<int>PREFIX_SEARCH].waiting[index])
    for index in range(drain(&queues[<int>SKIPS])):
        skip_runs(matcher, <Match*>queues[<int>SKIPS].waiting[index])
    end_walks(matcher, read_blocks(&steps, matcher.walks, matcher.run_bwt))
