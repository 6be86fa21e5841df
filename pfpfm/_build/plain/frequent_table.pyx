"""Fill the table of frequent k-mers, by extending frequent strings to the left."""

from libc.stdint cimport int64_t, uint64_t

from ..._core.basics.bits cimport atomic_max, low_bits, prefetch
from ..._core.basics.memory cimport Vector, append, release
from ..._core.plain.char_index cimport TABLE_OVERFLOW, TABLE_ROW_BITS
from ..._core.plain.frequent_kmers cimport (FREQUENT_COUNT_SHIFT, FREQUENT_K, frequent_entry,
                                            permute_kmer)
from ..._core.steps cimport prefetch_rows, step_rows
from ..._core.structures.text cimport Range
from ..._core.view cimport IndexView


cdef enum:
    AT_ONCE = 32

# At most. With over twice as many, a row and the rest of a hash would not fit below the count.
ROWS_PER_ENTRY = 1 << (FREQUENT_COUNT_SHIFT - 2 * FREQUENT_K - 1)


cdef struct Suffix:
    uint64_t bases
    int64_t length
    int64_t low
    int64_t high


def fill_frequent_kmers(IndexView view, int64_t least_count, int64_t first, int64_t stop):
    """List the frequent k-mers that end with the k-mer table's strings from `first` to `stop`."""
    cdef Vector stack = Vector(NULL, 0, 0)
    cdef Suffix taken[AT_ONCE]
    cdef int64_t index, count, low
    try:
        with nogil:
            while first < stop or stack.count:
                while first < stop and stack.count < AT_ONCE:
                    count = view.chars.table[first] >> TABLE_ROW_BITS
                    low = view.chars.table[first] & low_bits(TABLE_ROW_BITS)
                    if least_count <= count < TABLE_OVERFLOW:
                        push(view, &stack, Suffix(first, view.chars.table_k, low, low + count))
                    first += 1
                count = min(stack.count, <int64_t>AT_ONCE)
                stack.count -= count
                for index in range(count):
                    taken[index] = (<Suffix*>stack.items)[stack.count + index]
                for index in range(count):
                    extend(view, &stack, &taken[index], least_count)
    finally:
        release(&stack)


cdef inline int push(IndexView view, Vector* stack, Suffix suffix) except -1 nogil:
    (<Suffix*>append(stack, sizeof(Suffix)))[0] = suffix
    if suffix.length == FREQUENT_K:
        prefetch(frequent_entry(&view.frequent, permute_kmer(suffix.bases)))
    else:
        prefetch_rows(view, Range(suffix.low, suffix.high))
    return 0


cdef inline int extend(
    IndexView view, Vector* stack, const Suffix* suffix, int64_t least_count
) except -1 nogil:
    cdef uint64_t hashed, base = 0
    cdef int64_t left = suffix.high - suffix.low
    cdef Range rows
    if suffix.length < FREQUENT_K:
        while base < 4 and left >= least_count:
            rows = step_rows(view, base, Range(suffix.low, suffix.high))
            left -= rows.end - rows.start
            if rows.end - rows.start >= least_count:
                push(view, stack, Suffix(suffix.bases | base << 2 * suffix.length,
                                         suffix.length + 1, rows.start, rows.end))
            base += 1
    elif not left >> (64 - FREQUENT_COUNT_SHIFT):
        hashed = permute_kmer(suffix.bases)
        atomic_max(frequent_entry(&view.frequent, hashed),
                   <uint64_t>left << FREQUENT_COUNT_SHIFT | suffix.low << view.frequent.rest_bits
                   | hashed & low_bits(view.frequent.rest_bits))
    return 0
