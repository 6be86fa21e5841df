"""A job called from Python does what its command does, and leaves the process as it was."""

import gzip
import io
import json
import pickle
import random
import subprocess
import sys
import threading

import pytest
from sequence_files import LAMBDA, READ_COMMANDS, as_sam, fastq, sample_reads

import pfpfm

READS = sample_reads(random.Random(3), 40)
OPTIONS = {
    "count": {"window": 30, "positions": 2},
    "seed": {"min_length": 20, "format": "paf"},
    "tag": {"min_length": 20, "tag_prefix": "y"},
    "filter": {"min_seeds": 2, "min_length": 15},
}


def as_words(options):
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]


@pytest.mark.parametrize("command", READ_COMMANDS)
def test_a_call_is_its_command(run, write, lambda_index, tmp_path, capfdbinary, command):
    def content(data):
        return as_sam(write(data))[1] if command == "tag" else data

    reads, call = write(fastq(READS)), getattr(pfpfm, f"{command}_reads")
    words = *as_words(OPTIONS[command]), "--summary", tmp_path / "s.json"
    expected = content(run(command, reads, lambda_index, *words).out)
    file, seen = io.BytesIO(), []
    summary = call(
        [reads],
        pfpfm.Index.open(lambda_index),
        file,
        progress=lambda *step: seen.append((threading.current_thread(), *step[1:])),
        **OPTIONS[command],
    )
    call(reads, LAMBDA, tmp_path / "out", threads=2, **OPTIONS[command])
    assert capfdbinary.readouterr() == (b"", b"")
    assert content(file.getvalue()) == content((tmp_path / "out").read_bytes()) == expected
    written = json.loads((tmp_path / "s.json").read_text())
    assert {"sample": summary.sample, "command": command, **summary} == written
    assert pickle.loads(pickle.dumps(summary)).reads == len(READS)
    assert seen[-1] == (threading.current_thread(), *[reads.stat().st_size] * 2)


def test_a_file_of_the_caller_is_not_compressed_again(write, lambda_index, tmp_path):
    with gzip.open(tmp_path / "x.fq.gz", "wb") as file:
        pfpfm.filter_reads(write(fastq(READS[:1])), lambda_index, file)
    assert gzip.decompress((tmp_path / "x.fq.gz").read_bytes()).decode() == fastq(READS[:1])


@pytest.mark.parametrize("options", [{}, OPTIONS["filter"], {"min_coverage": 0.7}], ids=str)
def test_verdicts_and_seed_tables_are_those_of_the_jobs(write, lambda_index, monkeypatch, options):
    monkeypatch.setattr("pfpfm._index.index.CHUNK_BYTES", 100)
    index, path = pfpfm.Index.open(lambda_index), write(fastq(READS))
    sequences, kept, seeds = [bases for _, bases in READS], io.BytesIO(), io.BytesIO()
    pfpfm.filter_reads(path, index, kept, **options)
    verdicts = index.matches_many(sequences, threads=2, **options)
    assert verdicts.dtype == bool and 0 < verdicts.sum() < len(READS)
    assert kept.getvalue().decode() == fastq(READS[i] for i in verdicts.nonzero()[0])
    assert [index.matches(bases, **options) for bases in sequences] == verdicts.tolist()
    pfpfm.seed_reads(path, index, seeds, no_header=True)
    table = index.seed_table(sequences, threads=2)
    rows = zip(table.read, table.start, table.end, table["count"], strict=True)
    assert seeds.getvalue().decode() == "".join("r{}\t{}\t{}\t{}\n".format(*row) for row in rows)
    assert len(index.seed_table([])) == len(index.matches_many([])) == 0


@pytest.mark.parametrize(
    ("command", "options", "error"),
    [
        ("filter", {"min_coverage": 50}, pfpfm.ParameterError),
        ("filter", {"threads": 0}, pfpfm.ParameterError),
        ("filter", {"regions": "x.bed"}, TypeError),
        ("filter", {"rejected": io.StringIO()}, TypeError),
        ("tag", {"compression_level": 10}, pfpfm.ParameterError),
        ("seed", {"min_length": 0}, pfpfm.ParameterError),
        ("seed", {"min_length": 2.5}, TypeError),
        ("seed", {"format": "sam"}, pfpfm.ParameterError),
        ("seed", {"mate": "x.fq"}, TypeError),
        ("count", {"window": -1}, pfpfm.ParameterError),
    ],
)
def test_wrong_arguments(write, lambda_index, tmp_path, command, options, error):
    with pytest.raises(error):
        getattr(pfpfm, f"{command}_reads")(write(""), lambda_index, tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_an_exception_in_progress_ends_the_job(write, lambda_index, tmp_path):
    def stop(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pfpfm.seed_reads(write(fastq(READS)), lambda_index, tmp_path / "out", progress=stop)
    assert not (tmp_path / "out").exists()


UNTOUCHED = """
import ctypes, io, os, signal, sys, warnings
import numpy

def state():
    handlers = [signal.getsignal(number) for number in signal.valid_signals()]
    return handlers, dict(os.environ), list(warnings.filters), sys.excepthook, os.getcwd()

before = state()
del ctypes.CDLL  # the way to mallopt
import pfpfm

reference, reads, index = sys.argv[1:]
assert pfpfm.index_reference(reference, index).records == 1
assert pfpfm.inspect_index(index, io.BytesIO(), against=reference).verified
for job in (pfpfm.count_reads, pfpfm.seed_reads, pfpfm.tag_reads, pfpfm.filter_reads):
    assert job(reads, index, io.BytesIO()).reads == 40
assert state() == before and "pfpfm_tools" not in sys.modules
"""


def test_the_process_is_left_as_it_was(write, tmp_path):
    command = [sys.executable, "-c", UNTOUCHED, LAMBDA, write(fastq(READS)), tmp_path / "x.idx"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
