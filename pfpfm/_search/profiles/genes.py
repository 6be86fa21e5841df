"""One gene, such as 16S, does not tell a group from another that differs by less than a base.

The copies of a gene within a genome differ by about as much, and so do their records in length.
Many reads turn such a slight lean into overwhelming odds, but not into evidence.
"""

import numpy as np

from pfpfm._base.spans import Floats, Integers
from pfpfm._search.groups import model
from pfpfm._search.profiles.members import Members, Portions
from pfpfm._search.profiles.read_classes import Classes
from pfpfm._search.profiles.scales import MARGIN, STEP

LONGEST_GENE = 5000  # a group's genome, if it is no longer; an rRNA operon fits
_UNEVEN_COPIES = 6  # to one, among the seven or so 16S genes of a bacterium
_LEAST_LEAD = 3 * model.NAT  # in a read of the whole gene; about what one base gives at 5% error


def with_close_rivals(
    classes: Classes, members: Members, portions: Portions, spans: Floats
) -> list[Integers]:
    """Add to each member's stand-ins the groups that fit its templates nearly as well.

    `spans` is the share of its gene that a template spans, or 0 if it is no gene.
    """
    stand_ins, weights = list(members.stand_ins), classes.weights()
    for member in np.flatnonzero(spans).tolist():
        is_own = portions.members == member
        lists = classes.lists.taken(portions.classes[is_own])
        templates = weights[portions.classes[is_own]] * portions.sizes[is_own]
        if not templates.any():
            continue
        fits = (MARGIN - STEP * (lists.entries & 255)) * templates[lists.owners()]
        scores = np.bincount(lists.entries >> 8, fits) / templates.sum()
        least = scores[members.groups[member]] - _LEAST_LEAD * min(spans[member], 1)
        rivals = np.flatnonzero(scores >= least)
        # A rival that is a member may be another copy of the gene in the same organism.
        is_no_larger = members.shares <= _UNEVEN_COPIES * members.shares[member]
        for other in np.flatnonzero(np.isin(members.groups, rivals) & is_no_larger).tolist():
            stand_ins[other] = np.union1d(stand_ins[other], rivals)
    return stand_ins
