"""Simulated references: a pangenome, and haplotypes and a human-size genome made from chrX."""

import itertools
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.cache import cached
from benchmarks.data import real
from benchmarks.data.fasta import BASES, Record, read_records, write_fasta

_GENOME_COUNT = 5000
_GENOME_LENGTH = 30_000
_MEAN_SUBSTITUTIONS = 3
_HAPLOTYPES = 40
_VARIANTS = 140_000


def pangenome() -> Path:
    """Each genome is a random earlier one with a few substitutions."""

    def make(path: Path) -> None:
        random = np.random.default_rng(1)
        genomes = np.empty((_GENOME_COUNT, _GENOME_LENGTH), np.uint8)
        genomes[0] = random.integers(4, size=_GENOME_LENGTH)
        for number in range(1, _GENOME_COUNT):
            genome = genomes[number]
            genome[:] = genomes[random.integers(number)]
            places = random.integers(_GENOME_LENGTH, size=random.poisson(_MEAN_SUBSTITUTIONS))
            genome[places] = (genome[places] + random.integers(1, 4, len(places))) % 4
        write_fasta(path, ((f"g{n}", BASES[codes].tobytes()) for n, codes in enumerate(genomes)))

    return cached("references/pangenome.fa", make)


def human_size(megabases: int) -> Path:
    """The first `megabases` of a series of recoded copies of chrX, which ends at 3,360."""

    def records() -> Iterator[Record]:
        missing = megabases * 1_000_000
        for number, copy in enumerate(_recoded_copies(), 1):
            yield f"copy{number}", copy[:missing]
            missing -= len(copy)
            if missing <= 0:
                return
        raise ValueError(f"chrX has too few recodings for {megabases} Mbp")

    return cached(f"references/human-{megabases}M.fa", lambda path: write_fasta(path, records()))


def _recoded_copies() -> Iterator[bytes]:
    """chrX and its differences mod 4, each under the 24 permutations of the bases.

    Reversal would add nothing: a reversed copy is the other strand of a permuted one.
    """
    ((_, chromosome),) = read_records(real.chrx())
    letters = np.frombuffer(chromosome, np.uint8)
    codes = (letters >> 1) & 3
    differences = BASES[(codes - np.roll(codes, 1)) & 3]
    differences[letters == ord("N")] = ord("N")
    for order in itertools.permutations(b"ACGT"):
        recoding = bytes.maketrans(b"ACGT", bytes(order))
        yield chromosome.translate(recoding)
        yield differences.tobytes().translate(recoding)


def haplotypes() -> Path:
    """Copies of chrX, each with a random half of one pool of substitutions and short indels."""

    def records() -> Iterator[Record]:
        ((_, chromosome),) = read_records(real.chrx())
        random = np.random.default_rng(2)
        starts = np.sort(random.choice(len(chromosome) // 8, _VARIANTS, replace=False) * 8).tolist()
        pool = [_variant(random, chromosome, at) for at in starts if chromosome[at] != ord("N")]
        for number in range(_HAPLOTYPES):
            parts, done = [], 0
            for start, end, bases in itertools.compress(pool, random.random(len(pool)) < 0.5):
                parts += [chromosome[done:start], bases]
                done = end
            yield f"haplotype{number}", b"".join([*parts, chromosome[done:]])

    return cached("references/haplotypes.fa", lambda path: write_fasta(path, records()))


def _variant(random: np.random.Generator, chromosome: bytes, start: int) -> tuple[int, int, bytes]:
    """A stretch and what replaces it. One variant in ten is an insertion, and one a deletion."""
    kind, length = random.integers(10), int(random.integers(1, 6))
    if kind == 0:
        return start, start, BASES[random.integers(4, size=length)].tobytes()
    if kind == 1:
        return start, start + length, b""
    others = b"ACGT".replace(chromosome[start : start + 1], b"")
    return start, start + 1, bytes([others[random.integers(3)]])
