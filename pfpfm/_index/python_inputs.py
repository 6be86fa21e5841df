"""From the sequences and references of the Python API to the forms that the core takes."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain
from typing import Any, Protocol, SupportsBytes

import numpy as np

from pfpfm._base.spans import ReferenceBlock, Spans
from pfpfm._core.batch import join_sequences
from pfpfm._index.file import MAGIC, map_checked_index

BATCH_BYTES = 1 << 20


class HasSequence(Protocol):
    """A Biopython SeqRecord, or the like."""

    @property
    def id(self) -> Any: ...
    @property
    def seq(self) -> Any: ...


class HasIndex(Protocol):
    """An Index, which this module lies below."""

    _searcher: Any


Path = str | os.PathLike[str]
Bases = str | bytes | bytearray | memoryview | SupportsBytes | HasSequence
Part = Path | tuple[str, Bases] | HasSequence | HasIndex
Reference = Path | HasSequence | HasIndex | Iterable[Part] | Mapping[str, Bases]


def as_bytes(sequence: Bases) -> bytes:
    if isinstance(sequence, str):
        return sequence.encode("ascii", "replace")  # a byte a letter keeps the coordinates
    if isinstance(sequence, bytes | bytearray | memoryview | SupportsBytes):
        return bytes(sequence)
    if hasattr(sequence, "seq"):
        return as_bytes(sequence.seq)
    raise TypeError(f"a sequence must be str, bytes or Bio.Seq, not {type(sequence).__name__}")


def batches(sequences: Iterable[Bases], size: int = BATCH_BYTES) -> Iterator[Spans]:
    if isinstance(sequences, str | bytes | bytearray | SupportsBytes):
        raise TypeError("expected several sequences, not one")
    remaining = iter(sequences)
    while True:
        data, bounds = join_sequences(remaining, size, as_bytes)
        if len(bounds) == 1:
            return
        yield Spans(data, bounds[:-1], bounds[1:])


def reference_blocks(reference: Reference) -> tuple[Iterator[ReferenceBlock], str]:
    """Return the blocks of a reference, and a name for it in messages."""
    single = _is_path(reference) or hasattr(reference, "seq") or hasattr(reference, "_searcher")
    parts: Any = [reference] if single else reference
    if isinstance(parts, Mapping):
        parts = parts.items()
    name = "the reference"
    if isinstance(parts, list | tuple) and parts and all(map(_is_path, parts)):
        name = ", ".join(map(os.fspath, parts))
    return chain.from_iterable(map(_part_blocks, parts)), name


def _part_blocks(part: Any) -> Iterable[ReferenceBlock]:
    from pfpfm._core.indexed_reference import indexed_blocks
    from pfpfm._formats.reference import read_reference

    if hasattr(part, "_searcher"):
        return indexed_blocks(part._searcher.contents)
    if not _is_path(part):
        return [_record_block(part)]
    if _is_index_file(part):
        return indexed_blocks(map_checked_index(os.fspath(part)))
    return read_reference(part)


def _is_index_file(path: Path) -> bool:
    """Whatever keeps a file from being read is for the reader of references to report."""
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(len(MAGIC)) == MAGIC
    return False


def _is_path(part: object) -> bool:
    return isinstance(part, str | os.PathLike)


def _record_block(record: Any) -> ReferenceBlock:
    try:
        name, sequence = (record.id, record.seq) if hasattr(record, "seq") else record
    except (TypeError, ValueError):
        raise TypeError(
            "a reference is made of paths, (name, sequence) pairs or SeqRecords, "
            f"not {type(record).__name__}"
        ) from None
    header = name if isinstance(name, bytes) else str(name).encode(errors="surrogateescape")
    first_word = b"".join(header.split(maxsplit=1)[:1])
    return ReferenceBlock(as_bytes(sequence), [first_word], np.zeros(1, np.int64))
