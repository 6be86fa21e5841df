"""Make a finished index of the runs layout compact, once its groups have no more need of speed."""

import numpy as np

from pfpfm._base.pages import Array
from pfpfm._build.parameters import Settings
from pfpfm._build.runs.numbering import measure_phrases
from pfpfm._build.workers import Workers
from pfpfm._core.contents import FULL_RUN_SECTIONS, Contents
from pfpfm._core.searches.parts import row_positions
from pfpfm._core.view import SAMPLE_DISTANCE_BITS, IndexView

MARKS_PER_BUCKET = 8
ROWS_AT_ONCE = 1 << 19


def thinned(contents: Contents, settings: Settings, workers: Workers) -> Contents:
    """Mark the row of each phrase that reaches a multiple of the spacing in the text."""
    workers.report("thinning the samples")
    view, first_rows = (
        IndexView(contents.parameters, contents.sections),
        contents.sections["phrase_first_rows"],
    )
    lengths, advances = np.zeros((2, len(first_rows) - 1), np.uint32)
    measure_phrases(view, lengths, advances)

    def marks_from(first: int) -> Array:
        stop = min(first + ROWS_AT_ONCE, row_count)
        positions = row_positions(view, first, stop - first)
        steps = advances.repeat(np.diff(first_rows.clip(first, stop)))
        marked = np.flatnonzero(positions % settings.mark_spacing + steps >= settings.mark_spacing)
        return np.stack((first + marked, positions[marked]))

    row_count = int(first_rows[-1])
    firsts = [(first,) for first in range(first_rows[0], row_count, ROWS_AT_ONCE)]
    rows, positions = np.hstack(workers.starmap(marks_from, firsts))
    shift = (MARKS_PER_BUCKET * row_count // (len(rows) + 1)).bit_length()
    shift = min(shift, 63 - SAMPLE_DISTANCE_BITS)
    buckets = rows.searchsorted(np.arange((row_count >> shift) + 2) << shift)
    sections = {
        name: each for name, each in contents.sections.items() if name not in FULL_RUN_SECTIONS
    }
    marks = (rows & (1 << shift) - 1) << SAMPLE_DISTANCE_BITS | positions
    sections |= {"row_marks": marks.view(np.uint64), "row_mark_buckets": buckets.astype(np.uint32)}
    return Contents(contents.parameters._replace(sample_shift=shift), contents.statistics, sections)
