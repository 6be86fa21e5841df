from libc.stdint cimport uint64_t

from .._core.structures.text cimport Range
from .._core.view cimport IndexView


cdef Range rows_of_kmer(IndexView view, uint64_t kmer, int length) noexcept nogil
