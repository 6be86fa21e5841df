"""A guard against a slowdown: this pfpfm beside the release that PFPFM_BENCH_RELEASE names.

Only commands are used, so any release will do. Each side searches an index that it built itself.
"""

import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import timing
from benchmarks.cache import preload
from benchmarks.checks import require_equal
from benchmarks.data import sars
from benchmarks.data.reads import ReadSet, one_read, short
from benchmarks.data.real import chrx
from benchmarks.errors import MissingProgramError
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite, pfpfm_command
from benchmarks.timing import Command
from benchmarks.workloads import (
    CHRX_ACCURATE,
    CHRX_FOREIGN,
    CHRX_NOISY,
    CHRX_SHORT,
    CHRX_VERY_NOISY,
    SARS_ACCURATE,
    SARS_NOISY,
)

_NOISE = 0.1  # a loss of this share is not told from the machine's noise
_CHECKED_MEGABASES = 2


class _Work(NamedTuple):
    command: str
    reads: ReadSet
    megabases: int
    reference: Callable[[], Path] = chrx


_WORK = (
    _Work("seed", CHRX_ACCURATE.reads, 500),
    _Work("seed", CHRX_NOISY.reads, 100),
    _Work("seed", CHRX_VERY_NOISY.reads, 100),
    _Work("seed", CHRX_SHORT.reads, 100),
    _Work("seed", CHRX_FOREIGN.reads, 400),
    _Work("seed -l 19", CHRX_NOISY.reads, 100),
    _Work("seed -c 2", CHRX_ACCURATE.reads, 100),
    _Work("count", CHRX_SHORT.reads, 100),
    _Work("filter --deplete", CHRX_NOISY.reads, 400),
    _Work("filter --deplete", CHRX_SHORT.reads, 100),
    _Work("filter --deplete", CHRX_FOREIGN.reads, 400),
    _Work("filter --sensitive", CHRX_FOREIGN.reads, 20),
    _Work("map -x hifi", CHRX_ACCURATE.reads, 500),
    _Work("map -x ont", CHRX_NOISY.reads, 100),
    _Work("map -x sr", CHRX_SHORT.reads, 100),
    _Work("map -x ont", CHRX_VERY_NOISY.reads, 30),
    _Work("map -x ont", ReadSet("chrX-5kbp-12pc", chrx, 5000, 0.12), 20),
    _Work("map -x ont", ReadSet("chrX-400bp-8pc", chrx, 400, 0.08), 10),
    _Work("map -x ont", SARS_NOISY.reads, 2, sars.five_thousand),
    _Work("seed", SARS_ACCURATE.reads, 100, sars.five_thousand),
    _Work("seed", SARS_NOISY.reads, 50, sars.five_thousand),
    _Work("count --positions 20", short("sars-5k", sars.five_thousand), 20, sars.five_thousand),
)


class _Side(NamedTuple):
    name: str
    command: Callable[..., Command]  # as `pfpfm_command`
    folder: Path

    def index_file(self, reference: Path) -> Path:
        return self.folder / f"{self.name}-{reference.stem}.idx"

    def build(self, reference: Path) -> timing.Usage:
        words = self.command("index", reference, "-o", self.index_file(reference), threads=2)
        return timing.run(words, cores=2)

    def search(self, work: _Work, reads: Path) -> Command:
        tool, *options = work.command.split()
        return self.command(tool, preload(reads), self.index_file(work.reference()), *options)


def run(suite: Suite) -> Iterator[Table]:
    sides = _Side("pfpfm", pfpfm_command, suite.folder), _Side("release", _release, suite.folder)
    version = timing.output_of([_release_program(), "--version"]).decode().strip()
    rows = [row for each in (chrx, sars.five_thousand) for row in _building(suite, sides, each())]
    yield Table(f"Building beside {version}", "Whole process, two cores.", rows)

    rows = [_searching(suite, sides, work) for work in _WORK if _release_offers(work)]
    note = (
        "Simulated reads, one core, each side less its start, in Mbp/s. The outputs are equal, but "
        "for placements and chains, which the parts `placing` and `chains` check."
    )
    yield Table(f"Searching beside {version}", note, rows)


def _release_program() -> Path:
    environment = os.environ.get("PFPFM_BENCH_RELEASE")
    program = Path(environment or "", "bin", "pfpfm")
    if not environment or not program.exists():
        raise MissingProgramError("PFPFM_BENCH_RELEASE must name an environment that holds pfpfm")
    return program


def _release(tool: str, *arguments: str | int | Path, threads: int = 1) -> Command:
    return [_release_program(), tool, "-q", "-t", threads, *arguments]


def _release_offers(work: _Work) -> bool:
    tool, *options = work.command.split()
    program = _release_program().with_name(f"pfpfm-{tool}")
    if not program.exists():
        return False
    usage = timing.output_of([program, "--help"]).decode()
    return all(option in usage for option in options if option.startswith("-"))


def _building(suite: Suite, sides: tuple[_Side, _Side], reference: Path) -> Iterator[Row]:
    builds = {side.name: partial(side.build, preload(reference)) for side in sides}
    usages = timing.alternate(builds, suite.rounds).values()
    for figure, (ours, theirs), extra in (
        ("time, s", [usage.seconds for usage in usages], spread(usages)),
        ("peak memory, MB", [usage.peak_bytes / 1e6 for usage in usages], {}),
        ("index, MB", [side.index_file(reference).stat().st_size / 1e6 for side in sides], {}),
    ):
        row: Row = {"reference": reference.stem, "figure": figure, "pfpfm": ours}
        row |= {"release": theirs, "ratio": ours / theirs}
        yield row | extra | judge(ours / theirs, 1 + _NOISE, at_most=True)


def _searching(suite: Suite, sides: tuple[_Side, _Side], work: _Work) -> Row:
    if not work.command.startswith(("map", "filter --sensitive")):
        checked = work.reads.file(_CHECKED_MEGABASES)
        outputs = (timing.output_of(side.search(work, checked)).splitlines() for side in sides)
        require_equal(f"{work.command} on {work.reads.name}, against the release", *outputs)
    timed = work.reads.file(work.megabases)
    searches = {
        side.name: partial(
            timing.run_less_start, side.search(work, timed), side.search(work, one_read())
        )
        for side in sides
    }
    usages = timing.alternate(searches, suite.rounds)
    rates = {name: work.megabases / usage.seconds for name, usage in usages.items()}
    ratio = rates["pfpfm"] / rates["release"]
    row: Row = {"command": work.command, "reads": work.reads.name, **rates, "ratio": ratio}
    return row | spread(usages.values()) | judge(ratio, 1 - _NOISE)
