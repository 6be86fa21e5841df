"""Full disks, closed pipes, signals and failing threads."""

import os
import random
import resource
import signal
import subprocess
import sys
import threading
import time

import pytest
from sequence_files import GENOME, LAMBDA, PFPFM, READ_COMMANDS, fasta, fastq, sample_reads

import pfpfm
from pfpfm._search.searcher import Searcher
from pfpfm._streams.output import atomic_output

READS = fastq(sample_reads(random.Random(6), 200))

# The long work becomes a call into compiled code that neither ends nor looks for signals.
STUCK = """
import hashlib, os, sys
import pfpfm._index.index, pfpfm._search.searcher
from pfpfm_tools.__main__ import main

def stuck(*arguments, **options):
    print(flush=True)
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)

if sys.argv[1] == "named":
    vars(os).pop("O_TMPFILE", None)
setattr(pfpfm._index.index.Index, sys.argv[2], stuck)
pfpfm._search.searcher.Searcher.seeds = stuck
main(sys.argv[3:])
"""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk(run, write, lambda_index, threads, tmp_path):
    reads = write(READS)
    for command in READ_COMMANDS:
        run(command, reads, lambda_index, "-o", "/dev/full", *threads).refused("/dev/full", "space")
    run("index", LAMBDA, "-o", "/dev/full").refused("/dev/full", "space")
    (tmp_path / "full.sam").symlink_to("/dev/full")
    run("tag", reads, lambda_index, "-o", tmp_path / "full.sam").refused("full.sam", "space")
    outputs = "-o", tmp_path / "kept.fq", "--rejected", "/dev/full"
    run("filter", reads, lambda_index, *outputs, *threads).refused("space")
    assert not (tmp_path / "kept.fq").exists()


