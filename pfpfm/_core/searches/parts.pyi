from pfpfm._base.spans import Integers
from pfpfm._core.view import IndexView

def row_positions(view: IndexView, first_row: int, count: int) -> Integers: ...
