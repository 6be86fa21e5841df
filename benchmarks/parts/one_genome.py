"""Seeds and counts on chrX beside release 0.1.0."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import timing, workloads
from benchmarks.cache import preload
from benchmarks.checks import require_equal
from benchmarks.data.real import chrx
from benchmarks.data.sampling import Sampler
from benchmarks.release import release_command, release_index
from benchmarks.report import Row, Table, judge
from benchmarks.side_by_side import search_seconds, sequence_lines
from benchmarks.suite import Suite, pfpfm_command
from benchmarks.timing import Command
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


def run(suite: Suite) -> Iterator[Table]:
    rows = [_seeds(suite, *setting) for setting in _SEEDS]
    note = "Simulated reads, one core, whole process, plain FASTQ to a table, in Mbp/s."
    yield Table("Seeds beside the release", note, rows)

    note = "`count_many` on patterns drawn from chrX, one core, in µs a pattern."
    yield Table("Counts beside the release", note, list(_counts(suite)))

    ours, theirs = (path.stat().st_size for path in _indexes(suite).values())
    row: Row = {"pfpfm": ours, "release": theirs, "ratio": ours / theirs}
    verdict = judge(ours / theirs, 1, at_most=True)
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


def _counts(suite: Suite) -> Iterator[Row]:
    def patterns(length: int) -> Iterator[bytes]:
        yield from Sampler(chrx()).patterns(np.random.default_rng(length), _PATTERN_COUNT, length)

    searches = {
        str(length): f"count_many:{sequence_lines(f'chrX-patterns-{length}', patterns(length))}"
        for length in (125, 1000)
    }
    seconds = search_seconds(suite, chrx(), chrx(), searches)
    for length in searches:
        ours, release = (each / _PATTERN_COUNT * 1e6 for each in seconds[length])
        row: Row = {"length": int(length), "pfpfm": ours, "release": release}
        yield row | {"ratio": release / ours} | judge(release / ours, _COUNT_MUST)
