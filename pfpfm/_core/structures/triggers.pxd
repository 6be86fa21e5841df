"""Trigger strings: the windows of w bases at which phrases begin and end."""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ..basics.bits cimport (bit_length, either, low_bits, rarely, trigger_bits_avx2,
                            trigger_words_avx2)
from ..basics.packed cimport word_at


cdef struct Triggers:
    # A window's slot is (window * multiplier + addend) mod 4^width. The multiplier is odd, so no
    # two windows share a slot. A window is a trigger when its slot is below the limit and, if
    # there is a list, is flagged in it.
    int width
    uint32_t multiplier
    uint32_t addend
    uint32_t limit
    const uint8_t* listed
    bint simd


cdef inline uint32_t trigger_slot(const Triggers* triggers, uint64_t window) noexcept nogil:
    return (window * triggers.multiplier + triggers.addend) & low_bits(2 * triggers.width)


cdef inline bint is_trigger(const Triggers* triggers, uint64_t window) noexcept nogil:
    cdef uint32_t slot = trigger_slot(triggers, window)
    if rarely(triggers.listed != NULL):
        return triggers.listed[slot]
    return slot < triggers.limit


cdef inline uint32_t trigger_bits(
    const Triggers* triggers, const uint64_t* words, int64_t position
) noexcept nogil:
    """Bit i tells whether a trigger starts at position + i."""
    cdef uint64_t first = word_at(words, position)
    cdef uint64_t second = word_at(words, position + 32)
    cdef uint32_t bits = 0
    cdef int offset
    if triggers.simd and triggers.listed == NULL:
        return trigger_bits_avx2(
            first, second, triggers.width, triggers.multiplier, triggers.addend, triggers.limit)
    for offset in range(32):
        bits |= <uint32_t>is_trigger(triggers, first >> (64 - 2 * triggers.width)) << offset
        first = first << 2 | second >> 62
        second <<= 2
    return bits


cdef inline bint has_wide_kernel(const Triggers* triggers) noexcept nogil:
    return triggers.simd and triggers.listed == NULL and triggers.width == 8


cdef inline void trigger_words(
    const Triggers* triggers, const uint64_t* words, uint64_t* bits
) noexcept nogil:
    """Like trigger_bits, for the 128 bases of four words, into two."""
    cdef int half
    if has_wide_kernel(triggers):
        trigger_words_avx2(words, triggers.multiplier, triggers.addend, triggers.limit, bits)
        return
    for half in range(2):
        bits[half] = (trigger_bits(triggers, words, 64 * half)
                      | <uint64_t>trigger_bits(triggers, words, 64 * half + 32) << 32)


cdef inline int64_t previous_trigger(
    const Triggers* triggers, const uint64_t* words, int64_t floor, int64_t before
) noexcept nogil:
    """The start of the last trigger that starts in [floor, before), or something below floor."""
    cdef uint32_t bits
    cdef uint64_t halves[2]
    cdef int64_t first
    while has_wide_kernel(triggers) and before > floor:  # it seldom needs a second turn
        first = before - 97 & ~31
        trigger_words(triggers, words + (first >> 5), halves)
        halves[1] &= ~(<uint64_t>0) >> (first + 128 - before)
        if halves[0] | halves[1]:
            return first - 1 + either(
                halves[1] != 0, 64 + bit_length(halves[1] | 1), bit_length(halves[0] | 1))
        before = first
    while before > floor:
        before -= 32
        bits = trigger_bits(triggers, words, before)
        if bits:
            return before + bit_length(bits) - 1
    return floor - 1
