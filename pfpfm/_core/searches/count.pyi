from pfpfm._base.spans import Integers
from pfpfm._core.searches.matcher import Method
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._core.view import IndexView

def count_patterns(
    view: IndexView, reads: PackedReads, method: Method, lanes: int, with_rows: bool
) -> Integers: ...
