from libc.stdint cimport int64_t, uint8_t

from ..basics.memory cimport Vector
from ..structures.text cimport Query


cdef struct Fragment:
    # A maximal run of A, C, G and T in a read, in query positions.
    int64_t start
    int64_t end
    int64_t read
    int64_t read_start


cdef class PackedReads:
    cdef Query query
    cdef int64_t read_count
    cdef Fragment* fragments
    cdef int64_t fragment_count
    cdef Vector word_store
    cdef Vector ambiguous_store
    cdef Vector fragment_store

    cdef int add_fragments(
        self, int64_t read, int64_t start, int64_t end, int64_t shortest) except -1 nogil
    cdef int fill(
        self, const uint8_t* data, int64_t size, const int64_t* starts, const int64_t* ends,
        int64_t shortest, bint simd) except -1 nogil
