"""Building, opening and searching the simulated human-size reference."""

import itertools
import multiprocessing
import os
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import get_args
from unittest import mock

from benchmarks import timing
from benchmarks.batches import Batches
from benchmarks.cache import preload
from benchmarks.checks import require_equal
from benchmarks.data import reads as simulated
from benchmarks.data.fasta import read_records
from benchmarks.data.real import chrx
from benchmarks.data.references import human_size
from benchmarks.errors import BenchmarkError
from benchmarks.parts.building import BYTES_A_BASE_TARGET
from benchmarks.parts.chains import at_human_size
from benchmarks.report import Row, Table, judge
from benchmarks.scan import scan_seeds
from benchmarks.suite import Suite, pfpfm_command
from benchmarks.workloads import CHRX_FOREIGN
from pfpfm import Index
from pfpfm._index.index import Method

_PREFIX_MEGABASES = (30, 300, 1000)
_CHECKED_READS = {"accurate": 10, "noisy": 10, "short": 1000}
_READ_MEGABASES = 100
_SECONDS = 0.7


def run(suite: Suite) -> Iterator[Table]:
    reference = human_size(suite.human_megabases)
    reads = read_files(suite.human_megabases)
    index_file = suite.folder / "human.idx"
    yield _on_a_laptop(reference, index_file, reads["noisy"])
    yield from _building(suite.human_megabases, index_file)
    yield _check(reference, index_file, reads)
    yield from at_human_size(reference, index_file)
    yield _searching(suite, index_file, reads)


def read_files(megabases: int) -> dict[str, Path]:
    name, source = f"human-{megabases}M", partial(human_size, megabases)
    read_sets = {
        "accurate": simulated.accurate(name, source),
        "noisy": simulated.noisy(name, source),
        "short": simulated.short(name, source),
        "foreign": CHRX_FOREIGN.reads,
    }
    return {kind: read_set.file(_READ_MEGABASES) for kind, read_set in read_sets.items()}


def _on_a_laptop(reference: Path, index_file: Path, reads: Path) -> Table:
    limit = ["prlimit", "--as=7500000000"]
    index = pfpfm_command("index", reference, "--compact", "-o", index_file, threads=2)
    build = timing.run([*limit, *index], cores=2)
    deplete = pfpfm_command("filter", reads, index_file, "--deplete", threads=2)
    depletion = timing.run([*limit, *deplete], cores=2)
    rows: list[Row] = [{"figure": "time to build, s", "value": build.seconds}]
    rows += [
        {"figure": figure, "value": size / 1e9, **judge(size / 1e9, *targets, at_most=True)}
        for figure, size, targets in (
            ("index, GB", index_file.stat().st_size, (4.5, 3.2)),
            ("memory to build, GB", build.peak_bytes, (7.5, 6)),
            ("memory to deplete, GB", depletion.peak_bytes, (7.5,)),
        )
    ]
    return Table("Human size: compact", "One run, in an address space of 7.5 GB.", rows)


def _building(megabases: int, index_file: Path) -> Iterator[Table]:
    """Builds ever larger references, and leaves the index of the last."""
    sizes = [size for size in _PREFIX_MEGABASES if size < megabases] + [megabases]
    rows: list[Row] = []
    seconds_a_base = {}
    for reference in (chrx(), *map(human_size, sizes)):
        command = pfpfm_command("index", preload(reference), "-o", index_file, threads=2)
        usage = timing.run(command, cores=2)
        bases = sum(record.length for record in Index.open(index_file, verify=False).records)
        size = index_file.stat().st_size
        seconds_a_base[reference] = usage.seconds / bases
        rows.append(
            {
                "reference": reference.stem,
                "time, s": usage.seconds,
                "ns a base": usage.seconds / bases * 1e9,
                "peak memory, GB": usage.peak_bytes / 1e9,
                "index, GB": size / 1e9,
                "bytes a base": size / bases,
            }
        )
    note = "Whole process, two cores, both strands, one run each. All but chrX are simulated."
    yield Table("Human size: building", note, rows)

    slowdown = seconds_a_base[reference] / seconds_a_base[chrx()]
    rows = [
        {"figure": figure, "value": value, **judge(value, *target, at_most=True)}
        for figure, value, target in (
            ("peak memory, GB", usage.peak_bytes / 1e9, (16, 10)),
            ("time a base, over chrX's", slowdown, (2,)),
            ("index, bytes a base", size / bases, BYTES_A_BASE_TARGET),
        )
    ]
    yield Table("Human size: targets", f"For {reference.stem}.", rows)


