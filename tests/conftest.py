"""Fixtures for running the commands."""

from pathlib import Path
from typing import NamedTuple

import pytest
from pfpfm_tools.__main__ import main
from sequence_files import LAMBDA

import pfpfm


class Result(NamedTuple):
    status: int
    out: bytes
    err: str

    @property
    def rows(self):
        """The table's rows below its header, with numbers as numbers."""
        assert self.status == 0, self.err
        lines = self.out.decode("latin-1").splitlines()
        return [
            tuple(int(field) if field.isdigit() else field for field in line.split("\t"))
            for line in lines
            if not line.startswith("#")
        ]

    def refused(self, *phrases, status=1):
        """Assert that the run failed with one line that holds every phrase."""
        assert self.status == status, self.err
        assert self.err.count("\n") == 1, self.err
        for phrase in phrases:
            assert str(phrase) in self.err


@pytest.fixture
def run(capfdbinary):
    """Run `pfpfm ARGUMENTS...` in this process."""

    def run_command(*arguments):
        capfdbinary.readouterr()
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        captured = capfdbinary.readouterr()
        return Result(status, captured.out, captured.err.decode(errors="replace"))

    return run_command


@pytest.fixture
def write(tmp_path):
    """Write a file whose name, as in Galaxy, says nothing of its format."""
    written = []

    def write_file(content, name=None):
        written.append(tmp_path / (name or f"input{len(written)}.dat"))
        written[-1].write_bytes(content.encode() if isinstance(content, str) else content)
        return written[-1]

    return write_file


@pytest.fixture(scope="session")
def lambda_index(tmp_path_factory) -> Path:
    path = tmp_path_factory.mktemp("index") / "lambda.idx"
    pfpfm.Index.build(LAMBDA).save(path)
    return path


@pytest.fixture(params=[1, 3], ids=["one thread", "three threads and small chunks"])
def threads(request, monkeypatch):
    """Options for a plain run, and for one in which records straddle many chunks."""
    if request.param > 1:
        monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", 700)
        monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_RECORDS", 4)
        monkeypatch.setattr("pfpfm._formats.references.reference.BLOCK_BYTES", 97)
    return "-t", request.param
