from libc.stdint cimport int64_t

from ..basics.memory cimport Vector
from ..structures.text cimport Query
from ..view cimport IndexView
from .chaining cimport LocatedSeed


cdef struct Ballot:
    LocatedSeed* seed
    int64_t origin  # of its read in the query


cdef void count_votes(IndexView view, Query query, Vector* ballots, int64_t most) noexcept nogil
