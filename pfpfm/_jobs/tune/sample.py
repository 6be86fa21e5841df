"""A sample of a reference, taken in one pass, and patterns drawn from it."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pfpfm._formats.references.case_folding import as_indexed
from pfpfm._index.reference_inputs import reference_blocks

_STRETCHES_IN_A_SAMPLE = 32
_IS_BASE = bytes(letter in b"ACGT" for letter in range(256))


class Sample(NamedTuple):
    text: bytes  # A, C, G and T, with N wherever a match must not cross
    is_whole: bool


def sample_reference(paths: Sequence[str], size: int) -> Sample:
    """Keep long stretches, chosen evenly and the same on every run, of about `size` in all."""
    chooser = random.Random(0)
    kept: list[tuple[int, bytes]] = []
    seen = 0
    for number, stretch in enumerate(_stretches(paths, -(-size // _STRETCHES_IN_A_SAMPLE))):
        if not stretch.strip(b"N"):
            continue
        seen += 1
        if len(kept) < _STRETCHES_IN_A_SAMPLE:
            kept.append((number, stretch))
        elif (slot := chooser.randrange(seen)) < len(kept):
            kept[slot] = number, stretch
    numbers = {number for number, _ in kept}
    parts = [text if number - 1 in numbers else b"N" + text for number, text in sorted(kept)]
    return Sample(b"".join(parts).strip(b"N"), seen == len(kept))


def _stretches(paths: Sequence[str], length: int) -> Iterator[bytes]:
    """The records, with an N before each, cut into equal lengths."""
    pending = bytearray()
    for block in reference_blocks(paths)[0]:
        letters = np.frombuffer(as_indexed(block.bases), np.uint8)
        pending += np.insert(letters, block.record_starts, ord("N")).tobytes()
        while len(pending) >= length:
            yield bytes(pending[:length])
            del pending[:length]
    yield bytes(pending)


class PatternSource:
    """Draws stretches of a text that hold nothing but A, C, G and T."""

    def __init__(self, text: bytes) -> None:
        self.text = text
        is_base = np.frombuffer(text.translate(_IS_BASE), np.bool_)
        edges = np.flatnonzero(np.diff(is_base, prepend=False, append=False))
        self._piece_starts = edges[0::2]
        self._piece_lengths = edges[1::2] - edges[0::2]
        self.longest = int(self._piece_lengths.max(initial=0))

    def patterns(self, random: np.random.Generator, count: int, length: int) -> list[bytes]:
        """Each possible place is as likely as any other. `length` is at most `longest`."""
        places = np.maximum(self._piece_lengths - length + 1, 0)
        ends = np.cumsum(places)
        draws = random.integers(ends[-1], size=count)
        pieces = np.searchsorted(ends, draws, side="right")
        starts = self._piece_starts[pieces] + draws - (ends - places)[pieces]
        return [self.text[start : start + length] for start in starts.tolist()]
