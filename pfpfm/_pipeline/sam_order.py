"""Where the records of one template lie in SAM, BAM and CRAM, and how far a header tells."""

import re
from collections.abc import Iterator

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._formats.reads.chunk import Chunk, Mask
from pfpfm._formats.reads.read_file import ReadFile
from pfpfm._formats.reads.selection import name_array, opens_template
from pfpfm._formats.sam.header import Header
from pfpfm._pipeline.templates import Templates

_PAIRED = 0x1
_NOT_PRIMARY = 0x900


def _is_sorted_by_name(header: Header) -> bool:
    return b"queryname" in header.values(b"HD", b"SO")


def _is_sorted_by_template_coordinate(header: Header) -> bool:
    """Its header says GO:query, though supplementary records go where they align."""
    return any(b"template-coordinate" in order for order in header.values(b"HD", b"SS"))


def may_be_scattered(reads: ReadFile, is_only_file: bool) -> bool:
    header = reads.header
    if is_only_file and _is_sorted_by_name(header):
        return False
    if header.is_sorted_by_coordinate or header.is_aligned or not header.text:
        return True
    if is_only_file and header.is_grouped_by_name:
        return False
    first = reads.peek()
    return first is not None and bool((first.records["flag"] & (_PAIRED | _NOT_PRIMARY)).any())


def adjacent_records(reads: ReadFile, lone_mates: set[bytes]) -> Iterator[Templates]:
    """Take runs of records with one name as templates. `lone_mates` is kept from file to file."""
    header = reads.header
    if header.is_sorted_by_coordinate:
        raise reads.source.error(
            "keeping templates together in coordinate-sorted records takes two passes; "
            "name a file instead of a pipe, or run samtools collate first"
        )
    by_name = _is_sorted_by_name(header)
    is_trusted = header.is_grouped_by_name and not _is_sorted_by_template_coordinate(header)

    def whole_templates(chunk: Chunk, are_last: bool) -> int:
        if are_last:
            return len(chunk.records)
        if by_name:
            return _start_of_last_tie(chunk)
        return int(np.flatnonzero(opens_template(chunk.text, chunk.records))[-1])

    for chunk in reads.chunks(whole_templates):
        opens = opens_template(chunk.text, chunk.records)
        templates = np.cumsum(opens) - 1
        if by_name:
            templates = _joined_by_name(chunk, opens)[templates]
        else:
            _check_adjacent(chunk, opens, None if is_trusted else lone_mates)
        yield Templates((chunk,), templates)


def _start_of_last_tie(chunk: Chunk) -> int:
    """samtools sort -n takes r1 and r01 for equal, and mixes their records."""

    def key(number: int) -> bytes:
        return re.sub(rb"(?<!\d)0+", b"", chunk.name(number))

    start = len(chunk.records) - 1
    last = key(start)
    while start and last != b"*" and key(start - 1) == last:
        start -= 1
    return start


def _joined_by_name(chunk: Chunk, opens: Mask) -> Integers:
    """Return a template's number for each run of records, the same for runs of one name."""
    firsts = chunk.records[opens]
    numbers = np.arange(len(firsts))
    names = name_array(chunk.text, firsts)
    _, first_runs, kinds = np.unique(names, return_index=True, return_inverse=True)
    return np.where(names == b"*", numbers, first_runs[kinds])


def _check_adjacent(chunk: Chunk, opens: Mask, lone_mates: set[bytes] | None) -> None:
    """Refuse a template that is seen to lie in parts. With no `lone_mates`, only warn."""
    firsts = np.flatnonzero(opens)
    flags = chunk.records["flag"]
    primaries = np.add.reduceat(flags & _NOT_PRIMARY == 0, firsts, dtype=np.int64)
    wanted = 1 if lone_mates is None else 1 + (flags[firsts] & _PAIRED)
    incomplete = primaries < wanted
    for first, found in zip(firsts[incomplete], primaries[incomplete], strict=True):
        name = chunk.name(first)
        if name == b"*":
            continue
        if lone_mates is None:
            chunk.source.warn_once(
                "order",
                f"{chunk.place(first)} has no primary record beside it, and counts as not "
                "matching; if the primary is elsewhere, name a file instead of a pipe",
            )
            return
        if not found or name in lone_mates:
            raise chunk.error(
                first, "is apart from the rest of its template; run samtools collate first"
            )
        lone_mates.add(name)
