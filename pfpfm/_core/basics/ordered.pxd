"""A sorted list of integers with a directory on their high bits."""

from libc.stdint cimport int64_t


cdef struct Ordered:
    const int64_t* values
    const int64_t* directory  # directory[i] values are below i << shift
    int shift


cdef inline int64_t count_below(const Ordered* ordered, int64_t value) noexcept nogil:
    cdef int64_t low = ordered.directory[value >> ordered.shift]
    cdef int64_t high = ordered.directory[(value >> ordered.shift) + 1]
    cdef int64_t middle
    while low < high:
        middle = (low + high) >> 1
        if ordered.values[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low
