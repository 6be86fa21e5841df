from pfpfm._base.pages import Allocator, Array
from pfpfm._base.spans import Integers
from pfpfm._core.view import IndexView

class SortedSuffixes:
    @property
    def size(self) -> int: ...
    def __init__(
        self,
        view: IndexView,
        phrase_count: int,
        size: int,
        preceding_starts: Integers,
        preceding: Array,
        allocate: Allocator,
    ) -> None: ...
    def terminator_runs(self) -> Integers: ...
    def runs(self, first: int, stop: int) -> Integers: ...