@pytest.mark.parametrize("command", ["index", "filter"])
def test_a_write_that_fails_midway_leaves_the_earlier_file(write, lambda_index, tmp_path, command):
    inputs = [LAMBDA] if command == "index" else [write(READS), lambda_index]
    output = write("earlier", "out")
    before = set(tmp_path.iterdir())
    result = subprocess.run(
        [*PFPFM, command, *inputs, "-o", output],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert result.stderr == f"pfpfm-{command}: error: {output}: cannot write: File too large\n"
    assert (output.read_text(), set(tmp_path.iterdir())) == ("earlier", before)


@pytest.mark.parametrize("command", READ_COMMANDS)
def test_a_closed_pipe_ends_quietly(write, lambda_index, command):
    reading, writing = os.pipe()
    os.close(reading)
    arguments = [*PFPFM, command, write(READS), lambda_index]
    result = subprocess.run(arguments, stdout=writing, stderr=subprocess.PIPE, timeout=60)
    os.close(writing)
    assert (result.returncode, result.stderr) == (128 + signal.SIGPIPE, b"")


@pytest.mark.parametrize(
    ("step", "number", "temporary"),
    [
        ("build", signal.SIGINT, "nameless"),
        ("build", signal.SIGTERM, "nameless"),
        ("_write", signal.SIGTERM, "named"),
        ("_write", signal.SIGKILL, "nameless"),
        ("seeds", signal.SIGINT, "named"),
        ("seeds", signal.SIGTERM, "nameless"),
    ],
)
def test_signals_end_the_work_and_leave_nothing(
    write, lambda_index, tmp_path, step, number, temporary
):
    if number == signal.SIGKILL and not hasattr(os, "O_TMPFILE"):
        pytest.skip("needs nameless files")
    call = ["seed", write(READS), lambda_index] if step == "seeds" else ["index", LAMBDA]
    output = write("earlier", "out")
    before = set(tmp_path.iterdir())
    with subprocess.Popen(
        [sys.executable, "-c", STUCK, temporary, step, *call, "-o", output],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert process.stdout.readline() == b"\n"
            if temporary == "named":
                assert set(tmp_path.iterdir()) > before
            process.send_signal(number)
            assert process.wait(5) == -number
        finally:
            process.kill()
        assert process.stderr.read() == b""
    assert (output.read_text(), set(tmp_path.iterdir())) == ("earlier", before)


@pytest.mark.parametrize("failing", ["first", "middle", "last"])
def test_an_error_in_a_worker_ends_the_run(
    run, write, lambda_index, tmp_path, monkeypatch, failing
):
    monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_RECORDS", 1)
    reads = [(f"r{i}", GENOME[: 40 + i]) for i in range(30)]
    bad = {"first": 0, "middle": 13, "last": 29}[failing]
    real_seeds = Searcher.seeds

    def seeds(self, spans, *options):
        length = spans.ends[0] - spans.starts[0]
        time.sleep(0.002 * (length % 4))
        if length >= 40 + bad:
            raise pfpfm.InputError(f"failed at {length - 40}.")
        return real_seeds(self, spans, *options)

    monkeypatch.setattr(Searcher, "seeds", seeds)
    arguments = "seed", write(fasta(reads)), lambda_index, "-t", 4, "--no-header"
    result = run(*arguments)
    result.refused(f"failed at {bad}.")
    assert result._replace(status=0).rows == [(f"r{i}", 0, 40 + i, 1) for i in range(bad)]
    run(*arguments, "-o", tmp_path / "out").refused("failed")
    assert not (tmp_path / "out").exists()


def test_a_system_without_another_thread(run, write, lambda_index, monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    run("seed", write(READS), lambda_index).refused("--threads")


def test_htslib_leaves_no_temporary_files_at_a_closed_pipe(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run(
        [sys.executable, "-m", "pfpfm._formats.sam.htslib_worker", "", "-O", "cram,no_ref=1"],
        input=READS.encode(),
        stdout=writing,
        stderr=subprocess.PIPE,
        env={**os.environ, "TMPDIR": str(tmp_path)},
    )
    os.close(writing)
    assert (result.returncode, list(tmp_path.iterdir())) == (1, [])


def test_a_failed_run_puts_no_end_marker_on_a_piped_bam(run, write, lambda_index, monkeypatch):
    monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", 5000)
    result = run("tag", write(READS + "@cut\nAC"), lambda_index)
    result.refused("cut short")
    run("count", write(result.out), lambda_index).refused("truncated")


def test_one_thread_means_one_thread(run, write, lambda_index, monkeypatch):
    monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_RECORDS", 5)
    workers, real_seeds = set(), Searcher.seeds

    def seeds(*arguments):
        workers.add(threading.current_thread())
        time.sleep(0.001)
        return real_seeds(*arguments)

    monkeypatch.setattr(Searcher, "seeds", seeds)
    assert run("seed", write(READS), lambda_index, "-t", 1).status == 0
    assert len(workers) == 1


@pytest.mark.parametrize("nameless", [True, False])
def test_two_builds_to_one_path(tmp_path, monkeypatch, nameless):
    if not nameless:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    path, both_writing = tmp_path / "x.idx", threading.Barrier(2, timeout=20)
    real_write = pfpfm.Index._write

    def write_in_step(self, file):
        both_writing.wait()
        return real_write(self, file)

    monkeypatch.setattr(pfpfm.Index, "_write", write_in_step)
    indexes = [pfpfm.Index.build([("a", GENOME[:size])]) for size in (1000, 9000)]
    savers = [threading.Thread(target=index.save, args=[path]) for index in indexes]
    for saver in savers:
        saver.start()
    for saver in savers:
        saver.join()
    assert pfpfm.Index.open(path).records[0].length in (1000, 9000)
    assert list(tmp_path.iterdir()) == [path]


def test_a_replaced_file_keeps_its_mode_and_its_links(write, tmp_path):
    target, link = write("old"), tmp_path / "link"
    target.chmod(0o640)
    link.symlink_to(target)
    with atomic_output(link) as file:
        file.write(b"new")
        assert target.read_text() == "old"
    assert (link.is_symlink(), target.read_text()) == (True, "new")
    assert target.stat().st_mode & 0o777 == 0o640
