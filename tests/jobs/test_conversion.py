"""filter writes the format that the output's ending names."""

import gzip
import random

import pytest
from sequence_files import GENOME, converted, fasta, fastq, sam_header, sam_line, sample_reads

HOST = GENOME[100:160]


@pytest.mark.parametrize("width", [25, 999])
def test_fasta_from_fastq(run, write, lambda_index, threads, tmp_path, width):
    reads = [(f"{name}\tBX:Z:a b", bases) for name, bases in sample_reads(random.Random(0), 30)]
    kept = run("filter", write(fasta(reads)), lambda_index).out
    outputs = "-o", tmp_path / "x.fasta.gz", "--rejected", tmp_path / "rest.fq"
    path = write(fastq(reads, width).replace("\n", "\r\n"))
    assert run("filter", path, lambda_index, *outputs, *threads).status == 0
    assert gzip.decompress((tmp_path / "x.fasta.gz").read_bytes()) == kept != b""
    assert (tmp_path / "rest.fq").read_text().startswith("@")


@pytest.mark.parametrize("kind", ["sam", "bam", "cram,no_ref=1"])
@pytest.mark.parametrize("ending", ["fastq", "fasta"])
def test_reads_from_alignments_are_as_sequenced(
    run, write, lambda_index, threads, tmp_path, kind, ending
):
    qualities = bytes(range(40, 100)).decode()
    lines = [
        sam_line("a", HOST, 0x51, 5).replace("I" * 60, qualities),
        sam_line("a", HOST, 0x841, 6),
        sam_line("a", "N" + HOST[1:], 0x81, 7).replace("I" * 60, qualities),
        sam_line("b", HOST, 0x10, 8).replace("I" * 60, "*"),
        sam_line("b", "", 0x100, 9),
    ]
    sam = sam_header() + "".join(lines)
    path = write(sam if kind == "sam" else converted(sam, tmp_path, kind))
    reads = [
        ("a/1", HOST, qualities[::-1]),
        ("a/2", "N" + HOST[1:], qualities),
        ("b", HOST, "B" * 60),
    ]
    form = "@{}\n{}\n+\n{}\n" if ending == "fastq" else ">{}\n{}\n"
    assert run("filter", path, lambda_index, "-o", tmp_path / f"x.{ending}", *threads).status == 0
    assert (tmp_path / f"x.{ending}").read_text() == "".join(form.format(*read) for read in reads)


def test_fasta_cannot_become_fastq(run, write, lambda_index, tmp_path):
    result = run("filter", write(fasta([("a", HOST)])), lambda_index, "-o", tmp_path / "x.fq")
    assert "warning" in result.err and "no qualities" in result.err
    assert (tmp_path / "x.fq").read_text() == fasta([("a", HOST)])
