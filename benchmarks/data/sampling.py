"""Drawing stretches of a reference at random, with or without sequencing errors."""

import itertools
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks.data.fasta import BASES, read_records, reverse_complement
from pfpfm._jobs.tune.sample import PatternSource


class Sampler(PatternSource):
    """Draws stretches that hold no ambiguous base and cross no record's end."""

    def __init__(self, reference: Path | list[bytes]) -> None:
        if isinstance(reference, Path):
            reference = [sequence for _, sequence in read_records(reference)]
        super().__init__(b"N".join(reference))

    def reads(
        self, random: np.random.Generator, count: int, length: int, error_rate: float
    ) -> list[bytes]:
        """Reads of alternating strands."""
        reads = self.patterns(random, count, length)
        reads[1::2] = map(reverse_complement, reads[1::2])
        return add_errors(random, reads, error_rate)


def add_errors(random: np.random.Generator, reads: list[bytes], rate: float) -> list[bytes]:
    """Half of the errors are substitutions, a quarter insertions and a quarter deletions."""
    letters = np.frombuffer(b"".join(reads), np.uint8).copy()
    bounds = np.cumsum([0, *map(len, reads)])

    def places(share: float) -> NDArray[np.int64]:
        count = random.binomial(len(letters), rate * share)
        return np.unique(random.integers(len(letters), size=count))

    substituted = places(0.5)
    codes = np.searchsorted(BASES, letters[substituted])
    letters[substituted] = BASES[(codes + random.integers(1, 4, len(codes))) % 4]

    deleted = places(0.25)
    letters = np.delete(letters, deleted)
    bounds -= np.searchsorted(deleted, bounds)

    inserted = places(0.25)
    letters = np.insert(letters, inserted, BASES[random.integers(4, size=len(inserted))])
    bounds += np.searchsorted(inserted, bounds)

    text = letters.tobytes()
    return [text[start:end] for start, end in itertools.pairwise(bounds.tolist())]
