"""The seeds of a batch, as they are found and then in the order of their reads."""

from libc.stdint cimport int64_t

from .memory cimport Vector
from .tasks cimport Task


cdef struct Seed:
    int64_t start
    int64_t end
    int64_t count


cdef struct Finding:
    Task* task
    Seed seed
    int64_t place  # the only text position of the seed if that came to light, or -1


cdef inline void sort_findings(
    const Vector* findings, Vector* tasks, int64_t read_count, int64_t* offsets, Seed* seeds,
    int64_t* places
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
        if places != NULL:
            places[finding.task.seed_count] = finding.place
        finding.task.seed_count += 1
