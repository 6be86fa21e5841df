from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.reads.chunk import Chunk
from pfpfm._search.seeded_reads import SeededReads

def add_tags(
    chunk: Chunk,
    measures: Integers,
    seeded: SeededReads,
    prefix: int,
    with_arrays: bool,
    groups: Spans | None = None,
) -> memoryview: ...
