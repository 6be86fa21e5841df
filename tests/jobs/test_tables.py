"""The tables of pfpfm-count and pfpfm-seed, against brute force."""

import gzip
import random
import re

import oracle
import pytest
from sequence_files import fasta, fastq, random_dna, reverse_complement, sample_reads

rng = random.Random(1)
REPEAT = random_dna(rng, 60)
RECORDS = [
    ("one", random_dna(rng, 300) + REPEAT + random_dna(rng, 100) + "NN" + REPEAT),
    ("two", reverse_complement(REPEAT) + random_dna(rng, 300) + "AC" * 30),
]
READS = [
    *sample_reads(rng, 24, RECORDS[0][1] + RECORDS[1][1], 120),
    ("repeat", REPEAT),
    ("satellite", "AC" * 10),
    ("empty", ""),
]


@pytest.fixture
def table(run, write, threads):
    files = write(fastq(READS)), write(fasta(RECORDS))
    return lambda command, *options: run(command, *files, *options, *threads)


def seeds_of(read, min_length=12, min_count=1):
    return [tuple(seed) for seed in oracle.seeds(RECORDS, read, min_length, min_count)]


def covered_bases(seeds):
    return {base for start, end, _ in seeds for base in range(start, end)}


def places(pattern):
    return [":".join(map(str, hit)) for hit in oracle.locate(RECORDS, pattern)]


def test_count_has_a_row_for_every_read(table):
    result = table("count")
    assert result.out.startswith(b"#read\tstart\tend\tcount\n")
    assert result.rows == [
        (name, 0, len(read), oracle.count(RECORDS, read)) for name, read in READS
    ]


@pytest.mark.parametrize(("window", "step"), [(20, None), (25, 7), (9, 40), (500, 1)])
def test_count_windows(table, monkeypatch, window, step):
    monkeypatch.setattr("pfpfm._jobs.tables.count_table.WINDOWS_AT_ONCE", 5)
    assert table("count", "--window", window, *(["--step", step] if step else [])).rows == [
        (name, start, start + window, oracle.count(RECORDS, read[start : start + window]))
        for name, read in READS
        for start in range(0, len(read) - window + 1, step or window)
    ]


def test_count_positions(table, monkeypatch):
    monkeypatch.setattr("pfpfm._jobs.tables.match_rows.HITS_AT_ONCE", 4)
    result = table("count", "--positions", 1000)
    assert result.out.startswith(b"#read\tstart\tend\tcount\tpositions\n")
    assert [row[4] for row in result.rows] == [",".join(places(read)) or "." for _, read in READS]


def test_positions_are_limited_to_the_same_few(table):
    rows = table("seed", "-l", 12, "--positions", 2).rows
    assert rows == table("seed", "-l", 12, "--positions", 2).rows
    assert max(row[3] for row in rows) > 2
    for name, start, end, count, listed in rows:
        every = places(dict(READS)[name][start:end])
        assert listed.split(",") == [place for place in every if place in listed.split(",")]
        assert len(listed.split(",")) == min(count, 2)


@pytest.mark.parametrize(
    ("options", "rule", "most"),
    [
        ([], (31, 1), 99),
        (["-l", 12], (12, 1), 99),
        (["--min-length", 12, "-c", 2], (12, 2), 99),
        (["-l", 12, "--max-count", 1], (12, 1), 1),
    ],
)
def test_seeds(table, options, rule, most):
    expected = [(name, *seed) for name, read in READS for seed in seeds_of(read, *rule)]
    assert table("seed", *options).rows == [row for row in expected if row[3] <= most] != []


def test_per_read(table):
    result = table("seed", "-l", 12, "--per-read")
    assert result.out.startswith(b"#read\tlength\tcount\tseeds\tlongest\tcovered\n")
    for row, (name, read) in zip(result.rows, READS, strict=True):
        seeds = seeds_of(read)
        longest = max((end - start for start, end, _ in seeds), default=0)
        count = oracle.count(RECORDS, read)
        assert row == (name, len(read), count, len(seeds), longest, len(covered_bases(seeds)))


@pytest.mark.parametrize("shortest", [1, 10])
def test_gaps(table, shortest):
    expected = []
    for name, read in READS:
        covered = covered_bases(seeds_of(read))
        marks = "".join("x" if base in covered else " " for base in range(len(read)))
        expected += [(name, *gap.span()) for gap in re.finditer(f" {{{shortest},}}", marks)]
    result = table("seed", "-l", 12, "--gaps", shortest)
    assert result.out.startswith(b"#read\tstart\tend\n")
    assert result.rows == expected


def test_paf(table):
    expected = []
    for name, read in READS:
        for start, end, count in seeds_of(read):
            for record, strand, at in oracle.locate(RECORDS, read[start:end]):
                size = end - start
                target = (record, len(dict(RECORDS)[record]), at, at + size)
                query = (name, len(read), start, end)
                expected.append((*query, strand, *target, size, size, 255, f"xc:i:{count}"))
    result = table("seed", "-l", 12, "--format", "paf", "--positions", 1000)
    assert b"#" not in result.out
    assert result.rows == expected
    by_default = table("seed", "-l", 12, "--format", "paf").rows
    assert sum(row[0] == "satellite" for row in by_default) == 20


def test_no_header_and_compressed_output(table, tmp_path):
    plain = table("seed").out
    assert table("seed", "--no-header").out == plain.partition(b"\n")[2]
    assert table("seed", "-o", tmp_path / "seeds.tsv.gz").out == b""
    assert gzip.decompress((tmp_path / "seeds.tsv.gz").read_bytes()) == plain


def test_names_longer_than_a_piece_of_output(run, write):
    name, record = "n" * 3_000_000, "R" * 3_000_000
    files = write(fasta([(name, "ACGGTCA")] * 2)), write(fasta([(record, "ACGGTCATTACGGTCA")]))
    row = (name, 0, 7, 2, f"{record}:+:0,{record}:+:9")
    assert run("count", *files, "--positions", 2).rows == [row, row]


def test_closing_line_and_quiet(table):
    bases = sum(len(read) for _, read in READS)
    assert table("seed").err.startswith(f"pfpfm-seed: {len(READS)} reads, {bases:,} bases; ")
    assert table("seed").err.count("\n") == 1
    assert table("seed", "-q").err == ""
