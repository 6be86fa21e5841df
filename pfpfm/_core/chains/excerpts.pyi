from pfpfm._base.pages import Array
from pfpfm._core.view import IndexView

class Excerpt:
    def __init__(self, view: IndexView, predecessors: tuple[Array, ...] | None) -> None: ...
