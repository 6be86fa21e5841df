"""Byte streams that stack: pieces joined, a look ahead, and a check of the ending."""

import io
from collections.abc import Callable, Iterator
from typing import Any, Protocol

import numpy as np

from pfpfm._base.spans import Bytes

NO_END_MARKER = "its end-of-file marker is missing"
STOPS_SHORT = "the compressed data stops short"
PIECE_BYTES = 1 << 18

# How many bytes of a buffer a stream has given away, and the call that puts them there, if it
# has not done so itself. Any thread may make that call, while the stream goes on.
Reservation = tuple[int, Callable[[], None] | None]


class Readable(Protocol):
    def readinto(self, buffer: Any, /) -> int: ...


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
    while piece := read_up_to(stream, PIECE_BYTES):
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
