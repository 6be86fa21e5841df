"""The threads of a build. The calling thread only waits, so that it can always be interrupted."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import pairwise
from typing import Any, TypeVar

Progress = Callable[[str, int, int], None]
Result = TypeVar("Result")


class Workers:
    def __init__(self, threads: int, progress: Progress | None) -> None:
        self.threads = threads
        self._progress = progress
        self._pool = ThreadPoolExecutor(threads, "pfpfm-build")

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)

    def report(self, phase: str, done: int = 0, total: int = 0) -> None:
        if self._progress:
            self._progress(phase, done, total)

    def begin(self, function: Callable[..., Result], *arguments: Any) -> Future[Result]:
        return self._pool.submit(function, *arguments)

    def call(self, function: Callable[..., Result], *arguments: Any) -> Result:
        return self.begin(function, *arguments).result()

    def starmap(self, function: Callable[..., Result], calls: Iterable[Any]) -> list[Result]:
        futures = [self.begin(function, *arguments) for arguments in calls]
        return [future.result() for future in futures]

    def shares(self, count: int, multiple: int = 1, per_thread: int = 4) -> list[tuple[int, int]]:
        """Cut range(count) into shares that start at multiples of a number."""
        units = -(-count // multiple)
        parts = max(1, min(units, per_thread * self.threads))
        return list(pairwise(min(units * i // parts * multiple, count) for i in range(parts + 1)))
