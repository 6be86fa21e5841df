"""Check that an index holds exactly the records of some reference files."""

import itertools
from collections.abc import Iterator, Sequence
from operator import itemgetter

from pfpfm._base.errors import InputError
from pfpfm._formats.letters import as_indexed
from pfpfm._formats.reference import read_reference
from pfpfm._index.searcher import Searcher
from pfpfm._streams.source import shown


def require_index_of(searcher: Searcher, index_name: str, references: Sequence[str]) -> None:
    """Raise InputError at the first difference in the records' order, names or bases."""
    difference = next(_differences(searcher, references), None)
    if difference:
        raise InputError(f"{index_name}: not the index of {' and '.join(references)}: {difference}")


def _differences(searcher: Searcher, references: Sequence[str]) -> Iterator[str]:
    """Only the first is to be taken: the comparison does not recover from a difference."""
    names, lengths = searcher.record_names, searcher.record_lengths
    records = itertools.groupby(_stretches(references), key=itemgetter(0, 1))
    record_count = 0
    for (number, name), stretches in records:
        if number == len(lengths):
            yield f"record {shown(name)} is not in the index, which ends before it"
        indexed_name = bytes(names.data[names.starts[number] : names.ends[number]])
        if name != indexed_name:
            yield f"record {number + 1} is {shown(name)}, but {shown(indexed_name)} in the index"
        length, indexed_length = 0, int(lengths[number])
        for _, _, bases in stretches:
            start, length = length, length + len(bases)
            end = min(length, indexed_length)
            if start < end and not bases.startswith(held := searcher.extract(number, start, end)):
                offset = next(at for at, base in enumerate(held) if base != bases[at])
                yield (
                    f"record {shown(name)} has {bases[offset]:c} at position {start + offset} "
                    f"(0-based), but {held[offset]:c} in the index"
                )
        if length != indexed_length:
            yield f"record {shown(name)} has {length} bases, but {indexed_length} in the index"
        record_count += 1
    if record_count < len(lengths):
        yield f"the number of records is {record_count}, but {len(lengths)} in the index"


def _stretches(references: Sequence[str]) -> Iterator[tuple[int, bytes, bytes]]:
    """A record's number, its name and its next bases; at least once for every record."""
    number, name = -1, b""
    for path in references:
        for block in read_reference(path):
            bases = as_indexed(block.bases)
            bounds = [*block.record_starts.tolist(), len(bases)]
            if bounds[0]:
                yield number, name, bases[: bounds[0]]
            for name, (start, end) in zip(block.names, itertools.pairwise(bounds), strict=True):
                number += 1
                yield number, name, bases[start:end]
