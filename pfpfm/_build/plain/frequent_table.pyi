from pfpfm._core.view import IndexView

ROWS_PER_ENTRY: int

def fill_frequent_kmers(view: IndexView, least_count: int, first: int, stop: int) -> None: ...
