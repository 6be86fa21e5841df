"""Simulated reads of a donor who differs from the reference, named for where they come from."""

import itertools
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from benchmarks.cache import cached
from benchmarks.data.fasta import BASES, read_records, reverse_complement, write_fasta
from benchmarks.data.sampling import add_errors

# About what sets a person apart from the human reference.
_SUBSTITUTION_RATE = 1e-3
_INDEL_RATE = 1.5e-4
_MEAN_INDEL_LENGTH = 3
_LEAST_OVERLAP = 0.1


@dataclass(frozen=True)
class Place:
    record: str
    strand: str
    start: int
    end: int

    def overlaps(self, origin: "Place") -> bool:
        """Whether it covers a tenth of `origin`, on the same strand."""
        shared = min(self.end, origin.end) - max(self.start, origin.start)
        on_one_strand = (self.record, self.strand) == (origin.record, origin.strand)
        return on_one_strand and shared >= _LEAST_OVERLAP * (origin.end - origin.start)


def origin(name: str) -> Place:
    """Read a name of the form that `paftools.js mapeval` takes: NUMBER!RECORD!START!END!STRAND."""
    record, start, end, strand = name.split("!", 1)[1].rsplit("!", 3)
    return Place(record, strand, int(start), int(end))


class _DonorRecord(NamedTuple):
    name: str
    bases: bytes
    indels: NDArray[np.int64]  # 0, and where each ends in `bases`
    shifts: NDArray[np.int64]  # from there on, the reference's position less the donor's

    def on_reference(self, positions: NDArray[np.int64]) -> NDArray[np.int64]:
        return positions + self.shifts[np.searchsorted(self.indels, positions, "right") - 1]


def _donor_records(reference: Path) -> Iterator[_DonorRecord]:
    random = np.random.default_rng(zlib.crc32(reference.stem.encode()))

    def sites(length: int, rate: float) -> NDArray[np.int64]:
        return np.unique(random.integers(length, size=random.binomial(length, rate)))

    for name, text in read_records(reference):
        letters = np.frombuffer(text, np.uint8).copy()
        changed = sites(len(text), _SUBSTITUTION_RATE)
        changed = changed[np.isin(letters[changed], BASES)]
        codes = np.searchsorted(BASES, letters[changed]) + random.integers(1, 4, len(changed))
        letters[changed] = BASES[codes % 4]

        bases, indels, shifts, copied = bytearray(), [0], [0], 0
        for site in sites(len(text), _INDEL_RATE).tolist():
            if site < copied:
                continue
            bases += letters[copied:site].data
            size, is_insertion = int(random.geometric(1 / _MEAN_INDEL_LENGTH)), random.integers(2)
            if is_insertion:
                bases += random.choice(BASES, size).data
            copied = site if is_insertion else site + size
            indels.append(len(bases))
            shifts.append(copied - len(bases))
        bases += letters[copied:].data
        yield _DonorRecord(name, bytes(bases), np.array(indels), np.array(shifts))


def donor(reference: Path) -> Path:
    """The reference with one substitution in 1,000 bases and a short indel in 7,000."""
    records = (record[:2] for record in _donor_records(reference))
    return cached(f"references/{reference.stem}-donor.fa", lambda path: write_fasta(path, records))


def placed_reads(reference: Path, count: int, length: int, error_rate: float) -> Path:
    """A FASTQ file of reads from both strands of all the donor's records, free of N."""
    name = f"{reference.stem}-donor-{count}x{length}-{error_rate:g}"

    def make(path: Path) -> None:
        random = np.random.default_rng(zlib.crc32(name.encode()))
        records = [record for record in _donor_records(reference) if len(record.bases) >= length]
        drawn = list(itertools.islice(_draw(random, records, length), count))
        reads = add_errors(random, [read for _, read in drawn], error_rate)
        with path.open("wb") as file:
            for number, ((place, _), read) in enumerate(zip(drawn, reads, strict=True)):
                file.write(
                    b"@%d!%b\n%b\n+\n%b\n" % (number, place.encode(), read, b"5" * len(read))
                )

    return cached(f"reads/{name}.fq", make)


def first_reads(reads: Path, count: int) -> Path:
    """The share of a FASTQ file that a slower peer is timed on."""

    def make(path: Path) -> None:
        with reads.open("rb") as lines:
            path.write_bytes(b"".join(itertools.islice(lines, 4 * count)))

    return cached(f"reads/{reads.stem}-first-{count}.fq", make)


def _draw(
    random: np.random.Generator, records: list[_DonorRecord], length: int
) -> Iterator[tuple[str, bytes]]:
    """Places and their bases, without end. Every start in every record is as likely."""
    room = np.array([len(record.bases) - length + 1 for record in records])
    while True:
        drawn = []
        for record, count in zip(
            records, random.multinomial(10_000, room / room.sum()), strict=True
        ):
            starts = random.integers(len(record.bases) - length + 1, size=count)
            ends = record.on_reference(starts + length - 1) + 1
            for at, start, end in np.column_stack(
                (starts, record.on_reference(starts), ends)
            ).tolist():
                if b"N" not in (read := record.bases[at : at + length]):
                    drawn.append((f"{record.name}!{start}!{end}", read))
        for number, index in enumerate(random.permutation(len(drawn)).tolist()):
            place, read = drawn[index]
            yield (f"{place}!-", reverse_complement(read)) if number % 2 else (f"{place}!+", read)
