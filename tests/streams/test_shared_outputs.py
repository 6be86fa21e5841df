"""Outputs that are one stream, and named pipes that their reader opens in its own order."""

import os
import subprocess
import threading

import pytest
from sequence_files import GENOME, PFPFM, fastq


@pytest.fixture
def pairs(write, lambda_index):
    def files_and_options(number):
        texts = [fastq((f"p{i}", GENOME[:size]) for i in range(number)) for size in (90, 150)]
        return texts, (write(texts[0]), lambda_index, "--mate", write(texts[1]))

    return files_and_options


@pytest.mark.parametrize(
    "outputs",
    [
        "-o /dev/stdout --mate-output /dev/stdout",
        "--mate-output /dev/fd/1",
        "--rejected /dev/stdout",
    ],
)
def test_two_outputs_into_one_pipe(pairs, outputs):
    result = subprocess.run([*PFPFM, "filter", *pairs(5)[1], *outputs.split()], capture_output=True)
    assert (result.returncode, result.stdout) == (2, b"")
    assert b"same stream" in result.stderr


def test_any_number_of_outputs_may_be_discarded(run, pairs):
    assert run("filter", *pairs(5)[1], "-o", os.devnull, "--mate-output", os.devnull).status == 0


@pytest.mark.parametrize("number", [0, 1, 8000])
@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
@pytest.mark.parametrize("habit", ["looks, then reads in step", "reads one to its end"])
def test_named_pipes(run, pairs, tmp_path, monkeypatch, number, order, habit):
    monkeypatch.setattr("pfpfm._streams.fifos._HELD_BYTES", 1000)
    monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", 100_000)
    (texts, options), received, statuses = pairs(number), ["", ""], []
    fifos = tmp_path / "a", tmp_path / "b"
    for fifo in fifos:
        os.mkfifo(fifo)

    def drain():
        files = {}
        for mate in order:
            files[mate] = open(fifos[mate])  # noqa: SIM115
            received[mate] = files[mate].read(500 if "looks" in habit else -1)
        for mate in order * 4 * number:
            lines[mate].append(files[mate].readline())
        for mate in order:
            with files[mate] as file:
                received[mate] += "".join(lines[mate]) + file.read()

    def filter_pairs():
        statuses.append(run("filter", *options, "-o", fifos[0], "--mate-output", fifos[1]).status)

    lines = [], []
    ends = [threading.Thread(target=work, daemon=True) for work in (drain, filter_pairs)]
    for end in ends:
        end.start()
    for end in ends:
        end.join(30)
    assert statuses == [0]
    assert received == texts


def test_a_fault_ends_the_reader_of_a_named_pipe(run, write, lambda_index, tmp_path):
    os.mkfifo(tmp_path / "a")
    with subprocess.Popen(["cat", tmp_path / "a"], stdout=subprocess.PIPE) as reader:
        run("seed", write("@cut\nAC"), lambda_index, "-o", tmp_path / "a").refused("cut short")
        assert reader.communicate(timeout=30)[0] == b""
