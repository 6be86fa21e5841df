from pfpfm._base.pages import Array
from pfpfm._core.view import IndexView

def insert_contexts(
    view: IndexView, parse_array: Array, advance_array: Array, entry_array: Array, piece_count: int
) -> None: ...
