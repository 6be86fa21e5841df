"""Run a pfpfm command and print how its CPU time divides, as JSON: SAMPLER COMMAND...

The stages are those that a lock or a turn leaves to one thread at a time.
"""

import ctypes
import importlib
import json
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any
from unittest.mock import patch

from pfpfm._formats.reads.read_file import ReadFile
from pfpfm._formats.sink import Sink
from pfpfm._pipeline.threads import run_in_order
from pfpfm._streams.filters import Readable, Reservation, reserve

STAGES = ("decoding", "scanning", "writing", "Python")


class Probe:
    def __init__(self, sampler: str) -> None:
        self._sampler = ctypes.PyDLL(sampler)
        self._sampler.stop_sampling.restype = ctypes.c_double
        self._thread = threading.local()
        self._spans: list[tuple[str, float]] = []
        self._is_running = False
        self._reached: set[Readable] = set()
        self.figures = dict.fromkeys(STAGES, 0.0)

    def timed(self, stage: str, call: Callable[[], Any]) -> Any:
        """Charge the call's CPU time to the stage, less that of the stages inside it."""
        outer = getattr(self._thread, "inner_seconds", None)
        self._thread.inner_seconds = 0.0
        self._sampler.set_in_stage(1)
        start = time.thread_time()
        try:
            return call()
        finally:
            seconds = time.thread_time() - start
            self._spans.append((stage, seconds - self._thread.inner_seconds))
            self._thread.inner_seconds = None if outer is None else outer + seconds
            self._sampler.set_in_stage(outer is not None)

    def noting_turn(self, method: Callable[..., Any]) -> Callable[..., Any]:
        """Wrap a method of ReadFile that a run calls only once the file's turn has come."""

        def noted(file: ReadFile, *arguments: Any) -> Any:
            if self._is_running:
                self._reached.add(file.source)
            return method(file, *arguments)

        return noted

    def reserve(self, stream: Readable, buffer: memoryview) -> Reservation:
        """Only one thread can move on the file whose turn it is. Later files wait for nobody."""
        if stream not in self._reached:
            return reserve(stream, buffer)
        result: Reservation = self.timed("decoding", lambda: reserve(stream, buffer))
        return result

    def run_in_order(self, jobs: Iterator[Any], *arguments: Any) -> None:
        timed_jobs = iter(lambda: self.timed("scanning", lambda: next(jobs, None)), None)
        self.figures["start-up"] = start = time.process_time()
        self._is_running = True
        self._sampler.start_sampling()
        run_in_order(timed_jobs, *arguments)
        self.figures["Python"] = self._sampler.stop_sampling()
        self.figures["seconds"] = total = time.process_time() - start
        for stage, seconds in self._spans:
            self.figures[stage] += seconds / total


def main() -> int:
    probe, write = Probe(sys.argv[1]), Sink.write
    with (
        patch("pfpfm._jobs.job.run_in_order", probe.run_in_order),
        patch("pfpfm._streams.prefetch.reserve", probe.reserve),
        patch.object(ReadFile, "next_chunk", probe.noting_turn(ReadFile.next_chunk)),
        patch.object(ReadFile, "prefetch", probe.noting_turn(ReadFile.prefetch)),
        patch.object(Sink, "write", lambda *both: probe.timed("writing", lambda: write(*both))),
    ):
        status: int = importlib.import_module("pfpfm_tools.__main__").main(sys.argv[2:])
    print(json.dumps(probe.figures))
    return status


if __name__ == "__main__":
    sys.exit(main())
