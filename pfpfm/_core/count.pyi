from pfpfm._base.spans import Integers
from pfpfm._core.batch import Batch
from pfpfm._core.matcher import Method
from pfpfm._core.view import IndexView

def count_patterns(
    view: IndexView, batch: Batch, method: Method, lanes: int, with_rows: bool
) -> Integers: ...
