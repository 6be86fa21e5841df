"""Several files and folders are read as one sample."""

import gzip
import json
import random

import pytest
from sequence_files import (
    GENOME,
    READ_COMMANDS,
    as_sam,
    converted,
    fasta,
    fastq,
    piped,
    sam_header,
    sam_line,
    sample_reads,
)

import pfpfm

READS = sample_reads(random.Random(1), 36)
HOST = GENOME[100:160]


@pytest.fixture
def folder(tmp_path):
    """Twelve files of reads, among other things."""
    path = tmp_path / "barcode01"
    (path / "logs").mkdir(parents=True)
    for i in range(12):
        text = fastq(READS[3 * i : 3 * i + 3]).encode()
        name = ["part_{}.fastq.gz", "part_{}.fq", "part_{}.dat"][i % 3].format(i)
        (path / name).write_bytes(gzip.compress(text) if name.endswith("gz") else text.rstrip())
    (path / "part_5b.fastq.gz").write_bytes(gzip.compress(b""))
    others = {
        ".part_1.fq": fastq(READS),
        "ref.dict": sam_header(),
        "part_1.fq.fai": "r0\t10\t4\t10\t11\n",
        "summary.txt": "reads\t36\n",
    }
    for name, text in others.items():
        (path / name).write_text(text)
    return path


@pytest.mark.parametrize("command", READ_COMMANDS)
def test_a_folder_is_its_files_in_natural_order(
    run, write, lambda_index, threads, tmp_path, folder, command
):
    def content(result):
        return as_sam(write(result.out))[1] if command == "tag" else result.out

    result = run(
        command, f"{folder}/", lambda_index, *threads, "-q", "--summary", tmp_path / "s.json"
    )
    assert content(result) == content(run(command, write(fastq(READS)), lambda_index))
    assert (
        result.err.count("\n") == 2 and "skipped 4 entries" in result.err and "(-r)" in result.err
    )
    summary = json.loads((tmp_path / "s.json").read_text())
    assert (summary["sample"], summary["reads"]) == ("barcode01", 36)


def test_files_pipes_and_formats_mix(run, write, lambda_index, threads):
    expected = run("seed", write(fastq(READS)), lambda_index).rows
    sam = "".join(sam_line(*read) for read in READS[20:])
    with piped(fasta(READS[10:20])) as pipe:
        files = write(""), write(fastq(READS[:10])), pipe, write(sam)
        assert run("seed", *files, lambda_index, *threads).rows == expected


@pytest.mark.parametrize("command", READ_COMMANDS)
@pytest.mark.parametrize(
    "content", [gzip.compress(fastq(READS).encode())[:-30], b"<html>", b"\0\1"]
)
def test_a_fault_names_its_file(run, lambda_index, threads, tmp_path, folder, command, content):
    (folder / "part_6.fastq.gz").write_bytes(content)
    result = run(command, folder, lambda_index, *threads, "-o", tmp_path / "out")
    assert result.status == 1
    assert f"error: {folder / 'part_6.fastq.gz'}: " in result.err.splitlines()[-1]
    assert not (tmp_path / "out").exists()


def test_folders_that_will_not_do(run, lambda_index, folder, tmp_path):
    run("seed", tmp_path, lambda_index).refused("no sequence files", "--batch")
    assert "is the same file" in run("filter", folder, lambda_index, "-o", folder / "part_1.fq").err


def test_a_missing_file_is_found_before_any_output(run, write, lambda_index, tmp_path):
    result = run("seed", write(fastq(READS)), tmp_path / "absent.fq", lambda_index)
    result.refused("absent.fq", "No such file")
    assert not result.out


def test_records_of_two_formats_do_not_share_an_output(run, write, lambda_index, tmp_path):
    one, other = write(fastq([("a", HOST)])), write(fasta([("b", HOST)]))
    for files in ((one, other), (other, one)):
        run("filter", *files, lambda_index).refused(".fasta")
    assert run("filter", one, other, lambda_index, "-o", tmp_path / "x.fa").status == 0
    assert (tmp_path / "x.fa").read_text() == fasta([("a", HOST), ("b", HOST)])
    for command in ("filter", "tag"):
        run(command, one, write(sam_line("c", HOST)), lambda_index).refused("one format")


def alignments(number, more="", header=None):
    header = (header or sam_header("coordinate")) + f"@RG\tID:lane{number}\tSM:x\n{more}"
    return header + sam_line(f"r{number}", HOST, 0, 1, [f"RG:Z:lane{number}"])


@pytest.mark.parametrize("command", ["filter", "tag"])
@pytest.mark.parametrize("kinds", ["sam sam sam", "bam bam bam", "sam bam sam", "bam sam bam"])
def test_headers_are_joined(run, write, lambda_index, tmp_path, command, kinds):
    program = "@PG\tID:bwa\tCL:bwa {}\n@PG\tID:sort\tPP:bwa\n@CO\tsame\n"
    texts = [alignments(number, program.format(number)) for number in range(3)]
    files = [
        write(text if kind == "sam" else converted(text, tmp_path, kind))
        for text, kind in zip(texts, kinds.split(), strict=True)
    ]
    header, records = as_sam(write(run(command, *files, lambda_index).out))
    assert [record.split()[0] for record in records] == ["r0", "r1", "r2"]
    assert "".join(header[:2]) == sam_header("unsorted")
    assert [line.split()[1] for line in header if line.startswith(("@RG", "@CO"))] == [
        "ID:lane0",
        "same",
        "ID:lane1",
        "ID:lane2",
    ]
    programs = [
        dict(field.split(":", 1) for field in line.strip().split("\t")[1:])
        for line in header
        if line.startswith("@PG") and "pfpfm" not in line
    ]
    commands = {each["ID"]: each.get("CL") for each in programs}
    assert [commands[each["PP"]] for each in programs[1::2]] == ["bwa 0", "bwa 1", "bwa 2"]
    assert len(commands) == 6


def test_headers_that_disagree(run, write, lambda_index):
    first = write(alignments(0))
    other = write(alignments(1, header=sam_header().replace("LN:", "LN:1")))
    run("tag", first, other, lambda_index).refused(first, other, "@SQ")
    other = write(alignments(0).replace("SM:x", "SM:y"))
    run("filter", first, other, lambda_index).refused(other, "read group 'lane0'")


def test_a_folder_of_references(run, tmp_path):
    folder, index = tmp_path / "genomes", tmp_path / "all.idx"
    folder.mkdir()
    for number in (10, 2):
        (folder / f"chr{number}.fa").write_text(fasta([(f"chr{number}", GENOME[:3000])]))
    (folder / "reads.fq").write_text(fastq(READS))
    assert "skipped 1 entry" in run("index", folder, "-o", index).err
    assert [record.name for record in pfpfm.Index.open(index).records] == ["chr2", "chr10"]
    assert run("inspect", index, "--against", folder).status == 0
    with pytest.warns(pfpfm.InputWarning):
        assert pfpfm.Index.build(folder).records == pfpfm.Index.open(index).records
