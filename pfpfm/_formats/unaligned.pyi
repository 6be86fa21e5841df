from pfpfm._base.spans import Spans
from pfpfm._formats.chunk import Records

def encode_unaligned(text: memoryview, records: Records, sequences: Spans) -> memoryview: ...
