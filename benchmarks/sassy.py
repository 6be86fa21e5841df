"""Sassy, which scans for approximate matches, through its Python package."""

import os
from pathlib import Path

from benchmarks.errors import MissingProgramError
from benchmarks.timing import Command

# Prints the query, record, strand, start and mismatches of each hit that has no gap.
_SEARCH = """import sassy, sys
def read(path):
    records = [each.partition(b"\\n") for each in open(path, "rb").read().split(b">")[1:]]
    return [x[0].split()[0].decode() for x in records], [x[2].replace(b"\\n", b"") for x in records]
(queries, patterns), (records, texts) = map(read, sys.argv[1:3])
searcher = sassy.Searcher("iupac", rc=True)
for length in set(map(len, patterns)):  # its fastest mode wants patterns of one length
    names, batch = zip(*[each for each in zip(queries, patterns) if len(each[1]) == length])
    for hit in searcher.search_many(list(batch), texts, int(sys.argv[3]), 1, "batch_patterns"):
        found = texts[hit.text_idx][hit.text_start : hit.text_end].upper()
        if not ("I" in hit.cigar or "D" in hit.cigar or found.strip(b"ACGT")):
            place = records[hit.text_idx], hit.strand, hit.text_start
            print(names[hit.pattern_idx], *place, hit.cost)
"""


def sassy_command(queries: Path, reference: Path, mismatches: int) -> Command:
    python = os.environ.get("PFPFM_BENCH_SASSY_PYTHON")
    if not python:
        raise MissingProgramError("PFPFM_BENCH_SASSY_PYTHON must name a Python that has sassy-rs")
    return [python, "-c", _SEARCH, queries, reference, mismatches]
