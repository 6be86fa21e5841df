"""Output files that appear only once they are whole."""

import errno
import io
import os
import re
import select
import stat
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, BinaryIO, cast

from pfpfm._base.errors import OutputError
from pfpfm._streams.shared_file import SharedFile

_OPEN_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/\w+/fd/\d+")

_unfinished_files: set[str] = set()


@contextmanager
def errors_reported(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{name}: cannot write: {error.strerror or error}") from error


class _Output(SharedFile):
    """An unbuffered file whose writes are complete or raise OutputError."""

    def __init__(self, descriptor: int, name: str) -> None:
        super().__init__(descriptor, "wb")
        self.name = name

    def write(self, data: Any, /) -> int:
        view = memoryview(data)
        remaining = view.cast("B") if view.nbytes else memoryview(b"")
        with errors_reported(self.name), self.held_open() as descriptor:
            while remaining:
                try:
                    remaining = remaining[os.write(descriptor, remaining) :]
                except BlockingIOError:
                    select.select([], [self], [])
        return view.nbytes

    def close(self) -> None:
        with errors_reported(self.name):
            super().close()


class BorrowedFile(io.RawIOBase):
    """A caller's binary file, which stays open. Writes are complete or raise OutputError."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self.name = file, str(getattr(file, "name", "the output"))

    def write(self, data: Any, /) -> int:
        remaining = bytes(data)
        with errors_reported(self.name):
            while remaining and not self.closed:
                count = self._file.write(remaining)
                remaining = b"" if count is None else remaining[count:]
        return len(data)

    def flush(self) -> None:
        with errors_reported(self.name):
            getattr(self._file, "flush", lambda: None)()


def standard_output() -> BinaryIO:
    """Return standard output as a file of its own, which the caller closes."""
    with errors_reported("standard output"):
        return _Output(os.dup(1), "standard output")


def is_stream(path: str) -> bool:
    """Tell whether the path is a pipe, a device or the like, which cannot be replaced."""
    if _OPEN_DESCRIPTOR.fullmatch(path):
        return True
    try:
        return not stat.S_ISREG(os.stat(path).st_mode)
    except OSError:
        return False


def is_named_pipe(path: str) -> bool:
    """Tell whether opening the path waits for a reader."""
    with suppress(OSError):
        return stat.S_ISFIFO(os.stat(path).st_mode) and not _OPEN_DESCRIPTOR.fullmatch(path)
    return False


def open_stream(path: str) -> BinaryIO:
    with errors_reported(path):
        return _Output(os.open(path, os.O_WRONLY | os.O_APPEND), path)


class _Replacement:
    """A file that is written out of sight, to take the place of the one with this name."""

    def __init__(self, name: str) -> None:
        self.name, self._target = name, os.path.realpath(name)
        folder = os.path.dirname(self._target)
        self._temporary = os.path.join(folder, f".pfpfm-{os.urandom(8).hex()}.part")
        _unfinished_files.add(self._temporary)
        with errors_reported(name):
            _check_replaceable(name)
            self._nameless = descriptor = _open_nameless(folder)
            if descriptor is None:
                descriptor = os.open(self._temporary, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666)
        self.file = _Output(descriptor, name)

    def close(self) -> None:
        with suppress(OSError):
            os.fchmod(self.file.fileno(), stat.S_IMODE(os.stat(self._target).st_mode))
        if (nameless := self._nameless) is not None:
            with errors_reported(self.name):
                # A dir_fd, unused for an absolute path, makes Python call linkat,
                # which alone can follow the link.
                os.link(f"/proc/self/fd/{nameless}", self._temporary, src_dir_fd=nameless)
        self.file.close()

    def rename(self) -> None:
        with errors_reported(self.name):
            os.replace(self._temporary, self._target)

    def tidy(self) -> None:
        with suppress(OutputError):
            self.file.close()
        with suppress(OSError):
            os.unlink(self._temporary)
        _unfinished_files.discard(self._temporary)


@contextmanager
def atomic_outputs() -> Iterator[Callable[[str], BinaryIO]]:
    """Give a function that opens files, which appear when the block ends without an error.

    All are closed before any takes its name, since closing may be what exceeds a quota.
    """
    files: list[_Replacement] = []

    def open_file(name: str) -> BinaryIO:
        if is_stream(name):
            return streams.enter_context(open_stream(name))
        files.append(_Replacement(name))
        return cast(BinaryIO, files[-1].file)

    try:
        with ExitStack() as streams:
            yield open_file
        for file in files:
            file.close()
        for number, file in enumerate(files):
            try:
                file.rename()
            except OutputError as error:
                if replaced := ", ".join(each.name for each in files[:number]):
                    raise OutputError(f"{error}; already replaced: {replaced}") from error
                raise
    finally:
        for file in files:
            file.tidy()


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    with atomic_outputs() as open_file:
        yield open_file(os.fspath(path))


def check_writable(path: str) -> None:
    """Raise now the error that atomic_output would raise later, and change nothing."""

    class Trial(Exception):
        pass

    # Opening a pipe would end its reader's input.
    if os.path.isdir(path) or not is_stream(path):
        with suppress(Trial), atomic_output(path) as file:
            file.write(b"\0")
            raise Trial


def remove_unfinished_files() -> None:
    """Delete the outputs that are not yet whole. Call it before the process dies by a signal."""
    for path in list(_unfinished_files):
        with suppress(OSError):
            os.unlink(path)


def _check_replaceable(path: str) -> None:
    if not os.path.basename(path):
        raise OSError(errno.EISDIR, "not a file name")
    with suppress(FileNotFoundError):
        os.stat(path)
        if not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def _open_nameless(folder: str) -> int | None:
    """Open a file that vanishes with the process, if the system has such files."""
    if not hasattr(os, "O_TMPFILE") or not os.path.isdir("/proc/self/fd"):
        return None
    try:
        return os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666)
    except OSError:
        return None
