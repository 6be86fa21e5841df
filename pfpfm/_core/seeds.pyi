from pfpfm._base.spans import Integers
from pfpfm._core.batch import Batch
from pfpfm._core.matcher import Method
from pfpfm._core.view import IndexView

class Seeder:
    def __init__(
        self,
        view: IndexView,
        batch: Batch,
        method: Method,
        min_length: int,
        min_count: int,
        min_complexity: float,
        enough_seeds: int,
        enough_bases: Integers | None,
    ) -> None: ...
    def run(
        self, lane_count: int, shortest_task: int, with_places: bool
    ) -> tuple[Integers, Integers, Integers]: ...
    def run_for_sources(
        self, lane_count: int, shortest_task: int
    ) -> tuple[Integers, Integers, Integers]: ...
