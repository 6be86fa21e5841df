"""Seeds and counts on chrX beside release 0.1.0."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import timing, workloads
from benchmarks.cache import cached, preload
from benchmarks.checks import require_equal
from benchmarks.data.real import chrx
from benchmarks.data.sampling import Sampler
from benchmarks.release import release_command, release_index, release_program
from benchmarks.report import Row, Table, judge
from benchmarks.suite import Suite, pfpfm_command
from benchmarks.timing import Command, Usage
from benchmarks.workloads import Workload

# Reads, options, megabases, and the least speed in times the release's.
_SEEDS: tuple[tuple[Workload, tuple[str, ...], int, float], ...] = (
    (workloads.CHRX_ACCURATE, (), workloads.CHRX_ACCURATE.megabases, 1.15),
    (workloads.CHRX_NOISY, (), workloads.CHRX_NOISY.megabases, 1.4),
    (workloads.CHRX_SHORT, (), workloads.CHRX_SHORT.megabases, 1.4),
    (workloads.CHRX_FOREIGN, (), workloads.CHRX_FOREIGN.megabases, 1.4),
    (workloads.CHRX_NOISY, ("-l", "19"), workloads.CHRX_NOISY.megabases, 1.5),
    (workloads.CHRX_ACCURATE, ("-c", "2"), 200, 2.5),
)
_COUNT_MUST = 1.25
_PATTERN_COUNT = 250_000
# Either environment runs this. It prints the seconds of one call, and then the counts.
_COUNTING = """
import sys, time, pfpfm
index, patterns = pfpfm.Index.open(sys.argv[1]), open(sys.argv[2], "rb").read().split()
counts, calls, start = index.count_many(patterns), 0, time.perf_counter()
while (seconds := time.perf_counter() - start) < 1:
    index.count_many(patterns)
    calls += 1
print(seconds / calls, *counts)
"""


def run(suite: Suite) -> Iterator[Table]:
    rows = [_seeds(suite, *setting) for setting in _SEEDS]
    note = "Simulated reads, one core, whole process, plain FASTQ to a table, in Mbp/s."
    yield Table("Seeds beside the release", note, rows)

    note = "`count_many` on patterns drawn from chrX, one core, in µs a pattern."
    yield Table("Counts beside the release", note, [_counts(suite, 125), _counts(suite, 1000)])

    ours, theirs = (path.stat().st_size for path in _indexes(suite).values())
    row: Row = {"pfpfm": ours, "release": theirs, "ratio": ours / theirs}
    # The header has room for more parameters than the release's.
    verdict = judge(round(ours / theirs, 4), 1, at_most=True)
    yield Table("Index beside the release", "chrX, in bytes.", [row | verdict])


def _indexes(suite: Suite) -> dict[str, Path]:
    return {"pfpfm": suite.index_file(chrx()), "release": release_index(chrx())}


def _seeds(
    suite: Suite, workload: Workload, options: tuple[str, ...], megabases: int, must: float
) -> Row:
    def commands(reads: Path) -> dict[str, Command]:
        ours, theirs = _indexes(suite).values()
        return {
            "pfpfm": pfpfm_command("seed", reads, ours, *options),
            "release": release_command("seed", reads, theirs, *options),
        }

    name = " ".join((workload.name, *options))
    tables = map(timing.output_of, commands(workload.checked_file()).values())
    require_equal(f"{name}, against the release", *(table.splitlines() for table in tables))
    timed = commands(preload(workload.reads.file(megabases)))
    usages = timing.alternate(
        {key: partial(timing.run, command) for key, command in timed.items()}, suite.rounds
    )
    rates = {key: megabases / usage.seconds for key, usage in usages.items()}
    ratio = rates["pfpfm"] / rates["release"]
    return {"workload": name, **rates, "ratio": ratio, **judge(ratio, must)}


def _counts(suite: Suite, length: int) -> Row:
    def write(path: Path) -> None:
        random = np.random.default_rng(length)
        path.write_bytes(b"\n".join(Sampler(chrx()).patterns(random, _PATTERN_COUNT, length)))

    patterns = cached(f"reads/chrX-patterns-{length}.txt", write)
    pythons: dict[str, str | Path] = {"pfpfm": sys.executable, "release": release_program("python")}

    def count(key: str) -> list[bytes]:
        # -I keeps the working directory's pfpfm from standing in for the release.
        command: Command = [pythons[key], "-I", "-c", _COUNTING, _indexes(suite)[key], patterns]
        return timing.output_of(command, cores=1).split()

    def measure(key: str) -> Usage:
        return Usage(float(count(key)[0]))

    require_equal(f"counts of {length}, against the release", *(count(key)[1:] for key in pythons))
    usages = timing.alternate({key: partial(measure, key) for key in pythons}, suite.rounds)
    times = {key: usage.seconds / _PATTERN_COUNT * 1e6 for key, usage in usages.items()}
    ratio = times["release"] / times["pfpfm"]
    return {"length": length, **times, "ratio": ratio, **judge(ratio, _COUNT_MUST)}
