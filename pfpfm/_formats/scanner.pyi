from pfpfm._formats.chunk import Records
from pfpfm._streams.sniff import Format

def scan(kind: Format, text: memoryview, at_end: bool, line: int, records: Records) -> int: ...
