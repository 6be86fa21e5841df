from pfpfm._formats.reads.chunk import Records

def rename_programs(
    text: memoryview, records: Records, is_bam: bool, renamed: dict[bytes, bytes]
) -> memoryview: ...
