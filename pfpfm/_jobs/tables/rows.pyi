from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.reads.chunk import Chunk
from pfpfm._search.mapping.placing import Placements

class Rows:
    def __init__(self, chunk: Chunk, owners: Integers, numbers: Integers) -> None: ...
    def ending_with(self, endings: Spans | None) -> Rows: ...
    def __iter__(self) -> Rows: ...
    def __next__(self) -> memoryview: ...

class LabelledRows(Rows):
    def __init__(
        self, chunk: Chunk, owners: Integers, numbers: Integers, label_column: int, labels: Spans
    ) -> None: ...

class KrakenRows(Rows): ...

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

class PlacementLines(PafLines):
    def __init__(
        self,
        chunk: Chunk,
        lengths: Integers,
        placements: Placements,
        unmapped: bool,
        record_names: Spans,
        record_lengths: Integers,
    ) -> None: ...
