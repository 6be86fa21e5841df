"""Decompress a sample's next files beside the current one, if each needs a thread to itself."""

import threading
from collections.abc import Callable
from contextlib import suppress

from pfpfm._base.errors import Error
from pfpfm._formats.reads import read_file
from pfpfm._formats.reads.read_file import ReadFile

# Inflating is about half of the work, so this keeps all threads busy on files of up to 100 MB.
_CHUNKS_A_THREAD = 12
_MAX_OPEN_FILES = 32


class EarlyFiles:
    """The files that are open before their turn, by their number in the chain."""

    def __init__(self, sizes: list[int | None], open_file: Callable[[int], ReadFile]) -> None:
        self._sizes, self._open_file = sizes, open_file
        self._files: dict[int, ReadFile] = {}
        self._next = 1  # the first file that the reader has not taken
        self._unreadable: set[int] = set()
        self._lock = threading.Lock()

    def open(self, number: int) -> ReadFile:
        with self._lock:
            self._files[number] = self._open_file(number)
            return self._files[number]

    def take(self, number: int) -> ReadFile:
        with self._lock:
            self._next = number + 1
            file = self._files.pop(number, None)
        return file or self._open_file(number)

    def close(self) -> None:
        with self._lock:
            self._next = len(self._sizes)
            for file in self._files.values():
                file.source.close()

    def fetch_block(self, threads: int) -> bool:
        """Decompress a block of the nearest file that no other thread is at, if there is room."""
        budget, first = _CHUNKS_A_THREAD * read_file.CHUNK_BYTES * threads, self._next
        if sum(file.bytes_ahead for file in list(self._files.values())) >= budget:
            return False
        last = min(first + min(2 * threads, _MAX_OPEN_FILES), len(self._sizes))
        for number in range(first, last):
            size = self._sizes[number]
            # A pipe must wait for its turn, and the start of a large file would gain little.
            if size is None or size > budget:
                return False
            if (file := self._opened(number)) and file.fetch_block(threads):
                return True
        return False

    def _opened(self, number: int) -> ReadFile | None:
        with self._lock:
            if number >= self._next and number not in self._files.keys() | self._unreadable:
                # The reader meets the fault again, after the reads that come before it.
                self._unreadable.add(number)
                with suppress(Error, MemoryError):
                    self._files[number] = self._open_file(number)
                    self._unreadable.discard(number)
            return self._files.get(number)
