from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.reads.chunk import Chunk

def convert(
    chunk: Chunk, sequences: Spans, is_sam: bool, is_bam: bool, with_qualities: bool
) -> tuple[memoryview, Integers]: ...
