"""Let threads read and decompress the next blocks of a stream, ahead of its one reader."""

import sys
import threading
from collections import deque
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, Generic, TypeVar

from pfpfm._base.buffers import new_buffer
from pfpfm._streams.filters import Readable, copy_into, fill, reserve

# A block may fall short by this much, so that it ends where a BGZF block does.
_SLACK_BYTES = 1 << 16
# For a thread that only reserves a block. It takes longer only if it waits for a pipe.
_PATIENCE_SECONDS = 0.002

Finding = TypeVar("Finding")


class Prefetcher(Generic[Finding]):
    """The stream's bytes in order, whether or not anybody calls `fetch`.

    A fault is kept until the reader comes to its place, and nothing is fetched beyond it.
    The thread that fetched a block calls `examine` with its buffer, and where in that it starts.
    """

    def __init__(
        self,
        stream: Readable,
        block_bytes: int,
        examine: Callable[[memoryview, int], Finding | None] = lambda *_: None,
    ) -> None:
        self._stream, self._examine = stream, examine
        self.block_bytes = block_bytes  # may be changed at any time
        # Before each block, for what the reader has left of the last one.
        self.room = block_bytes // 4
        self._advancing = threading.Lock()  # held to move the stream on, and to add to _blocks
        self._blocks: deque[SimpleQueue[tuple[memoryview, Finding | None] | BaseException]] = (
            deque()
        )
        self._is_exhausted = False
        self.defers = True  # whether the stream left the last block's work for later
        self._current = memoryview(b"")  # the reader's block, of which _start bytes are spent
        self._start = 0
        self._finding: Finding | None = None

    @property
    def bytes_ahead(self) -> int:
        """About how much memory the blocks take that wait for the reader."""
        return len(self._blocks) * self.block_bytes

    def fetch(self, most_blocks: int, prepare: Callable[[], None] = lambda: None) -> None:
        """Read on until that many blocks wait, unless another thread is moving the stream on.

        `prepare` is called before each block, with no lock held.
        """
        while not self._is_exhausted and len(self._blocks) < most_blocks:
            prepare()
            if not self.fetch_block(most_blocks):
                return

    def extended(self, text: memoryview, size: int) -> tuple[memoryview, bool, Finding | None]:
        """Return the text with what follows, whether that is known to be the end, and any finding.

        That is the rest of a fetched block if the text fits before it, and else `size` bytes in
        all. The text is not changed, for workers may still use it.
        """
        if self._has_block() and len(text) <= self._start:
            block, start = self._current, self._start - len(text)
            copy_into(block[start:], text)
            finding = self._finding
            self._current, self._start, self._finding = memoryview(b""), 0, None
            return block[start:], False, finding
        buffer = new_buffer(size)
        copy_into(buffer, text)
        filled = len(text) + fill(self, buffer[len(text) :])
        return buffer[:filled], filled < size, None

    def readinto(self, buffer: Any, /) -> int:
        while not self._has_block():
            with self._advancing:
                if self._blocks:
                    continue
                count, task = reserve(self._stream, memoryview(buffer))
                if not count:
                    # What the stream has to say of its end, it says to the reader.
                    return self._stream.readinto(buffer)
            if task:
                task()
            return count
        count = min(len(buffer), len(self._current) - self._start)
        copy_into(buffer, self._current[self._start : self._start + count])
        self._start += count
        return count

    def _has_block(self) -> bool:
        """Make the next block the current one, if it is fetched or under way."""
        while self._start == len(self._current):
            if not self._blocks:
                return False
            block = self._blocks.popleft().get()
            if isinstance(block, BaseException):
                raise block
            (self._current, self._finding), self._start = block, self.room
        return True

    def fetch_block(self, most_blocks: int = sys.maxsize) -> bool:
        """Read one block ahead, and tell whether that could be done."""
        if not self._advancing.acquire(timeout=_PATIENCE_SECONDS if self.defers else 0):
            return False
        arrival: SimpleQueue[tuple[memoryview, Finding | None] | BaseException] = SimpleQueue()
        try:
            try:
                if self._is_exhausted or len(self._blocks) >= most_blocks:
                    return False
                self._blocks.append(arrival)
                block, tasks = self._reserve_block()
            finally:
                self._advancing.release()
            for task in tasks:
                task()
            finding = self._examine(block, self.room)
        except BaseException as error:
            self._is_exhausted = True
            arrival.put(error)
            return False
        arrival.put((block, finding))
        return True

    def _reserve_block(self) -> tuple[memoryview, list[Callable[[], None]]]:
        buffer = new_buffer(self.room + self.block_bytes)
        end, tasks = self.room, []
        slack = min(_SLACK_BYTES, (len(buffer) - end) // 4)
        while len(buffer) - end > slack and not self._is_exhausted:
            count, task = reserve(self._stream, buffer[end:])
            self._is_exhausted = not count
            end += count
            tasks += [task] if task else []
        self.defers = bool(tasks)
        return buffer[:end], tasks
