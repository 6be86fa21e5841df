from libc.stdint cimport int64_t

from ..structures.text cimport Query, Range
from ..view cimport IndexView
from .sources cimport Source


cdef void find_sources(
    IndexView view, Query query, const Range* stretches, int64_t count, Source* sources
) noexcept nogil
