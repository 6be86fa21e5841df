"""From a sample's evidence to the rows of its profile."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from pfpfm._base.spans import Floats, Integers
from pfpfm._core.groups.likelihoods import WINDOW_WEIGHT
from pfpfm._formats.tables.group_paths import UNEXPLAINED
from pfpfm._search.groups import model
from pfpfm._search.groups.evidence import Evidence
from pfpfm._search.groups.group_searcher import GroupSearcher
from pfpfm._search.groups.group_tree import GroupTree
from pfpfm._search.profiles import genes, members
from pfpfm._search.profiles.candidate_lists import CandidateLists, places_by_value
from pfpfm._search.profiles.read_classes import Classes, ReadClasses
from pfpfm._search.profiles.relatives import own_fractions
from pfpfm._search.profiles.scales import MARGIN, STEP


class Part(NamedTuple):
    """A row of a profile."""

    name: str
    node: int
    bases: float
    reads: float
    templates: float
    genomes: float  # copies


class Profiler:
    """Safe to add to from any thread."""

    def __init__(self, groups: GroupSearcher, min_length: int) -> None:
        self._groups, self._classes = groups, ReadClasses()
        width = model.window_width(min_length)
        self._error_rates, self._floors = model.error_rates(width), model.floors(width)
        self._one_window = model.gains(width, model.SAMPLE_POWER)[:, -1] * (WINDOW_WEIGHT * 7 // 8)

    def add(self, evidence: Evidence, reads: Integers, places: Integers) -> Integers:
        """Take each template's number of reads and place in its file. Count its candidates."""
        likelihoods = self._groups.likelihoods(evidence, MARGIN, model.SAMPLE_POWER)
        (noises, loci, bests), offsets, entries = likelihoods.candidates(STEP)
        # A rare variant, which an error may spell, is no reason to believe in its group.
        amounts = np.ones_like(reads), bests >= self._one_window[noises], reads, evidence.lengths
        self._classes.add(CandidateLists(offsets, entries), loci, noises & ~1, places, amounts)
        return np.diff(offsets)

    def parts(self, bases: int, reads: int, templates: int, min_share: float) -> list[Part]:
        """Given the sample's totals, return its parts, the largest first, and then the rest."""
        tree, totals = self._groups.tree, np.array([bases, reads, templates])
        classes = self._classes.classes()
        chosen = members.choose_members(classes, self._groups.genomes, self._floors)
        portions = members.portions(classes.lists, chosen, len(self._groups.genomes))
        amounts = self._amounts(classes, chosen, portions)
        # Thinned classes are a sample, and may come to a little more than there is.
        amounts /= np.maximum(amounts.sum(axis=0) / np.maximum(totals, 1), 1)
        lengths = (self._groups.group_bases / self._groups.genomes)[chosen.groups]
        sums: defaultdict[tuple[str, int], Floats] = defaultdict(lambda: np.zeros(4))
        spans = amounts[:, 0] / np.maximum(amounts[:, 2] * lengths, 1)
        spans[lengths > genes.LONGEST_GENE] = 0
        widened = genes.with_close_rivals(classes, chosen, portions, spans)
        for stand_ins, amount, length in zip(widened, amounts, lengths, strict=True):
            sums[_name_and_node(tree, stand_ins)] += (*amount, amount[0] / length)
        parts = [Part(*key, *each.tolist()) for key, each in sums.items()]
        parts = [part for part in parts if part.bases > 0 and part.bases >= min_share * bases]
        parts.sort(key=lambda part: (-round(part.bases), part.node, part.name))
        rest = (totals - sum((np.array(part[2:5]) for part in parts), np.zeros(3))).clip(0)
        return [*parts, Part(UNEXPLAINED, tree.no_node, rest[0], rest[1], rest[2], 0)]

    def _amounts(
        self, classes: Classes, chosen: members.Members, portions: members.Portions
    ) -> Floats:
        """Each member's bases, reads and templates."""
        if not len(chosen.groups):
            return np.zeros((0, 3))
        owners, which, sizes = portions
        # Pair each row with each portion of its class.
        pairs = places_by_value(owners, len(classes.lists.offsets) - 1).taken(classes.classes)
        rows = pairs.owners()
        shape = len(chosen.groups), len(self._error_rates)
        cells = which[pairs.entries] * shape[1] + classes.noises[rows]
        by_noise = [
            np.bincount(cells, amount[rows] * sizes[pairs.entries], shape[0] * shape[1])
            for amount in (classes.bases, classes.reads, classes.templates)
        ]
        amounts = np.reshape(by_noise, (3, *shape))
        return np.asarray((amounts * own_fractions(amounts[2], self._error_rates)).sum(axis=2).T)


def _name_and_node(tree: GroupTree, groups: Integers) -> tuple[str, int]:
    nodes = sorted(tree.group_nodes[groups].tolist())
    node = tree.common_node(nodes)
    return tree.labels[node] if node else "|".join(tree.labels[each] for each in nodes), node
