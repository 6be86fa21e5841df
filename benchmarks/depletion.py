"""Timing the removal of chrX's reads by pfpfm and Deacon, side by side."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks import timing
from benchmarks.cache import preload
from benchmarks.checks import require_mostly_equal
from benchmarks.data.fasta import read_records
from benchmarks.data.real import chrx
from benchmarks.deacon import deacon_command
from benchmarks.report import Row, judge, spread
from benchmarks.suite import Suite, pfpfm_command
from benchmarks.timing import Command


def depletion_row(
    suite: Suite,
    name: str,
    timed: Sequence[Path],
    checked: Sequence[Path],
    targets: Sequence[float],
    index_options: Sequence[str] = (),
) -> Row:
    """`timed` and `checked` are one file, or two of mates. Gzip is filtered to gzip."""
    ending = ".fq.gz" if timed[0].suffix == ".gz" else ".fq"
    outputs = [suite.folder / f"kept{mate}{ending}" for mate in range(len(timed))]
    index = preload(suite.index_file(chrx(), *index_options))
    _check(index, name, checked, outputs)
    targets_of_runs = outputs if ending == ".fq.gz" else [Path(os.devnull)] * len(timed)
    commands = _commands(index, [preload(path) for path in timed], targets_of_runs)
    sizes = {}

    def measure(program: str) -> timing.Usage:
        usage = timing.run(commands[program])
        sizes[program] = sum(path.stat().st_size for path in targets_of_runs)
        # Otherwise the next program would pay for deleting them.
        for path in outputs:
            path.unlink(missing_ok=True)
        return usage

    usages = timing.alternate({key: partial(measure, key) for key in commands}, suite.rounds)
    row: Row = {"reads": name} | {f"{key}, s": usage.seconds for key, usage in usages.items()}
    if sizes["Deacon"]:
        row["output over Deacon's"] = sizes["pfpfm"] / sizes["Deacon"]
    ratio = usages["Deacon"].seconds / usages["pfpfm"].seconds
    return row | {"times Deacon": ratio} | spread(usages.values()) | judge(ratio, *targets)


def _check(index: Path, name: str, inputs: Sequence[Path], outputs: Sequence[Path]) -> None:
    kept = {}
    for program, command in _commands(index, inputs, outputs).items():
        timing.run(command)
        kept[program] = [record for path in outputs for record in read_records(path)]
    names = [name for name, _ in read_records(inputs[0])]
    ours, theirs = ({name for name, _ in kept[program]} for program in ("pfpfm", "Deacon"))
    require_mostly_equal(
        f"{name}, verdicts against Deacon",
        [(name, name in ours) for name in names],
        [(name, name in theirs) for name in names],
        0.95,
    )


def _commands(index: Path, inputs: Sequence[Path], outputs: Sequence[Path]) -> dict[str, Command]:
    options: list[str | Path] = ["--deplete", "-o", outputs[0]]
    theirs: dict[str, str] = {"output": str(outputs[0])}
    if len(inputs) == 2:
        options += ["--mate", inputs[1], "--mate-output", outputs[1]]
        theirs["input2"] = str(inputs[1])
        # Deacon refuses /dev/null twice, and without a second output writes both to the first.
        if outputs[1] != outputs[0]:
            theirs["output2"] = str(outputs[1])
    return {
        "Deacon": deacon_command(chrx(), inputs[0], None, deplete=True, **theirs),
        "pfpfm": pfpfm_command("filter", inputs[0], index, *options),
    }
