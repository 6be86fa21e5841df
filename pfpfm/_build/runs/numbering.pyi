from collections.abc import Sequence

from pfpfm._base.pages import Allocator, Array
from pfpfm._core.view import IndexView

def sort_dictionary(
    collections: Sequence[Array], count: int, allocate: Allocator
) -> tuple[Array, Array]: ...
def measure_phrases(view: IndexView, length_array: Array, advance_array: Array) -> None: ...
