"""What seeds cover of their reads.

No seed lies inside another, so in order of start they are in order of end too.
"""

from libc.stdint cimport int64_t

import numpy as np


def longest_and_covered(const int64_t[::1] offsets, const int64_t[:, ::1] seeds):
    """Return each read's longest seed, and its number of bases inside any seed."""
    cdef int64_t reads = offsets.shape[0] - 1, read, seed, reached
    cdef int64_t[::1] longest = np.zeros(reads, np.int64)
    cdef int64_t[::1] covered = np.zeros(reads, np.int64)
    with nogil:
        for read in range(reads):
            reached = 0
            for seed in range(offsets[read], offsets[read + 1]):
                longest[read] = max(longest[read], seeds[seed, 1] - seeds[seed, 0])
                covered[read] += seeds[seed, 1] - max(seeds[seed, 0], reached)
                reached = seeds[seed, 1]
    return longest.base, covered.base


def uncovered(const int64_t[::1] offsets, const int64_t[:, ::1] seeds,
              const int64_t[::1] lengths, int64_t min_length):
    """Return the read, and the start and end, of each long enough stretch outside all seeds."""
    cdef int64_t read, seed, start, end, found = 0, most = seeds.shape[0] + lengths.shape[0]
    cdef int64_t[::1] owners = np.empty(most, np.int64)
    cdef int64_t[:, ::1] gaps = np.empty((most, 2), np.int64)
    with nogil:
        for read in range(lengths.shape[0]):
            for seed in range(offsets[read], offsets[read + 1] + 1):
                start = seeds[seed - 1, 1] if seed > offsets[read] else 0
                end = seeds[seed, 0] if seed < offsets[read + 1] else lengths[read]
                if end - start >= min_length:
                    owners[found], gaps[found, 0], gaps[found, 1] = read, start, end
                    found += 1
    return owners.base[:found], gaps.base[:found]
