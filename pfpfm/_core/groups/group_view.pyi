from pfpfm._core.contents import Sections
from pfpfm._core.view import IndexView

class GroupView:
    def __init__(self, index: IndexView, sections: Sections) -> None: ...
