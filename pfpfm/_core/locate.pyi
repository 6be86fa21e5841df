from pfpfm._base.spans import Integers
from pfpfm._core.batch import Batch
from pfpfm._core.view import IndexView

def locate_rows(
    view: IndexView, batch: Batch, answers: Integers, lengths: Integers, offsets: Integers
) -> Integers: ...
def name_positions(view: IndexView, positions: Integers, lengths: Integers) -> Integers: ...
