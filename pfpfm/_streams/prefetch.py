"""Cut a stream into blocks, which threads may read and decompress ahead of its one reader."""

import sys
import threading
from collections import deque
from collections.abc import Callable
from queue import SimpleQueue
from typing import Generic, TypeVar

from pfpfm._base.buffers import new_buffer
from pfpfm._streams.filters import Readable, copy_into, reserve

# A block may fall short by this much, so that it ends where a BGZF block does.
_SLACK_BYTES = 1 << 16
# For a thread that only reserves a block. It takes longer only if it waits for a pipe.
_PATIENCE_SECONDS = 0.002

Finding = TypeVar("Finding")
# The bytes, whether the stream ends with them, and what was found in them.
Block = tuple[memoryview, bool, Finding | None]


class Prefetcher(Generic[Finding]):
    """The blocks do not depend on who fetches them, or when; so neither do the output's.

    A fault is kept until the reader comes to its place, and nothing is fetched beyond it.
    The thread that fetched a block calls `examine` with its buffer, and where in that it starts.
    """

    def __init__(
        self,
        stream: Readable,
        unit: int,
        examine: Callable[[memoryview, int], Finding | None] = lambda *_: None,
    ) -> None:
        self._stream, self._unit, self._examine = stream, unit, examine
        # The first block is small, for a look at the start. Block n has n units, up to this many.
        self.most_units = 1
        # Before each block, for what the reader has left of the last one.
        self.room = unit // 4
        self.defers = True  # whether the stream left the last block's work for later
        self._advancing = threading.Lock()  # held to move the stream on, and to add to _blocks
        self._blocks: deque[SimpleQueue[Block[Finding] | BaseException]] = deque()
        self._number = 0
        self._is_exhausted = False

    @property
    def bytes_ahead(self) -> int:
        """At most how much the blocks hold that wait for the reader."""
        numbers = range(self._number - len(self._blocks), self._number)
        return sum(map(self._block_bytes, numbers))

    def fetch(self, most_blocks: int, prepare: Callable[[], None] = lambda: None) -> None:
        """Read on until that many blocks wait, unless another thread is moving the stream on.

        `prepare` is called before each block, with no lock held.
        """
        while not self._is_exhausted and len(self._blocks) < most_blocks:
            prepare()
            if not self.fetch_block(most_blocks):
                return

    def fetch_block(self, most_blocks: int = sys.maxsize, must: bool = False) -> bool:
        """Read one block ahead, and tell whether that could be done."""
        patience = -1 if must else _PATIENCE_SECONDS * self.defers
        if not self._advancing.acquire(timeout=patience):
            return False
        arrival: SimpleQueue[Block[Finding] | BaseException] = SimpleQueue()
        try:
            try:
                if self._is_exhausted or len(self._blocks) >= most_blocks:
                    return False
                self._blocks.append(arrival)
                buffer, is_last, tasks = self._reserve_block()
            finally:
                self._advancing.release()
            for task in tasks:
                task()
            arrival.put((buffer, is_last, self._examine(buffer, self.room)))
        except BaseException as error:
            self._is_exhausted = True
            arrival.put(error)
            return False
        return True

    def extended(self, text: memoryview, size: int) -> Block[Finding]:
        """Return the text with the next blocks: one at least, and most of `size` bytes in all.

        The text is not changed, for workers may still use it. Nothing may be asked after the end.
        """
        enough = size - size // 4
        block, is_last, finding = self._take()
        start = self.room - len(text)
        if start >= 0 and (is_last or len(block) - start >= enough):
            copy_into(block[start:], text)
            return block[start:], is_last, finding
        joined, filled = text, len(text)
        while True:
            data = block[self.room :]
            if joined is text or filled + len(data) > len(joined):
                joined, before = new_buffer(max(size, filled) + len(data)), joined[:filled]
                copy_into(joined, before)
            copy_into(joined[filled:], data)
            filled += len(data)
            if is_last or filled >= enough:
                return joined[:filled], is_last, None
            block, is_last, _ = self._take()

    def _take(self) -> Block[Finding]:
        if not self._blocks:
            self.fetch_block(1, must=True)
        block = self._blocks.popleft().get()
        if isinstance(block, BaseException):
            raise block
        return block

    def _block_bytes(self, number: int) -> int:
        return self._unit * min(number, self.most_units) or self._unit // 16 + 1

    def _reserve_block(self) -> tuple[memoryview, bool, list[Callable[[], None]]]:
        size = self._block_bytes(self._number)
        self._number += 1
        buffer, end, tasks = new_buffer(self.room + size), self.room, []
        while end < len(buffer):
            count, task = reserve(self._stream, buffer[end:])
            end += count
            tasks += [task] if task else []
            if not count or (task and len(buffer) - end <= min(_SLACK_BYTES, size // 4)):
                break
        if not count:
            self._is_exhausted = True
        self.defers = bool(tasks)
        return buffer[:end], not count, tasks
