from pfpfm._base.pages import Array
from pfpfm._core.view import IndexView

RUNS_PER_SKIP: int

def final_bases(view: IndexView, base_array: Array) -> None: ...
def guess_predecessors(
    view: IndexView, phrase_count: int, run_bounds: Array, run_symbols: Array
) -> None: ...
def index_phrases(view: IndexView, phrase_count: int) -> None: ...
