"""The model of a read's evidence, which classify, tag and profile share.

docs/groups.md explains it. A window of a read speaks for a group as far as it is typical of the
group's genomes. One that a group lacks is put down to an error, which is likelier in a noisy read.
"""

from functools import cache
from math import log

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Integers
from pfpfm._core.groups.likelihoods import NOISE_LEVELS_PER_HALVING, SHAPE, WINDOW_WEIGHT

WIDEST_WINDOW = 31
TYPICAL_TENTHS = 7  # a window that so many tenths of a group's genomes hold is typical of it
# The power of a lesser share. A read has a rare variant as often as the genomes do, but the reads
# of a sample come from few genomes, and mostly lack it all together.
READ_POWER, SAMPLE_POWER = 1, 2
DIVERGENCE = 0.001  # how often a group lacks a window of a flawless read of its own
MISLEADING_ERRORS = 0.4  # the share of errors that spell another group's base

_GAIN_PER_NAT = 256
NAT = _GAIN_PER_NAT * WINDOW_WEIGHT  # scores are natural logarithms in this unit
LEAD = round(NAT * log(3))  # by which a group must trail to be ruled out
WEIGHTED_LEAD = round(NAT * log(10))  # the same, when groups are weighted by their genomes


def window_width(min_length: int) -> int:
    return min(min_length, WIDEST_WINDOW)


def error_rates(width: int) -> NDArray[np.float64]:
    """The differences for each base that explain each level of noise."""
    return np.arange(SHAPE[0]) * log(2) / NOISE_LEVELS_PER_HALVING / width


def floors(width: int) -> NDArray[np.float64]:
    """By noise, how often a read has a window that its own group lacks and another holds."""
    return DIVERGENCE + MISLEADING_ERRORS * error_rates(width)


@cache
def gains(width: int, power: int) -> NDArray[np.int32]:
    """By noise and share, how much likelier a window is in a group than in one that lacks it."""
    shares = np.linspace(0, 1, SHAPE[1]) ** power
    # Rounded up, so that a group that holds a window always gains by it.
    return np.asarray(np.ceil(_GAIN_PER_NAT * np.log1p(shares / floors(width)[:, None])), np.int32)


def priors(genomes: Integers) -> Integers:
    return np.asarray(np.rint(NAT * np.log(genomes)), np.int64)
