"""Mutated sheets, BED files and group tables give a result or a clear error, and no stray file."""

import random

import pytest
from fuzzing import ROUNDS, mutated
from sequence_files import GENOME, fasta

RECORDS = [("one", GENOME[:300]), ("two", GENOME[300:600]), ("three", GENOME[:200])]
TABLES = {
    "sheet": 'sample,fastq_1,fastq_2\n"a b",x.fa,\nc,x.fa,y.fa\nc,z.fa,w.fa\n',
    "bed": "track name=x\none\t10\t60\tleft\t1\t+\ntwo\t0\t300\tright\t2\t-\nthree\n",
    "groups": 'record,group\none,Bacteria;A\ntwo,"Bacteria;B, C"\nthree,D\n',
}
CALLS = {
    "sheet": ("filter", "--batch", "table", "ref.idx", "-o", "out/{sample}.fa"),
    "bed": ("count", "x.fa", "ref.idx", "--regions", "table", "-o", "out/counts.tsv"),
    "groups": ("index", "x.fa", "--groups", "table", "-o", "out/groups.idx"),
}


@pytest.mark.parametrize("kind", TABLES)
def test_mutated_tables(kind, run, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "wxyz":
        write(fasta(RECORDS), f"{name}.fa")
    assert run("index", "x.fa", "-o", "ref.idx").status == 0
    (tmp_path / "out").mkdir()
    write(TABLES[kind], "table")
    assert run(*CALLS[kind]).status == 0
    before, rng, statuses = set(tmp_path.iterdir()), random.Random(kind), set()
    for _ in range(ROUNDS):
        text = TABLES[kind].encode(rng.choice(["utf-8"] * 4 + ["utf-8-sig", "utf-16"]))
        table = write(mutated(rng, text), "table").read_bytes()
        result = run(*CALLS[kind], "-q", "-t", 1)
        statuses.add(result.status)
        assert all(line.startswith("pfpfm-") for line in result.err.split("\n")[:-1]), table
        assert ("error:" in result.err) == (result.status != 0), table
        assert set(tmp_path.iterdir()) == before, table
    assert {0, 1} <= statuses <= {0, 1, 2}
