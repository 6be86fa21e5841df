from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.chunk import Chunk

class Rows:
    def __init__(self, chunk: Chunk, owners: Integers, numbers: Integers) -> None: ...
    def __iter__(self) -> Rows: ...
    def __next__(self) -> memoryview: ...

class LabelledRows(Rows):
    def __init__(
        self, chunk: Chunk, owners: Integers, numbers: Integers, label_column: int, labels: Spans
    ) -> None: ...

class PositionRows(Rows):
    def __init__(
        self,
        chunk: Chunk,
        owners: Integers,
        numbers: Integers,
        offsets: Integers,
        hits: Integers,
        record_names: Spans,
    ) -> None: ...

class PafLines(PositionRows):
    def __init__(
        self,
        chunk: Chunk,
        owners: Integers,
        numbers: Integers,
        offsets: Integers,
        hits: Integers,
        record_names: Spans,
        record_lengths: Integers,
    ) -> None: ...

class PlacementLines(PafLines): ...
