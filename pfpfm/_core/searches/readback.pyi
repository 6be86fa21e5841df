from pfpfm._base.pages import Array
from pfpfm._base.spans import Integers
from pfpfm._core.view import IndexView

SPARE_LETTERS: int

class ReferenceReader:
    @property
    def records_begun(self) -> int: ...
    def __init__(self, view: IndexView, record_lengths: Integers) -> None: ...
    def read(self, buffer: Array) -> tuple[int, Integers]: ...
