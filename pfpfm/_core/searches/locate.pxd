from libc.stdint cimport int64_t

from ..basics.memory cimport Vector
from ..view cimport IndexView


cdef int place_branches(
    IndexView view, Vector* branches, Vector* parts, int64_t** targets) except -1 nogil
