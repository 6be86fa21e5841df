"""The folders and sheets that sequencers, archives and other pipelines write."""

import gzip
import json
import os
import random
from pathlib import Path

import pytest
from sequence_files import GENOME, as_sam, converted, fasta, fastq, random_dna, sam_line

import pfpfm

FOREIGN = random_dna(random.Random(4), 60)


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def put(path, content=""):
    path, data = Path(path), content.encode() if isinstance(content, str) else content
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(data) if path.suffix == ".gz" else data)


def put_pairs(pattern, mates=("1", "2")):
    """Two pairs, of which one has a second read from the genome."""
    stem = Path(pattern.format("")).name
    put(pattern.format(mates[0]), fastq([(f"{stem}:a", FOREIGN), (f"{stem}:b", FOREIGN)]))
    put(pattern.format(mates[1]), fastq([(f"{stem}:a", GENOME[:60]), (f"{stem}:b", FOREIGN[1:])]))


def put_single(path):
    put(path, fastq([(f"{path}:a", FOREIGN)]))


@pytest.fixture
def deplete(run, lambda_index):
    """Give each sample's reads and kept reads, and the messages."""

    def run_batch(batch, *options):
        outputs = "-o", "out/{sample}_1.fq", "--mate-output", "out/{sample}_2.fq"
        call = "filter", "--batch", batch, lambda_index, "--deplete", *outputs, *options
        result = run(*call, "--summary", "s.json")
        assert result.status == 0, result.err
        rows = json.loads(Path("s.json").read_text())
        return {row["sample"]: (row["reads"], row["kept_reads"]) for row in rows}, result.err

    return run_batch


@pytest.mark.parametrize("place", ["", "Project/", "Project/{}/", "{}_lane{}_ds.0f3/"])
def test_illumina(place, deplete):
    for sample, number, lane in ("a", 1, 1), ("a", 1, 2), ("b_2", 2, 1):
        folder = "run/" + place.format(sample, lane)
        put_pairs(f"{folder}{sample}_S{number}_L00{lane}_R{{}}_001.fastq.gz")
    put_single(f"{folder}b_2_S2_L001_I1_001.fastq.gz")
    put_pairs("run/Undetermined_S0_L001_R{}_001.fastq.gz")
    put("run/Reports/index.html")
    samples, messages = deplete("run")
    assert samples == {"a": (8, 4), "b_2": (4, 2), "Undetermined": (4, 2)}
    assert "'a': a_S1_L001_R1_001.fastq.gz + a_S1_L001_R2_001.fastq.gz, a_S1_L002" in messages
    assert "index reads" in messages


def test_the_archives(deplete):
    put_pairs("sra/SRR1_{}.fastq.gz")
    put_single("sra/SRR1.fastq.gz")
    put_single("sra/ERR22.fastq.gz")
    samples, messages = deplete("sra")
    assert samples == {"ERR22": (1, 1), "SRR1": (4, 2), "SRR1_single": (1, 1)}
    assert "the latter are sample 'SRR1_single'" in messages


def test_dorado(deplete, tmp_path):
    for name in "run1_kit_barcode01", "run2_kit_barcode01", "run1_kit_barcode02", "unclassified":
        put(f"demux/{name}.bam", converted(sam_line(name, FOREIGN), tmp_path, "bam"))
    summary = pfpfm.count_reads(
        None, pfpfm.Index.build([("x", GENOME[:99])]), os.devnull, batch="demux"
    )
    assert [(each.sample, each.reads) for each in summary.samples] == [
        ("barcode01", 2),
        ("barcode02", 1),
        ("unclassified", 1),
    ]


def test_a_subfolder_keeps_its_name_and_only_mates_are_paired(deplete):
    put_pairs("all/patient/x_R{}.fq")
    put_single("all/chunks/pass_1.fq")
    put_single("all/chunks/pass_2.fq")
    put_single("all/other/FAK1_pass_barcode01_a_1.fq")
    put_single("all/yet_another/FAK2_pass_barcode01_a_1.fq")
    os.mkdir("all/barcode09")
    samples, messages = deplete("all")
    expected = {"barcode09": (0, 0), "chunks": (2, 2), "patient": (4, 2)}
    assert samples == expected | {"other": (1, 1), "yet_another": (1, 1)}
    assert "barcode09: this folder holds no read files" in messages


def test_names_of_reads_must_confirm_the_names_of_files(deplete):
    put_single("run/a_S1_R1_001.fq")
    put_single("run/a_S1_R2_001.fq")
    assert "are read as single reads" in deplete("run")[1]
    assert "paired in sample 'a'" in deplete("run", "--no-name-check")[1]


def test_advice_in_a_batch_can_be_followed(run, lambda_index):
    put_pairs("all/s/{}.fq", ("left", "right"))
    result = run("filter", "--batch", "all", lambda_index, "-o", "{sample}.fq")
    assert "as fastq_2 of a sample sheet" in result.err and "--mate" not in result.err


def test_a_sheet_with_paired_single_and_fasta_runs(deplete):
    put_pairs("p_{}.fq")
    put_single("s.fq")
    put("c.fa", fasta([("contig", GENOME[:90])]))
    rows = "a,r1,p_1.fq,p_2.fq,\na,r2,s.fq,,\nb,r3,,,c.fa\n"
    put("sheet.csv", "sample,run_accession,fastq_1,fastq_2,fasta\n" + rows)
    assert deplete("sheet.csv")[0] == {"a": (4, 2), "a_single": (1, 1), "b": (1, 0)}


def test_a_pattern_after_mate_is_explained(run, lambda_index):
    put_pairs("a_R{}.fq")
    put_pairs("b_R{}.fq")
    call = "filter", "a_R1.fq", "b_R1.fq", "--mate", "a_R2.fq", "b_R2.fq", lambda_index
    run(*call).refused("b_R2.fq", "the shell expands", status=2)


