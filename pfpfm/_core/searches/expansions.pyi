from pfpfm._base.spans import Floats, Integers, Spans
from pfpfm._core.view import IndexView

MOST_MISMATCHES: int

def count_expansions(spans: Spans, most: int, with_n: bool) -> Integers: ...
def neighbourhoods(spans: Spans, with_codes: bool, mismatches: int) -> Floats: ...

class Expansion:
    def __init__(
        self, view: IndexView, has_both_strands: bool, with_codes: bool, mismatches: int
    ) -> None: ...
    def expand(
        self, spans: Spans, products: Integers, first: int, enough_bytes: int
    ) -> tuple[bytes, Integers, int]: ...
