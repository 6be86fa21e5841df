"""Tell by their names whether reads of FASTQ or FASTA files are mates."""

import os
import re
from typing import NamedTuple

import numpy as np

from pfpfm._formats.reads.chunk import Chunk
from pfpfm._formats.reads.read_file import ReadFile
from pfpfm._formats.reads.selection import first_odd_pair, without_inner_marks
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source

_SUFFIX = re.compile(rb"(?i)(.+)([/._:-](?:r?\d|[fr]|fwd|rev|forward|reverse))")
# In SRR1.1 and SRR1.2 the numbers count reads, and in SRR1.1.1 and SRR1.1.2 they mark mates.
_ACCESSION = re.compile(rb"[SED]RR\d+")
_PAIRS_TO_JUDGE_BY = 8


class Suffixes(NamedTuple):
    """What ends the names of the two mates, throughout a file. /1 and /2 need not be given.

    Because they must not change, names that merely count up do not pass for mates.
    """

    first: bytes = b""
    second: bytes = b""


def suffixes_of(name: bytes, mate_name: bytes) -> Suffixes:
    """Learn a file's suffixes from its first pair."""
    one, other = _SUFFIX.fullmatch(name), _SUFFIX.fullmatch(mate_name)
    if not one or not other or one[1] != other[1] or one[2] == other[2]:
        return Suffixes()
    if {one[2], other[2]} == {b"/1", b"/2"} or _ACCESSION.fullmatch(one[1]):
        return Suffixes()
    return Suffixes(one[2], other[2])


def check_names(firsts: Chunk, seconds: Chunk, suffixes: Suffixes) -> None:
    odd = first_odd_pair(firsts.text, firsts.records, seconds.text, seconds.records, *suffixes)
    if odd is not None:
        mate = f"{seconds.source.name}: {seconds.place(odd)}"
        advice = "--no-name-check pairs by position alone"
        raise firsts.error(odd, f"its mate has another name ({mate}); {advice}")


def without_suffix(chunk: Chunk, suffix: bytes) -> Chunk:
    """Return a copy whose names lack the suffix or, if there is none, /1 and /2."""
    records, text = chunk.records.copy(), np.frombuffer(chunk.text, np.uint8)
    ends = records["name_end"]
    lengths = ends - records["name_start"]
    for ending in [suffix] if suffix else [b"/1", b"/2"]:
        has_it = (lengths > len(ending)) & (lengths == ends - records["name_start"])
        for distance, letter in enumerate(reversed(ending), 1):
            has_it &= text.take(ends - distance, mode="clip") == letter
        ends -= has_it * len(ending)
    unmarked = None if suffix else without_inner_marks(chunk.text, records)
    return chunk._replace(text=unmarked or chunk.text, records=records)


def halves(chunk: Chunk) -> tuple[Chunk, Chunk]:
    """Part interleaved records into first and second mates."""
    return chunk._replace(records=chunk.records[::2]), chunk._replace(records=chunk.records[1::2])


def seems_interleaved(chunk: Chunk) -> bool:
    """Judge by the first records of a file."""
    pairs = min(len(chunk.records) // 2, _PAIRS_TO_JUDGE_BY)
    if not pairs or (len(chunk.records) > 2 and chunk.name(0) == chunk.name(2)):
        return False
    suffixes = suffixes_of(chunk.name(0), chunk.name(1))
    if pairs == 1 and suffixes.first[1:].isdigit() and not suffixes.first.startswith(b"/"):
        return False  # read_1 and read_2 may be all that there is
    firsts, seconds = halves(chunk._replace(records=chunk.records[: 2 * pairs]))
    odd = first_odd_pair(chunk.text, firsts.records, chunk.text, seconds.records, *suffixes)
    return odd is None


def files_hold_mates(path: str, other: str) -> bool:
    """Judge by the names of the first reads. Two empty files do, and a pipe cannot be judged."""
    if not (os.path.isfile(path) and os.path.isfile(other)):
        return False
    with Source(path) as source, Source(other) as mate_source:
        if {source.format, mate_source.format} - {Format.FASTQ, Format.FASTA, Format.EMPTY}:
            return False
        firsts, seconds = (
            ReadFile(each).peek(_PAIRS_TO_JUDGE_BY) for each in (source, mate_source)
        )
        if not (firsts and seconds):
            return firsts is seconds
        suffixes = suffixes_of(firsts.name(0), seconds.name(0))
        odd = first_odd_pair(firsts.text, firsts.records, seconds.text, seconds.records, *suffixes)
        return odd is None and len(firsts.records) == len(seconds.records)


class MateFinder:
    """Recognises a file whose first reads are the mates of an earlier file's."""

    def __init__(self) -> None:
        self._seen: dict[tuple[bytes, ...], tuple[str, list[bytes], int]] = {}

    def earlier_mate(self, chunk: Chunk, has_qualities: bool) -> str | None:
        head = chunk._replace(records=chunk.records[:2])
        names = [head.name(number) for number in range(len(head.records))]
        matches = [_SUFFIX.fullmatch(name) for name in names]
        suffix = matches[0][2] if matches[0] else b""
        # A suffix marks a mate if it stays the same, and one read alone cannot show that.
        is_marked = all(match and match[2] == suffix for match in matches) and (
            len(names) > 1 or suffix.startswith(b"/")
        )
        stems = tuple(name.removesuffix(suffix) if is_marked else name for name in names)
        first = head.records[0]
        bases = hash(bytes(head.text[first["sequence_start"] : first["sequence_end"]]))
        own = chunk.source.name, names, bases
        path, earlier_names, earlier_bases = self._seen.setdefault(stems, own)
        if earlier_names != names:
            return path
        # Copies are no mates, and neither are assemblies that all start with contig_1.
        return path if has_qualities and earlier_bases != bases else None
