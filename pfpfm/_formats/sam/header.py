"""The header of a SAM or BAM file, kept byte for byte."""

import io
import re
import struct
from typing import NamedTuple

from pfpfm._formats.limits import MAX_HEADER_LINE_BYTES, MAX_RECORD_BYTES
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source

_TOO_LARGE = f"the header is damaged or over the limit of {MAX_RECORD_BYTES >> 30} GiB"


class Header(NamedTuple):
    text: bytes = b""
    # BAM's binary list of reference sequences, led by their number.
    references: bytes = bytes(4)

    def encode(self, kind: Format) -> bytes:
        if kind is Format.BAM:
            return b"BAM\1" + struct.pack("<I", len(self.text)) + self.text + self.references
        return self.text

    def values(self, line_type: bytes, tag: bytes) -> list[bytes]:
        """Return the tag's value in each line of this type that has it."""
        # The first one counts: bwa copies the tabs of an @RG line into its CL.
        pattern = rb"(?m)^@%s\t(?:[^\t\n]*\t)*?%s:([^\t\r\n\0]*)" % (line_type, tag)
        return re.findall(pattern, self.text)

    def sequences(self) -> list[dict[bytes, bytes]]:
        """Return the tags of each reference sequence, in the order that BAM records count them."""
        described = {}
        for line in re.findall(rb"(?m)^@SQ\t[^\r\n\0]*", self.text):
            tags = {field[:2]: field[3:] for field in reversed(line.split(b"\t")[1:])}
            described[tags.setdefault(b"SN", b"")] = tags
        listed, position = [], 4
        while position < len(self.references):
            end = position + 4 + struct.unpack_from("<I", self.references, position)[0]
            name = self.references[position + 4 : end].partition(b"\0")[0]
            length = b"%d" % struct.unpack_from("<I", self.references, end)[0]
            listed.append({b"SN": name, b"LN": length, **described.get(name, {})})
            position = end + 4
        return listed or list(described.values())

    @property
    def is_aligned(self) -> bool:
        return self.references != bytes(4) or bool(re.search(rb"(?m)^@SQ\t", self.text))

    @property
    def is_sorted_by_coordinate(self) -> bool:
        return b"coordinate" in self.values(b"HD", b"SO")

    @property
    def is_grouped_by_name(self) -> bool:
        return b"queryname" in self.values(b"HD", b"SO") or b"query" in self.values(b"HD", b"GO")

    def with_program(self, name: str, version: str, command_line: str) -> "Header":
        """Add a @PG line at the end of the last chain of programs."""
        taken = self.values(b"PG", b"ID")
        followed = set(self.values(b"PG", b"PP"))
        chain_ends = [program for program in taken if program not in followed]
        identifier, copies = name.encode(), 0
        while identifier in taken:
            copies += 1
            identifier = f"{name}.{copies}".encode()
        fields = [b"@PG", b"ID:" + identifier, b"PN:" + name.encode()]
        fields += [b"PP:" + program for program in chain_ends[-1:]]
        printable = re.sub(r"[\0-\x1f\x7f]", " ", command_line).encode(errors="replace")
        fields += [b"VN:" + version.encode(), b"CL:" + printable]
        # BAM allows padding with NUL, and readers stop at the first.
        text = self.text.partition(b"\0")[0]
        if text and not text.endswith(b"\n"):
            text += b"\n"
        return self._replace(text=text + b"\t".join(fields) + b"\n")


def read_sam_header(stream: "io.BufferedReader[Source]", source: Source) -> tuple[Header, int]:
    """Return the header and the number of lines read."""
    text, lines = bytearray(), 0
    while stream.peek(1)[:1] in (b"@", b"\r", b"\n"):
        line = stream.readline(MAX_HEADER_LINE_BYTES + 1)
        lines += 1
        if len(line) > MAX_HEADER_LINE_BYTES:
            limit = MAX_HEADER_LINE_BYTES >> 20
            raise source.error(f"line {lines}: the header line is over the limit of {limit} MiB")
        if line.strip():
            text += line if line.endswith(b"\n") else line + b"\n"
        if len(text) > MAX_RECORD_BYTES:
            raise source.error(_TOO_LARGE)
    return Header(bytes(text)), lines


def read_bam_header(stream: "io.BufferedReader[Source]", source: Source) -> Header:
    total = 0

    def take(size: int) -> bytes:
        nonlocal total
        total += size
        if total > MAX_RECORD_BYTES:
            raise source.error(_TOO_LARGE)
        data = stream.read(size)
        if len(data) < size:
            raise source.error("the file is truncated: its header is cut short")
        return data

    text = take(int.from_bytes(take(8)[4:], "little"))
    references = bytearray(take(4))
    for _ in range(int.from_bytes(references, "little")):
        name_length = take(4)
        references += name_length + take(int.from_bytes(name_length, "little") + 4)
    return Header(text, bytes(references))
