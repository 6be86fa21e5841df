from pfpfm._base.spans import Integers
from pfpfm._core.groups.group_counts import GroupCounter
from pfpfm._core.groups.group_sets import SetFinder

class Scorer:
    def __init__(
        self,
        counter: GroupCounter,
        sets: SetFinder | None,
        widest: int,
        offsets: Integers,
        starts: Integers,
        ends: Integers,
    ) -> None: ...
    def verdicts(self) -> Integers: ...
    def all_scores(self) -> Integers: ...
