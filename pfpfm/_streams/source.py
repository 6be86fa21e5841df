"""An input file or pipe, opened whatever its compression and text encoding."""

import fcntl
import io
import os
import queue
import select
import stat
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from pfpfm._base.errors import InputError, InputWarning
from pfpfm._streams import filters
from pfpfm._streams.sniff import Format, sniff

# Room for a file that was compressed twice and is UTF-16 inside.
_MAX_LAYERS = 4
_PARTS_AHEAD = 256


class _File(io.FileIO):
    def readinto(self, buffer: Any, /) -> int:
        # A parent process may have left standard input non-blocking.
        while (count := super().readinto(buffer)) is None:
            select.select([self], [], [])
        return count


class Source(io.RawIOBase):
    """The content of a path, or of standard input for "-". Every fault is an InputError.

    `stored` stands in for the file at that path, if the caller has opened it.
    """

    def __init__(
        self, path: str | os.PathLike[str], stored: filters.Readable | None = None
    ) -> None:
        self._file: _File | None = None
        self._decoder: io.RawIOBase | None = None
        self._warnings: dict[str, object] = {}
        self.path = os.fspath(path)
        self.name = "standard input" if self.path == "-" else self.path
        self.size: int | None = None
        # Set if the content is the file's bytes as they lie, from the file's position on.
        self.plain_file: io.FileIO | None = None
        try:
            with self.faults_reported():
                if stored is None:
                    self._file = _open(self.path)
                    status = os.fstat(self._file.fileno())
                    self.size = status.st_size if stat.S_ISREG(status.st_mode) else None
                    stored = self._file
                content = _unwrapped(stored)
                if self._file and self.size and content.inner is self._file:
                    self._file.seek(-len(content.head), os.SEEK_CUR)
                    self.plain_file = self._file
        except BaseException:
            self.close()
            raise
        self._content: filters.Readable = self.plain_file or content
        self.head = content.head
        self.format = sniff(self.head)

    def decode_with(self, decoder: Callable[[filters.Readable], io.RawIOBase]) -> None:
        """From now on, give what the decoder makes of the content."""
        with self.faults_reported():
            self._decoder = decoder(self._content)
            self._content, self.plain_file = _unwrapped(self._decoder), None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int:
        with self.faults_reported():
            return self._content.readinto(buffer)

    def close(self) -> None:
        for layer in (self._decoder, self._file):
            if layer is not None:
                layer.close()
        super().close()

    def stored_bytes_read(self) -> int:
        """Return how much of `size` has been read, or 0 for a pipe."""
        return self._file.tell() if self._file and self.size else 0

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}")

    def wrong_format(self, expected: str) -> InputError:
        verb = "is" if self.format is Format.EMPTY else "seems to be"
        return self.error(f"this {verb} {self.format.value}; expected {expected}")

    def warn_once(self, topic: str, message: str) -> None:
        """Give the first warning on each topic, from whichever thread meets it."""
        mine = object()
        if self._warnings.setdefault(topic, mine) is mine:
            warnings.warn(f"{self.name}: {message}", InputWarning, stacklevel=2)

    def warn_of_gaps(self) -> None:
        self.warn_once("gaps", "looks like an alignment; '-' and '.' are read as N")

    @contextmanager
    def faults_reported(self) -> Iterator[None]:
        try:
            yield
        except IsADirectoryError as error:
            raise self.error("this is a folder, not a file") from error
        except OSError as error:
            hint = " (pfpfm reads local files only)" if "://" in self.path else ""
            raise self.error(f"cannot read: {error.strerror or error}{hint}") from error
        except EOFError as error:
            raise self.error(f"the file is truncated: {error}") from error
        except ValueError as error:
            raise self.error(f"the file is damaged or truncated: {error}") from error


def read_ahead(path: str) -> filters.Readable | None:
    """Drain a pipe in a thread, up to a bound; return None for a regular file.

    One program that feeds two pipes would otherwise wait on the one while we wait on the other.
    """
    if os.path.isfile(path):
        return None
    parts: queue.Queue[bytes | Exception] = queue.Queue(_PARTS_AHEAD)

    def drain() -> None:
        try:
            with _open(path) as file:
                for piece in filters.pieces(file):
                    parts.put(piece)
            parts.put(b"")
        except Exception as error:
            parts.put(error)

    def collect() -> Iterator[bytes]:
        while part := parts.get():
            if isinstance(part, Exception):
                raise part
            yield part

    threading.Thread(target=drain, daemon=True).start()
    return filters.Joined(collect())


def _open(path: str) -> _File:
    file = _File(os.dup(0) if path == "-" else path)
    widen_pipe(file.fileno())
    return file


def _unwrapped(stream: filters.Readable) -> filters.Peeked:
    content = filters.Peeked(stream)
    for _ in range(_MAX_LAYERS):
        inner = filters.decompressed(content) or filters.as_plain_text(content)
        if inner is None:
            break
        content = filters.Peeked(inner)
    return content


def widen_pipe(descriptor: int) -> None:
    """Let a pipe hold 1 MiB where the system allows, so that its two ends wait less."""
    with suppress(AttributeError, OSError):
        fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, 1 << 20)


def shown(text: bytes) -> str:
    """Quote a name or character from a file for a one-line message."""
    return repr(text[:80].decode(errors="replace")) + ("..." if len(text) > 80 else "")
