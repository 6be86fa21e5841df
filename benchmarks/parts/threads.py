"""Two threads beside one, memory as the input grows, and start-up."""

from collections.abc import Iterator
from functools import partial

from benchmarks import timing
from benchmarks.cache import preload
from benchmarks.checks import require_equal
from benchmarks.data.reads import one_read
from benchmarks.data.real import chrx
from benchmarks.report import Row, Table, judge
from benchmarks.suite import Suite
from benchmarks.workloads import CHRX_ACCURATE, CHRX_NOISY, CHRX_SHORT, Workload

_SMALL_MEGABASES = 100


def run(suite: Suite) -> Iterator[Table]:
    rows = [
        row
        for workload in (CHRX_ACCURATE, CHRX_NOISY, CHRX_SHORT)
        for row in _threads_and_memory(suite, workload)
    ]
    note = "`pfpfm-seed` on simulated reads, whole process."
    yield Table("Threads, memory and start-up", note, [*rows, _one_read(suite)])


def _threads_and_memory(suite: Suite, workload: Workload) -> Iterator[Row]:
    require_equal(
        f"{workload.name}, two threads against one",
        suite.seed_rows(chrx(), workload.checked_file(), threads=2),
        suite.seed_rows(chrx(), workload.checked_file(), threads=1),
    )
    seed = partial(suite.command, "seed", chrx())
    reads, few_reads = workload.timed_file(), preload(workload.reads.file(_SMALL_MEGABASES))
    one, two, few = timing.alternate(
        {
            "one": partial(timing.run, seed(reads)),
            "two": partial(timing.run, seed(reads, threads=2), cores=2),
            "few": partial(timing.run, seed(few_reads, threads=2), cores=2),
        },
        suite.rounds,
    ).values()
    speed_up, growth = one.seconds / two.seconds, two.peak_bytes / few.peak_bytes
    yield {
        "figure": f"{workload.name}: two threads over one",
        "from": f"{one.seconds:.2f} s and {two.seconds:.2f} s",
        "value": speed_up,
        **judge(speed_up, 1.7),
    }
    yield {
        "figure": f"{workload.name}: memory, {workload.megabases} over {_SMALL_MEGABASES} Mbp",
        "from": f"{two.peak_bytes / 1e6:.0f} MB and {few.peak_bytes / 1e6:.0f} MB",
        "value": growth,
        **judge(growth, 1.1, at_most=True),
    }


def _one_read(suite: Suite) -> Row:
    preload(suite.index_file(chrx()))
    start = partial(timing.run, suite.command("seed", chrx(), one_read()))
    seconds = timing.alternate({"pfpfm": start}, suite.rounds)["pfpfm"].seconds
    row: Row = {"figure": "chrX, one read: seconds", "value": seconds}
    return row | judge(seconds, 0.4, at_most=True)