def _check(reference: Path, index_file: Path, files: dict[str, Path]) -> Table:
    reads = [
        sequence
        for kind, count in _CHECKED_READS.items()
        for _, sequence in itertools.islice(read_records(files[kind]), count)
    ]
    scanned = scan_seeds(reference, reads)
    expected_seeds = [[(*span, len(at)) for span, at in seeds.items()] for seeds in scanned]
    places = {}
    for read, seeds in zip(reads, scanned, strict=True):
        places[read] = seeds.get((0, len(read)), [])
        places |= {read[start:end]: at for (start, end), at in seeds.items()}

    index = Index.open(index_file)
    numbers = {record.name: number for number, record in enumerate(index.records)}
    for method in get_args(Method):
        require_equal(f"seeds by {method}", index.seeds_many(reads, method=method), expected_seeds)
        counts = index.count_many(list(places), method=method).tolist()
        require_equal(f"counts by {method}", counts, [len(at) for at in places.values()])
        located = [
            sorted((numbers[name], strand, start) for name, strand, start in hits)
            for hits in (index.locate(pattern, method=method) for pattern in places)
        ]
        require_equal(f"positions by {method}", located, list(places.values()))

    # T's rows come last. The reverse strand runs backwards from the middle of the text.
    rows = int(index._searcher.statistics()["rows"])
    first_third = len(numbers) // 3
    high_rows = sum(pattern.startswith(b"T") for pattern, at in places.items() if at)
    positions = [position for at in places.values() for position in at]
    high_positions = sum(strand == "-" and record <= first_third for record, strand, _ in positions)
    if not (high_rows and high_positions):
        raise BenchmarkError("the checked reads do not reach the far end of the index")
    figures = {
        "reads": len(reads),
        "seeds": sum(map(len, scanned)),
        "patterns counted and located": len(places),
        "of these, found and starting with T": high_rows,
        "positions": len(positions),
        "of these, on the reverse strand of the first third": high_positions,
        "rows in the index": rows,
        "first row that starts with T": rows - index.count("T"),
        "2^32": 1 << 32,
    }
    note = "Seeds, counts and positions by every method equal those of a plain scan of the FASTA."
    table: list[Row] = [{"figure": name, "value": value} for name, value in figures.items()]
    return Table("Human size: answers", note, table)


def _searching(suite: Suite, index_file: Path, reads: dict[str, Path]) -> Table:
    variants = {
        "default": ({}, True),
        "PFPFM_HUGE_PAGES=0": ({"PFPFM_HUGE_PAGES": "0"}, True),
        "--no-verify": ({}, False),
    }
    results: dict[str, list[dict[str, float]]] = {name: [] for name in variants}
    for _ in range(suite.rounds):
        for name, (environment, verify) in variants.items():
            with (
                mock.patch.dict(os.environ, environment),
                ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process,
            ):
                figures = process.submit(_open_and_seed, preload(index_file), verify, reads)
                results[name].append(figures.result())
    rows: list[Row] = [
        {"opened with": name, **{key: statistics.median(r[key] for r in runs) for key in runs[0]}}
        for name, runs in results.items()
    ]
    note = (
        "A new process each run, with the index file in the page cache. Seeding is the core alone "
        "on one core, in Mbp/s of simulated reads."
    )
    return Table("Human size: searching", note, rows)


def _open_and_seed(index_file: Path, verify: bool, reads: dict[str, Path]) -> dict[str, float]:
    start = time.perf_counter()
    searcher = Index.open(index_file, verify=verify)._searcher
    figures = {"time to open, s": time.perf_counter() - start}
    for kind, path in reads.items():
        usage = Batches.of_file(path).time_per_megabase(searcher.seeds, _SECONDS)
        figures[kind] = 1 / usage.seconds
    return figures
