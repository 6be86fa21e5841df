from pfpfm._base.pages import Array
from pfpfm._base.spans import Integers
from pfpfm._core.groups.contest import SeededTemplates
from pfpfm._core.groups.group_texts import TextChecker
from pfpfm._core.groups.group_view import GroupView

SHAPE: tuple[int, int]
NOISE_LEVELS_PER_HALVING: int
WINDOW_WEIGHT: int

class Likelihoods:
    def __init__(
        self,
        view: GroupView,
        templates: SeededTemplates,
        narrow: int,
        checker: TextChecker | None,
        memo: Array | None,
        width: int,
        margin: int,
        gains: Array,
        typical: Integers,
    ) -> None: ...
    def nodes(self, lead: int, priors: Integers, weighted_lead: int) -> Integers: ...
    def candidates(self, step: int) -> tuple[Integers, Integers, Integers]: ...
