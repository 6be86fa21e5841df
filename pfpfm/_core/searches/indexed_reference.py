"""The reference that an index holds, in the blocks that a build takes."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from pfpfm._base.spans import ReferenceBlock
from pfpfm._core.contents import Contents
from pfpfm._core.searches.readback import SPARE_LETTERS, ReferenceReader
from pfpfm._core.view import IndexView

BLOCK_BYTES = 4 << 20


def indexed_blocks(contents: Contents) -> Iterator[ReferenceBlock]:
    """The letters are upper case, with T for U and N for every ambiguous base."""
    sections = contents.sections
    reader = ReferenceReader(IndexView(contents.parameters, sections), sections["record_lengths"])
    names, name_bounds = sections["record_names"], sections["record_name_bounds"]
    while True:
        first, letters = reader.records_begun, np.empty(BLOCK_BYTES + SPARE_LETTERS, np.uint8)
        size, starts = reader.read(letters)
        if not size and not len(starts):
            return
        bounds = pairwise(name_bounds[first : reader.records_begun + 1].tolist())
        yield ReferenceBlock(letters[:size].data, [names[a:b].tobytes() for a, b in bounds], starts)
