from collections.abc import Callable, Iterator
from typing import TypeVar

from pfpfm._base.spans import Integers, Spans
from pfpfm._core.view import IndexView

_Sequence = TypeVar("_Sequence")

class PackedReads:
    def __init__(self, view: IndexView, spans: Spans, shortest: int) -> None: ...

def join_sequences(
    sequences: Iterator[_Sequence], size: int, as_bytes: Callable[[_Sequence], bytes]
) -> tuple[bytes, Integers]: ...
