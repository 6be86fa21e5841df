"""Chains beside minimap2: pfpfm-filter --sensitive, and pfpfm-map on real reads."""

import io
import math
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np

from benchmarks import timing
from benchmarks.cache import cached
from benchmarks.data import real
from benchmarks.data.fasta import read_records, write_fasta
from benchmarks.data.placed_reads import placed_reads
from benchmarks.data.published import published
from benchmarks.data.reads import ReadSet, accurate, noisy, short
from benchmarks.data.sampling import Sampler, add_errors
from benchmarks.errors import BenchmarkError
from benchmarks.mappers import Line, minimap2_paf, primary_lines, time_peer
from benchmarks.parts.placing import placements, wrong_by_quality
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite, pfpfm_command
from benchmarks.workloads import CHRX_FOREIGN
from pfpfm import Index, filter_reads, map_reads

_MEGABASES, _PEER_MEGABASES = 100, 5


def run(suite: Suite) -> Iterator[Table]:
    timing.require("minimap2")
    yield _speed(suite)
    yield _sensitive(suite)
    yield _real(suite)
    yield _polishing(suite)


def at_human_size(reference: Path, index_file: Path) -> Iterator[Table]:
    """For the part `human`: chance matches grow with the reference."""
    index = Index.open(index_file)
    host = partial(placed_reads, reference)
    rows: list[Row] = []
    for name, reads, is_foreign in (
        ("bacteria, noisy", CHRX_FOREIGN.reads.file(100), True),
        ("bacteria, short", short("bacteria", real.bacteria).file(15), True),
        ("bacteria, real Nanopore", real.nanopore_reads(), True),
        ("Plasmodium, noisy", noisy("plasmodium", real.plasmodium).file(30), False),
        ("Plasmodium, short", short("plasmodium", real.plasmodium).file(15), False),
        ("its own, 500 bases, 12% error", host(5000, 500, 0.12), False),
        ("its own, 3 kbp, 20% error", host(2000, 3000, 0.2), False),
    ):
        plain, sensitive = (
            filter_reads(reads, index, os.devnull, sensitive=flag) for flag in (False, True)
        )
        rows.append(
            {
                "reads": name,
                "number": plain.reads,
                "default": f"{plain.matched_percent:.3f}",
                "--sensitive": f"{sensitive.matched_percent:.3f}",
                **(judge(sensitive.matched_percent, 0.1, 0, at_most=True) if is_foreign else {}),
            }
        )
    yield Table("Human size: filter --sensitive", "Percent of reads that match.", rows)

    def lines(preset: Literal["ont", "sr"], reads: Path) -> Row:
        paf = io.BytesIO()
        map_reads(reads, index, paf, preset=preset)
        return wrong_by_quality(primary_lines(paf.getvalue()))

    rows = [
        {"reads": "short", **lines("sr", host(100_000, 150, 0.003))},
        {"reads": "3 kbp, 7% error", **lines("ont", host(12_000, 3000, 0.07))},
    ]
    yield Table("Human size: mapping quality", "Wrong lines and all lines, by quality.", rows)


def _speed(suite: Suite) -> Table:
    chrx, reads = real.chrx(), CHRX_FOREIGN.reads
    if len(suite.matching_reads(chrx, reads.file(_PEER_MEGABASES), "--sensitive")) > 5:
        raise BenchmarkError("filter --sensitive takes bacterial reads for human")
    timed = reads.file(_MEGABASES)
    contestants = {
        "pfpfm": partial(suite.time_less_start, "filter", chrx, timed, "--sensitive"),
        "minimap2": partial(time_peer, "ont", chrx, reads.file(_PEER_MEGABASES)),
    }
    usages = timing.alternate(contestants, suite.rounds)
    ours, theirs = (
        _MEGABASES / usages["pfpfm"].seconds,
        _PEER_MEGABASES / usages["minimap2"].seconds,
    )
    row: Row = {
        "reads": CHRX_FOREIGN.name,
        "minimap2": theirs,
        "pfpfm": ours,
        "ratio": ours / theirs,
    }
    row |= spread(usages.values()) | judge(ours / theirs, 2, 6)
    return Table("Chains: the speed of filter --sensitive", "Mbp/s, less the start.", [row])


