"""Read batches that hold whole templates: single reads, pairs, or SAM records of one name."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pfpfm._base.errors import InputError
from pfpfm._base.spans import Integers
from pfpfm._formats.chunk import Chunk, Mask
from pfpfm._formats.reads import ReadFile
from pfpfm._formats.selection import first_odd_pair, opens_template

_PAIRED = 0x1
_NOT_PRIMARY = 0x900


class Batch(NamedTuple):
    """A chunk of each input. Record i of each belongs to template number templates[i]."""

    chunks: tuple[Chunk, ...]
    templates: Integers


def each_alone(chunk: Chunk) -> Batch:
    return Batch((chunk,), np.arange(len(chunk.records)))


def single_reads(reads: ReadFile) -> Iterator[Batch]:
    return map(each_alone, reads.chunks())


def interleaved_pairs(reads: ReadFile) -> Iterator[Batch]:
    def whole_pairs(chunk: Chunk, are_last: bool) -> int:
        return len(chunk.records) if are_last else len(chunk.records) // 2 * 2

    for chunk in reads.chunks(whole_pairs):
        firsts, seconds = (chunk._replace(records=chunk.records[mate::2]) for mate in (0, 1))
        _check_mates(firsts, seconds)
        yield Batch((chunk,), np.arange(len(chunk.records)) // 2)


def mate_pairs(reads: ReadFile, mates: ReadFile) -> Iterator[Batch]:
    def as_many(chunk: Chunk, are_last: bool) -> int:
        found = len(chunk.records)
        return wanted if found >= wanted else found * are_last

    for chunk in reads.chunks():
        wanted = len(chunk.records)
        mate_chunk = mates.next_chunk(as_many, len(chunk.text) * 9 // 8)
        if mate_chunk is None:
            raise _no_mate(chunk, 0, mates.source.name)
        _check_mates(chunk, mate_chunk)
        yield Batch((chunk, mate_chunk), np.arange(wanted))
    if surplus := next(mates.chunks(), None):
        raise _no_mate(surplus, 0, reads.source.name)


def _check_mates(firsts: Chunk, seconds: Chunk) -> None:
    odd = first_odd_pair(firsts.text, firsts.records, seconds.text, seconds.records)
    if odd is not None:
        mate = f"{seconds.source.name}: {seconds.place(odd)}"
        raise firsts.error(odd, f"its mate has another name ({mate})")
    if len(seconds.records) < len(firsts.records):
        raise _no_mate(firsts, len(seconds.records), seconds.source.name)


def _no_mate(chunk: Chunk, number: int, mate_file: str) -> InputError:
    return chunk.error(number, f"has no mate, for {mate_file} ends first")


def needs_two_passes(reads: ReadFile) -> bool:
    """Tell whether a SAM or BAM file's templates may lie scattered, and it can be read twice."""
    header, source = reads.header, reads.source
    can_reread = source.size is not None and source.path != "-"
    if header.is_sorted_by_coordinate and not can_reread:
        raise source.error(
            "keeping templates together in coordinate-sorted records takes two passes; "
            "name a file instead of a pipe, or run samtools collate first"
        )
    if header.is_grouped_by_name or not can_reread:
        return False
    if header.is_sorted_by_coordinate or header.is_aligned or not header.text:
        return True
    first = reads.peek()
    return first is not None and bool((first.records["flag"] & (_PAIRED | _NOT_PRIMARY)).any())


def adjacent_records(reads: ReadFile) -> Iterator[Batch]:
    """Take runs of SAM or BAM records with one name as templates."""

    def whole_templates(chunk: Chunk, are_last: bool) -> int:
        if are_last:
            return len(chunk.records)
        return int(np.flatnonzero(opens_template(chunk.text, chunk.records))[-1])

    lone_mates: set[bytes] = set()
    for chunk in reads.chunks(whole_templates):
        opens = opens_template(chunk.text, chunk.records)
        if not reads.header.is_grouped_by_name:
            _check_adjacent(chunk, opens, lone_mates)
        yield Batch((chunk,), np.cumsum(opens) - 1)


def _check_adjacent(chunk: Chunk, opens: Mask, lone_mates: set[bytes]) -> None:
    """Refuse a template that is seen to lie in parts, when the header promises no order."""
    firsts = np.flatnonzero(opens)
    flags = chunk.records["flag"]
    primaries = np.add.reduceat(flags & _NOT_PRIMARY == 0, firsts, dtype=np.int64)
    incomplete = primaries < 1 + (flags[firsts] & _PAIRED)
    for first, found in zip(firsts[incomplete], primaries[incomplete], strict=True):
        name = chunk.name(first)
        if name != b"*" and (not found or name in lone_mates):
            raise chunk.error(
                first, "is apart from the rest of its template; run samtools collate first"
            )
        lone_mates.add(name)
