from pfpfm._base.spans import Integers
from pfpfm._core.searches.matcher import Method
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._core.view import IndexView

class Seeder:
    def __init__(
        self,
        view: IndexView,
        reads: PackedReads,
        method: Method,
        min_length: int,
        min_count: int,
        min_complexity: float,
        enough_seeds: int,
        enough_bases: Integers | None,
    ) -> None: ...
    def run(
        self, lane_count: int, shortest_task: int, with_sources: bool
    ) -> tuple[Integers, Integers, Integers]: ...
