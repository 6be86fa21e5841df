"""One SAM header for the records of several files."""

import re

from pfpfm._formats.sam.header import Header
from pfpfm._streams.source import Source, shown


class JoinedHeader:
    """The first header, and the lines that later ones add to it."""

    def __init__(self, header: Header, source: Source) -> None:
        self._first, self._first_name = header, source.name
        self._sequences = _sequences(header)
        self._lines = dict.fromkeys(_lines(header))
        self._by_identifier = {_identifier(line): line for line in self._lines}
        self._is_joined = False

    def add(self, header: Header, source: Source) -> dict[bytes, bytes]:
        """Return the new IDs of those of its programs that needed one."""
        self._is_joined = True
        if header == self._first:
            return {}
        if header.references != self._first.references or not _agree(
            _sequences(header), self._sequences
        ):
            raise source.error(f"its @SQ lines differ from those of {self._first_name}")
        renamed: dict[bytes, bytes] = {}
        for line in _lines(header):
            if line.startswith(b"@RG\t"):
                earlier = self._by_identifier.setdefault(_identifier(line), line)
                if set(earlier.split(b"\t")) != set(line.split(b"\t")):
                    raise source.error(
                        f"an earlier file describes the read group {shown(_field(line, b'ID'))} "
                        "otherwise; samtools merge can rename it"
                    )
                line = earlier
            elif line.startswith(b"@PG\t"):
                line = self._with_free_identifier(line, renamed)
            if not line.startswith((b"@HD\t", b"@SQ\t")):
                self._lines[line] = None
        return renamed

    def header(self) -> Header:
        if not self._is_joined:
            return self._first
        lines = list(self._lines)
        if lines and lines[0].startswith(b"@HD\t"):
            # Sorted files, one after another, are in no order.
            lines[0] = re.sub(rb"\t(SO|GO|SS):[^\t]*", b"", lines[0]) + b"\tSO:unsorted"
        return self._first._replace(text=b"".join(line + b"\n" for line in lines))

    def _with_free_identifier(self, line: bytes, renamed: dict[bytes, bytes]) -> bytes:
        """Each run of an aligner has the same ID and another command line."""
        if (previous := _field(line, b"PP")) in renamed:
            line = _with_field(line, b"PP", renamed[previous])
        identifier, candidate = _field(line, b"ID"), line
        number = len(self._lines)
        while self._by_identifier.setdefault(_identifier(candidate), candidate) != candidate:
            renamed[identifier] = b"%s-%d" % (identifier, number)
            candidate, number = _with_field(line, b"ID", renamed[identifier]), number + 1
        return candidate


def _lines(header: Header) -> list[bytes]:
    return [line for line in header.text.partition(b"\0")[0].splitlines() if line]


def _field(line: bytes, tag: bytes) -> bytes:
    return line.partition(b"\t" + tag + b":")[2].partition(b"\t")[0]


def _with_field(line: bytes, tag: bytes, value: bytes) -> bytes:
    lead = b"\t" + tag + b":"
    return line.replace(lead + _field(line, tag), lead + value, 1)


def _identifier(line: bytes) -> tuple[bytes, bytes]:
    return line[:3], _field(line, b"ID")


def _sequences(header: Header) -> list[tuple[bytes, ...]]:
    lines = (line for line in _lines(header) if line.startswith(b"@SQ\t"))
    return [tuple(_field(line, tag) for tag in (b"SN", b"LN", b"M5")) for line in lines]


def _agree(some: list[tuple[bytes, ...]], others: list[tuple[bytes, ...]]) -> bool:
    """A checksum counts where both have one."""
    return len(some) == len(others) and all(
        one[:2] == other[:2] and (one[2] == other[2] or not one[2] or not other[2])
        for one, other in zip(some, others, strict=True)
    )
