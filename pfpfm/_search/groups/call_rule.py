"""The rule by which a template is given a node of the tree."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import require_fraction
from pfpfm._base.spans import Integers, Spans

if TYPE_CHECKING:
    from pfpfm._search.groups.evidence import Evidence
    from pfpfm._search.groups.group_searcher import Covers, GroupSearcher

RuleName = Literal["likelihood", "covered"]
RULES = ("likelihood", "covered")
# A template with less than the confidence over this is not classified at all.
_FAINT = 16


@dataclass(frozen=True)
class CallRule:
    min_length: int
    min_complexity: float
    name: RuleName = "likelihood"
    confidence: float = 0.0

    def __post_init__(self) -> None:
        require_fraction(min_complexity=self.min_complexity, confidence=self.confidence)
        if self.name not in RULES:
            raise ParameterError(f"--rule must be {' or '.join(RULES)}, not {self.name!r}")

    def evidence(
        self, groups: "GroupSearcher", mates: Sequence[Spans], owners: Integers | None = None
    ) -> "Evidence":
        return groups.evidence(mates, self.min_length, self.min_complexity, owners)

    def verdicts(self, groups: "GroupSearcher", evidence: "Evidence") -> Integers:
        """Return rows of node or -1, the most bases that a group covers, and the next fewer."""
        covers = groups.covers(evidence)
        return np.column_stack((self.nodes(groups, evidence, covers), *covers[1:3]))

    def nodes(
        self, groups: "GroupSearcher", evidence: "Evidence", covers: "Covers | None" = None
    ) -> Integers:
        if self.name == "likelihood" and not self.confidence:
            return groups.likeliest_nodes(evidence)
        covers = covers or groups.covers(evidence)
        nodes = covers.nodes if self.name == "covered" else groups.likeliest_nodes(evidence)
        if not self.confidence:
            return nodes
        needed = self.confidence * evidence.lengths
        raised = groups.tree.above_species[nodes]
        raised[(raised == 0) | (_FAINT * covers.covered < needed)] = -1
        return np.where(covers.covered < needed, raised, nodes)
