"""The seeds of a chunk, as they are found and then in the order of their reads."""

from libc.stdint cimport int64_t

from ..basics.memory cimport Vector
from .sources cimport Source
from .tasks cimport Task


cdef struct Seed:
    int64_t start
    int64_t end
    int64_t count


cdef struct Finding:
    Task* task
    Seed seed


cdef inline void sort_findings(
    const Vector* findings, const Vector* sources, Vector* tasks, int64_t read_count,
    int64_t* offsets, Seed* seeds, Source* seed_sources
) noexcept nogil:
    """Tasks are in read order and each found its seeds in order, so one scatter sorts them."""
    cdef Task* task
    cdef Finding* finding
    cdef int64_t index, total = 0
    for index in range(tasks.count):
        task = <Task*>tasks.items + index
        offsets[task.fragment.read + 1] += task.seed_count
        task.seed_count, total = total, total + task.seed_count
    for index in range(read_count):
        offsets[index + 1] += offsets[index]
    for index in range(findings.count):
        finding = <Finding*>findings.items + index
        seeds[finding.task.seed_count] = finding.seed
        if sources.count:
            seed_sources[finding.task.seed_count] = (<Source*>sources.items)[index]
        finding.task.seed_count += 1
