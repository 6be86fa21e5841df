from pfpfm._base.pages import Array
from pfpfm._base.spans import Integers
from pfpfm._core.groups.contest import SeededTemplates
from pfpfm._core.groups.group_texts import TextChecker
from pfpfm._core.groups.group_view import GroupView

class CoverScorer:
    def __init__(
        self,
        view: GroupView,
        templates: SeededTemplates,
        narrow: int,
        checker: TextChecker | None,
        memo: Array | None,
        named: Array | None,
    ) -> None: ...
    def verdicts(self) -> Integers: ...
