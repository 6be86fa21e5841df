from pfpfm._base.spans import Integers
from pfpfm._core.batch import Batch
from pfpfm._core.groups.group_view import GroupView
from pfpfm._core.view import IndexView

def pattern_sources(view: IndexView, batch: Batch, answers: Integers) -> Integers: ...

class GroupCounter:
    done: int
    def __init__(self, view: GroupView, sources: Integers) -> None: ...
    def count_more(self) -> Integers: ...
