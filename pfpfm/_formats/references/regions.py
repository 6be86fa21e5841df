"""Restrict sequence files to the intervals of a BED file."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pfpfm._base.spans import Bytes, Integers, ReferenceBlock
from pfpfm._formats.references.random_access import fetch_records
from pfpfm._formats.references.reference import read_reference
from pfpfm._formats.tables.bed import Bed, read_bed
from pfpfm._streams.source import shown

_COMPLEMENT = bytes.maketrans(b"ACGTURYKMBVDHacgturykmbvdh", b"TGCAAYRMKVBHDtgcaayrmkvbhd")
_BEYOND_ALL = 2**62
_Reader = Callable[[str], Iterable[ReferenceBlock]]


class _Stretch(NamedTuple):
    """Bases of a wanted record, and the parts of them that intervals cover."""

    record: bytes
    opens_record: bool
    bases: Bytes
    numbers: Integers  # of the intervals
    starts: Integers
    ends: Integers


class Regions:
    """One pass over the files of a reference. Of two records with one name, the first counts."""

    def __init__(self, bed: Bed) -> None:
        self._bed = bed
        self._numbers: dict[bytes, list[int]] = defaultdict(list)
        for number, interval in enumerate(bed.intervals):
            self._numbers[interval.record].append(number)
        self._starts = np.array([each.start for each in bed.intervals], np.int64)
        ends = [_BEYOND_ALL if each.end is None else each.end for each in bed.intervals]
        self._ends = np.array(ends, np.int64)
        self._lengths: dict[bytes, int] = {}
        self._first_name: bytes | None = None

    def blocks(self, path: str, read: _Reader, is_only_file: bool) -> Iterator[ReferenceBlock]:
        """Yield the wanted records if they can be picked out, and then, failing that, all."""
        if not (is_only_file and (yield from fetch_records(path, self._numbers.keys()))):
            yield from read(path)

    def masked(self, blocks: Iterable[ReferenceBlock]) -> Iterator[ReferenceBlock]:
        """Keep the wanted records, at their whole length, with N outside the intervals."""
        for stretch in self._stretches(blocks):
            bases = np.frombuffer(stretch.bases, np.uint8)
            kept = np.full(len(bases), ord("N"), np.uint8)
            for start, end in zip(stretch.starts.tolist(), stretch.ends.tolist(), strict=True):
                kept[start:end] = bases[start:end]
            names = [stretch.record] * stretch.opens_record
            yield ReferenceBlock(kept.data, names, np.zeros(len(names), np.int64))

    def as_fasta(self, paths: Sequence[str]) -> list[bytes]:
        """Return a FASTA record for each interval, in order. A primer's own bases come first."""
        found: list[list[bytes]] = [[] for _ in self._bed.intervals]
        for path in paths:
            for stretch in self._stretches(self.blocks(path, read_reference, len(paths) == 1)):
                for number, start, end in zip(
                    *(each.tolist() for each in stretch[3:]), strict=True
                ):
                    found[number].append(bytes(stretch.bases[start:end]))
        self.check_all_found()
        records = []
        for interval, pieces in zip(self._bed.intervals, found, strict=True):
            bases = b"".join(pieces)
            pieces.clear()
            bases = bases.translate(_COMPLEMENT)[::-1] if interval.is_reversed else bases
            records.append(b">%s\n%s\n" % (interval.name, interval.primer or bases))
        return records

    def check_all_found(self) -> None:
        """Call this after the last file."""
        for interval in self._bed.intervals:
            length, name = self._lengths.get(interval.record), shown(interval.record)
            if length is None:
                example = f"; the first is {shown(self._first_name)}" if self._first_name else ""
                raise self._bed.error(interval, f"no record is named {name}{example}")
            if (interval.end or 0) > length:
                cause = f"the end {interval.end:,} lies beyond {name}, which has {length:,} bases"
                raise self._bed.error(interval, cause)

    def _stretches(self, blocks: Iterable[ReferenceBlock]) -> Iterator[_Stretch]:
        record, numbers = None, np.zeros(0, np.int64)
        for block in blocks:
            bounds = pairwise([0, *block.record_starts.tolist(), len(block.bases)])
            for name, (first, stop) in zip([None, *block.names], bounds, strict=True):
                if name is not None:
                    self._first_name = self._first_name or name
                    record = name if name in self._numbers and name not in self._lengths else None
                    if record is not None:
                        self._lengths[record], numbers = 0, np.array(self._numbers[record])
                if record is None or (name is None and first == stop):
                    continue
                offset, size = self._lengths[record], stop - first
                self._lengths[record] += size
                starts = (self._starts[numbers] - offset).clip(0, size)
                ends = (self._ends[numbers] - offset).clip(0, size)
                here = starts < ends
                bases = block.bases[first:stop]
                yield _Stretch(record, bool(name), bases, numbers[here], starts[here], ends[here])


@dataclass
class RestrictedFile:
    """Stands for a path among the parts of a reference."""

    path: str
    regions: Regions
    is_first: bool
    is_last: bool

    def __fspath__(self) -> str:
        return self.path

    def restricted_blocks(self, read: _Reader) -> Iterator[ReferenceBlock]:
        blocks = self.regions.blocks(self.path, read, self.is_first and self.is_last)
        yield from self.regions.masked(blocks)
        if self.is_last:
            self.regions.check_all_found()


def restricted_files(paths: Sequence[str], bed: str) -> list[RestrictedFile]:
    regions, last = Regions(read_bed(bed)), len(paths) - 1
    return [RestrictedFile(path, regions, not i, i == last) for i, path in enumerate(paths)]
