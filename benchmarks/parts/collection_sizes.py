"""How a collection's cost grows with its genomes, and the paper's table on real ones."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks import timing
from benchmarks.checks import require_equal
from benchmarks.data import sars
from benchmarks.data.sampling import Sampler
from benchmarks.report import Row, Table
from benchmarks.suite import Suite
from benchmarks.workloads import PATTERN_LENGTHS

_GENOMES = (10_000, 25_000, 50_000, 100_000)
_PATTERN_BASES = 5_000_000


def run(suite: Suite) -> Iterator[Table]:
    builds: list[Row] = []
    speeds: list[Row] = []
    sampler = Sampler(sars.sample(2000))
    for genomes in _GENOMES:
        reference = suite.folder / f"sars-{genomes}.fa"
        sars.write_sample(reference, genomes)
        usage = suite.time_build(reference)
        reference.unlink()
        index = suite.index(reference)
        statistics = index._searcher.statistics()
        builds.append(
            {
                "genomes": genomes,
                "time, s": usage.seconds,
                "peak memory, MB": usage.peak_bytes / 1e6,
                "index, MB": suite.index_file(reference).stat().st_size / 1e6,
                "BWT runs": statistics["bwt_runs"],
                "parse runs": statistics["runs"],
            }
        )
        for length in PATTERN_LENGTHS if genomes > _GENOMES[0] else ():
            random = np.random.default_rng(length)
            patterns = sampler.patterns(random, _PATTERN_BASES // length, length)
            counts = {
                method: partial(index.count_many, patterns, method=method)
                for method in ("chars", "phrases", "auto")
            }
            for count in counts.values():
                require_equal("counts", count().tolist(), counts["chars"]().tolist())
            with timing.on_one_core():
                usages = timing.alternate(
                    {method: partial(timing.time_call, count) for method, count in counts.items()},
                    suite.rounds,
                )
            chars, phrases, auto = (each.seconds / len(patterns) * 1e6 for each in usages.values())
            row: Row = {"genomes": genomes, "length": length, "chars": chars}
            speeds.append(row | {"phrases, times": chars / phrases, "auto, times": chars / auto})
    note = "Seeded samples of the real genomes. Whole process, two cores, one run each."
    yield Table("Growth of a collection", note, builds)
    note = "Counts on one core: plain backward search in µs a pattern, and the gains on it."
    yield Table("The paper's experiment on real genomes", note, speeds)
