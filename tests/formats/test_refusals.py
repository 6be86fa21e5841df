"""Bad input gives one clear line, status 1, and no output file."""

import bz2
import gzip
import lzma
import os
import random

import pytest
from sequence_files import (
    GENOME,
    LAMBDA,
    READ_COMMANDS,
    converted,
    fasta,
    fastq,
    piped,
    sam_header,
    sam_line,
    sample_reads,
)

from pfpfm._streams.compress import bgzf
from pfpfm._streams.zstd import zstd

READS = sample_reads(random.Random(4), 30)
FASTQ = fastq(READS).encode()
SAM = "@HD\tVN:1.6\n" + "".join(sam_line(*read) for read in READS)
GOOD = fastq([("good", "ACGT")])
PROTEIN = ">sp|P69905|HBA\nMVLSPADKTNVKAAWGKVGAHAGEYGAEALERMFLSFPTTKTYFPHF\n"
NOT_SEQUENCES = [
    (PROTEIN, "protein"),
    ("<!DOCTYPE html>\n<html>404</html>", "HTML"),
    (b"\x89HDF\r\n\x1a\n" + bytes(99), "FAST5"),
    (b"\x8bPOD\r\n\x1a\n" + bytes(99), "POD5"),
    (b"PK\3\4" + bytes(99), "zip"),
    ("ACGTACGT\n", "without a '>name' line"),
    ("name,sequence\nr1,ACGT\n", "text in no known"),
    (bytes(range(256)), "binary"),
]


@pytest.fixture
def refused(run, write, lambda_index, threads, tmp_path):
    """Check that each read command refuses the content, and names the file and the phrases."""

    def check(content, *phrases, commands=READ_COMMANDS):
        path = write(content)
        before = set(tmp_path.iterdir())
        for command in commands:
            outputs = "-o", tmp_path / "out", "--summary", tmp_path / "out.json"
            run(command, path, lambda_index, *outputs, *threads).refused(path, *phrases)
            assert set(tmp_path.iterdir()) == before

    return check


def flipped(data, position):
    return data[:position] + bytes([data[position] ^ 0x55]) + data[position:][1:]


def zstd_with_checksum(data):
    return zstd.compress(data, options={zstd.CompressionParameter.checksum_flag: 1})


