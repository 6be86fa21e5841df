"""From the sequences and references of the Python API to the forms that the core takes."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, Protocol, SupportsBytes

import numpy as np

from pfpfm._base.spans import ReferenceBlock, Spans
from pfpfm._core.batch import join_sequences

BATCH_BYTES = 1 << 20


class HasSequence(Protocol):
    """A Biopython SeqRecord, or the like."""

    @property
    def id(self) -> Any: ...
    @property
    def seq(self) -> Any: ...


Path = str | os.PathLike[str]
Bases = str | bytes | bytearray | memoryview | SupportsBytes | HasSequence
Part = Path | tuple[str, Bases] | HasSequence
Reference = Path | HasSequence | Iterable[Part] | Mapping[str, Bases]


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
    from pfpfm._formats.reference import read_reference

    single = isinstance(reference, str | os.PathLike) or hasattr(reference, "seq")
    parts: Any = [reference] if single else reference
    if isinstance(parts, Mapping):
        parts = parts.items()
    name = "the reference"
    if isinstance(parts, list | tuple) and parts and all(map(_is_path, parts)):
        name = ", ".join(map(os.fspath, parts))
    blocks = (read_reference(part) if _is_path(part) else [_record_block(part)] for part in parts)
    return chain.from_iterable(blocks), name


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
