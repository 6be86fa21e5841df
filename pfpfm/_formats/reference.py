"""Read a reference in FASTA, GenBank, EMBL or 2bit format."""

import os
from collections.abc import Iterator

import numpy as np

from pfpfm._base.spans import ReferenceBlock
from pfpfm._formats.fasta_stripper import FastaStripper
from pfpfm._streams.filters import fill
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, REFERENCE_FORMATS, Format
from pfpfm._streams.source import Source, shown

BLOCK_BYTES = 4 << 20


def read_reference(path: str | os.PathLike[str]) -> Iterator[ReferenceBlock]:
    """Yield the reference in blocks, each with a buffer of its own."""
    with Source(path) as source:
        if source.format in (Format.FASTA, Format.EMPTY):
            yield from _read_fasta(source)
        elif source.format in REFERENCE_FORMATS:
            from pfpfm._formats.biopython import read_records

            for name, bases in read_records(source):
                yield from _in_blocks(name, memoryview(bases))
        elif source.format in (Format.FASTQ, *ALIGNMENT_FORMATS):
            raise source.error(
                f"this holds reads ({source.format.value}), not a reference; "
                "in a search the order is READS INDEX"
            )
        elif source.format is Format.INDEX and source.size is None:
            raise source.error("an index must be a regular file, not a pipe")
        else:
            raise source.wrong_format("a reference in FASTA, GenBank, EMBL or 2bit format")


def _read_fasta(source: Source) -> Iterator[ReferenceBlock]:
    stripper = FastaStripper()
    at_end = False
    while not at_end:
        block = np.empty(BLOCK_BYTES, np.uint8).data
        size = fill(source, block)
        at_end = size < len(block)
        if at_end:
            block[size] = ord("\n")
            size += 1
        try:
            kept, names, starts = stripper.strip(block[:size])
        except ValueError as fault:
            record = "" if stripper.name is None else f"record {shown(stripper.name)}, "
            raise source.error(f"{record}line {stripper.line}: {fault}") from None
        if stripper.saw_gap:
            source.warn_of_gaps()
        if kept or names:
            yield ReferenceBlock(block[:kept], names, np.array(starts, np.int64))


def _in_blocks(name: bytes, bases: memoryview) -> Iterator[ReferenceBlock]:
    yield ReferenceBlock(bases[:BLOCK_BYTES], [name], np.zeros(1, np.int64))
    for start in range(BLOCK_BYTES, len(bases), BLOCK_BYTES):
        yield ReferenceBlock(bases[start : start + BLOCK_BYTES], [], np.zeros(0, np.int64))
