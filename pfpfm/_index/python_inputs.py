"""From the sequences of the Python API to the spans that the core takes."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, Protocol, SupportsBytes

from pfpfm._base.spans import Spans
from pfpfm._core.searches.packed_reads import join_sequences

CHUNK_BYTES = 1 << 20


class HasSequence(Protocol):
    """A record of Biopython or pyfastx."""

    @property
    def id(self) -> Any: ...
    @property
    def seq(self) -> Any: ...


class NamedSequence(Protocol):
    """A record of dnaio, or one of pysam's FastxFile."""

    @property
    def name(self) -> Any: ...
    @property
    def sequence(self) -> Any: ...


class Alignment(Protocol):
    """pysam's AlignedSegment."""

    def get_forward_sequence(self) -> Any: ...


Path = str | os.PathLike[str]
AnyRecord = HasSequence | NamedSequence | Alignment
Bases = str | bytes | bytearray | memoryview | SupportsBytes | AnyRecord | tuple[str, ...]

_RECORD_ATTRIBUTES = ("seq", "sequence", "get_forward_sequence")
_SEQUENCE_NOT_NAME = re.compile(r"(?i)[ACGTUN]{16,}")


def as_bytes(sequence: Bases) -> bytes:
    if isinstance(sequence, str):
        return sequence.encode("ascii", "replace")  # a byte a letter keeps the coordinates
    if (bases := _bases_of_record(sequence)) is not None:
        return as_bytes(bases)
    # A test against the protocol would take several microseconds.
    if isinstance(sequence, bytes | bytearray | memoryview) or hasattr(sequence, "__bytes__"):
        return bytes(sequence)  # type: ignore[arg-type]
    raise TypeError(
        "a sequence must be str, bytes or a record of Biopython, dnaio, pyfastx or pysam, "
        f"not {type(sequence).__name__}"
    )


def _bases_of_record(record: Any) -> Any:
    """Return None if it is no record."""
    if isinstance(record, tuple):
        # pyfastx gives (name, sequence, ...), which a pair of mates must not be taken for.
        is_named = len(record) > 1 and isinstance(record[0], str)
        return record[1] if is_named and not _SEQUENCE_NOT_NAME.fullmatch(record[0]) else None
    if hasattr(record, "get_forward_sequence"):
        return record.get_forward_sequence() or ""
    bases = getattr(record, "sequence", None)
    return getattr(record, "seq", None) if bases is None else bases


def is_record(value: object) -> bool:
    # The class comes first, for pyfastx would read a whole chromosome to answer.
    return any(hasattr(each, name) for each in (type(value), value) for name in _RECORD_ATTRIBUTES)


def span_chunks(sequences: Iterable[Bases], size: int = CHUNK_BYTES) -> Iterator[Spans]:
    if isinstance(sequences, str | bytes | bytearray | SupportsBytes) or is_record(sequences):
        raise TypeError("expected several sequences, not one")
    remaining = chain(sequences)  # iter() would rewind a pyfastx file for every batch
    while True:
        data, bounds = join_sequences(remaining, size, as_bytes)
        if len(bounds) == 1:
            return
        yield Spans(data, bounds[:-1], bounds[1:])
