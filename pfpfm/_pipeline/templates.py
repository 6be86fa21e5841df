"""Read chunks that hold whole templates: single reads, pairs, or SAM records of one name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pfpfm._base.errors import InputError
from pfpfm._base.spans import Integers
from pfpfm._formats.reads.chunk import Chunk
from pfpfm._formats.reads.read_file import ReadFile
from pfpfm._pipeline import mates
from pfpfm._pipeline.file_chain import FileChain
from pfpfm._pipeline.mates import Suffixes

_MATE_FLAGS = (0x41, 0x81)


class Templates(NamedTuple):
    """A chunk of each input. Record i of each belongs to template number numbers[i]."""

    chunks: tuple[Chunk, ...]
    numbers: Integers
    # For pairs from FASTQ or FASTA: the suffixes of the first read and each of its mates.
    suffixes: tuple[Suffixes, ...] = ()

    def check_names(self) -> None:
        if self.suffixes:
            firsts, *others = self.apart()
            for seconds, suffixes in zip(others, self.suffixes, strict=True):
                mates.check_names(firsts, seconds, suffixes)

    def apart(self) -> tuple[Chunk, ...]:
        """Return a chunk for each mate, also of interleaved pairs."""
        if self.suffixes and len(self.chunks) == 1:
            halves = mates.halves(self.chunks[0])
            return tuple(half._replace(records=half.records.copy()) for half in halves)
        return self.chunks

    def as_sam_pairs(self) -> tuple[Chunk, ...]:
        """Return `apart`, with pairs named and flagged as SAM has them: one name, two flags."""
        if not self.suffixes:
            return self.chunks
        chunks = tuple(map(mates.without_suffix, self.apart(), self.suffixes[0]))
        for chunk, flag in zip(chunks, _MATE_FLAGS, strict=True):
            chunk.records["flag"] = flag
        return chunks

    def without_followers(self) -> "Templates":
        """Take the two longest reads of a template as its pair, and the others as no reads."""
        if len(self.chunks) <= 2:
            return self
        lengths = np.array([chunk.records["length"] for chunk in self.chunks])
        ranks = np.argsort(np.argsort(-lengths, axis=0, kind="stable"), axis=0)
        chunks = []
        for chunk, follows in zip(self.chunks, ranks >= 2, strict=True):
            records = chunk.records.copy()
            records["is_read"][follows] = records["length"][follows] = 0
            records["sequence_end"][follows] = records["sequence_start"][follows]
            chunks.append(chunk._replace(records=records))
        return self._replace(chunks=tuple(chunks))


def each_alone(chunk: Chunk) -> Templates:
    return Templates((chunk,), np.arange(len(chunk.records)))


def interleaved_pairs(reads: ReadFile) -> Iterator[Templates]:
    def whole_pairs(chunk: Chunk, are_last: bool) -> int:
        return len(chunk.records) // 2 * 2 or int(are_last)

    suffixes = None
    for chunk in reads.chunks(whole_pairs):
        if len(chunk.records) == 1:
            raise _no_mate(chunk, reads.source.name)
        suffixes = suffixes or mates.suffixes_of(chunk.name(0), chunk.name(1))
        yield Templates((chunk,), np.arange(len(chunk.records)) >> 1, (suffixes,))


def reads_with_mates(reads: FileChain, mate_files: Sequence[FileChain]) -> Iterator[Templates]:
    """The inputs need not be cut into files at the same places."""
    sources, suffixes = None, tuple[Suffixes, ...]()
    while chunk := reads.next_chunk():
        chunks = [chunk]
        for chain in mate_files:
            if not (other := chain.next_chunk()):
                raise _no_mate(chunk, chain.current.source.name)
            chunks.append(other)
        if sources != (now := [each.source for each in chunks]):
            sources, name = now, chunk.name(0)
            suffixes = tuple(mates.suffixes_of(name, other.name(0)) for other in chunks[1:])
        taken = min(len(each.records) for each in chunks)
        for chain, each in zip((reads, *mate_files), chunks, strict=True):
            chain.current.put_back(each, taken)
        heads = tuple(each._replace(records=each.records[:taken]) for each in chunks)
        yield Templates(heads, np.arange(taken), suffixes)
    for chain in mate_files:
        if surplus := chain.next_chunk():
            raise _no_mate(surplus, reads.current.source.name)


def _no_mate(chunk: Chunk, mate_file: str) -> InputError:
    return chunk.error(0, f"has no mate, for {mate_file} ends first")
