from pfpfm._base.pages import Array
from pfpfm._core.view import IndexView

LONG_KMER_BASES: int
WORDS_PER_REPEAT_WORD: int

def fill_filter(view: IndexView, first: int, stop: int) -> None: ...

class KmerSorter:
    def __init__(
        self, view: IndexView, seen: Array, repeats: Array, unique: Array, is_long: bool
    ) -> None: ...
    def insert(self, start: int, end: int, first_word: int, stop_word: int) -> None: ...
    def mark_unique(self, first_bit: int, stop_bit: int) -> None: ...
