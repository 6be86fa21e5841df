"""Read a reference's records into a packer, and list their names, lengths and pieces."""

from collections.abc import Callable, Iterable

import numpy as np

from pfpfm._base.errors import InputError, warn
from pfpfm._base.spans import Integers, ReferenceBlock
from pfpfm._build.packing import TextPacker
from pfpfm._build.workers import Workers
from pfpfm._core.contents import Sections

MAX_BASES = 2**38  # both strands' rows then fit an entry of the k-mer table


def read_records(
    blocks: Iterable[ReferenceBlock],
    source_name: str,
    packer: TextPacker,
    workers: Workers,
    take_text: Callable[[bool], None],
) -> Sections:
    """`take_text` is called after each block, and told when the last one has come."""
    names = bytearray()
    name_lengths = [np.zeros(1, np.int64)]
    name_hashes = []
    workers.report("reading")
    for block in blocks:
        packer.add(block.bases, block.record_starts)
        names += b"".join(block.names)
        name_lengths.append(np.fromiter(map(len, block.names), np.int64, len(block.names)))
        name_hashes.append(np.fromiter(map(hash, block.names), np.int64, len(block.names)))
        workers.report("reading", packer.bases)
        if packer.bases > MAX_BASES:
            raise InputError(f"{source_name}: the limit is {MAX_BASES:,} bases")
        take_text(False)
    if not packer.bases:
        raise InputError(f"{source_name}: there is no A, C, G or T, so nothing to index")
    take_text(True)
    name_bounds = np.concatenate(name_lengths).cumsum()
    _warn_of_shared_names(names, name_bounds, np.concatenate(name_hashes))
    record_lengths, piece_starts, piece_records, piece_offsets = packer.take_layout()
    return {
        "record_names": np.frombuffer(names, np.uint8),
        "record_name_bounds": name_bounds,
        "record_lengths": record_lengths,
        "piece_starts": np.append(piece_starts, packer.bases),
        "piece_records": piece_records,
        "piece_offsets": piece_offsets,
    }


def _warn_of_shared_names(names: bytearray, bounds: Integers, hashes: Integers) -> None:
    # Hashes find the candidates, since a set of millions of names would outweigh their index.
    order = hashes.argsort()
    for tie in np.flatnonzero(np.diff(hashes[order]) == 0):
        first, second = (names[bounds[i] : bounds[i + 1]] for i in order[tie : tie + 2])
        if first == second:
            name = first.decode(errors="replace")[:100]
            warn(f"more than one record is named {name!r}, so positions will be ambiguous")
            return
