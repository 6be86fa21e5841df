from pfpfm._base.spans import Integers
from pfpfm._core.searches.packed_reads import PackedReads

class SeededTemplates:
    count: int
    def __init__(
        self,
        reads: PackedReads,
        read_bounds: Integers,
        lengths: Integers,
        offsets: Integers,
        table: Integers,
        sources: Integers,
    ) -> None: ...
