from pfpfm._base.spans import Integers
from pfpfm._core.batch import Batch
from pfpfm._core.groups.group_view import GroupView

class GroupCounter:
    done: int
    def __init__(self, view: GroupView, batch: Batch, answers: Integers) -> None: ...
    def count_more(self) -> Integers: ...
