"""The likelihood of classes of templates under a mixture of groups, and its maximum.

A class's chance is the sum, over its candidates, of the group's share times the odds of its steps,
plus the odds of a stray: a template that belongs to none of them.
"""

cimport cython
from libc.math cimport INFINITY, log, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memcpy

import numpy as np

from pfpfm._core.basics.memory cimport address


cdef enum:
    MOST_CYCLES = 300

cdef double TOLERANCE = 0.002  # nats that a cycle must gain for another to follow


@cython.final
cdef class Mixture:
    """Class i has `weights[i]` templates. Shares and chances are arrays of float64."""

    cdef object arrays
    cdef const int64_t* offsets
    cdef const int64_t* entries
    cdef const double* weights
    cdef const double* odds
    cdef double stray
    cdef int64_t class_count
    cdef int64_t group_count
    # A step visits only the classes in play. The others have given each group a fixed number.
    cdef const int64_t* in_play
    cdef int64_t play_count
    cdef double* fixed
    cdef double* scratch

    def __init__(self, lists, weights, odds, double stray, int64_t group_count):
        scratch = np.zeros((5, group_count))
        self.arrays = lists, weights, odds, scratch
        self.offsets = <int64_t*>address(lists.offsets)
        self.entries = <int64_t*>address(lists.entries)
        self.weights, self.odds = <double*>address(weights), <double*>address(odds)
        self.stray, self.class_count, self.group_count = stray, len(weights), group_count
        self.fixed = <double*>address(scratch)
        self.scratch = self.fixed + group_count

    def fit(self, shares):
        """Move the shares to the maximum."""
        classes = self.play(np.arange(self.class_count), np.zeros(self.group_count))
        self.climb(<double*>address(shares))
        del classes

    def without(self, int64_t group, classes, shares, expected):
        """Give the nats that it costs to do without a group, and the shares that the others take.

        Only the group's own `classes` are shared out anew. `expected` has each group's templates
        in all classes.
        """
        self.play(classes, np.zeros(self.group_count))
        inside = np.zeros(self.group_count)
        self.share_out(<double*>address(shares), <double*>address(inside))
        outside = (expected - inside).clip(0) * (shares > 0)
        outside[group] = 0
        self.play(classes, outside)
        cdef double before = self.step(<double*>address(shares), self.scratch)
        others = shares.copy()
        # Its share goes to all alike, so that a group whose own has dwindled can grow again.
        others[shares > 0] += shares[group] / self.group_count
        others[group] = 0
        others /= others.sum() or 1
        return before - self.climb(<double*>address(others)), others

    def expected(self, shares):
        """Give the number of templates that each group is expected to have."""
        classes = self.play(np.arange(self.class_count), np.zeros(self.group_count))
        numbers = np.zeros(self.group_count)
        self.share_out(<double*>address(shares), <double*>address(numbers))
        del classes
        return numbers

    def chances(self, shares, classes=None):
        numbers = np.arange(self.class_count) if classes is None else classes
        array = np.zeros(len(numbers))
        cdef double* chances = <double*>address(array)
        cdef const int64_t* number = <int64_t*>address(numbers)
        cdef const double* share = <double*>address(shares)
        cdef int64_t place
        for place in range(len(numbers)):
            chances[place] = self.chance(number[place], share)
        return array

    def pulls(self, chances):
        """Give the slope and the curvature of the likelihood as each group's share grows."""
        arrays = np.zeros((2, self.group_count))
        cdef double* sums = <double*>address(arrays)
        cdef double* squares = sums + self.group_count
        cdef const double* chance = <double*>address(chances)
        cdef double ratio, inverse, fitting = 0
        cdef int64_t number, index
        for number in range(self.class_count):
            inverse = 1 / chance[number]
            fitting += self.weights[number] * (1 - self.stray * inverse)
            for index in range(self.offsets[number], self.offsets[number + 1]):
                ratio = self.odds[self.entries[index] & 255] * inverse
                sums[self.entries[index] >> 8] += self.weights[number] * ratio
                squares[self.entries[index] >> 8] += self.weights[number] * ratio * ratio
        return arrays[0] - fitting, np.abs(arrays[1] - 2 * arrays[0] + fitting) + 1

    def exchange_gains(self, int64_t group, double share, classes, chances):
        """Give the nats that each group would gain, in a group's own classes, in its place."""
        array = np.zeros(self.group_count)
        cdef double* gains = <double*>address(array)
        cdef const double* chance = <double*>address(chances)
        cdef const int64_t* numbers = <int64_t*>address(classes)
        cdef double rest, gain = 0, loss = 0
        cdef int64_t place, number, index, steps
        for place in range(len(classes)):
            number, steps = numbers[place], -1
            for index in range(self.offsets[number], self.offsets[number + 1]):
                if self.entries[index] >> 8 == group:
                    rest = chance[number] - share * self.odds[self.entries[index] & 255]
                    rest = max(rest, self.stray)
                    loss += self.weights[number] * log(chance[number] / rest)
            for index in range(self.offsets[number], self.offsets[number + 1]):
                if self.entries[index] & 255 != steps:
                    steps = self.entries[index] & 255
                    gain = self.weights[number] * log(1 + share * self.odds[steps] / rest)
                gains[self.entries[index] >> 8] += gain
        return array - loss

    cdef object play(self, classes, fixed):
        """The caller keeps the classes alive."""
        self.in_play, self.play_count = <int64_t*>address(classes), len(classes)
        memcpy(self.fixed, address(fixed), self.group_count * sizeof(double))
        return classes

    cdef inline double chance(self, int64_t number, const double* shares) noexcept nogil:
        cdef double total = self.stray
        cdef int64_t index
        for index in range(self.offsets[number], self.offsets[number + 1]):
            total += shares[self.entries[index] >> 8] * self.odds[self.entries[index] & 255]
        return total

    cdef double share_out(self, const double* shares, double* numbers) noexcept nogil:
        """Add the templates in play to their groups' numbers, and give their log-likelihood."""
        cdef double chance, scale, likelihood = 0
        cdef int64_t place, number, index, group
        for place in range(self.play_count):
            number = self.in_play[place]
            chance = self.chance(number, shares)
            likelihood += self.weights[number] * log(chance)
            scale = self.weights[number] / chance
            for index in range(self.offsets[number], self.offsets[number + 1]):
                group = self.entries[index] >> 8
                numbers[group] += scale * shares[group] * self.odds[self.entries[index] & 255]
        return likelihood

    cdef double step(self, const double* shares, double* better) noexcept nogil:
        """One step of expectation-maximisation. Give the log-likelihood before it."""
        memcpy(better, self.fixed, self.group_count * sizeof(double))
        cdef double total = 0, likelihood = self.share_out(shares, better)
        cdef int64_t group
        for group in range(self.group_count):
            total += better[group]
            if self.fixed[group] > 0:
                likelihood += self.fixed[group] * log(shares[group])
        for group in range(self.group_count if total > 0 else 0):
            better[group] /= total
        return likelihood

    cdef double climb(self, double* shares) noexcept nogil:
        """Each cycle takes two steps and leaps along their curve (SQUAREM), if that is better."""
        cdef double* first = self.scratch
        cdef double* second = first + self.group_count
        cdef double* leap = second + self.group_count
        cdef double likelihood, reached = -INFINITY
        cdef int _
        for _ in range(MOST_CYCLES):
            likelihood = self.step(shares, first)
            if likelihood - reached < TOLERANCE:
                break
            reached = likelihood
            likelihood = self.step(first, second)
            self.extrapolate(shares, first, second, leap)
            if not self.step(leap, shares) >= likelihood:
                memcpy(shares, second, self.group_count * sizeof(double))
        return likelihood

    cdef void extrapolate(
        self, const double* start, const double* first, const double* second, double* leap
    ) noexcept nogil:
        cdef double move, bend, moves = 0, bends = 0, total = 0
        cdef int64_t group
        for group in range(self.group_count):
            move = first[group] - start[group]
            bend = second[group] - first[group] - move
            moves += move * move
            bends += bend * bend
        cdef double reach = max(sqrt(moves / bends), 1) if bends > 0 else 1
        for group in range(self.group_count):
            move = first[group] - start[group]
            bend = second[group] - first[group] - move
            leap[group] = max(start[group] + reach * (2 * move + reach * bend), second[group] / 16)
            total += leap[group]
        for group in range(self.group_count if total > 0 else 0):
            leap[group] /= total
