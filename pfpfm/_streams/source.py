"""An input file or pipe, opened whatever its compression and text encoding."""

import fcntl
import io
import os
import queue
import select
import stat
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, cast

from pfpfm._base.errors import InputError, warn
from pfpfm._streams import decoders, filters
from pfpfm._streams.shared_file import SharedFile
from pfpfm._streams.sniff import Format, sniff

if TYPE_CHECKING:
    from pfpfm._streams.gunzip import Gunzipped

# Room for a file that was compressed twice and is UTF-16 inside.
_MAX_LAYERS = 4
_PARTS_AHEAD = 256


class _File(SharedFile):
    size: int | None = None  # of a regular file, when it was opened
    position = 0  # kept here, so that any thread may ask, also of a closed file

    def readinto(self, buffer: Any, /) -> int:
        with self.held_open():
            # A parent process may have left standard input non-blocking.
            while (count := super().readinto(buffer)) is None:
                select.select([self], [], [])
        self.position += count
        return count

    def reserve(self, buffer: memoryview) -> filters.Reservation:
        """Let several threads copy the next stretches of a regular file at once."""
        if self.size is None or self.size - self.position < len(buffer):
            return self.readinto(buffer), None
        with self.held_open():
            self.position = self.seek(len(buffer), os.SEEK_CUR)
        offset = self.position - len(buffer)

        def copy() -> None:
            filled = 0
            with self.held_open() as descriptor:
                while filled < len(buffer):
                    if not (count := os.preadv(descriptor, [buffer[filled:]], offset + filled)):
                        raise EOFError("it shrank while it was read")
                    filled += count

        return len(buffer), copy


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
        # Whether the content is the bytes of a regular file as they lie.
        self.plain_file = False
        self._gzip_layers: list[Gunzipped] = []
        try:
            with self.errors_reported():
                if stored is None:
                    self._file = _open(self.path)
                    self.size = self._file.size
                    stored = self._file
                self.plain_file = bool(self.size)
                self._content = self._unwrapped(stored)
        except BaseException:
            self.close()
            raise
        self.head = self._content.head
        self.format = sniff(self.head)

    def decode_with(self, decoder: Callable[[filters.Readable], io.RawIOBase]) -> None:
        """From now on, give what the decoder makes of the content."""
        with self.errors_reported():
            self._decoder = decoder(self._content)
            self._content, self.plain_file = self._unwrapped(self._decoder), False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int:
        with self.errors_reported():
            count = self._content.readinto(buffer)
            if not count and len(buffer):
                self._judge_ending()
            return count

    def reserve(self, buffer: memoryview) -> filters.Reservation:
        with self.errors_reported():
            count, complete = self._content.reserve(buffer)
            if not count:
                self._judge_ending()
        return count, complete and self.errors_reported()(complete)

    def prefetch(self, blocks: int) -> None:
        """Read ahead in a gzip file, so that the thread that moves it on need not."""
        if self.size and self._gzip_layers:
            self._gzip_layers[0].stored.fetch(blocks)

    def close(self) -> None:
        for layer in (self._decoder, self._file):
            if layer is not None:
                layer.close()
        super().close()

    def stored_bytes_read(self) -> int:
        """Return how much of `size` has been read, or 0 for a pipe."""
        return self._file.position if self._file and self.size else 0

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}")

    def wrong_format(self, expected: str) -> InputError:
        verb = "is" if self.format is Format.EMPTY else "seems to be"
        return self.error(f"this {verb} {self.format.value}; expected {expected}")

    def warn_once(self, topic: str, message: str) -> None:
        """Give the first warning on each topic, from whichever thread meets it."""
        mine = object()
        if self._warnings.setdefault(topic, mine) is mine:
            warn(f"{self.name}: {message}")

    def warn_of_gaps(self) -> None:
        self.warn_once("gaps", "looks like an alignment; '-' and '.' are read as N")

    @contextmanager
    def errors_reported(self) -> Iterator[None]:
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

    def _unwrapped(self, stream: filters.Readable) -> filters.Peeked:
        content = filters.Peeked(stream)
        for _ in range(_MAX_LAYERS):
            inner = decoders.decompressed(content)
            if content.head.startswith(decoders.GZIP_MAGIC):
                self._gzip_layers.append(cast("Gunzipped", inner))
            if not (inner := inner or decoders.as_plain_text(content)):
                break
            content, self.plain_file = filters.Peeked(inner), False
        return content

    def _judge_ending(self) -> None:
        for layer in self._gzip_layers:
            if layer.lacks_end_marker:
                # bcl2fastq writes none. A cut record of FASTQ is found when it is parsed.
                if self.format not in (Format.FASTA, Format.FASTQ) or layer.last_byte != b"\n":
                    raise EOFError(filters.NO_END_MARKER)
                self.warn_once(
                    "end marker",
                    "bgzip's end-of-file marker is missing; some programs write none, "
                    "but the file may be truncated",
                )
            if layer.ignored_bytes:
                ignored = f"{layer.ignored_bytes:,} byte{'s' * (layer.ignored_bytes > 1)}"
                self.warn_once("tail", f"ignored {ignored} after the end of the gzip data")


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
    status = os.fstat(file.fileno())
    if stat.S_ISREG(status.st_mode):
        file.size, file.position = status.st_size, file.tell()
    widen_pipe(file.fileno())
    return file


def widen_pipe(descriptor: int) -> None:
    """Let a pipe hold 1 MiB where the system allows, so that its two ends wait less."""
    with suppress(AttributeError, OSError):
        fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, 1 << 20)


def shown(text: bytes) -> str:
    """Quote a name or character from a file for a one-line message."""
    return repr(text[:80].decode(errors="replace")) + ("..." if len(text) > 80 else "")
