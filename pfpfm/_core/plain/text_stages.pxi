# The stages of matcher.pyx that read the text, which only the plain layout has. They check the
# phrase steps, and finish a search when few places are left.

from ..basics.bits cimport field_at, prefetch_field, trailing_zeros
from ..basics.packed cimport word_at
from ..structures.text cimport (extend_left, extend_right, piece_around, prefetch_text,
                                text_word_before)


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


cdef inline int64_t reach_at(
    Matcher* matcher, Match* match, int64_t place, uint64_t before
) noexcept nogil:
    """How far a place agrees leftwards. Most fail within the 32 bases `before` the match."""
    cdef int64_t limit = min(
        place - piece_around(&matcher.text, place).start, match.start - match.floor)
    cdef uint64_t difference = before ^ text_word_before(&matcher.text, place)
    if difference:
        return min(trailing_zeros(difference) >> 1, limit)
    return extend_left(&matcher.text, place, &matcher.query, match.start, limit)


cdef inline int64_t nth_largest(const int64_t* values, int64_t count, int64_t n) noexcept nogil:
    cdef int64_t index, other, as_large, first = -1, second = -1
    if n <= 2:
        for index in range(count):
            second = max(second, min(first, values[index]))
            first = max(first, values[index])
        return first if n == 1 else second
    for index in range(count):
        as_large = 0
        for other in range(count):
            as_large += values[other] >= values[index]
        if as_large >= n:
            first = max(first, values[index])
    return first


cdef void finish_in_text(Matcher* matcher, Match* match) noexcept nogil:
    cdef int64_t reaches[FEW_PLACES]
    cdef int64_t index, count = 0, places = match.high - match.low
    cdef uint64_t before = word_at(matcher.query.words, match.start - 32)
    for index in range(places):
        reaches[index] = reach_at(matcher, match, match.places[index], before)
    cdef int64_t best = nth_largest(reaches, places, matcher.min_count)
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
