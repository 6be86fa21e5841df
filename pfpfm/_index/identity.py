"""Check that an index holds exactly the records of some reference files."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter

from pfpfm._base.errors import InputError
from pfpfm._base.spans import ReferenceBlock
from pfpfm._core.searches.indexed_reference import indexed_blocks
from pfpfm._formats.references.case_folding import as_indexed
from pfpfm._index.reference_inputs import reference_blocks
from pfpfm._search.searcher import Searcher
from pfpfm._streams.source import shown


def require_index_of(searcher: Searcher, index_name: str, references: Sequence[str]) -> None:
    """Raise InputError at the first difference in the records' order, names or bases."""
    difference = next(_differences(searcher, references), None)
    if difference:
        raise InputError(f"{index_name}: not the index of {' and '.join(references)}: {difference}")


def _differences(searcher: Searcher, references: Sequence[str]) -> Iterator[str]:
    """Only the first is to be taken: the comparison does not recover from a difference."""
    lengths = searcher.record_lengths
    indexed = _records(indexed_blocks(searcher.contents))
    record_count = 0
    for name, stretches in _records(reference_blocks(references)[0]):
        if record_count == len(lengths):
            yield f"record {shown(name)} is not in the index, which ends before it"
        indexed_name, indexed_stretches = next(indexed)
        if name != indexed_name:
            number = record_count + 1
            yield f"record {number} is {shown(name)}, but {shown(indexed_name)} in the index"
        length, held = 0, bytearray()
        for bases in stretches:
            while len(held) < len(bases) and (more := next(indexed_stretches, None)) is not None:
                held += more
            if not held.startswith(bases[: len(held)]):
                offset = next(at for at, base in enumerate(held) if base != bases[at])
                yield (
                    f"record {shown(name)} has {bases[offset]:c} at position {length + offset} "
                    f"(0-based), but {held[offset]:c} in the index"
                )
            length += len(bases)
            del held[: len(bases)]
        if length != (indexed_length := lengths[record_count]):
            yield f"record {shown(name)} has {length} bases, but {indexed_length} in the index"
        record_count += 1
    if record_count < len(lengths):
        yield f"the number of records is {record_count}, but {len(lengths)} in the index"


def _records(blocks: Iterable[ReferenceBlock]) -> Iterator[tuple[bytes, Iterator[bytes]]]:
    for (_, name), stretches in itertools.groupby(_stretches(blocks), key=itemgetter(0, 1)):
        yield name, map(itemgetter(2), stretches)


def _stretches(blocks: Iterable[ReferenceBlock]) -> Iterator[tuple[int, bytes, bytes]]:
    """A record's number, its name and its next bases; at least once for every record."""
    number, name = -1, b""
    for block in blocks:
        bases = as_indexed(block.bases)
        bounds = [*block.record_starts.tolist(), len(bases)]
        if bounds[0]:
            yield number, name, bases[: bounds[0]]
        for name, (start, end) in zip(block.names, itertools.pairwise(bounds), strict=True):
            number += 1
            yield number, name, bases[start:end]
