"""The compact index beside the default one: sizes, speeds, and the same answers."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import timing
from benchmarks.cache import preload
from benchmarks.checks import require_equal
from benchmarks.data import labelled, microbes, named_reads, real, runs, sars
from benchmarks.data.reads import one_read
from benchmarks.depletion import depletion_row
from benchmarks.kraken import Kraken
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite, pfpfm_command
from benchmarks.workloads import CHRX_ACCURATE, CHRX_FOREIGN, CHRX_NOISY, CHRX_SHORT, SARS_NOISY

COMPACT = "--compact"


def run(suite: Suite) -> Iterator[Table]:
    species, viruses = microbes.genomes(), labelled.with_flat_lineages(sars.five_thousand())
    chrx, collection = (
        partial(suite.index_file, each) for each in (real.chrx(), sars.all_genomes())
    )
    bacteria, lineages = (partial(suite.labelled_index, each) for each in (species, viruses))
    kraken = Kraken(species).database_bytes()
    rows = [
        _size("chrX, bytes a base", chrx, 70e6, 1.4, 1),
        _size("microbes with groups, times Kraken 2's database", bacteria, kraken, 0.95, 0.6),
        _size("SARS-all, MB", collection, 1e6, 135, 60),
    ]
    yield Table("Compact: size", "", rows)

    known = microbes.known_and_left_out()[0]
    microbial = named_reads.microbial_reads("known", known, named_reads.Kind(3000, 0.05), 200)
    foreign, host = (each.reads.file(400) for each in (CHRX_FOREIGN, CHRX_NOISY))
    short, viral = CHRX_SHORT.reads.file(100), SARS_NOISY.reads.file(20)
    first, second = runs.pairs(600)
    rows = [
        _speed(suite, *work)
        for work in (
            ("foreign long reads", chrx, foreign, ["filter", "--deplete"], 0.6, 1),
            ("host long reads", chrx, host, ["filter", "--deplete"], 0.6, 1),
            ("pairs, half host", chrx, first, ["filter", "--mate", str(second)], 0.4, 0.7),
            ("chrX, accurate", chrx, CHRX_ACCURATE.reads.file(500), ["seed"], 0.4, 0.7),
            ("chrX, noisy", chrx, CHRX_NOISY.reads.file(100), ["seed"], 0.4, 0.7),
            ("chrX, short", chrx, short, ["seed"], 0.4, 0.7),
            ("chrX, noisy", chrx, CHRX_NOISY.reads.file(100), ["map"], 0.4, 0.7),
            ("chrX, short", chrx, short, ["map", "-x", "sr"], 0.4, 0.7),
            ("microbes, 3 kbp at 5%", bacteria, microbial, ["classify"], 0.4, 0.7),
            ("SARS-5k, noisy", lineages, SARS_NOISY.reads.file(50), ["seed"], 0.4, 0.7),
            ("SARS-5k, noisy", lineages, viral, ["classify"], 0.4, 0.7),
            ("SARS-5k, noisy", lineages, SARS_NOISY.reads.file(5), ["map"], 0.4, 0.7),
        )
    ]
    note = "One core, less the start, times the speed of the default index. The outputs are equal."
    yield Table("Compact: speed", note, rows)

    depletion = partial(depletion_row, suite, index_options=[COMPACT])
    rows = [
        depletion("foreign, long", [foreign], [CHRX_FOREIGN.checked_file()], (2, 4)),
        depletion("pairs, half host", [first, second], runs.pairs(20), (1.2, 3)),
    ]
    yield Table("Compact: filtering beside Deacon", "One core, whole process.", rows)


def _size(figure: str, index: Callable[..., Path], unit: float, must: float, goal: float) -> Row:
    default, compact = (path.stat().st_size / unit for path in (index(), index(COMPACT)))
    row: Row = {"figure": figure, "default": default, "compact": compact}
    return row | judge(compact, must, goal, at_most=True)


def _speed(
    suite: Suite,
    name: str,
    index: Callable[..., Path],
    reads: Path,
    words: list[str],
    *targets: float,
) -> Row:
    tool, *options = words
    files = {"default": index(), "compact": index(COMPACT)}
    commands = {key: pfpfm_command(tool, preload(reads), files[key], *options) for key in files}
    outputs = (timing.output_of(command).splitlines() for command in commands.values())
    require_equal(f"{tool} on {name}, compact against default", *outputs)
    starts = {key: pfpfm_command(tool, one_read(), path) for key, path in files.items()}
    timed = {key: partial(timing.run_less_start, commands[key], starts[key]) for key in files}
    usages = timing.alternate(timed, suite.rounds)
    ratio = usages["default"].seconds / usages["compact"].seconds
    row: Row = {"command": tool, "reads": name, "ratio": ratio}
    return row | spread(usages.values()) | judge(ratio, *targets)
