"""Removing host reads from gzip files to gzip files, beside Deacon."""

from collections.abc import Iterator

from benchmarks.data.runs import gzipped, long_reads, pairs
from benchmarks.depletion import depletion_row
from benchmarks.report import Table
from benchmarks.suite import Suite


def run(suite: Suite) -> Iterator[Table]:
    long, few_long = ([gzipped(long_reads(megabases))] for megabases in (1000, 10))
    paired, few_paired = (list(map(gzipped, pairs(thousands))) for thousands in (2400, 20))
    rows = [
        depletion_row(suite, "long, half host", long, few_long, (2.2, 3)),
        depletion_row(suite, "pairs, half host", paired, few_paired, (1.7, 2.5)),
    ]
    note = (
        "Depleting against chrX, one core, whole process, each program at its default compression "
        "level. Simulated reads: 1 Gbp of noisy long ones, and 2.4 million pairs of 2 x 150."
    )
    yield Table("Filtering, gzip to gzip", note, rows)