@pytest.mark.parametrize(
    "compress",
    [gzip.compress, bz2.compress, lambda d: lzma.compress(d, preset=0), zstd_with_checksum],
)
def test_cut_or_damaged_compression(refused, compress):
    whole = compress(FASTQ)
    for cut in (len(whole) // 2, len(whole) - 1):
        refused(whole[:cut], "truncated")
    refused(whole + whole[:20], "truncated")
    refused(flipped(whole, len(whole) // 2), "damaged")
    refused(whole + flipped(whole, 1), "damaged")


def test_cut_bam_and_missing_end_markers(refused, tmp_path):
    bam = converted(SAM, tmp_path, "bam")
    refused(bam[: len(bam) // 2], "truncated")
    refused(bam[:-28], "truncated", "end-of-file marker")
    refused(flipped(bam, len(bam) // 2), "damaged")
    refused(bytes(bgzf(1).compress(FASTQ[:-9])), "truncated", "end-of-file marker")
    refused(gzip.compress(gzip.decompress(bam)[:-9]), "truncated", "number 30")
    refused(gzip.compress(gzip.decompress(bam)[:12]), "truncated", "header")


def test_cut_cram(run, write, lambda_index, tmp_path):
    cram = converted(SAM, tmp_path, "cram")
    for size in (len(cram) // 2, len(cram) - 38):
        run("seed", write(cram[:size]), lambda_index).refused("truncated")


def test_a_cut_stream_in_a_pipe(run, lambda_index, tmp_path):
    with piped(converted(SAM, tmp_path, "bam")[:-28]) as path:
        run("seed", path, lambda_index).refused("truncated")


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ("@bad\nACGT\n+\nIII\n" + GOOD, "different lengths"),
        ("@bad\nACGT\n+\nIIIII\n" + GOOD, "different lengths"),
        ("@bad\nACGT\n+\n\n" + GOOD, "different lengths"),
        ("@bad\n\n+\nII\n" + GOOD, "different lengths"),
        # The next record would fill up the qualities exactly.
        ("@bad\n" + "A" * 15 + "\n+\nI\n" + GOOD, "different lengths"),
        ("@bad\nACGT\n" + GOOD, "'+' line"),
        ("@bad\nAC1T\n+\nIIII\n", "'1' cannot be part of a sequence"),
        ("@bad\nAC T\n+\nIIII\n", "' ' cannot be part of a sequence"),
        ("@bad\nACGT\n+\nII", "cut short"),
        ("@bad\nACGT\n+\n", "cut short"),
        ("@bad\nAC", "cut short"),
        ("@bad", "cut short"),
    ],
)
def test_bad_fastq_records(refused, record, cause):
    refused(FASTQ + record.encode(), "record 'bad', line 121", cause)


def test_files_of_two_formats_joined(refused):
    refused(FASTQ + b">r\nACGT\n", "line 121", "expected an '@name' line")
    refused(fasta(READS) + GOOD, "'r29', line 59", "'@' cannot be part")
    refused(fasta(READS)[:-1] + fasta(READS), "'r29'", "'>' cannot be part")
    refused(SAM + sam_header(), "line 32", "one by one")


def test_bad_sam_records(refused):
    refused(SAM[:-5], "'r29', line 31", "different lengths")
    refused(SAM + "bad\t4\t*\t0\n", "'bad', line 32", "11 tab-separated fields")
    refused(SAM + sam_line("bad", "ACGT").replace("\t4\t", "\tx\t"), "'bad'", "FLAG")


@pytest.mark.parametrize(("content", "seems"), NOT_SEQUENCES, ids=[s for _, s in NOT_SEQUENCES])
def test_files_that_hold_no_dna(refused, run, write, tmp_path, content, seems):
    refused(content, seems)
    path = write(content)
    run("index", path, "-o", tmp_path / "x.idx").refused(path, seems)
    run("seed", write(GOOD), path).refused(
        path, "not a pfpfm index" if seems == "binary" else seems
    )


def test_folders_and_missing_files(run, write, lambda_index, tmp_path):
    for path, cause in ((tmp_path, "folder"), (tmp_path / "absent", "No such file")):
        run("seed", path, lambda_index).refused(path, cause)
        run("seed", write(GOOD), path).refused(path, cause)
        run("index", path, "-o", tmp_path / "x.idx").refused(path, cause)


@pytest.mark.parametrize("reference", ["", ">a\n", ">a\nNNNN\n>b\nRYN\n"])
def test_nothing_to_index(run, write, tmp_path, reference):
    path = write(reference)
    run("index", path, "-o", tmp_path / "x.idx").refused(path, "nothing to index")
    assert not (tmp_path / "x.idx").exists()


def test_a_fault_in_a_reference_names_its_record_and_line(run, write, threads, tmp_path):
    path = write(fasta([("a", GENOME[:600]), ("b", "ACGT\n<html>")], 60))
    run("index", path, "-o", tmp_path / "x.idx", *threads).refused(path, "record 'b', line 14")


@pytest.mark.parametrize("command", READ_COMMANDS)
def test_reads_and_index_swapped(run, write, lambda_index, command):
    for reads in (write(FASTQ), write(gzip.compress(FASTQ)), write(SAM)):
        run(command, lambda_index, reads).refused("the order is READS INDEX")
        run(command, LAMBDA, reads).refused("the order is READS INDEX")


@pytest.mark.parametrize("command", READ_COMMANDS)
def test_bad_indexes(run, write, lambda_index, command):
    index, reads = lambda_index.read_bytes(), write(GOOD)
    for content, cause in (
        (b"MMI\2" + bytes(500), "another tool's"),
        (index[: len(index) // 2], "truncated"),
        (flipped(index, len(index) // 2), "damaged"),
        (gzip.compress(index, 1), "decompress"),
    ):
        path = write(content)
        run(command, reads, path).refused(path, cause)
    with piped(index) as path:
        run(command, reads, path).refused("an index must be a regular file")


@pytest.mark.parametrize("command", ["seed", "tag", "filter"])
def test_a_forward_only_index(run, write, tmp_path, command):
    run("index", write(">a\nACGGT\n"), "-o", tmp_path / "x.idx", "--forward-only")
    run(command, write(GOOD), tmp_path / "x.idx").refused("both strands", "--forward-only")


@pytest.mark.parametrize("command", READ_COMMANDS)
def test_an_output_that_is_an_input(run, write, tmp_path, command):
    reads, reference = write(GOOD), write(">a\nACGGT\n")
    (tmp_path / "soft").symlink_to(reads)
    os.link(reads, tmp_path / "hard")
    for output, source in [(tmp_path / name, reads) for name in (reads.name, "soft", "hard")]:
        run(command, reads, reference, "-o", output).refused(output, source, "same file")
    run(command, reads, reference, "-o", reference).refused(reference, "same file")
    run("index", reference, "-o", reference).refused(reference, "same file")
    assert (reads.read_text(), reference.read_text()) == (GOOD, ">a\nACGGT\n")


def test_two_outputs_with_one_path(run, write, lambda_index, tmp_path):
    outputs = "-o", tmp_path / "x.fq", "--rejected", f"{tmp_path}/./x.fq"
    run("filter", write(GOOD), lambda_index, *outputs).refused("same file")


def test_a_bad_output_path_is_found_before_the_long_work(run, write, tmp_path, monkeypatch):
    monkeypatch.setattr("pfpfm.Index.build", lambda *_, **__: pytest.fail("the build began"))
    for output in (tmp_path / "absent" / "out", tmp_path, f"{tmp_path}/new/"):
        run("index", LAMBDA, "-o", output).refused(output, "cannot write")
        for command in READ_COMMANDS:
            run(command, write(GOOD), LAMBDA, "-o", output).refused(output, "cannot write")
    for option, name in (("--summary", "x.json"), ("--plot", "x.png")):
        run("seed", write(GOOD), LAMBDA, option, tmp_path / "absent" / name).refused(name)


def test_too_little_memory_for_a_build(run, tmp_path):
    run("index", LAMBDA, "-o", tmp_path / "x.idx", "--max-memory", "1K").refused("need")
    assert not (tmp_path / "x.idx").exists()


def test_what_bam_cannot_hold(refused):
    refused(GOOD + fastq([("n" * 255, "ACGT")]), "nnnn", "line 5", "254", commands=["tag"])
    refused(GOOD + "@bad\nACGT\n+\nI\x7fII\n", "'bad', line 5", "quality", commands=["tag"])