def test_nested_folders(run, lambda_index):
    for number in 1, 2:
        folder = f"ncbi_dataset/data/GCF_00000000{number}.1"
        put(f"{folder}/GCF_00000000{number}.1_x_genomic.fna", fasta([(f"c{number}", GENOME[:99])]))
        put(f"{folder}/cds_from_genomic.fna", fasta([(f"gene{number}", GENOME[:50])]))
    os.symlink("..", "ncbi_dataset/data/loop")
    run("index", "ncbi_dataset", "-o", "x.idx").refused("--recursive")
    assert "cds_from_genomic" in run("index", "-r", "ncbi_dataset", "-o", "x.idx").err
    assert [each.name for each in pfpfm.Index.open("x.idx").records] == ["c1", "c2"]
    assert run("inspect", "x.idx", "--against", "ncbi_dataset", "-r").status == 0
    assert [row[3] for row in run("count", "ncbi_dataset", "ncbi_dataset", "-r").rows] == [2, 2]


@pytest.mark.parametrize("copy", ["x.fastq.gz", "all.fastq"])
def test_a_second_copy_in_a_folder_brings_a_warning(copy, run, lambda_index):
    for name in "x.fastq", copy:
        put(f"reads/{name}", fastq([("r", GENOME[:80])]))
    result = run("count", "reads", lambda_index)
    assert len(result.rows) == 2 and "counted twice" in result.err


def test_mates_with_a_umi_after_their_mark(run, lambda_index):
    for mate in 1, 2:
        put(f"{mate}.fq", fastq([(f"r{n}/{mate}_ACGTAC", GENOME[n : n + 50]) for n in range(3)]))
    assert run("tag", "1.fq", "--mate", "2.fq", lambda_index, "-o", "x.bam").status == 0
    names = [line.split()[0] for line in as_sam("x.bam")[1]]
    assert names == [f"r{n}_ACGTAC" for n in (0, 0, 1, 1, 2, 2)]
    put("2.fq", fastq([(f"r{n}/2_TTTTTT", GENOME[:50]) for n in range(3)]))
    run("filter", "1.fq", "--mate", "2.fq", lambda_index).refused("another name")


def test_read_groups_need_agree_only_where_a_header_is_written(run, tmp_path):
    for day in 1, 2:
        sam = f"@RG\tID:x\tDT:2024-01-0{day}\n" + sam_line(f"r{day}", GENOME[:60], tags=["RG:Z:x"])
        put(f"{day}.bam", converted(sam, tmp_path, "bam"))
    pfpfm.Index.build([("g", GENOME[:99])], group_by="record").save("g.idx")
    assert [row[2] for row in run("classify", "1.bam", "2.bam", "g.idx").rows] == ["g", "g"]
    assert run("filter", "1.bam", "2.bam", "g.idx", "-o", "x.fq").status == 0
    run("filter", "1.bam", "2.bam", "g.idx", "-o", "x.bam").refused("read group")


@pytest.mark.parametrize("command", ["filter", "tag"])
@pytest.mark.parametrize("kind", ["sam", "bam"])
def test_records_follow_their_renamed_program(kind, command, run, lambda_index, tmp_path):
    for name in "ab":
        records = sam_line(name, GENOME[:60], tags=["XA:Z:PGZbwa", "PG:Z:bwa", "NM:i:0"])
        sam = f"@PG\tID:bwa\tCL:{name}\n" + records + sam_line(name + "2", GENOME[:60])
        put(name, sam if kind == "sam" else converted(sam, tmp_path, "bam"))
    assert run(command, "a", "b", lambda_index, "-o", f"out.{kind}").status == 0
    header, records = as_sam(f"out.{kind}")
    ids = {line.split()[2][3:]: line.split()[1][3:] for line in header if line.startswith("@PG")}
    assert ids["a"] != ids["b"]
    assert [line.split()[11:14] for line in records[::2]] == [
        ["XA:Z:PGZbwa", f"PG:Z:{ids[name]}", "NM:i:0"] for name in "ab"
    ]


@pytest.mark.parametrize("fault", ["link", "replace"])
def test_outputs_are_all_closed_before_any_is_renamed(fault, run, lambda_index, monkeypatch):
    def fail_second(*arguments, **options):
        calls.append(1)
        if len(calls) == 2:
            raise OSError(122, "Disk quota exceeded")
        real(*arguments, **options)

    put_pairs("in_{}.fq")
    put("1.fq", "old")
    put("2.fq", "old")
    calls, real = [], getattr(os, fault)
    monkeypatch.setattr(os, fault, fail_second)
    outputs = "-o", "1.fq", "--mate-output", "2.fq"
    result = run("filter", "in_1.fq", "--mate", "in_2.fq", lambda_index, *outputs)
    if fault == "link" and not calls:
        pytest.skip("this file system has no nameless files")
    result.refused("2.fq", "quota")
    assert ("already replaced: 1.fq" in result.err) == (fault == "replace")
    assert (Path("1.fq").read_text() == "old", Path("2.fq").read_text()) == (fault == "link", "old")
    assert sorted(os.listdir()) == ["1.fq", "2.fq", "in_1.fq", "in_2.fq"]


@pytest.mark.parametrize("name", ["=1+1", "-ve control", '"a', "@x"])
def test_a_sample_is_text_in_a_spreadsheet(name, run, lambda_index):
    put_single("r.fq")
    assert run("count", "r.fq", lambda_index, f"--sample={name}", "--summary", "s.tsv").status == 0
    assert Path("s.tsv").read_text().splitlines()[1].startswith(f"'{name}\t1\t")
