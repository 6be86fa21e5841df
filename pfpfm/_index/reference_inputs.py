"""From the inputs of a reference, which are files, indexes or records, to the blocks of a build."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

import numpy as np

from pfpfm._base.spans import ReferenceBlock
from pfpfm._core.contents import Sections
from pfpfm._index.file import MAGIC, map_checked_index
from pfpfm._index.python_inputs import AnyRecord, Bases, Path, as_bytes, is_record
from pfpfm._search.searcher import Searcher
from pfpfm._streams.sniff import REFERENCE_FORMATS


@runtime_checkable
class IndexedFasta(Protocol):
    """pysam's FastaFile."""

    @property
    def references(self) -> Any: ...
    def fetch(self, reference: str, /) -> Any: ...


class HasIndex:
    """The base of Index, which this module lies below."""

    _searcher: Searcher


ReferenceInput = Path | tuple[str, Bases] | AnyRecord | HasIndex
Reference = (
    Path | AnyRecord | HasIndex | IndexedFasta | Iterable[ReferenceInput] | Mapping[str, Bases]
)

_FILES_NAMED = 5


@dataclass
class Origin:
    """An input of a reference: its file, and its number of records."""

    path: str | None
    records: int = 0
    groups: Sections | None = None  # of an index: the sections that label its records


def reference_blocks(
    reference: Reference, origins: list[Origin] | None = None, recursive: bool = False
) -> tuple[Iterator[ReferenceBlock], str]:
    """Return the blocks of a reference, and a name for it in messages.

    Its inputs are added to `origins` as they are read.
    """
    inputs: Any = reference
    if _is_path(reference) or is_record(reference) or isinstance(reference, HasIndex):
        inputs = [reference]
    elif isinstance(reference, Mapping):
        inputs = reference.items()
    elif not isinstance(reference, Iterable) and isinstance(reference, IndexedFasta):
        fasta = reference
        inputs = ((name, fasta.fetch(name)) for name in fasta.references)
    name = "the reference"
    if isinstance(inputs, list | tuple) and inputs and all(map(_is_path, inputs)):
        name = ", ".join(map(os.fspath, inputs[:_FILES_NAMED])) + ", ..." * bool(
            inputs[_FILES_NAMED:]
        )
    items = _with_folders_listed(inputs, recursive)
    return _blocks(items, [] if origins is None else origins), name


def _blocks(inputs: Iterable[Any], origins: list[Origin]) -> Iterator[ReferenceBlock]:
    for item in inputs:
        origin = Origin(os.fspath(item) if _is_path(item) else None)
        origins.append(origin)
        for block in _item_blocks(item, origin):
            origin.records += len(block.names)
            yield block


def _with_folders_listed(inputs: Iterable[Any], recursive: bool) -> Iterator[Any]:
    from pfpfm._formats.folders import sequence_files

    for item in inputs:
        if _is_path(item) and os.path.isdir(item):
            yield from sequence_files([os.fspath(item)], REFERENCE_FORMATS, recursive)
        else:
            yield item


def _item_blocks(item: Any, origin: Origin) -> Iterable[ReferenceBlock]:
    from pfpfm._core.searches.indexed_reference import indexed_blocks
    from pfpfm._formats.references.reference import read_reference
    from pfpfm._formats.references.regions import RestrictedFile

    if isinstance(item, RestrictedFile):
        return item.restricted_blocks(lambda path: _item_blocks(path, origin))
    if isinstance(item, HasIndex):
        contents = item._searcher.contents
    elif not _is_path(item):
        return [_record_block(item)]
    elif _is_index_file(item):
        contents = map_checked_index(os.fspath(item))
    else:
        return read_reference(item)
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


def _is_path(item: object) -> bool:
    return isinstance(item, str | os.PathLike)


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
    headers = [b" ".join(header.split())]
    return ReferenceBlock(as_bytes(sequence), [first_word], np.zeros(1, np.int64), headers)
