"""Forty simulated haplotypes of chrX in the runs layout."""

from collections.abc import Iterator
from functools import partial

from benchmarks import timing
from benchmarks.checks import require_equal
from benchmarks.data.fasta import read_records
from benchmarks.data.references import haplotypes
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite
from benchmarks.workloads import CHRX_ACCURATE, CHRX_NOISY


def run(suite: Suite) -> Iterator[Table]:
    reference = haplotypes()
    build = suite.time_build(reference)
    index = suite.index(reference)
    size = suite.index_file(reference).stat().st_size / 1e6
    statistics = index._searcher.statistics()
    rows: list[Row] = [
        {"figure": "index, MB", "pfpfm": size, **judge(size, 1400, 600, at_most=True)},
        {"figure": "build, s", "pfpfm": build.seconds},
        {"figure": "build, GB", "pfpfm": build.peak_bytes / 1e9},
        {"figure": "BWT runs", "pfpfm": statistics["bwt_runs"]},
        {"figure": "parse runs", "pfpfm": statistics["runs"]},
    ]
    for workload, megabases in ((CHRX_ACCURATE, 500), (CHRX_NOISY, 100)):
        for _, read in read_records(workload.reads.file(1)):
            require_equal(workload.name, index.seeds(read), index.seeds(read, method="chars"))
        seed = partial(suite.time_less_start, "seed", reference, workload.reads.file(megabases))
        (usage,) = timing.alternate({"pfpfm": seed}, suite.rounds).values()
        row: Row = {"figure": f"seeds of {workload.name}, Mbp/s"}
        rows.append(row | {"pfpfm": megabases / usage.seconds} | spread([usage]))
    note = "Two cores to build. Seeds have one core, and the command's start is taken off."
    yield Table("Haplotypes", note, rows)
