from pfpfm._base.spans import Integers, Spans
from pfpfm._core.view import IndexView

def count_expansions(spans: Spans, most: int, with_n: bool) -> Integers: ...
def find_expansions(
    view: IndexView, spans: Spans, products: Integers, first: int, enough_bytes: int
) -> tuple[bytes, Integers, Integers, int]: ...
