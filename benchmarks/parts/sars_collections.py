"""Real SARS-CoV-2 collections in the runs layout, beside the release and ropebwt3."""

from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

import numpy as np

from benchmarks import timing
from benchmarks.cache import cached, preload
from benchmarks.checks import require_equal
from benchmarks.data import sars
from benchmarks.data.fasta import read_records
from benchmarks.data.reads import ReadSet, one_read
from benchmarks.data.sampling import Sampler
from benchmarks.peers import ROPEBWT3, ropebwt3_rows
from benchmarks.release import release_command, release_index
from benchmarks.report import Row, Table, judge
from benchmarks.side_by_side import search_seconds, sequence_lines, time_build, time_release_build
from benchmarks.suite import Suite
from benchmarks.workloads import PATTERN_LENGTHS

_PATTERNS = 100_000
_LOCATED_PATTERNS = 100
_EVERY_HIT = 10**6


def run(suite: Suite) -> Iterator[Table]:
    note = "Whole process, two cores, one run each. MB are millions of bytes."
    yield Table("Collections: building", note, list(_building(suite)))
    note = (
        "102,965 genomes, one core. The search alone, but for the last two rows: whole commands, "
        "and the last one less the one before it. All answers are equal."
    )
    yield Table("Collections: searching", note, [*_searching(suite), *_commands(suite)])
    note = "5,000 genomes, one core, Mbp/s: the whole process, and ropebwt3 less its loading."
    yield Table("Collections: seeds beside ropebwt3", note, list(_beside_ropebwt3(suite)))


def _building(suite: Suite) -> Iterator[Row]:
    def row(figure: str, ours: float, release: float, value: float, *target: float) -> Row:
        named: Row = {"genomes": reference.stem, "figure": figure, "pfpfm": ours}
        return (
            named
            | {"release": release, "ratio": ours / release}
            | judge(value, *target, at_most=True)
        )

    for reference, size_target in (
        (sars.five_thousand(), (12, 4)),
        (sars.labelled(), (35, 10)),
        (sars.all_genomes(), (200, 60)),
    ):
        is_all = reference == sars.all_genomes()
        for_release = sars.all_genomes_in_letters() if is_all else reference
        ours = time_build(suite, reference)
        size = suite.index_file(reference).stat().st_size / 1e6
        yield row(
            "index, MB", size, release_index(for_release).stat().st_size / 1e6, size, *size_target
        )
        if reference != sars.five_thousand():
            theirs = time_release_build(suite, for_release)
            yield row(
                "time, s", ours.seconds, theirs.seconds, ours.seconds / theirs.seconds, 1, 0.4
            )
            peak, their_peak = ours.peak_bytes / 1e9, theirs.peak_bytes / 1e9
            target = (peak, 3.5, 1.5) if is_all else (peak / their_peak, 0.5, 0.2)
            yield row("peak memory, GB", peak, their_peak, *target)


@cache
def _sampler() -> Sampler:
    return Sampler(sars.sample(2000))


def _patterns(count: int, length: int) -> Iterator[bytes]:
    yield from _sampler().patterns(np.random.default_rng(length), count, length)


def _reads(count: int, length: int, error_rate: float) -> Iterator[bytes]:
    yield from _sampler().reads(np.random.default_rng(length), count, length, error_rate)


