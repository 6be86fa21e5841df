"""Fetch chosen records of a FASTA file with pyfastx, where that gives what our reader would."""

import os
from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from pfpfm._base.spans import ReferenceBlock
from pfpfm._formats import reference
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source

# pyfastx takes a record's size in the file as a 32-bit number, and a base may take three bytes.
_LONGEST_RECORD = 2**31 // 3


def fetch_records(path: str, names: Collection[bytes]) -> Iterator[ReferenceBlock] | None:
    """Return the records in the file's order, or None if the file must be read through instead.

    That is so at any doubt, also at a missing name: only our reader reports faults.
    """
    if path == "-" or not os.path.isfile(path):
        return None
    with Source(path) as source:
        if source.format is not Format.FASTA:
            return None
        is_plain = source.plain_file is not None
    has_index = _has_current_index(path)
    # Without an index nothing is gained on gzip, and pyfastx would not notice a cut.
    if not (is_plain or has_index):
        return None
    import pyfastx

    with suppress(Exception):  # it raises many kinds
        fasta = pyfastx.Fasta(path, memory_index=not has_index)
        records = sorted((fasta[name.decode()] for name in names), key=lambda record: record.id)
        if all(_is_trusted(fasta, record) for record in records):
            return _blocks(fasta, records)
    return None


def _has_current_index(path: str) -> bool:
    with suppress(OSError):
        index = os.stat(f"{path}.fxi")
        return index.st_size > 0 and index.st_mtime_ns >= os.stat(path).st_mtime_ns
    return False


def _is_trusted(fasta: Any, record: Any) -> bool:
    """Tell whether the record lies where the index says, and is letters alone, as many as said."""
    length = len(record)
    if not 0 < length <= _LONGEST_RECORD or record.description.split()[0] != record.name:
        return False
    letters = sum(len(piece) for piece in _pieces(fasta, record) if piece.isalpha())
    return letters == length and len(fasta.fetch(record.name, (length, length + 1))) == 1


def _pieces(fasta: Any, record: Any) -> Iterator[bytes]:
    # A slice of the record would be quicker, but is wrong after a single uneven line.
    for start in range(0, len(record), reference.BLOCK_BYTES):
        end = min(start + reference.BLOCK_BYTES, len(record))
        yield fasta.fetch(record.name, (start + 1, end)).encode()


def _blocks(fasta: Any, records: list[Any]) -> Iterator[ReferenceBlock]:
    for record in records:
        names = [record.name.encode()]
        for piece in _pieces(fasta, record):
            yield ReferenceBlock(piece, names, np.zeros(len(names), np.int64))
            names = []
