"""The @RG lines for FASTQ and FASTA whose comments name read groups."""

import os
from collections.abc import Iterable

from pfpfm._formats.reads.chunk import Chunk
from pfpfm._formats.reads.read_file import ReadFile
from pfpfm._formats.sam.header import Header
from pfpfm._formats.sam.unaligned import read_groups
from pfpfm._streams.source import Source, shown


class _SilentSource(Source):
    def warn_once(self, topic: str, message: str) -> None:
        """Leave the warnings to the reading that follows."""


class ReadGroups:
    """The header comes first, so a file that starts with read groups is read once beforehand."""

    def __init__(self, files: Iterable[ReadFile] = ()) -> None:
        self._known: dict[bytes, int] = {}
        for file in files:
            head = file.peek()
            if head and self._add(head) and _can_be_read_twice(file.source):
                with _SilentSource(file.source.path) as again:
                    for chunk in ReadFile(again).chunks():
                        self._add(chunk)

    def added_to(self, header: Header) -> Header:
        lines = b"".join(b"@RG\tID:%s\n" % name for name in self._known)
        return header._replace(text=header.text + lines)

    def warn_of_others(self, chunk: Chunk) -> None:
        for name, number in read_groups(chunk.text, chunk.records).items():
            if name not in self._known:
                chunk.source.warn_once(
                    "read group",
                    f"{chunk.place(number)}: the read group {shown(name)} comes too late for the "
                    "header; add its @RG line with samtools reheader",
                )

    def _add(self, chunk: Chunk) -> bool:
        found = read_groups(chunk.text, chunk.records)
        self._known |= found
        return bool(found)


def _can_be_read_twice(source: Source) -> bool:
    return source.path != "-" and os.path.isfile(source.path)
