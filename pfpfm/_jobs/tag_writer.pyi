from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.chunk import Chunk
from pfpfm._index.seeded import SeededReads

def add_tags(
    chunk: Chunk,
    measures: Integers,
    seeded: SeededReads,
    prefix: int,
    with_arrays: bool,
    groups: Spans | None = None,
) -> memoryview: ...
