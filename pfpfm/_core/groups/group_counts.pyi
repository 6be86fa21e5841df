from pfpfm._base.spans import Integers
from pfpfm._core.groups.group_view import GroupView
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._core.view import IndexView

def pattern_sources(view: IndexView, reads: PackedReads, answers: Integers) -> Integers: ...

class GroupCounter:
    done: int
    def __init__(self, view: GroupView, sources: Integers) -> None: ...
    def count_more(self) -> Integers: ...
