"""From the parts of a reference, which are files, indexes or records, to the blocks of a build."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol, cast

import numpy as np

from pfpfm._base.spans import ReferenceBlock
from pfpfm._core.contents import Sections
from pfpfm._index.file import MAGIC, map_checked_index
from pfpfm._index.python_inputs import AnyRecord, Bases, Path, as_bytes, is_record
from pfpfm._streams.sniff import REFERENCE_FORMATS


class IndexedFasta(Protocol):
    """pysam's FastaFile."""

    @property
    def references(self) -> Any: ...
    def fetch(self, reference: str, /) -> Any: ...


class HasIndex(Protocol):
    """An Index, which this module lies below."""

    _searcher: Any


Part = Path | tuple[str, Bases] | AnyRecord | HasIndex
Reference = Path | AnyRecord | HasIndex | IndexedFasta | Iterable[Part] | Mapping[str, Bases]

_FILES_NAMED = 5


@dataclass
class Origin:
    """A part of a reference: its file, and its number of records."""

    path: str | None
    records: int = 0
    groups: Sections | None = None  # of an index: the sections that label its records


def reference_blocks(
    reference: Reference, origins: list[Origin] | None = None
) -> tuple[Iterator[ReferenceBlock], str]:
    """Return the blocks of a reference, and a name for it in messages.

    Its parts are added to `origins` as they are read.
    """
    single = _is_path(reference) or is_record(reference) or hasattr(reference, "_searcher")
    parts: Any = [reference] if single else reference
    if isinstance(parts, Mapping):
        parts = parts.items()
    elif hasattr(parts, "references") and not hasattr(parts, "__iter__"):
        fasta = parts
        parts = ((name, fasta.fetch(name)) for name in fasta.references)
    name = "the reference"
    if isinstance(parts, list | tuple) and parts and all(map(_is_path, parts)):
        name = ", ".join(map(os.fspath, parts[:_FILES_NAMED])) + ", ..." * bool(
            parts[_FILES_NAMED:]
        )
    return _blocks(_with_folders_listed(parts), [] if origins is None else origins), name


def _blocks(parts: Iterable[Any], origins: list[Origin]) -> Iterator[ReferenceBlock]:
    for part in parts:
        origin = Origin(os.fspath(part) if _is_path(part) else None)
        origins.append(origin)
        for block in _part_blocks(part, origin):
            origin.records += len(block.names)
            yield block


def _with_folders_listed(parts: Iterable[Any]) -> Iterator[Any]:
    from pfpfm._formats.folders import sequence_files

    for part in parts:
        if _is_path(part) and os.path.isdir(part):
            yield from sequence_files([os.fspath(part)], REFERENCE_FORMATS)
        else:
            yield part


def _part_blocks(part: Any, origin: Origin) -> Iterable[ReferenceBlock]:
    from pfpfm._core.indexed_reference import indexed_blocks
    from pfpfm._formats.reference import read_reference

    if hasattr(part, "restricted_blocks"):
        blocks = part.restricted_blocks(lambda path: _part_blocks(path, origin))
        return cast(Iterable[ReferenceBlock], blocks)
    if hasattr(part, "_searcher"):
        contents = part._searcher.contents
    elif not _is_path(part):
        return [_record_block(part)]
    elif _is_index_file(part):
        contents = map_checked_index(os.fspath(part))
    else:
        return read_reference(part)
    if "group_nodes" in contents.sections:
        names = (name for name in contents.sections if name.startswith(("group_", "record_")))
        origin.groups = {name: contents.sections[name].copy() for name in names}
    return indexed_blocks(contents)


def _is_index_file(path: Path) -> bool:
    """Whatever keeps a file from being read is for the reader of references to report."""
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(len(MAGIC)) == MAGIC
    return False


def _is_path(part: object) -> bool:
    return isinstance(part, str | os.PathLike)


def _pair(named: Any) -> Any:
    """pyfastx's tuples may go on with qualities."""
    return named[:2] if isinstance(named, tuple) else named


def _name_of(record: Any) -> Any:
    """pyfastx's `id` is a number, and Biopython's `name` is not always the record's."""
    if isinstance(identifier := getattr(record, "id", None), str):
        return identifier
    return getattr(record, "name", None) or getattr(record, "query_name", identifier)


def _record_block(record: Any) -> ReferenceBlock:
    try:
        name, sequence = (_name_of(record), record) if is_record(record) else _pair(record)
    except (TypeError, ValueError):
        raise TypeError(
            "a reference is made of paths, (name, sequence) pairs or records, "
            f"not {type(record).__name__}"
        ) from None
    header = name if isinstance(name, bytes) else str(name).encode(errors="surrogateescape")
    first_word = b"".join(header.split(maxsplit=1)[:1])
    return ReferenceBlock(as_bytes(sequence), [first_word], np.zeros(1, np.int64))
