"""A batch of 96 samples, and a folder of 10,000 files, beside the same reads in one file."""

import itertools
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import timing
from benchmarks.checks import require_equal
from benchmarks.data.real import chrx
from benchmarks.data.runs import long_reads
from benchmarks.report import Row, Table, judge
from benchmarks.suite import Suite, pfpfm_command

_SAMPLES = 96
_READS_A_SAMPLE = 500  # of 10 kbp
_FILES = 10_000


def run(suite: Suite) -> Iterator[Table]:
    folder = suite.folder / "many_samples"
    names = [f"barcode{number:02}" for number in range(1, _SAMPLES + 1)]
    _split(
        [folder / "batch" / name / "reads.fq" for name in names], _READS_A_SAMPLE, folder / "all"
    )
    rows = [
        _batch_row(suite, folder, names, command, threads)
        for command in ("seed", "filter")
        for threads in (1, 2)
    ]
    shutil.rmtree(folder)
    _split([folder / "files" / f"{number}.fq" for number in range(_FILES)], 1, folder / "all")
    rows.append(_folder_row(suite, folder))
    shutil.rmtree(folder)
    note = (
        "Half-host long reads against chrX, whole process, from plain files to files. A sample "
        f"has 5 Mbp, and each of the {_FILES:,} files one read."
    )
    yield Table("Many samples and many files", note, rows)


def _split(paths: list[Path], reads_each: int, joined: Path) -> None:
    joined.parent.mkdir()
    with long_reads(1000).open("rb") as reads, joined.open("wb") as whole:
        for path in paths:
            text = b"".join(itertools.islice(reads, 4 * reads_each))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text)
            whole.write(text)


def _batch_row(suite: Suite, folder: Path, names: list[str], command: str, threads: int) -> Row:
    options = [suite.index_file(chrx()), "--no-header" if command == "seed" else "--deplete", "-o"]
    call = partial(pfpfm_command, command, threads=threads)
    commands = {
        "many": call("--batch", folder / "batch", *options, folder / "out" / "{sample}"),
        "one": call(folder / "all", *options, folder / "one"),
    }
    many, one = timing.alternate(
        {key: partial(timing.run, each, cores=threads) for key, each in commands.items()},
        suite.rounds,
    ).values()
    outputs = [(folder / "out" / name).read_bytes() for name in names]
    with (folder / "one").open("rb") as whole:
        expected = [whole.read(len(output)) for output in outputs[:-1]] + [whole.read()]
    require_equal(f"{command}, a batch against one file", outputs, expected)
    row = _row(f"{_SAMPLES} samples, `{command} -t {threads}`", many, one)
    return row | judge(many.seconds / one.seconds, 1.5, at_most=True)


def _folder_row(suite: Suite, folder: Path) -> Row:
    def seed(reads: str) -> timing.Usage:
        command = suite.command("seed", chrx(), folder / reads, threads=2)
        return timing.run(command, cores=2, output=folder / f"{reads}.tsv")

    inputs = "files", "all"
    many, one = timing.alternate({key: partial(seed, key) for key in inputs}, suite.rounds).values()
    tables = [(folder / f"{reads}.tsv").read_bytes().splitlines() for reads in inputs]
    require_equal("a folder against one file", *tables)
    return _row(f"{_FILES:,} files, `seed -t 2`", many, one)


def _row(name: str, many: timing.Usage, one: timing.Usage) -> Row:
    return {
        "input": name,
        "MB": many.peak_bytes / 1e6,
        "one file, MB": one.peak_bytes / 1e6,
        "s": many.seconds,
        "one file, s": one.seconds,
        "ratio of times": many.seconds / one.seconds,
    }
