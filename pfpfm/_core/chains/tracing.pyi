from pfpfm._core.chains.excerpts import Excerpt
from pfpfm._core.searches.packed_reads import PackedReads

class Tracer:
    def __init__(self, excerpt: Excerpt, reads: PackedReads, min_length: int) -> None: ...
