"""Cut the fragments of a chunk into tasks, so that a few long reads fill all the lanes."""

from ..basics.memory cimport append
from .matcher cimport FINISHED, MAX_LANES, Match, advance_matches, begin_match


cdef enum:
    TASKS_PER_BATCH = 128


cdef int plan_tasks(
    Vector* tasks, Matcher* matcher, PackedReads reads, int64_t shortest_task
) except -1 nogil:
    cdef int64_t length = max(shortest_task, reads.query.mirror // (2 * TASKS_PER_BATCH))
    if matcher.min_count > 1:  # the work then gathers in repeats, and a slow task ends alone
        length = length // 4 + 1
    cdef const Fragment* fragment
    cdef int64_t number, first, stop
    for number in range(reads.fragment_count):
        fragment = &reads.fragments[number]
        first = fragment.start + matcher.min_length
        while first <= fragment.end:
            stop = first + length
            if stop + length // 2 >= fragment.end:
                stop = fragment.end + 1
            (<Task*>append(tasks, sizeof(Task)))[0] = Task(fragment, Range(first, stop), 0)
            first = stop
    if tasks.count > reads.fragment_count:
        tasks.count = join_inside_matches(<Task*>tasks.items, tasks.count, matcher, length // 8 + 1)
    return 0


cdef int64_t join_inside_matches(
    Task* tasks, int64_t count, Matcher* matcher, int64_t depth
) noexcept nogil:
    """Undo the cuts that lie `depth` bases inside a match, and count the tasks that remain.

    Every task that begins inside a seed searches all of that seed, which would be quadratic.
    """
    cdef Match matches[MAX_LANES]
    cdef int64_t index, cut, stop, first = 0, kept = 0
    cdef int begun
    while first < count:
        stop, begun = first, 0
        while stop < count and begun < MAX_LANES:
            if follows_a_cut(&tasks[stop], matcher):
                cut = tasks[stop].ends.start
                begin_match(matcher, &matches[begun], cut - depth, cut, cut)
                begun += 1
            stop += 1
        while matcher.queues[<int>FINISHED].count < begun:
            advance_matches(matcher)
        matcher.queues[<int>FINISHED].count = begun = 0

        for index in range(first, stop):
            if follows_a_cut(&tasks[index], matcher):
                begun += 1
                if matches[begun - 1].start == matches[begun - 1].floor:
                    tasks[kept - 1].ends.end = tasks[index].ends.end
                    continue
            tasks[kept] = tasks[index]
            kept += 1
        first = stop
    return kept


cdef inline bint follows_a_cut(const Task* task, const Matcher* matcher) noexcept nogil:
    return task.ends.start > task.fragment.start + matcher.min_length
