from pfpfm._core.view import IndexView
from pfpfm._base.pages import Array

WORDS_PER_REPEAT_WORD: int

def insert_kmers(
    view: IndexView, repeat_filter: Array, start: int, end: int, first_word: int, stop_word: int
) -> None: ...
def mark_unique_kmers(
    view: IndexView, repeat_filter: Array, first_bit: int, stop_bit: int
) -> None: ...
