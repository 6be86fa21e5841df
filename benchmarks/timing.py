"""Timing commands and calls, in alternation."""

import contextlib
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from benchmarks.errors import BenchmarkError, MissingProgramError

Command = Sequence[str | int | Path]
Key = TypeVar("Key")

_LAUNCHER = Path(__file__).with_name("launcher.py")
_MAX_STOLEN_SHARE = 0.05
_ATTEMPTS = 5


class Usage(NamedTuple):
    seconds: float
    peak_bytes: float = 0
    spread: float = 0  # of several runs: the longest time less the shortest, over the median


def require(program: str) -> None:
    if not shutil.which(program):
        raise MissingProgramError(f"{program} is not on PATH")


def run(command: Command, *, cores: int = 1, output: Path | None = None) -> Usage:
    """Run a command on that many cores. Standard output is discarded unless `output` is given."""
    words = [str(word) for word in command]
    require(words[0])
    with tempfile.NamedTemporaryFile("r") as report, open(output or os.devnull, "wb") as stdout:
        process = subprocess.run(
            [sys.executable, "-I", "-S", _LAUNCHER, report.name, str(cores), *words],
            stdout=stdout,
            stderr=subprocess.PIPE,
        )
        if process.returncode:
            message = process.stderr.decode(errors="replace").strip()[-1000:]
            raise BenchmarkError(f"`{' '.join(words)}` exited {process.returncode}: {message}")
        return Usage(*map(float, report.read().split()))


def run_less_start(command: Command, start: Command) -> Usage:
    """Time a command less `start`, which is the same command on next to no input."""
    # Taken anew beside each run, so that a slow minute cannot spoil later ones.
    starting = run(start).seconds
    whole = run(command)
    if whole.seconds < 2 * starting:
        starting = min(starting, run(start).seconds)
    if whole.seconds <= starting:
        raise BenchmarkError(f"{command[0]} was no faster without input; is the machine idle?")
    return Usage(whole.seconds - starting, whole.peak_bytes)


def output_of(command: Command, *, cores: int = 2) -> bytes:
    with tempfile.NamedTemporaryFile() as file:
        run(command, cores=cores, output=Path(file.name))
        return file.read()


@contextlib.contextmanager
def on_one_core() -> Iterator[None]:
    usable = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [max(usable)])
    try:
        yield
    finally:
        os.sched_setaffinity(0, usable)


def time_call(call: Callable[[], object], at_least: float = 0) -> Usage:
    """The mean time of a call, repeated until `at_least` seconds have passed."""
    start = time.perf_counter()
    calls = 0
    while True:
        call()
        calls += 1
        seconds = time.perf_counter() - start
        if seconds >= at_least:
            return Usage(seconds / calls)


def alternate(contestants: Mapping[Key, Callable[[], Usage]], rounds: int) -> dict[Key, Usage]:
    """Run each contestant in turn, `rounds` times, and give the medians with their spread."""
    results = [
        {key: _undisturbed(measure) for key, measure in contestants.items()} for _ in range(rounds)
    ]
    return {key: _median([result[key] for result in results]) for key in contestants}


def _median(usages: Sequence[Usage]) -> Usage:
    times = [usage.seconds for usage in usages]
    seconds = statistics.median(times)
    return Usage(
        seconds,
        statistics.median(usage.peak_bytes for usage in usages),
        (max(times) - min(times)) / seconds if seconds else 0,
    )


def _undisturbed(measure: Callable[[], Usage]) -> Usage:
    """Repeat a run while the host takes time from this machine, which is then not idle.

    The choice among attempts looks at the stolen time alone, never at the result.
    """
    attempts = []
    for _ in range(_ATTEMPTS):
        start, stolen = time.perf_counter(), _stolen_seconds()
        usage = measure()
        share = (_stolen_seconds() - stolen) / (time.perf_counter() - start)
        if share <= _MAX_STOLEN_SHARE:
            return usage
        attempts.append((share, usage))
    share, usage = min(attempts, key=lambda attempt: attempt[0])
    print(f"warning: the host took {share:.0%} of a core from a run that counts", file=sys.stderr)
    return usage


def _stolen_seconds() -> float:
    """How long the cores of this virtual machine have waited for their host, in all."""
    ticks = Path("/proc/stat").read_text().split(maxsplit=9)[8]
    return int(ticks) / os.sysconf("SC_CLK_TCK")
