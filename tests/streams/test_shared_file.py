"""One thread closes a file while another still uses it, or asks how far it was read."""

import os
import sys
from contextlib import ExitStack

import pytest
from gzip_files import FASTQ
from sequence_files import GENOME, fastq

import pfpfm
from pfpfm._streams import filters
from pfpfm._streams.output import open_stream
from pfpfm._streams.source import Source


def close_during(call, file, bystander, monkeypatch):
    """Just before that system call, close the file and open another, which may get its number."""
    real, opened = getattr(os, call), ExitStack()

    def interrupted(*arguments):
        file.close()
        for _ in range(20):
            opened.enter_context(bystander.open("r+b"))
        return real(*arguments)

    monkeypatch.setattr(os, call, interrupted)
    return opened


def test_a_late_read_takes_nothing_from_another_file(write, monkeypatch):
    text, buffer = FASTQ * 9, memoryview(bytearray(100))
    source = Source(write(text))
    start = len(filters.read_up_to(source, len(source.head)))
    _, copy = source.reserve(buffer)
    with close_during("preadv", source, write(bytes(len(text))), monkeypatch):
        copy()
    assert buffer == text[start : start + 100]
    assert source._file.closed
    with pytest.raises(pfpfm.InputError, match="closed"):
        copy()


def test_a_late_write_goes_to_no_other_file(write, monkeypatch):
    ours, other = write(""), write("")
    output = open_stream(str(ours))
    with close_during("write", output, other, monkeypatch):
        output.write(b"late")
    assert (ours.read_bytes(), other.read_bytes(), output.closed) == (b"late", b"", True)


def test_a_closed_source_still_tells_how_much_was_read(write):
    with Source(write(FASTQ * 9)) as source:
        source.read()
    assert source.stored_bytes_read() == len(FASTQ) * 9


@pytest.mark.filterwarnings("ignore:.*starts with the same read")
def test_progress_only_grows_while_workers_change_files(write, lambda_index, monkeypatch):
    monkeypatch.setattr("pfpfm._pipeline.threads._TICK_SECONDS", 0)
    record = fastq([("r", GENOME[:50])])
    paths, reports = [write(record) for _ in range(300)], []

    def note(phase, done, total):
        if phase == "matching":
            reports.append(done)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        pfpfm.filter_reads(paths, lambda_index, output=os.devnull, threads=7, progress=note)
    finally:
        sys.setswitchinterval(interval)
    assert reports == sorted(reports) and reports[-1] == 300 * len(record)
