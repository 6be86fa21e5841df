"""A backward step of the character index, whatever the layout, for code off the hot path."""

from .basics.bits cimport prefetch
from .plain.char_index cimport prefetch_row, step_back
from .runs.run_bwt cimport find_block, prefetch_node, step_in_blocks
from .structures.text cimport Range
from .view cimport IndexView


cdef inline void prefetch_rows(IndexView view, Range rows) noexcept nogil:
    if view.has_runs:
        prefetch_node(&view.run_bwt, rows.start)
        prefetch_node(&view.run_bwt, rows.end)
    else:
        prefetch_row(&view.chars, rows.start)
        prefetch_row(&view.chars, rows.end)


cdef inline void prefetch_blocks(IndexView view, Range rows) noexcept nogil:
    """Like prefetch_rows, but it waits for the nodes and asks for all that a step reads."""
    if view.has_runs:
        prefetch(find_block(&view.run_bwt, rows.start))
        prefetch(find_block(&view.run_bwt, rows.end))
    else:
        prefetch_rows(view, rows)


cdef inline Range step_rows(IndexView view, int base, Range rows) noexcept nogil:
    """The rows of `base` followed by the suffixes of `rows`."""
    if view.has_runs:
        return step_in_blocks(&view.run_bwt, base, rows, find_block(&view.run_bwt, rows.start),
                              find_block(&view.run_bwt, rows.end))
    return Range(step_back(&view.chars, base, rows.start), step_back(&view.chars, base, rows.end))
