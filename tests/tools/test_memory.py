"""Memory does not grow with the input or the output, and limits are met with a clear refusal."""

import itertools
import random
import resource
import subprocess
import sys
from contextlib import suppress

import pytest
from sequence_files import GENOME, PFPFM, fasta, fastq, sample_reads

MEGABYTE = 1 << 20

# A child's own peak includes its parent's memory before exec, so a small parent measures it.
MEASURE = """
import resource, subprocess, sys
with subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE) as run:
    size = sum(map(len, iter(lambda: run.stdout.read(1 << 20), b"")))
print(run.returncode, size, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss << 10)
"""

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="measures memory as Linux does")


def fed(command, parts, **options):
    """Run a command on these parts of input, of which it need not read all."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [str(word) for word in command], bufsize=0, **pipes, **options
    ) as process:
        with suppress(BrokenPipeError):
            process.stdin.writelines(parts)
        out, err = process.communicate(timeout=60)
    return process.returncode, out, err.decode()


def output_and_peak(arguments, parts=()):
    _, out, err = fed([sys.executable, "-c", MEASURE, *PFPFM, *arguments], parts)
    status, size, peak = map(int, out.split())
    assert status == 0, err
    return size, peak


@on_linux
@pytest.mark.caps_memory
@pytest.mark.parametrize("command", ["seed", "filter"])
def test_ten_times_the_reads_in_the_same_memory(lambda_index, command):
    block = fastq(sample_reads(random.Random(7), 400, longest=2500)).encode()
    (few, small), (many, large) = (
        output_and_peak([command, "-", lambda_index, "-t", 2], [block] * copies)
        for copies in (60, 600)
    )
    assert many > 9.9 * few
    # The heap of two threads settles up to 35 MB higher. The further reads are 500 MB.
    assert large < small + 50 * MEGABYTE


@on_linux
@pytest.mark.caps_memory
@pytest.mark.parametrize("layout", ["tsv", "paf"])
def test_millions_of_positions_in_bounded_memory(run, write, tmp_path, layout):
    index = tmp_path / "satellite.idx"
    assert run("index", write(fasta([("s" * 60, "AC" * 1_000_000)])), "-o", index).status == 0
    reads = write(fasta([("r", "AC" * 20)] * 4))
    (_, idle), (size, peak) = (
        output_and_peak(["seed", reads, index, "--format", layout, "--positions", most])
        for most in (1, 10**9)
    )
    assert size > 260 * MEGABYTE
    assert peak < idle + 130 * MEGABYTE


@on_linux
@pytest.mark.caps_memory
def test_long_overlapping_windows_in_bounded_memory(lambda_index, write):
    reads = write(fasta([("genome", GENOME)]))
    (_, idle), (size, peak) = (
        output_and_peak(["count", reads, lambda_index, "--window", 24_000, "--step", step])
        for step in (24_000, 1)
    )
    assert size > 24_000 * len("genome")
    assert peak < idle + 50 * MEGABYTE


@on_linux
@pytest.mark.caps_memory
@pytest.mark.parametrize(
    ("command", "start", "phrase"),
    [
        ("seed", b"", "without a '>name' line"),
        ("seed", b">", "limit of 64 MiB"),
        ("seed", b"@", "limit of 64 MiB"),
        ("seed", b"@CO\t", "limit of 64 MiB"),
        ("seed", b"@HD\tVN:1.6\n", "limit of 254 bytes"),
        ("seed", b"@r\n", "no memory for a record"),
        ("index", b">", "limit of 64 MiB"),
    ],
)
def test_a_gigabyte_with_no_newline(lambda_index, tmp_path, command, start, phrase):
    def cap_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (350 * MEGABYTE, 350 * MEGABYTE))

    arguments = [lambda_index] if command == "seed" else ["-o", tmp_path / "x.idx"]
    parts = itertools.chain([start], itertools.repeat(b"A" * MEGABYTE, 1024))
    status, _, err = fed([*PFPFM, command, "-", *arguments, "-t", 1], parts, preexec_fn=cap_memory)
    assert (status, err.count("\n")) == (1, 1), err
    assert phrase in err


def test_a_record_over_the_limit(run, write, lambda_index, monkeypatch):
    monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", 1000)
    monkeypatch.setattr("pfpfm._formats.reads.read_file.MAX_RECORD_BYTES", 10_000)
    reads = write(fasta([("fits", GENOME[:9900]), ("long", GENOME[:10_000])]))
    run("seed", reads, lambda_index).refused("record 'long', line 3", "over the limit")
