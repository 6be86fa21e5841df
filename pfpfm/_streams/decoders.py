"""Decompress a stream, and convert its text to UTF-8."""

import codecs
import re
from collections.abc import Callable, Iterator
from typing import Protocol

from pfpfm._streams.filters import (
    PIECE_BYTES,
    STOPS_SHORT,
    Joined,
    Peeked,
    Readable,
    pieces,
    read_up_to,
)

GZIP_MAGIC = b"\x1f\x8b"
# A frame of data, or one of the sixteen skippable kinds, with which pzstd and others open.
_ZSTD_FRAME = re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18")


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int) -> bytes: ...


def decompressed(stream: Peeked) -> Readable | None:
    """Return the stream's content if it is compressed, else None.

    Reading raises EOFError if the data is cut and ValueError if it is damaged.
    """
    head = stream.head
    if head.startswith(GZIP_MAGIC):
        from pfpfm._streams.gunzip import Gunzipped

        return Gunzipped(stream)
    if head.startswith(b"BZh") and head[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        import bz2

        return Joined(_members(stream, bz2.BZ2Decompressor, OSError))
    if head.startswith(b"\xfd7zXZ\0"):
        import lzma

        return Joined(_members(stream, lzma.LZMADecompressor, lzma.LZMAError))
    if _ZSTD_FRAME.match(head):
        from pfpfm._streams.zstd import zstd

        window = zstd.DecompressionParameter.window_log_max
        options: dict[int, int] = {window: window.bounds()[1]}
        return Joined(
            _members(stream, lambda: zstd.ZstdDecompressor(options=options), zstd.ZstdError)
        )
    return None


def as_plain_text(stream: Peeked) -> Readable | None:
    """Return UTF-8 without a byte-order mark and with line feeds, or None if that is what it is."""
    for mark, encoding in (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    ):
        if stream.head.startswith(mark):
            return Joined(text.encode() for text in codecs.iterdecode(pieces(stream), encoding))
    if stream.head.startswith(codecs.BOM_UTF8):
        read_up_to(stream, len(codecs.BOM_UTF8))
        return stream
    if b"\r" in stream.head[:-1] and b"\n" not in stream.head and b"\0" not in stream.head:
        return Joined(piece.replace(b"\r", b"\n") for piece in pieces(stream))
    return None


def _members(
    stream: Readable, start: Callable[[], _Decompressor], damage: type[Exception]
) -> Iterator[bytes]:
    """Decompress concatenated members.

    The standard library's readers take a damaged later member for trailing rubbish and drop it.
    """
    member = None
    for data in pieces(stream):
        while data or (member and not member.needs_input):
            if member is None:
                data = data.lstrip(b"\0")
                if not data:
                    break
                member = start()
            try:
                yield member.decompress(data, PIECE_BYTES)
            except damage as error:
                raise ValueError(error) from error
            data = b""
            if member.eof:
                data, member = member.unused_data, None
    if member is not None:
        raise EOFError(STOPS_SHORT)
