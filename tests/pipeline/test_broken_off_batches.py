"""A batch that is killed, or runs out of room, leaves whole samples and nothing else."""

import os
import random
import resource
import signal
import subprocess
import time

import pytest
from sequence_files import PFPFM, fastq, sample_reads

SMALL, LARGE = (fastq(sample_reads(random.Random(1), count)).encode() for count in (5, 400))


def filter_command(sheet, index, folder):
    outputs = "-o", folder / "{sample}.fq", "--summary", folder / "summary.tsv"
    keep_all = "--deplete", "-l", "999"
    return [*PFPFM, "filter", "--batch", sheet, index, "-t", "1", *keep_all, *outputs]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_killed_batch(write, lambda_index, tmp_path, number):
    if number == signal.SIGKILL and not hasattr(os, "O_TMPFILE"):
        pytest.skip("needs nameless files")
    os.mkfifo(endless := tmp_path / "endless.fq")
    sheet = write(f"sample,fastq_1\nfirst,{write(SMALL)}\nsecond,{endless}\n")
    folder = tmp_path / "out"
    with subprocess.Popen(filter_command(sheet, lambda_index, folder)) as process:
        try:
            with open(endless, "wb") as pipe:
                pipe.write(LARGE * 100)  # more than a pipe holds, so the sample is under way
                while not (folder / "first.fq").exists() and process.poll() is None:
                    time.sleep(0.01)
                process.send_signal(number)
                assert process.wait(60) == -number
        finally:
            process.kill()
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"first.fq": SMALL}


def test_a_batch_without_room_for_one_sample(write, lambda_index, tmp_path):
    sheet = write(f"sample,fastq_1\nlarge,{write(LARGE)}\nsmall,{write(SMALL)}\n")
    room, folder = len(LARGE) // 2, tmp_path / "out"
    result = subprocess.run(
        filter_command(sheet, lambda_index, folder),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert "large.fq: cannot write" in result.stderr
    assert {path.name for path in folder.iterdir()} == {"small.fq", "summary.tsv"}
    assert (folder / "small.fq").read_bytes() == SMALL
