"""Simulated reads whose names say where they come from."""

import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.cache import cached
from benchmarks.data.fasta import read_records, reverse_complement, write_fasta
from benchmarks.data.sampling import add_errors


@dataclass(frozen=True)
class Place:
    record: str
    strand: str
    start: int
    end: int

    def overlaps(self, other: "Place") -> bool:
        on_one_strand = (self.record, self.strand) == (other.record, other.strand)
        return on_one_strand and self.start < other.end and other.start < self.end


def origin(name: str) -> Place:
    _, strand, start, end, record = name.split("!", 4)
    return Place(record, strand, int(start), int(end))


def placed_reads(reference: Path, count: int, length: int, error_rate: float) -> Path:
    """A FASTA file of reads from both strands of the reference's first record, free of N."""
    name = f"{reference.stem}-placed-{count}x{length}-{error_rate:g}"

    def make(path: Path) -> None:
        random = np.random.default_rng(zlib.crc32(name.encode()))
        record, text = next(read_records(reference))
        names: list[str] = []
        reads: list[bytes] = []
        while len(reads) < count:
            start, strand = int(random.integers(len(text) - length)), len(reads) % 2
            if b"N" not in (read := text[start : start + length]):
                names.append(f"{len(reads)}!{'+-'[strand]}!{start}!{start + length}!{record}")
                reads.append(reverse_complement(read) if strand else read)
        write_fasta(path, zip(names, add_errors(random, reads, error_rate), strict=True))

    return cached(f"reads/{name}.fa", make)