def _searching(suite: Suite) -> Iterator[Row]:
    patterns = {
        length: sequence_lines(f"sars-patterns-{length}", _patterns(_PATTERNS, length))
        for length in PATTERN_LENGTHS
    }
    reads = {
        "accurate reads": sequence_lines("sars-accurate", _reads(4000, 10_000, 0.001)),
        "noisy reads": sequence_lines("sars-noisy", _reads(10_000, 1200, 0.015)),
        **{
            f"real {name} amplicons": sequence_lines(path.stem, (b for _, b in read_records(path)))
            for name, path in (
                ("Nanopore", sars.nanopore_amplicons()),
                ("Illumina", sars.illumina_amplicons()),
            )
        },
    }
    searches = {f"count {length}": f"count:{path}" for length, path in patterns.items()}
    searches |= {name: f"seeds:{path}" for name, path in reads.items()}
    searches["limited"] = f"locate20:{patterns[125]}"
    seconds = search_seconds(suite, sars.all_genomes(), sars.all_genomes_in_letters(), searches)
    ours, release = seconds["opening"]
    yield _row("opening, s", ours, release, release / ours, 10, 50)
    for length in PATTERN_LENGTHS:
        ours, release = (each / _PATTERNS * 1e6 for each in seconds[f"count {length}"])
        yield _row(f"counts of {length:,} bases, µs", ours, release, release / ours, 3, 8)
    for name, path in reads.items():
        ours, release = (path.stat().st_size / 1e6 / each for each in seconds[name])
        target = (2.5, 6) if name == "accurate reads" else (1.7, 5)
        yield _row(f"seeds of {name}, Mbp/s", ours, release, ours / release, *target)
    ours, release = (each / _PATTERNS * 1e6 for each in seconds["limited"])
    yield _row("20 positions of a pattern, µs", ours, release, release / ours)


def _row(work: str, ours: float, release: float, gain: float, *target: float) -> Row:
    row: Row = {"work": work, "pfpfm": ours, "release": release, "times as fast": gain}
    return row | (judge(gain, *target) if target else {})


def _commands(suite: Suite) -> Iterator[Row]:
    def make(path: Path) -> None:
        path.write_bytes(b"".join(b">p\n%b\n" % p for p in _patterns(_LOCATED_PATTERNS, 125)))

    reference, old_index = sars.all_genomes(), release_index(sars.all_genomes_in_letters())
    patterns, every = cached("reads/sars-located.fa", make), ("--positions", _EVERY_HIT)
    commands = {
        "opening": suite.command("count", reference, one_read()),
        "old opening": release_command("count", one_read(), old_index),
        "all": suite.command("count", reference, patterns, *every),
        "old all": release_command("count", patterns, old_index, *every),
    }
    rows = timing.output_of(commands["all"]).splitlines()
    require_equal("positions", rows, timing.output_of(commands["old all"]).splitlines())
    hits = sum(int(row.split(b"\t")[3]) for row in rows[1:])
    usages = timing.alternate(
        {n: partial(timing.run, c) for n, c in commands.items()}, suite.rounds
    )
    opening, old_opening, located, old_located = (usage.seconds for usage in usages.values())
    yield _row("a run on one read, s", opening, old_opening, old_opening / opening)
    ours, release = (located - opening) / hits * 1e9, (old_located - old_opening) / hits * 1e9
    yield _row("all positions, ns a hit", ours, release, release / ours, 3, 10)


def _beside_ropebwt3(suite: Suite) -> Iterator[Row]:
    reference = sars.five_thousand()
    for reads, megabases, target in (
        (ReadSet("sars-5k-10kbp-accurate", sars.five_thousand, 10_000, 0.001), 400, (30, 100)),
        (ReadSet("sars-5k-1200bp-noisy", sars.five_thousand, 1200, 0.015), 150, (15, 40)),
    ):
        share = reads.file(5)
        require_equal(
            f"seeds of {reads.name}, against ropebwt3",
            suite.seed_rows(reference, share),
            ropebwt3_rows(reference, share, 31, 1),
        )
        command = suite.command("seed", reference, preload(reads.file(megabases)))
        usages = timing.alternate(
            {
                "pfpfm": partial(timing.run, command),
                "ropebwt3": partial(ROPEBWT3.time_search, reference, share),
            },
            suite.rounds,
        )
        ours, theirs = megabases / usages["pfpfm"].seconds, 5 / usages["ropebwt3"].seconds
        row: Row = {"reads": reads.name, "pfpfm": ours, "ropebwt3": theirs, "ratio": ours / theirs}
        yield row | judge(ours / theirs, *target)