def _sensitive(suite: Suite) -> Table:
    def row(name: str, reference: Path, reads: Path, among: set[str] | None = None) -> Row:
        names = among or {name for name, _ in read_records(reads)}
        plain, sensitive = (
            100 * len(suite.matching_reads(reference, reads, *options) & names) / len(names)
            for options in ((), ("--sensitive",))
        )
        must, goal = targets[name]
        return {
            "reads": name,
            "number": len(names),
            "default": f"{plain:.3f}",
            "--sensitive": f"{sensitive:.3f}",
            **judge(sensitive, must, goal, at_most=not goal),
        }

    def errors(length: int, percent: int) -> Path:
        return ReadSet(f"chrX-{length}bp-{percent}pc", real.chrx, length, percent / 100).file(3)

    targets = {
        "real Nanopore that minimap2 maps to the bacteria": (99, 99.8),
        "chrX, 500 bases, 12% error": (98.5, 99.7),
        "chrX, 3 kbp, 20% error": (98, 99.9),
        "Plasmodium, noisy": (0.3, 0),
        "Plasmodium, accurate": (0.3, 0),
        "Plasmodium, short": (0.02, 0),
    }
    nanopore, bacteria = real.nanopore_reads(), real.bacteria()
    mapped = set(primary_lines(minimap2_paf("ont", bacteria, nanopore).read_bytes()))
    files = (
        errors(500, 12),
        errors(3000, 20),
        noisy("plasmodium", real.plasmodium).file(30),
        accurate("plasmodium", real.plasmodium).file(30),
        short("plasmodium", real.plasmodium).file(15),
    )
    first, *others = targets
    rows = [row(first, bacteria, nanopore, mapped)]
    rows += [row(name, real.chrx(), reads) for name, reads in zip(others, files, strict=True)]
    note = "Percent of reads that match. All but the first row are simulated, and against chrX."
    return Table("Chains: filter --sensitive", note, rows)


def _real(suite: Suite) -> Table:
    def human(name: str) -> Path:
        alignments = published("nanoporetech/modkit", f"tests/resources/{name}.bam")
        command: timing.Command = ["samtools", "fastq", alignments]
        return cached(f"reads/real-{name}.fq", lambda path: timing.run(command, output=path))

    rows: list[Row] = []
    for name, preset, reference, reads in (
        ("bacteria, Nanopore", "ont", real.bacteria, real.nanopore_reads),
        ("bacteria, PacBio", "ont", real.bacteria, real.pacbio_reads),
        ("HG002, HiFi", "hifi", real.chr20, partial(human, "HG002_small.ch20._other.sorted")),
        ("HG002, Nanopore", "ont", real.chr20, partial(human, "duplex_modcalls_sort")),
    ):
        ours = placements(suite, preset, reference(), reads())
        theirs = primary_lines(minimap2_paf(preset, reference(), reads()).read_bytes())
        (same, sure), (confirmed, our_sure) = _agreement(theirs, ours), _agreement(ours, theirs)
        rows.append(
            {
                "reads": name,
                "pfpfm gives 60": our_sure,
                "of these, minimap2 agrees": confirmed,
                "minimap2 gives 60": sure,
                "of these, pfpfm agrees": same,
                **judge(100 * same / sure, 98),
            }
        )
    note = (
        "Real reads whose best lines overlap; the must is the percentage of the last column. The "
        "human reads are from the tests of Oxford Nanopore's modkit, and mapped to chr20."
    )
    return Table("Chains: real reads", note, rows)


def _agreement(paf: dict[str, list[Line]], other: dict[str, list[Line]]) -> tuple[int, int]:
    """Of the reads whose best line has quality 60, how many have the other's best, and all."""
    sure = {read: lines[0].place for read, lines in paf.items() if lines[0].quality == 60}
    same = sum(read in other and other[read][0].place.overlaps(sure[read]) for read in sure)
    return same, len(sure)


def _polishing(suite: Suite) -> Table:
    timing.require("racon")
    random = np.random.default_rng(1)
    truth = next(read_records(real.bacteria()))[1][:150_000]
    files = {name: suite.folder / f"polish-{name}.fa" for name in ("truth", "draft", "reads")}
    write_fasta(files["truth"], [("truth", truth)])
    write_fasta(files["draft"], [("draft", add_errors(random, [truth], 0.02)[0])])
    reads = Sampler(files["truth"]).reads(random, 900, 5000, 0.07)
    write_fasta(files["reads"], ((f"r{number}", read) for number, read in enumerate(reads)))

    index, paf = Index.build(files["truth"]), suite.folder / "polish.paf"

    def row(name: str, fasta: Path) -> Row:
        # The ends have too few reads to be polished.
        inner = next(read_records(fasta))[1][5000:-5000]
        windows = [inner[start : start + 21] for start in range(len(inner) - 20)]
        error_rate = 1 - float(np.mean(index.count_many(windows) > 0)) ** (1 / 21)
        quality = -10 * math.log10(error_rate) if error_rate else None
        return {"sequence": name, "errors in 100 kbp": 1e5 * error_rate, "QV": quality}

    rows = [row("the draft", files["draft"])]
    mappers: dict[str, timing.Command] = {
        "minimap2": ["minimap2", "-x", "map-ont", files["draft"], files["reads"]],
        "pfpfm": pfpfm_command("map", files["reads"], files["draft"]),
    }
    for name, command in mappers.items():
        polished = suite.folder / "polished.fa"
        timing.run(command, output=paf)
        timing.run(["racon", "-t2", files["reads"], paf, files["draft"]], cores=2, output=polished)
        rows.append(row(f"polished with {name}'s PAF", polished))
    note = (
        "One round of racon on 150 kbp of a bacterium, with simulated reads at 7% error and depth "
        "30. Errors are estimated from the 21-mers that the true sequence lacks."
    )
    return Table("Chains: polishing", note, rows)
