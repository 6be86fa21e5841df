"""The table that leads from a parse row of the runs layout to the phrase before it."""

import numpy as np

from pfpfm._base.pages import Array
from pfpfm._build.sections import ordered_sections
from pfpfm._core.contents import Contents


def predecessors(contents: Contents) -> tuple[Array, ...] | None:
    """Return the runs' next rows in order, their directory, and those runs.

    Only the mapper reads the text leftwards, so this is no part of the index.
    """
    if contents.parameters.layout != "runs":
        return None
    runs = contents.sections["phrase_runs"].view(np.uint32).reshape(-1, 2)
    keys = runs[:-1, 0].astype(np.int64) << 32 | np.arange(len(runs) - 1)
    keys.sort()
    ordered = ordered_sections("next_rows", keys >> 32, int(runs[-1, 1]) + 1)
    return *ordered.values(), keys.astype(np.uint32)
