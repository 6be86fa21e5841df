"""How many genomes each group holds."""

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._core.contents import Sections
from pfpfm._core.view import IndexView


def group_genomes(view: IndexView, sections: Sections) -> Integers:
    """An index of format version 2 does not store the numbers, so they are counted in its text."""
    if "group_genomes" in sections:
        return sections["group_genomes"]
    from pfpfm._core.groups.genomes import GenomeCounter

    groups = sections["record_groups"]
    pieces = np.bincount(sections["piece_records"], minlength=len(groups))
    records = np.flatnonzero(pieces)
    sizes = np.bincount(groups[records], minlength=len(sections["group_nodes"]))
    counter = GenomeCounter(view, np.append(0, pieces.cumsum()))
    in_order = records[groups[records].argsort(kind="stable")]
    return counter.count(in_order, np.append(0, sizes.cumsum()))
