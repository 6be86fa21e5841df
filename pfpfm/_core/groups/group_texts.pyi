from pfpfm._base.spans import Integers
from pfpfm._core.view import IndexView

class TextChecker:
    def __init__(
        self,
        index: IndexView,
        pieces: Integers,
        piece_bounds: Integers,
        bases: Integers,
        longest: int,
        shortest: int,
    ) -> None: ...
