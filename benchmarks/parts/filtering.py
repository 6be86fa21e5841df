"""Removing host reads from plain FASTQ beside Deacon, and what each of them finds."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.data import real, runs
from benchmarks.data.fasta import read_records
from benchmarks.data.reads import ReadSet, noisy, short
from benchmarks.deacon import deacon_matching
from benchmarks.depletion import depletion_row
from benchmarks.report import Row, Table
from benchmarks.suite import Suite
from benchmarks.workloads import CHRX_FOREIGN, CHRX_NOISY, Workload

_MEGABASES = 1000


def run(suite: Suite) -> Iterator[Table]:
    def long_reads(name: str, workload: Workload, *targets: float) -> Row:
        timed, checked = workload.reads.file(_MEGABASES), workload.checked_file()
        return depletion_row(suite, name, [timed], [checked], targets)

    rows = [
        long_reads("foreign, long", CHRX_FOREIGN, 3.3, 5),
        long_reads("host, long", CHRX_NOISY, 3.7, 5),
        depletion_row(suite, "pairs, half host", runs.pairs(2400), runs.pairs(20), (2.5, 4)),
    ]
    note = (
        "Depleting against chrX, one core, whole process, plain FASTQ to /dev/null. Simulated "
        "reads: 1 Gbp of noisy long ones, and 2.4 million pairs of 2 x 150."
    )
    yield Table("Filtering", note, rows)

    note = (
        "Percent of simulated reads that match chr20, with default thresholds. Deacon's "
        "complexity_threshold is 0.9."
    )
    yield Table("Filter accuracy beside Deacon", note, list(_accuracy(suite)))


def _accuracy(suite: Suite) -> Iterator[Row]:
    def host(length: int, error_percent: int) -> tuple[str, Path]:
        name = f"chr20-{length}bp-{error_percent}pc"
        reads = ReadSet(name, real.chr20, length, error_percent / 100).file(3)
        return f"chr20, {length} bases, {error_percent}% error", reads

    for name, reads in (
        *(host(*kind) for kind in ((150, 1), (150, 3), (50, 1), (500, 12), (3000, 12))),
        ("Plasmodium, noisy", noisy("plasmodium", real.plasmodium).file(30)),
        ("Plasmodium, short", short("plasmodium", real.plasmodium).file(15)),
    ):
        number = sum(1 for _ in read_records(reads))
        matching = {
            "Deacon": deacon_matching(real.chr20(), reads),
            "pfpfm": suite.matching_reads(real.chr20(), reads),
        }
        row: Row = {"reads": name, "number": number}
        yield row | {key: f"{100 * len(names) / number:.2f}" for key, names in matching.items()}
