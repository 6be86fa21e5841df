from libc.stdint cimport int64_t

from ..basics.bits cimport prefetch
from ..basics.memory cimport Vector
from ..structures.text cimport Query, Range
from .matcher cimport Matcher
from .packed_reads cimport PackedReads, Fragment


cdef struct Task:
    # Find the seeds of a fragment whose ends lie in a range.
    const Fragment* fragment
    Range ends
    int64_t seed_count


cdef int plan_tasks(
    Vector* tasks, Matcher* matcher, PackedReads reads, int64_t shortest_task) except -1 nogil


cdef inline void prefetch_task(const Task* task, const Query* query) noexcept nogil:
    """Ask for its first bases on both strands, and for the tasks and fragments after it."""
    prefetch(task + 8)
    prefetch(task.fragment + 2)
    prefetch(query.words + (task.ends.start >> 5) + 4)
    prefetch(query.words + (query.mirror - task.ends.start >> 5) - 4)
