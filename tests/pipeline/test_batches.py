"""--batch: many samples, one index."""

import gc
import gzip
import json
import os
import random
import resource
import subprocess

import pytest
from sequence_files import GENOME, PFPFM, READ_COMMANDS, as_sam, fastq, sample_reads

import pfpfm
from pfpfm._formats.sink import Sink
from pfpfm._streams.source import Source

SAMPLES = {f"barcode{i}": sample_reads(random.Random(i), 8 + i) for i in range(1, 16)}


@pytest.fixture(autouse=True)
def fastq_pass(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, reads in SAMPLES.items():
        folder = tmp_path / "fastq_pass" / name
        folder.mkdir(parents=True)
        (folder / "a.fq").write_text(fastq(reads[:5]))
        (folder / "b.fq").write_text(fastq(reads[5:]))


def row(name, sample=None):
    return f"{sample or name},fastq_pass/{name}/a.fq\n"


@pytest.mark.parametrize("command", READ_COMMANDS)
def test_each_sample_is_as_if_run_alone(run, lambda_index, threads, tmp_path, monkeypatch, command):
    def content(path):
        return as_sam(path)[1] if command == "tag" else path.read_bytes()

    opened, real_open = [], pfpfm.Index._open
    monkeypatch.setattr(pfpfm.Index, "_open", lambda *given: opened.append(1) or real_open(*given))
    outputs = "-o", "out/{sample}/result", "--summary", "all.tsv"
    result = run(command, "--batch", "fastq_pass", lambda_index, *outputs, *threads)
    assert (result.status, len(opened)) == (0, 1)
    assert f"15 samples; {sum(map(len, SAMPLES.values()))} reads" in result.err
    header, *rows = (tmp_path / "all.tsv").read_text().splitlines()
    for name, summary in zip(SAMPLES, rows, strict=True):
        run(command, f"fastq_pass/{name}", lambda_index, "-o", "one", "--summary", "one.tsv")
        assert content(tmp_path / "out" / name / "result") == content(tmp_path / "one")
        assert (tmp_path / "one.tsv").read_text().splitlines() == [header, summary]


def test_a_sheet_of_pairs_and_single_reads(run, write, lambda_index, tmp_path):
    for lane in "12":
        write(fastq([(f"{lane}/1", GENOME[:50])]), f"L{lane}_1.fq")
        write(fastq([(f"{lane}/2", "N" * 50)]), f"L{lane}_2.fq")
    sheet = write(
        "fastq_2\tnote\tsample\tfastq_1\nL1_2.fq\t\tpair\tL1_1.fq\n"
        "\tx, y\tsingle\tL1_1.fq\nL2_2.fq\t\tpair\tL2_1.fq\n"
    )
    outputs = "-o", "out/{sample}_1", "--mate-output", "out/{sample}_2", "--summary", "s.json"
    assert run("filter", "--batch", sheet, lambda_index, *outputs).status == 0
    assert sorted(os.listdir("out")) == ["pair_1", "pair_2", "single_1"]
    assert (tmp_path / "out/pair_2").read_text() == fastq([("1/2", "N" * 50), ("2/2", "N" * 50)])
    summaries = json.loads((tmp_path / "s.json").read_text())
    assert [(each["sample"], each["reads"]) for each in summaries] == [("pair", 4), ("single", 1)]
    summary = pfpfm.count_reads(None, lambda_index, "{sample}.tsv", batch=sheet)
    assert [each.reads for each in summary.samples] == [4, 1]


def test_a_failed_sample_leaves_nothing(run, lambda_index, threads, tmp_path):
    (tmp_path / "fastq_pass/barcode2/b.fq").write_text("@cut\nACGT")
    (tmp_path / "fastq_pass/empty").mkdir()
    outputs = "-o", "out/{sample}/kept.fq", "--summary", "out/s_mqc.json"
    result = run("filter", "--batch", "fastq_pass", lambda_index, *outputs, *threads)
    warning, failure, totals = result.err.splitlines()
    assert result.status == 1
    assert "sample 'barcode2'" in failure and "b.fq" in failure and "empty" in warning
    assert "1 failed; 15 samples" in totals
    finished = SAMPLES.keys() - {"barcode2"} | {"empty"}
    assert set(os.listdir("out")) == {*finished, "s_mqc.json"}
    assert json.loads((tmp_path / "out/s_mqc.json").read_text())["data"].keys() == finished

    with (
        pytest.raises(pfpfm.BatchError, match="1 of 16") as failure,
        pytest.warns(pfpfm.InputWarning),
    ):
        pfpfm.seed_reads(None, lambda_index, os.devnull, batch="fastq_pass")
    assert isinstance(failure.value.errors["barcode2"], pfpfm.InputError)
    assert len(failure.value.summary.samples) == 15


def test_a_name_that_no_folder_can_have_fails_alone(run, write, lambda_index):
    sheet = write("sample,fastq_1\n" + row("barcode1", "x" * 300) + row("barcode2"))
    result = run("seed", "--batch", sheet, lambda_index, "-o", "out/{sample}/seeds", "-q")
    result.refused("name too long")
    assert os.listdir("out") == ["barcode2"]


def test_reports_of_each_sample(run, write, lambda_index, tmp_path):
    sheet = write("sample,fastq_1\n" + row("barcode1", "$a$") + row("barcode2"))
    reports = "--summary", "out/{sample}.json", "--plot", "out/{sample}.svg"
    assert run("seed", "--batch", sheet, lambda_index, "-o", os.devnull, *reports).status == 0
    assert json.loads((tmp_path / "out/$a$.json").read_text())["sample"] == "$a$"
    assert "barcode2" in (tmp_path / "out/barcode2.svg").read_text()


@pytest.mark.parametrize("path", ["out/{sample}", "out/{sample}/x", "out/.{sample}/x"])
@pytest.mark.parametrize("name", ["../up", "..", ".", "a/b", "{sample}"])
def test_a_name_stays_in_its_folder(run, write, lambda_index, tmp_path, path, name):
    sheet = write("sample,fastq_1\n" + row("barcode1", name))
    before = set(tmp_path.rglob("*"))
    assert run("seed", "--batch", sheet, lambda_index, "-o", path).status == 0
    (written,) = (each for each in set(tmp_path.rglob("*")) - before if each.is_file())
    assert written.parents[path.count("/") - 1] == tmp_path / "out"


@pytest.mark.parametrize(
    ("options", "phrase", "status"),
    [
        ("", "{sample}", 2),
        ("-o {sample} --rejected x", "{sample}", 2),
        ("-o {sample} --plot x.png", "{sample}", 2),
        ("-o {sample} --sample x", "in place of", 2),
        ("-o {sample} x.fq", "in place of", 2),
        ("-o out/{sample}.bam", "pfpfm-tag", 2),
        ("-o fastq_pass/{sample}/a.fq", "same file", 1),
    ],
)
def test_wrong_calls_of_a_batch(run, lambda_index, options, phrase, status):
    result = run("filter", "--batch", "fastq_pass", *options.split(), lambda_index)
    result.refused(phrase, status=status)
    assert os.listdir() == ["fastq_pass"]


def test_two_samples_never_share_an_output(run, write, lambda_index):
    sheet = write("sample,fastq_1\n" + row("barcode1", "a/b") + row("barcode2", "a_b"))
    run("seed", "--batch", sheet, lambda_index, "-o", "{sample}").refused("same file")


@pytest.mark.parametrize("reads", ["--batch many", "many/s0"])
def test_open_files_do_not_grow(lambda_index, tmp_path, reads):
    for i in range(100):
        (tmp_path / f"many/s{i}").mkdir(parents=True)
        for path in (f"many/s{i}/x.fq", f"many/s0/{i}.fq"):
            (tmp_path / path).write_text(fastq([(f"r{path}", GENOME[:50])]))
    result = subprocess.run(
        [*PFPFM, "filter", *reads.split(), lambda_index, "-t", "3", "-o", "{sample}.fq.gz"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (32, 32)),
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    assert f"{200 if 'batch' in reads else 101} kept" in result.stderr


@pytest.mark.parametrize("command", READ_COMMANDS)
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.filterwarnings("ignore:.*starts with the same read")
def test_finished_files_and_samples_are_freed_at_once(write, lambda_index, command, threads):
    """In a cycle, their buffers would pile up until the collector came."""
    packed = write(gzip.compress(fastq(SAMPLES["barcode1"]).encode()))
    rows = [row(name) for name in SAMPLES] + [f"{name},{packed}\n" for name in SAMPLES]
    sheet = write("sample,fastq_1\n" + "".join(rows))
    job, options = getattr(pfpfm, f"{command}_reads"), {"batch": sheet, "threads": threads}
    options |= {"no_name_check": True} if command in ("tag", "filter") else {}
    gc.collect()
    gc.disable()
    try:
        assert len(job(None, lambda_index, "{sample}", **options).samples) == len(SAMPLES)
        alive = [each for each in gc.get_objects() if type(each) in (Source, Sink)]
    finally:
        gc.enable()
    assert len(alive) < 2 * threads + 2
