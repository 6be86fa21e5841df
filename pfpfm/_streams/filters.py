"""Byte streams that stack: look-ahead, decompression and text conversion."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from typing import Any, Protocol

import numpy as np

from pfpfm._base.spans import Bytes

GZIP_MAGIC = b"\x1f\x8b"
NO_END_MARKER = "its end-of-file marker is missing"
STOPS_SHORT = "the compressed data stops short"
_PIECE_BYTES = 1 << 18
# A frame of data, or one of the sixteen skippable kinds, with which pzstd and others open.
_ZSTD_FRAME = re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18")

# How many bytes of a buffer a stream has given away, and the call that puts them there, if it
# has not done so itself. Any thread may make that call, while the stream goes on.
Reservation = tuple[int, Callable[[], None] | None]


class Readable(Protocol):
    def readinto(self, buffer: Any, /) -> int: ...


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def needs_input(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int) -> bytes: ...


def copy_into(buffer: Bytes, data: Bytes) -> None:
    """Write at the start of the buffer. numpy does so without the interpreter's lock."""
    np.frombuffer(buffer, np.uint8, len(data))[:] = np.frombuffer(data, np.uint8)


def fill(stream: Readable, buffer: memoryview) -> int:
    """Read until the buffer is full or the stream ends; return the number of bytes."""
    filled = 0
    while filled < len(buffer) and (count := stream.readinto(buffer[filled:])):
        filled += count
    return filled


def reserve(stream: Readable, buffer: memoryview) -> Reservation:
    """Like readinto, but leave the work for later if the stream can."""
    if method := getattr(stream, "reserve", None):
        reservation: Reservation = method(buffer)
        return reservation
    return stream.readinto(buffer), None


def read_up_to(stream: Readable, size: int) -> bytes:
    buffer = memoryview(bytearray(size))
    return bytes(buffer[: fill(stream, buffer)])


def pieces(stream: Readable) -> Iterator[bytes]:
    while piece := read_up_to(stream, _PIECE_BYTES):
        yield piece


class Joined(io.RawIOBase):
    """The pieces of an iterator, as a stream."""

    def __init__(self, parts: Iterator[bytes]) -> None:
        self._parts = parts
        self._current = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int:
        while not self._current:
            part = next(self._parts, None)
            if part is None:
                return 0
            self._current = memoryview(part)
        count = min(len(buffer), len(self._current))
        copy_into(buffer, self._current[:count])
        self._current = self._current[count:]
        return count


class Peeked(io.RawIOBase):
    """A stream whose first bytes can be looked at before they are read, also in a pipe."""

    def __init__(self, stream: Readable, size: int = 1 << 14) -> None:
        self.head = read_up_to(stream, size)
        self._unread = Joined(iter([self.head]))
        # A terminal would wait for a second end of input.
        self._rest = stream if len(self.head) == size else self._unread

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int:
        return self._unread.readinto(buffer) or self._rest.readinto(buffer)

    def reserve(self, buffer: memoryview) -> Reservation:
        count = self._unread.readinto(buffer)
        return (count, None) if count else reserve(self._rest, buffer)


class EndChecked(io.RawIOBase):
    """A stream that raises EOFError at its end if `is_cut` says so of its last bytes."""

    def __init__(self, stream: Readable, tail_size: int, is_cut: Callable[[bytes], bool]) -> None:
        self._stream = stream
        self._tail_size = tail_size
        self._is_cut = is_cut
        self._tail = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int:
        count = self._stream.readinto(buffer)
        if count:
            newest = bytes(buffer[max(0, count - self._tail_size) : count])
            self._tail = (self._tail + newest)[-self._tail_size :]
        elif self._is_cut(self._tail):
            raise EOFError(NO_END_MARKER)
        return count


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
                yield member.decompress(data, _PIECE_BYTES)
            except damage as error:
                raise ValueError(error) from error
            data = b""
            if member.eof:
                data, member = member.unused_data, None
    if member is not None:
        raise EOFError(STOPS_SHORT)
