"""Tell a group that is in a sample from one that only gets the reads of a relative.

Sequencing errors hit all of a sample's organisms alike. So reads that differ from their group much
more than those of the best-fitting group do come from something that the index lacks.
"""

import numpy as np

from pfpfm._base.spans import Floats

# Both are differences for each base, beyond those of the best-fitting group.
FOREIGN = 0.05  # a read with more is far from its group; species part at about this distance
TYPICAL = 0.02  # half of a group's other reads must have no more
_LEAST_YARDSTICK_SHARE, _FEWEST_YARDSTICK_READS = 0.02, 20
_LEEWAY = 2  # a group may have so many times the best-fitting group's share of far reads


def own_fractions(templates: Floats, error_rates: Floats) -> Floats:
    """Given each member's templates by noise, return the fractions of them that are its own."""
    totals = templates.sum(axis=1)
    enough = min(max(_LEAST_YARDSTICK_SHARE * totals.sum(), _FEWEST_YARDSTICK_READS), totals.max())
    medians = np.where(totals >= enough, _medians(templates, error_rates), np.inf)
    yardstick = np.lexsort((-totals, medians))[0]
    is_far = error_rates > medians[yardstick] + FOREIGN
    near, far = templates[:, ~is_far].sum(axis=1), templates[:, is_far].sum(axis=1)
    usual_far = _LEEWAY * near * far[yardstick] / near[yardstick]
    fractions = np.where(is_far, (usual_far / np.maximum(far, 1e-9)).clip(0, 1)[:, None], 1)
    is_there = _medians(templates * ~is_far, error_rates) <= medians[yardstick] + TYPICAL
    return np.asarray(fractions * (is_there & (near > 1))[:, None])


def _medians(templates: Floats, error_rates: Floats) -> Floats:
    sums = templates.cumsum(axis=1)
    return np.asarray(error_rates[(2 * sums >= sums[:, -1:]).argmax(axis=1)])
