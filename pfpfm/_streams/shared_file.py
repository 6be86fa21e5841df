"""A file that one thread may close while others still read or write it."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class SharedFile(io.FileIO):
    """Keeps its descriptor until the last user is done.

    Nobody waits for the workers of a run that has failed, and the system gives a closed
    descriptor's number to the next file that the program opens.
    """

    def __init__(self, file: str | int, mode: str = "rb") -> None:
        self._lock = threading.RLock()
        self._users = 0
        self._is_closing = False
        super().__init__(file, mode)

    @contextmanager
    def held_open(self) -> Iterator[int]:
        """Give the descriptor, which is good until the block ends."""
        with self._lock:
            if self._is_closing:
                raise ValueError("I/O operation on closed file")
            self._users += 1
        try:
            yield self.fileno()
        finally:
            with self._lock:
                self._users -= 1
                if self._is_closing:
                    self.close()

    def close(self) -> None:
        with self._lock:
            self._is_closing = True
            if not self._users:
                super().close()
