"""The rows of short strings: the k-mer table, which spares a search its first steps."""

from libc.stdint cimport int64_t, uint64_t

from .._core.plain.char_index cimport TABLE_OVERFLOW, TABLE_ROW_BITS
from .._core.steps cimport prefetch_rows, step_rows
from .._core.structures.text cimport Range
from .._core.view cimport IndexView


cdef Range rows_of_kmer(IndexView view, uint64_t kmer, int length) noexcept nogil:
    cdef Range rows = Range(0, view.chars.rows)
    cdef int done
    for done in range(length):
        rows = step_rows(view, kmer >> 2 * done & 3, rows)
    return rows


def fill_kmer_table(IndexView view, uint64_t suffix, int length):
    """Fill in the k-mers that end with a given suffix."""
    with nogil:
        extend_kmer(view, suffix, length, rows_of_kmer(view, suffix, length))


cdef void extend_kmer(IndexView view, uint64_t suffix, int length, Range rows) noexcept nogil:
    cdef Range longer[4]
    cdef int base
    if length == view.chars.table_k:
        view.chars.table[suffix] = (
            <uint64_t>min(rows.end - rows.start, <int64_t>TABLE_OVERFLOW) << TABLE_ROW_BITS
            | rows.start)
        return
    for base in range(4):
        longer[base] = step_rows(view, base, rows)
        if length + 1 < view.chars.table_k:
            prefetch_rows(view, longer[base])
    for base in range(4):
        if longer[base].start < longer[base].end:
            extend_kmer(view, suffix | <uint64_t>base << 2 * length, length + 1, longer[base])
