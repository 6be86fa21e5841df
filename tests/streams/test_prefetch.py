"""Prefetched blocks of a plain file give the same records as ordinary reads."""

import errno
import os
import random

import pytest

from pfpfm._formats.reads import ReadFile
from pfpfm._streams.source import Source


def random_records(rng):
    lengths = [rng.choice([0, 5, 20, 20, 20, 30, 30, 900]) for _ in range(rng.randint(1, 200))]
    return [
        f"@r{number}\n{''.join(rng.choices('ACGT', k=length))}\n+\n{'I' * length}\n".encode()
        for number, length in enumerate(lengths)
    ]


def read_with_prefetching(path, rng):
    """Return the records, and how many bytes ordinary reads gave."""
    with Source(path) as source:
        ordinary, readinto = [], source.readinto
        source.readinto = lambda buffer: ordinary.append(readinto(buffer)) or ordinary[-1]
        reads, records = ReadFile(source), []
        for chunk in reads.chunks():
            records += [bytes(chunk.text[r["start"] : r["end"]]) for r in chunk.records]
            for _ in range(rng.choice([0, 1, 1, 1, 5])):
                reads.prefetch(threads=3)
        return records, sum(ordinary)


@pytest.mark.parametrize("fault", [None, OSError(errno.EIO, "I/O error"), MemoryError(), "short"])
def test_any_order_of_fetching_and_taking(fault, write, monkeypatch):
    rng, preadv = random.Random(3), os.preadv

    def unreliable(descriptor, buffers, offset):
        if fault is None or rng.random() < 0.8:
            return preadv(descriptor, buffers, offset)
        if fault == "short":
            return preadv(descriptor, [buffers[0][:-1]], offset)
        raise fault

    monkeypatch.setattr(os, "preadv", unreliable)
    size = prefetched = 0
    for _ in range(100):
        monkeypatch.setattr("pfpfm._formats.reads.CHUNK_BYTES", rng.randint(50, 3000))
        monkeypatch.setattr("pfpfm._formats.reads.CHUNK_RECORDS", rng.choice([2, 1000, 1000]))
        expected = random_records(rng)
        text = b"".join(expected)
        records, ordinary = read_with_prefetching(write(text), rng)
        assert records == expected
        size += len(text)
        prefetched += len(text) - ordinary
    assert size / 10 < prefetched < size


def test_standard_input_starts_where_its_file_stands(write, monkeypatch):
    rng = random.Random(4)
    expected = random_records(rng) * 5
    monkeypatch.setattr("pfpfm._formats.reads.CHUNK_BYTES", 2000)
    with open(write(b"skip me\n" + b"".join(expected)), "rb", buffering=0) as file:
        file.readline()
        descriptor = os.dup(file.fileno())
    monkeypatch.setattr(os, "dup", lambda _: descriptor)
    assert read_with_prefetching("-", rng)[0] == expected
