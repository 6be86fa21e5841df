"""The pairs of a reference and a simulated read set that several benchmarks share."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmarks.cache import preload
from benchmarks.data.reads import ReadSet, accurate, noisy, short
from benchmarks.data.real import bacteria, chrx
from benchmarks.data.references import pangenome
from benchmarks.data.sars import five_thousand

PATTERN_LENGTHS = (125, 250, 500, 1000)
CHECKED_MEGABASES = 10


@dataclass(frozen=True)
class Workload:
    name: str
    reference: Callable[[], Path]
    reads: ReadSet
    megabases: int  # about two seconds of pfpfm's time

    def timed_file(self) -> Path:
        return preload(self.reads.file(self.megabases))

    def checked_file(self) -> Path:
        return self.reads.file(CHECKED_MEGABASES)


CHRX_ACCURATE = Workload("chrX, accurate", chrx, accurate("chrX", chrx), 2000)
CHRX_NOISY = Workload("chrX, noisy", chrx, noisy("chrX", chrx), 400)
CHRX_SHORT = Workload("chrX, short", chrx, short("chrX", chrx), 400)
CHRX_VERY_NOISY = Workload("chrX, 7% error", chrx, ReadSet("chrX-5kbp-7pc", chrx, 5000, 0.07), 200)
CHRX_FOREIGN = Workload("chrX, foreign", chrx, noisy("bacteria", bacteria), 1200)
PANGENOME_ACCURATE = Workload(
    "pangenome, accurate", pangenome, accurate("pangenome", pangenome), 600
)
PANGENOME_NOISY = Workload("pangenome, noisy", pangenome, noisy("pangenome", pangenome), 150)
SARS_ACCURATE = Workload(
    "SARS-5k, accurate",
    five_thousand,
    ReadSet("sars-5k-10kbp-accurate", five_thousand, 10_000, 0.001),
    400,
)
SARS_NOISY = Workload(
    "SARS-5k, noisy",
    five_thousand,
    ReadSet("sars-5k-1200bp-noisy", five_thousand, 1200, 0.015),
    150,
)

WORKLOADS = (
    CHRX_ACCURATE,
    CHRX_NOISY,
    CHRX_SHORT,
    CHRX_FOREIGN,
    PANGENOME_ACCURATE,
    PANGENOME_NOISY,
)
