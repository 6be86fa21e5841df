"""The group of every parse row, as runs, and the counters that rows are added up in.

A run is one or more codes of equal width, each of which stands for a group and a length. No code
crosses the start of a block of rows. At longer distances, the counts so far are stored.
"""

from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t

from ..basics.bits cimport Fields, field_at, low_bits, prefetch, prefetch_field


cdef struct RunCode:
    uint16_t group
    uint16_t length


cdef struct RowGroups:
    Fields codes
    const RunCode* meanings  # NULL if the index has no row groups
    const uint32_t* blocks  # the first code of each
    int block_shift
    const uint32_t* totals  # at every 2^total_shift rows: each group's rows so far
    int total_shift
    int64_t group_count


cdef struct Counters:
    int64_t* values  # by group
    int32_t* used  # the groups whose value is not 0, with room for one more
    int64_t used_count


cdef inline void add_to(Counters* counters, int64_t group, int64_t amount) noexcept nogil:
    """The amount must be positive."""
    counters.used[counters.used_count] = group
    counters.used_count += counters.values[group] == 0
    counters.values[group] += amount


cdef inline void prefetch_run_block(const RowGroups* runs, int64_t row) noexcept nogil:
    prefetch(runs.blocks + (row >> runs.block_shift))


cdef inline void prefetch_run_codes(const RowGroups* runs, int64_t row) noexcept nogil:
    prefetch_field(&runs.codes, runs.blocks[row >> runs.block_shift])


cdef inline void scan_runs(
    const RowGroups* runs, int64_t start, int64_t end, Counters* counters
) noexcept nogil:
    # Local copies, which the compiler need not reload after each store.
    cdef Counters sums = counters[0]
    cdef Fields codes = runs.codes
    cdef const RunCode* meanings = runs.meanings
    cdef int64_t number = runs.blocks[start >> runs.block_shift]
    cdef RunCode code = meanings[field_at(&codes, number)]
    cdef int64_t row = (start & ~low_bits(runs.block_shift)) + code.length
    while row <= start:
        number += 1
        code = meanings[field_at(&codes, number)]
        row += code.length
    while row < end:
        add_to(&sums, code.group, row - start)
        number += 1
        code = meanings[field_at(&codes, number)]
        start = row
        row += code.length
    add_to(&sums, code.group, end - start)
    counters.used_count = sums.used_count


cdef inline void add_row_groups(
    const RowGroups* runs, int64_t start, int64_t end, Counters* counters
) noexcept nogil:
    """Count the parse rows [start, end), of which there is at least one."""
    cdef int64_t first = (start >> runs.total_shift) + 1, last = (end - 1) >> runs.total_shift
    cdef int64_t group, rows
    if first >= last:
        scan_runs(runs, start, end, counters)
        return
    scan_runs(runs, start, first << runs.total_shift, counters)
    scan_runs(runs, last << runs.total_shift, end, counters)
    for group in range(runs.group_count):
        rows = (runs.totals[last * runs.group_count + group]
                - runs.totals[first * runs.group_count + group])
        if rows:
            add_to(counters, group, rows)
