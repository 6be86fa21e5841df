from pfpfm._base.spans import Integers
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._core.view import IndexView

def locate_rows(
    view: IndexView, reads: PackedReads, answers: Integers, lengths: Integers, offsets: Integers
) -> Integers: ...
