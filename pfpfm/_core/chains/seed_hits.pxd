from libc.stdint cimport int64_t, uint64_t

from ..basics.memory cimport Vector
from ..structures.text cimport Query
from ..view cimport IndexView
from .chaining cimport Hit, LocatedSeed


cdef class Locator:
    cdef IndexView view
    cdef Query query
    cdef Vector hits
    cdef Vector positions
    cdef Vector seeds  # that wait for their rows' positions
    cdef Vector branches
    cdef Vector targets
    cdef Vector parts

    cdef int ask(self, LocatedSeed* seed, int64_t origin) except -1 nogil
    cdef int locate(self) except -1 nogil
    cdef void find_footholds(self) noexcept nogil
    cdef void name_hit(self, Hit* hit, int64_t position, int64_t length) noexcept nogil
