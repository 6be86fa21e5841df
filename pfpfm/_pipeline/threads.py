"""Process chunks on several threads and write the results in input order.

Each worker reads a chunk, processes it and, in its turn, writes the result. So one thread does all
the work when one is asked for, and a chunk stays in the cache of the core that read it.
"""

import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Generic, NamedTuple, TypeVar

from pfpfm._base.spans import Bytes
from pfpfm._formats.sink import Sink

Job = TypeVar("Job")
SinkText = tuple[Sink, Bytes]

# A worker that has this much to write waits for its turn before it computes more.
_MAX_HELD_BYTES = 32 << 20
_TICK_SECONDS = 0.1


class _Stopped(Exception):
    """Another worker has failed."""


class _Result(NamedTuple):
    pieces: list[SinkText]
    is_last: bool
    error: Exception | None


def run_in_order(
    jobs: Iterator[Job],
    process: Callable[[Job], Iterable[SinkText]],
    threads: int,
    tick: Callable[[], None] = lambda: None,
    prefetch: Callable[[], None] = lambda: None,
) -> None:
    """Write the pieces of every job. Of several errors, raise the one of the earliest job.

    Workers take jobs one at a time, and each calls `prefetch` before it queues for one.
    """
    _Pipeline(jobs, prefetch, process, threads).run(tick)


class _Pipeline(Generic[Job]):
    def __init__(
        self,
        jobs: Iterator[Job],
        prefetch: Callable[[], None],
        process: Callable[[Job], Iterable[SinkText]],
        threads: int,
    ) -> None:
        self._jobs, self._prefetch, self._process = jobs, prefetch, process
        self._threads = threads
        self._early: dict[int, _Result] = {}
        self._reading = threading.Lock()
        self._next_ticket = 0
        self._turn = 0
        self._turn_changed = threading.Condition()
        self._ended = threading.Event()
        self._error: BaseException | None = None

    def run(self, tick: Callable[[], None]) -> None:
        try:
            for _ in range(self._threads):
                # After an error nobody waits for a worker that is stuck in a pipe or a search.
                threading.Thread(target=self._work, daemon=True).start()
            while not self._ended.wait(_TICK_SECONDS):
                tick()
        finally:
            self._end(None)
        if self._error:
            raise self._error

    def _work(self) -> None:
        try:
            while not self._ended.is_set():
                ticket, result = self._do_next_job()
                self._hand_in(ticket, result)
                if result.is_last:
                    return
        except _Stopped:
            pass
        except BaseException as error:
            self._end(error)

    def _do_next_job(self) -> tuple[int, _Result]:
        held: list[SinkText] = []
        self._prefetch()
        try:
            with self._reading:
                ticket = self._next_ticket
                self._next_ticket += 1
                job = next(self._jobs, None)
            for sink, data in () if job is None else self._process(job):
                held.append((sink, sink.encode(data)))
                if sum(len(encoded) for _, encoded in held) > _MAX_HELD_BYTES:
                    self._wait_for_turn(ticket)
                    _write(held)
        except Exception as error:
            return ticket, _Result([], True, error)
        return ticket, _Result(held, job is None, None)

    def _hand_in(self, ticket: int, own: _Result) -> None:
        """Leave an early result for the worker whose turn comes before it, and go on working."""
        with self._turn_changed:
            self._turn_changed.wait_for(
                lambda: ticket - self._turn <= self._threads or self._ended.is_set()
            )
            if ticket != self._turn:
                self._early[ticket] = own
                return
        result: _Result | None = own
        while result and not self._ended.is_set():
            if result.is_last:
                self._end(result.error)
                return
            _write(result.pieces)
            with self._turn_changed:
                self._turn += 1
                self._turn_changed.notify_all()
                result = self._early.pop(self._turn, None)

    def _wait_for_turn(self, ticket: int) -> None:
        with self._turn_changed:
            self._turn_changed.wait_for(lambda: self._turn == ticket or self._ended.is_set())
        if self._ended.is_set():
            raise _Stopped

    def _end(self, error: BaseException | None) -> None:
        with self._turn_changed:
            if not self._ended.is_set():
                self._error = error
                self._ended.set()
            self._turn_changed.notify_all()


def _write(held: list[SinkText]) -> None:
    sinks = {sink for sink, _ in held}

    def write_to(target: Sink) -> None:
        for sink, encoded in held:
            if sink is target:
                sink.write(encoded)

    if sum(sink.is_stream for sink in sinks) > 1:
        from concurrent.futures import ThreadPoolExecutor

        # An aligner that reads mates from two pipes takes from both in step.
        with ThreadPoolExecutor(len(sinks)) as pool:
            list(pool.map(write_to, sinks))
    else:
        for sink in sinks:
            write_to(sink)
    held.clear()
