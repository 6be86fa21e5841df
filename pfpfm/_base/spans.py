"""The forms in which sequences reach the core, with no Python object per sequence."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Bytes = bytes | bytearray | memoryview


class Spans(NamedTuple):
    """Strings inside one buffer: string i is data[starts[i]:ends[i]]. They may overlap."""

    data: Bytes
    starts: Integers
    ends: Integers


class ReferenceBlock(NamedTuple):
    """A stretch of a reference, free of white space.

    Record names[i] begins at bases[record_starts[i]]. Bases before the first of these
    continue the last record of the block before.
    """

    bases: Bytes
    names: list[bytes]
    record_starts: Integers
