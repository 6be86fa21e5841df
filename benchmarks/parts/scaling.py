"""The share of the filter's CPU time that only one thread can do, which bounds its speed-up."""

import json
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.cache import preload
from benchmarks.checks import require_equal
from benchmarks.data import runs
from benchmarks.data.real import chrx
from benchmarks.drivers import driver
from benchmarks.report import Row, Table, judge
from benchmarks.serial_probe import STAGES
from benchmarks.suite import Suite
from benchmarks.timing import output_of

_THREADS = 16


def run(suite: Suite) -> Iterator[Table]:
    long, pairs = runs.long_reads(1000), runs.pairs(2400)
    kept: dict[str, int] = {}
    rows = [
        _row(suite, kept, "BAM", [runs.unaligned_bam(long)], ".bam", 5),
        _row(suite, kept, "bgzip", [runs.bgzipped(long)], ".fq.gz", 5),
        _row(suite, kept, "a folder of gzip files", [runs.gzip_folder(long)], ".fq.gz", 5),
        _row(suite, kept, "plain FASTQ", [long], ".fq", 20),
        _row(suite, kept, "one gzip stream", [runs.gzipped(long)], ".fq.gz"),
        _row(suite, {}, "pairs, plain", list(pairs), ".fq"),
        _row(suite, {}, "pairs, gzip", list(map(runs.gzipped, pairs)), ".fq.gz"),
    ]
    require_equal("reads kept of each form", list(kept.values()), [kept["BAM"]] * len(kept))
    note = (
        f"`pfpfm-filter --deplete -t {_THREADS}` on half-host reads, to files in the input's form. "
        "Percent of the CPU time after start-up. Decoding is that of the file whose turn it is, "
        "halved for mates. Python is the time under the interpreter's lock outside the other "
        "stages. Stages overlap, so their sum errs on the safe side. The speed-up is derived from "
        "it by Amdahl's law, not measured."
    )
    yield Table("Serial share", note, rows)


def _row(
    suite: Suite,
    kept: dict[str, int],
    name: str,
    inputs: list[Path],
    ending: str,
    must: float | None = None,
) -> Row:
    for path in inputs:
        for file in path.iterdir() if path.is_dir() else [path]:
            preload(file)
    outputs = [suite.folder / f"kept{mate}{ending}" for mate in range(len(inputs))]
    summary = suite.folder / "summary.json"
    command: list[str | int | Path] = [
        *(sys.executable, "-m", "benchmarks.serial_probe"),
        driver("lock_sampler", "-shared", "-fPIC"),
        *("filter", inputs[0], suite.index_file(chrx()), "-q", "-t", _THREADS, "--deplete"),
        *("-o", outputs[0], "--summary", summary),
    ]
    if len(inputs) == 2:
        command += ["--mate", inputs[1], "--mate-output", outputs[1]]
    results = []
    for _ in range(suite.rounds):
        results.append(json.loads(output_of(command)))
        for path in outputs:
            path.unlink()
    kept[name] = json.loads(summary.read_text())["kept_reads"]
    figures = {key: statistics.median(result[key] for result in results) for key in results[0]}
    figures["decoding"] /= len(inputs)
    serial = sum(figures[stage] for stage in STAGES)
    return {
        "input": name,
        "start-up, s": figures["start-up"],
        "CPU, s": figures["seconds"],
        **{stage: f"{100 * figures[stage]:.1f}" for stage in STAGES},
        "serial": 100 * serial,
        f"speed-up on {_THREADS} cores": 1 / (serial + (1 - serial) / _THREADS),
        **({} if must is None else judge(100 * serial, must, at_most=True)),
    }
