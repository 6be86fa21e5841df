"""Try a few groups as the members of a mixture, and drop those that it can do without."""

import numpy as np

from pfpfm._base.spans import Floats, Integers
from pfpfm._search.profiles.candidate_lists import CandidateLists, places_by_value
from pfpfm._search.profiles.mixture import Mixture
from pfpfm._search.profiles.read_classes import Classes
from pfpfm._search.profiles.scales import ODDS, STRAY

_OBJECTION = 5.0  # nats against a member, outside its best locus, that rule it out
_NAMES_OF_A_LOCUS = 4  # since its reads overlap only in part


class Trial:
    """`lists` has the sample's classes among these groups alone, where many are the same."""

    def __init__(
        self, classes: Classes, lists: CandidateLists, shares: Floats, floors: Floats
    ) -> None:
        _, firsts, merged = np.unique(lists.keys(), return_index=True, return_inverse=True)
        self._rows = classes._replace(lists=lists.taken(firsts), classes=merged[classes.classes])
        self._mixture = Mixture(self._rows.lists, self._rows.weights(), ODDS, STRAY, len(shares))
        self._own = self._rows.lists.by_group(len(shares))
        self._class_rows = places_by_value(self._rows.classes, len(firsts))
        self._floors = floors
        shares = shares / shares.sum()
        self._mixture.fit(shares)
        self._take(shares)

    def pruned(self, prices: Floats) -> Floats:
        """Return the shares once those that are not worth their price are out, the worst first."""
        worth = np.array([self._worth(*each)[0] for each in enumerate(prices.tolist())])
        for member in worth.argsort(kind="stable")[: np.count_nonzero(worth < 0)].tolist():
            left, others = self._worth(member, prices[member])
            if left < 0:
                self._take(others)
        self._mixture.fit(self._shares)
        return self._shares

    def _take(self, shares: Floats) -> None:
        self._shares, self._expected = shares, self._mixture.expected(shares)

    def _worth(self, member: int, price: float) -> tuple[float, Floats]:
        """Return by how much a member exceeds its price, and the shares without it."""
        own = self._own[member]
        gain, others = self._mixture.without(member, own, self._shares, self._expected)
        if gain >= price and self._is_an_artefact(member, gain, price, others):
            return -price / gain, others
        return gain - price, others

    def _is_an_artefact(self, member: int, gain: float, price: float, others: Floats) -> bool:
        """Whether a near-copy of other members may owe its gain to something that reads share.

        Errors that recur at some sites can spell a faint group. And a mutation of the sample may be
        typical of a group that is not there, which then gains at that locus and loses elsewhere.
        So the best locus counts half, unless most of the member's reads lie there, as in 16S.
        """
        own, rows = self._own[member], self._rows
        chances, without = (self._mixture.chances(each, own) for each in (self._shares, others))
        alone = self._mixture.chances(np.where(others > 0, 0, self._shares), own) - STRAY
        listed = self._class_rows.taken(own)
        repeats, templates = np.diff(listed.offsets), rows.telling[listed.entries]
        portions = (alone / chances).repeat(repeats)
        reads = templates * portions
        if 2 * reads[portions < self._floors[rows.noises[listed.entries]]].sum() > reads.sum():
            return True
        names, loci = np.unique(rows.loci[listed.entries], return_inverse=True)
        gains = np.bincount(loci, templates * np.log(chances / without).repeat(repeats))
        best: Integers = np.argsort(-gains * (names > 0), kind="stable")[:_NAMES_OF_A_LOCUS]
        best = best[names[best] > 0]  # templates with one candidate have no locus
        if 2 * np.bincount(loci, reads)[best].sum() >= reads.sum():
            return False
        elsewhere = gain - gains[best].sum()
        return bool(elsewhere < -_OBJECTION or gain + elsewhere < 2 * price)
