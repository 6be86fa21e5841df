from pfpfm._base.pages import Array
from pfpfm._core.view import IndexView

def list_char_row_groups(
    view: IndexView, array: Array, lengths: Array, piece_groups: Array
) -> None: ...
