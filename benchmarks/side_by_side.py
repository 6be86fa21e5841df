"""Builds and searches of this pfpfm beside the release's, with their answers compared."""

import json
import statistics
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from benchmarks import timing
from benchmarks.cache import cached, preload
from benchmarks.checks import require_equal
from benchmarks.release import release_command, release_index, release_program
from benchmarks.suite import Suite, pfpfm_command
from benchmarks.timing import Usage

_DRIVER = Path(__file__).parent / "drivers" / "time_searches.py"


class Pair(NamedTuple):
    ours: float
    release: float


def sequence_lines(name: str, sequences: Iterable[bytes]) -> Path:
    """A cached file for `search_seconds`. The sequences are drawn only if it is absent."""
    return cached(
        f"reads/{name}.txt", lambda path: path.write_bytes(b"".join(s + b"\n" for s in sequences))
    )


def time_build(suite: Suite, reference: Path) -> Usage:
    """One build on two cores, whose index the suite keeps."""
    output = suite.folder / f"{reference.stem}.idx"
    return timing.run(pfpfm_command("index", preload(reference), "-o", output, threads=2), cores=2)


def time_release_build(suite: Suite, reference: Path) -> Usage:
    output = suite.folder / "release.idx"
    command = release_command("index", preload(reference), "-o", output, threads=2)
    usage = timing.run(command, cores=2)
    output.unlink()
    return usage


def search_seconds(
    suite: Suite, reference: Path, release_reference: Path, searches: Mapping[str, str]
) -> dict[str, Pair]:
    """One core's medians for "opening", and for each search: KIND:FILE, as the driver has it."""
    contestants = [
        (Path(sys.executable), suite.index_file(reference)),
        (release_program("python"), release_index(release_reference)),
    ]
    seconds: list[list[list[float]]] = [[], []]
    for _ in range(suite.rounds):
        hashes = []
        for times, (python, index) in zip(seconds, contestants, strict=True):
            lines = timing.output_of([python, _DRIVER, index, *searches.values()], cores=1)
            results = [json.loads(line) for line in lines.splitlines()]
            times.append([result["seconds"] for result in results])
            hashes.append([result["hash"] for result in results])
        require_equal(f"searches in {reference.stem}, against the release", *hashes)
    medians = (map(statistics.median, zip(*times, strict=True)) for times in seconds)
    return dict(zip(["opening", *searches], map(Pair, *medians), strict=True))
