"""The forms in which sequences reach the core, with no Python object per sequence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
# The first and stop of some spans, and their counts above 0: sorted rows of span, group and count.
GroupCounts = tuple[int, int, Integers]
Bytes = bytes | bytearray | memoryview


class Spans(NamedTuple):
    """Strings inside one buffer: string i is data[starts[i]:ends[i]]. They may overlap."""

    data: Bytes
    starts: Integers
    ends: Integers

    def taken(self, which: Integers | NDArray[np.bool_] | slice) -> "Spans":
        return Spans(self.data, self.starts[which], self.ends[which])


class ReferenceBlock(NamedTuple):
    """A stretch of a reference, free of white space.

    Record names[i] begins at bases[record_starts[i]]. Bases before the first of these
    continue the last record of the block before.
    """

    bases: Bytes
    names: list[bytes]
    record_starts: Integers
    headers: list[bytes] | None = None  # the names with their descriptions, where those are known


def as_spans(strings: Sequence[bytes]) -> Spans:
    bounds = np.cumsum([0, *map(len, strings)], dtype=np.int64)
    return Spans(b"".join(strings), bounds[:-1], bounds[1:])
