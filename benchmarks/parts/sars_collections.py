"""Real SARS-CoV-2 collections in the runs layout: building, searching, and peers beside it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks import timing
from benchmarks.checks import require_equal, require_mostly_equal
from benchmarks.data import sars
from benchmarks.data.reads import one_read
from benchmarks.data.sampling import Sampler
from benchmarks.movi import movi_spans, time_movi
from benchmarks.peers import ROPEBWT3, ropebwt3_rows
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite
from benchmarks.workloads import PATTERN_LENGTHS, SARS_ACCURATE, SARS_NOISY

_PATTERNS = 100_000
_CHECKED_PATTERNS = 2000


def run(suite: Suite) -> Iterator[Table]:
    note = "Whole processes. Each index is built once, on two cores. MB are millions of bytes."
    yield Table("Collections: building", note, list(_building(suite)))
    note = "`count_many` in 102,965 genomes, on one core, in µs a pattern."
    yield Table("Collections: counts", note, list(_counts(suite)))
    note = "5,000 genomes, one core, each program less its start, in Mbp/s."
    yield Table("Collections: seeds beside Movi and ropebwt3", note, list(_seeds(suite)))


def _building(suite: Suite) -> Iterator[Row]:
    for reference, size_targets in (
        (sars.five_thousand(), (12, 4)),
        (sars.labelled(), (35, 10)),
        (sars.all_genomes(), (200, 60)),
    ):
        usage = suite.time_build(reference)
        size = suite.index_file(reference).stat().st_size / 1e6
        start = partial(timing.run, suite.command("seed", reference, one_read()))
        (started,) = timing.alternate({"pfpfm": start}, suite.rounds).values()
        yield {
            "genomes": reference.stem,
            "time, s": usage.seconds,
            "peak memory, GB": usage.peak_bytes / 1e9,
            "a run on one read, s": started.seconds,
            "index, MB": size,
            **judge(size, *size_targets, at_most=True),
        }


def _counts(suite: Suite) -> Iterator[Row]:
    index, sampler = suite.index(sars.all_genomes()), Sampler(sars.sample(2000))
    for length in PATTERN_LENGTHS:
        patterns = sampler.patterns(np.random.default_rng(length), _PATTERNS, length)
        some = patterns[:_CHECKED_PATTERNS]
        expected = index.count_many(some, method="chars").tolist()
        require_equal("counts, against backward search", index.count_many(some).tolist(), expected)
        count = partial(timing.time_call, partial(index.count_many, patterns))
        with timing.on_one_core():
            (usage,) = timing.alternate({"pfpfm": count}, suite.rounds).values()
        yield {"length": length, "pfpfm": usage.seconds / _PATTERNS * 1e6, **spread([usage])}


def _seeds(suite: Suite) -> Iterator[Row]:
    reference = sars.five_thousand()
    for workload, target in ((SARS_ACCURATE, (16.8, 40)), (SARS_NOISY, (7.8, 20))):
        reads, megabases = workload.reads, workload.megabases
        share = reads.file(5)
        rows, what = suite.seed_rows(reference, share), f"seeds of {reads.name}, against"
        require_equal(f"{what} ropebwt3", rows, ropebwt3_rows(reference, share, 31, 1))
        spans = [row.rpartition(b"\t")[0] for row in rows]
        require_mostly_equal(f"{what} Movi", spans, movi_spans(share), 0.95)
        usages = timing.alternate(
            {
                "pfpfm": partial(suite.time_less_start, "seed", reference, reads.file(megabases)),
                "ropebwt3": partial(ROPEBWT3.time_search, reference, share),
                "Movi": partial(time_movi, reads.file(20)),
            },
            suite.rounds,
        )
        searched = {"pfpfm": megabases, "ropebwt3": 5, "Movi": 20}
        rates = {name: searched[name] / usage.seconds for name, usage in usages.items()}
        ratio = rates["pfpfm"] / max(rates["Movi"], rates["ropebwt3"])
        row: Row = {"reads": reads.name, **rates, "ratio": ratio}
        yield row | spread(usages.values()) | judge(ratio, *target)
