"""Let several threads copy the next blocks of a plain file at once."""

import io
import os
import threading
from collections import deque
from contextlib import suppress
from queue import SimpleQueue

import numpy as np


class Prefetcher:
    """The file's own position alone says what comes next.

    A block is used only if it is whole and starts there. So the end of the file and every fault
    are left to an ordinary read.
    """

    def __init__(self, file: io.FileIO, block_bytes: int) -> None:
        self._file = file
        self._block_bytes = block_bytes
        # Before each block, for the part of a record that the last one ended in.
        self._room = block_bytes // 4
        self._lock = threading.Lock()
        self._blocks: deque[tuple[int, SimpleQueue[memoryview | None]]] = deque()
        self._next_offset = file.tell()

    def fetch(self, most_blocks: int) -> None:
        """Read one more block, unless that many are waiting. Any thread may call this."""
        arrival: SimpleQueue[memoryview | None] = SimpleQueue()
        with self._lock:
            if len(self._blocks) >= most_blocks:
                return
            offset = self._next_offset
            self._next_offset += self._block_bytes
            self._blocks.append((offset, arrival))
        block = None
        try:
            with suppress(OSError, MemoryError):
                buffer = np.empty(self._room + self._block_bytes, np.uint8).data
                count = os.preadv(self._file.fileno(), [buffer[self._room :]], offset)
                block = buffer if count == self._block_bytes else None
        finally:
            arrival.put(block)

    def extended(self, text: memoryview, size: int) -> memoryview | None:
        """Return the text with the next block, or None if the caller must read on to `size`."""
        position = self._file.tell()
        fits = len(text) <= self._room and size <= len(text) + self._block_bytes
        with self._lock:
            offset, arrival = self._blocks.popleft() if self._blocks else (None, None)
            if not (arrival and fits and offset == position):
                self._blocks.clear()
                self._next_offset = position + size - len(text)
                return None
        if (block := arrival.get()) is None:
            return None
        start = self._room - len(text)
        block[start : self._room] = text
        self._file.seek(position + self._block_bytes)
        return block[start:]
