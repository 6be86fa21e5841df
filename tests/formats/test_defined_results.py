"""Unusual input that has a defined answer."""

import bz2
import gzip
import lzma
import random

import oracle
import pytest
from sequence_files import (
    GENOME,
    READ_COMMANDS,
    as_sam,
    converted,
    fasta,
    fastq,
    random_dna,
    sam_header,
)

import pfpfm
from pfpfm._streams.zstd import zstd


@pytest.fixture
def counts(run, write, threads, tmp_path):
    def count_each(records, patterns, *index_options):
        index = tmp_path / "small.idx"
        reference = write(fasta((f"s{i}", bases) for i, bases in enumerate(records)))
        assert run("index", reference, "-o", index, *index_options, *threads).status == 0
        reads = write(fasta(("p", pattern) for pattern in patterns))
        return [row[3] for row in run("count", reads, index, *threads).rows]

    return count_each


def test_n_matches_nothing(counts):
    assert counts(["ACNGT"], [f"AC{base}GT" for base in "ACGTN"]) == [0] * 5


def test_no_match_crosses_a_record_end(counts):
    assert counts(["AAAC", "CAGG"], ["ACCA", "AAAC"]) == [0, 1]


def test_both_strands_and_overlaps_count(counts):
    assert counts(["AAAAA"], ["AA", "TT"]) == [4, 4]
    assert counts(["AAAAA"], ["AA", "TT"], "--forward-only") == [4, 0]


def test_a_palindrome_counts_twice(counts):
    assert counts(["GACGTC"], ["ACGT", "acgu"]) == [2, 2]


@pytest.mark.parametrize("p", [1, 1024], ids=["a trigger at every base", "hardly a trigger"])
def test_extremes_of_parsing(counts, p):
    records = [GENOME[:90], "A" * 50]
    patterns = [GENOME[5:80], GENOME[:90], GENOME[:91], "A" * 20, "T"]
    expected = [oracle.count(list(zip("ab", records, strict=True)), s) for s in patterns]
    assert counts(records, patterns, "-p", p) == expected


@pytest.mark.parametrize("save", [fasta, fastq])
def test_empty_short_and_ambiguous_reads(run, write, lambda_index, threads, save):
    text = save([("empty", ""), ("short", "GGGCGG"), ("unknown", "N" * 50), ("last", "")])
    arguments = write(text), lambda_index, *threads
    short = oracle.count([("lambda", GENOME)], "GGGCGG")
    assert [row[3] for row in run("count", *arguments).rows] == [0, short, 0, 0]
    assert run("seed", *arguments).rows == []
    assert run("filter", *arguments).out == b""
    assert run("filter", *arguments, "--deplete").out.split() == text.encode().split()
    assert len(as_sam(write(run("tag", *arguments).out))[1]) == 4


@pytest.mark.parametrize(
    "content", [b"", b"\n\n", gzip.compress(b"", mtime=0), "header-only BAM"], ids=repr
)
def test_no_reads(run, write, lambda_index, threads, tmp_path, content):
    is_bam = isinstance(content, str)
    reads = write(converted(sam_header(), tmp_path, "bam") if is_bam else content)
    for command in ("count", "seed"):
        assert run(command, reads, lambda_index, *threads)[:2] == (0, b"#read\tstart\tend\tcount\n")
    for command in ("tag", "filter"):
        assert run(command, reads, lambda_index, "-o", tmp_path / "out.bam", *threads).status == 0
        assert as_sam(tmp_path / "out.bam")[1] == []


@pytest.mark.parametrize("ending", ["gz", "bz2", "xz", "zst"])
def test_compressed_outputs_are_valid_even_when_empty(run, write, lambda_index, tmp_path, ending):
    text = fastq([("r", GENOME[:40_000])] * 3)
    kept, rejected = tmp_path / f"kept.fq.{ending}", tmp_path / f"rejected.fq.{ending}"
    assert run("filter", write(text), lambda_index, "-o", kept, "--rejected", rejected).status == 0
    decompress = {"gz": gzip, "bz2": bz2, "xz": lzma, "zst": zstd}[ending].decompress
    assert decompress(kept.read_bytes()) == text.encode()
    assert rejected.read_bytes() != b"" == decompress(rejected.read_bytes())


def test_empty_and_ambiguous_records_are_listed(run, write, threads, tmp_path):
    reference = write(">empty\n>unknown\nNNNN\n>real\nACGGT\n>last")
    assert run("index", reference, "-o", tmp_path / "x.idx", *threads).status == 0
    records = pfpfm.Index.open(tmp_path / "x.idx").records
    assert list(records) == [("empty", 0), ("unknown", 4), ("real", 5), ("last", 0)]


def test_gaps_read_as_n_with_one_warning(run, write, threads):
    gapped = write(fasta([("a", "ACGG-TCA..GGT" * 30), ("b", "AC--GT" * 300)], 60))
    plain = write(fasta([("a", "ACGGTCA"), ("b", "ACGG")]))
    for files, expected in (((plain, gapped), [0, 30]), ((gapped, plain), [0, 0])):
        result = run("count", *files, "-q", *threads)
        assert [row[3] for row in result.rows] == expected
        assert result.err.count("\n") == 1
        assert f"warning: {gapped}: looks like an alignment" in result.err


def test_records_with_one_name_bring_a_warning(run, write, tmp_path):
    result = run("index", write(">a\nACGT\n>a\nGGCA\n"), "-o", tmp_path / "x.idx", "-q")
    assert result.status == 0
    assert "warning" in result.err
    assert "ambiguous" in result.err


def test_reads_with_one_name_keep_their_rows(run, write, lambda_index, threads):
    reads = write(fastq([("r", GENOME[:50]), ("r", "N" * 40), ("r", GENOME[:50])]))
    assert [row[3] for row in run("count", reads, lambda_index, *threads).rows] == [1, 0, 1]


def test_a_chromosome_as_the_query(run, write, threads):
    chromosome = random_dna(random.Random(3), 50_000)
    reads = write(fasta([("long", (chromosome + "N") * 100)], 80))
    reference = write(fasta([("chr", chromosome)]))
    expected = [("long", i * 50_001, i * 50_001 + 50_000, 1) for i in range(100)]
    assert run("seed", reads, reference, *threads).rows == expected
    assert [run(command, reads, reference).status for command in READ_COMMANDS] == [0] * 4
