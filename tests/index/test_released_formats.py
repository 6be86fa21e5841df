"""Indexes that releases wrote must open, whole, for ever. Never rebuild the files in released/."""

import random
from pathlib import Path

import genomes
import oracle
import pytest
from Bio import SeqIO

from pfpfm import Index
from pfpfm._search.searcher import METHODS

RELEASED = Path(__file__).parent / "released"


@pytest.mark.parametrize("verify", [True, False])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("version1.idx", (8, 32, False, "plain")),
        ("version1-forward.idx", (4, 8, True, "plain")),
        ("version2-plain.idx", (8, 32, False, "plain")),
        ("version2-runs.idx", (8, 32, False, "runs")),
        ("version3-plain.idx", (8, 32, False, "plain")),
        ("version3-runs.idx", (8, 32, False, "runs")),
        ("version3-plain-compact.idx", (8, 64, False, "plain")),
        ("version3-runs-compact.idx", (8, 64, False, "runs")),
    ],
)
def test_every_version(name, options, verify):
    with open(RELEASED / "version1.fa") as fasta:
        records = [(record.id, str(record.seq)) for record in SeqIO.parse(fasta, "fasta")]
    index = Index.open(RELEASED / name, verify=verify)
    assert (index.w, index.p, index.forward_only, index.layout) == options
    assert index.compact == ("compact" in name)
    assert list(index.records) == [(name, len(sequence)) for name, sequence in records]

    rng = random.Random(1)
    reads = [genomes.query(rng, records, 600) for _ in range(25)]
    patterns = [*"ACGT", *reads, *(sequence for _, sequence in records)]
    hits = [oracle.locate(records, pattern, index.forward_only) for pattern in patterns]
    for method in METHODS:
        assert [index.locate(pattern, method=method) for pattern in patterns] == hits
        assert index.count_many(patterns, method=method).tolist() == list(map(len, hits))
    if not index.forward_only:
        seeds = [oracle.seeds(records, read) for read in reads]
        assert all(index.seeds_many(reads, method=method) == seeds for method in METHODS)
    if not name.startswith("version1"):
        assert list(index.groups) == ["all;group0", "all;group1"]
        by_group = [[oracle.count(records[i::2], each) for i in (0, 1)] for each in patterns]
        assert index.count_by_group(patterns).tolist() == by_group


@pytest.mark.parametrize("path", sorted(RELEASED.glob("version3-*.idx")), ids=lambda p: p.name)
def test_version_3_keeps_ranks_and_taxon_ids(path, run, tmp_path):
    call = "classify", RELEASED / "version1.fa", path, "--report", tmp_path / "report"
    assert run(*call).status == 0
    rows = [line.split("\t") for line in (tmp_path / "report").read_text().splitlines()]
    taxa = {name.strip(): (rank, taxon) for *_, rank, taxon, name in rows}
    assert (taxa["all"], taxa["group0"], taxa["group1"]) == (("F", "7"), ("S", "70"), ("S", "71"))


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("name", ["version1", "version2-plain", "version2-runs"])
def test_an_index_converts_to_what_its_reference_would_give(name, compact, tmp_path):
    groups = {record.name: "one" for record in Index.open(RELEASED / "version1.idx").records}
    for source, output in ((f"{name}.idx", "converted"), ("version1.fa", "direct")):
        Index.build(RELEASED / source, compact=compact, groups=groups).save(tmp_path / output)
    assert (tmp_path / "converted").read_bytes() == (tmp_path / "direct").read_bytes()
