"""Named pipes as outputs, which their reader may open in any order and at any time."""

import io
import os
import shutil
import tempfile
import threading
from contextlib import suppress
from typing import Any, BinaryIO

from pfpfm._streams.output import errors_reported, open_stream
from pfpfm._streams.source import widen_pipe

# What is written to a pipe before it is opened lies in memory up to this size, then on disk.
_HELD_BYTES = 16 << 20
# After a fault, a reader has this long to open the pipes, and so to find that they have ended.
_GRACE_SECONDS = 2.0


class Fifos:
    """The named pipes of one run. A reader may want data from one before it opens the next."""

    def __init__(self) -> None:
        self.members: list[_Fifo] = []
        self.changed = threading.Condition()

    def open(self, path: str) -> io.RawIOBase:
        self.members.append(_Fifo(path, self))
        return self.members[-1]

    def finish(self) -> None:
        self._end(None)
        for fifo in self.members:
            fifo.raise_fault()

    def abandon(self) -> None:
        self._end(_GRACE_SECONDS)
        for fifo in self.members:
            if not fifo.has_reader:
                with suppress(OSError):  # lets its thread end
                    os.close(os.open(fifo.name, os.O_RDONLY | os.O_NONBLOCK))

    def _end(self, seconds: float | None) -> None:
        with self.changed:
            for fifo in self.members:
                fifo.has_ended = True
            self.changed.notify_all()
            self.changed.wait_for(lambda: all(fifo.is_done for fifo in self.members), seconds)


class _Fifo(io.RawIOBase):
    def __init__(self, path: str, group: Fifos) -> None:
        self.name, self._group = path, group
        self.has_reader = self.has_ended = self.is_done = False
        self._held = tempfile.SpooledTemporaryFile(_HELD_BYTES)  # noqa: SIM115
        self._pipe: BinaryIO | None = None  # set once it has been given all that was held
        self._fault: Exception | None = None
        threading.Thread(target=self._serve, daemon=True).start()

    def write(self, data: Any, /) -> int:
        changed = self._group.changed
        with changed:
            changed.wait_for(self._can_take_more)
            self.raise_fault()
            if self.is_done:
                raise BrokenPipeError
            if not (pipe := self._pipe):
                with errors_reported(f"a temporary file for {self.name}"):
                    return self._held.write(data)
        return pipe.write(data)

    def raise_fault(self) -> None:
        if self._fault:
            raise self._fault

    def _can_take_more(self) -> bool:
        if self.has_reader or self.is_done:
            return self._pipe is not None or self.is_done
        is_awaited_elsewhere = any(fifo.has_reader for fifo in self._group.members)
        return is_awaited_elsewhere or self._held.tell() < _HELD_BYTES

    def _serve(self) -> None:
        changed = self._group.changed
        try:
            with open_stream(self.name) as pipe:
                widen_pipe(pipe.fileno())
                with changed:
                    self.has_reader = True
                    changed.notify_all()
                with self._held:
                    self._held.seek(0)
                    shutil.copyfileobj(self._held, pipe)
                with changed:
                    self._pipe = pipe
                    changed.notify_all()
                    changed.wait_for(lambda: self.has_ended)
        except Exception as fault:
            self._fault = fault
        with changed:
            self.is_done = True
            changed.notify_all()
