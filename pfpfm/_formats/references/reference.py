"""Read a reference in FASTA, GenBank, EMBL or 2bit format."""

import os
import re
from collections.abc import Iterator

import numpy as np

from pfpfm._base.spans import ReferenceBlock
from pfpfm._formats.fastx.fasta_stripper import FastaStripper
from pfpfm._formats.fastx.sequence_warnings import warn_of_bases_in_header, warn_of_strays
from pfpfm._streams.filters import fill
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, REFERENCE_FORMATS, Format
from pfpfm._streams.source import Source

BLOCK_BYTES = 4 << 20
_UNFINISHED_CHARACTER = re.compile(rb"(?:[\xc2-\xef]|[\xe0-\xef][\x80-\xbf])\Z")


def read_reference(path: str | os.PathLike[str]) -> Iterator[ReferenceBlock]:
    """Yield the reference in blocks, each with a buffer of its own."""
    with Source(path) as source:
        if source.format in (Format.FASTA, Format.EMPTY):
            yield from _read_fasta(source)
        elif source.format in REFERENCE_FORMATS:
            from pfpfm._formats.references.biopython import read_records

            for name, bases in read_records(source):
                yield from in_blocks(name, memoryview(bases))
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
    for block in _text_blocks(source):
        try:
            kept, names, starts, headers = stripper.strip(block)
        except ValueError as fault:
            raise source.error(f"{stripper.where()}: {fault}") from None
        if stripper.saw_gap:
            source.warn_of_gaps()
        if kept or names:
            yield ReferenceBlock(block[:kept], names, np.array(starts, np.int64), headers)
    if stripper.strays:
        warn_of_strays(source, stripper.strays)
    if stripper.bases_in_header:
        warn_of_bases_in_header(source, stripper.bases_in_header)


def _text_blocks(source: Source) -> Iterator[memoryview]:
    """Yield blocks that part no Unicode space. The last ends with a line feed."""
    carried = b""
    while True:
        block = np.empty(len(carried) + BLOCK_BYTES, np.uint8).data
        block[: len(carried)] = carried
        size = len(carried) + fill(source, block[len(carried) :])
        if size < len(block):
            block[size] = ord("\n")
            yield block[: size + 1]
            return
        unfinished = _UNFINISHED_CHARACTER.search(bytes(block[-2:]))
        carried = unfinished[0] if unfinished else b""
        if size > len(carried):
            yield block[: size - len(carried)]


def in_blocks(name: bytes, bases: memoryview) -> Iterator[ReferenceBlock]:
    yield ReferenceBlock(bases[:BLOCK_BYTES], [name], np.zeros(1, np.int64))
    for start in range(BLOCK_BYTES, len(bases), BLOCK_BYTES):
        yield ReferenceBlock(bases[start : start + BLOCK_BYTES], [], np.zeros(0, np.int64))
