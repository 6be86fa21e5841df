from pfpfm._base.pages import Array
from pfpfm._core.groups.group_counts import GroupCounter

class SetFinder:
    def __init__(self, counter: GroupCounter, memo: Array) -> None: ...
