"""Count a template's stretches in one short group, by a pass over its text in the plain layout.

The table has the short keys at the first `stride` offsets of each stretch, and the text is looked
up at every `stride`-th base. So each occurrence is met exactly once.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from ..basics.bits cimport bit_length
from ..basics.memory cimport address, release, reserve
from ..basics.packed cimport kmer_at
from ..structures.text cimport extend_right, text_word_at
from ..view cimport IndexView


cdef enum:
    LONGEST_KEY = 16


cdef struct Key:
    uint32_t bases
    int32_t earlier  # in its chain, counted from 1
    int32_t stretch
    int32_t offset


@cython.final
cdef class TextChecker:
    """No stretch may have fewer bases than `shortest`."""

    def __init__(self, IndexView index, pieces, piece_bounds, bases, longest, int64_t shortest):
        self.text, self.longest = index.text, longest
        self.arrays = index, pieces, piece_bounds, bases
        self.pieces = <int64_t*>address(pieces)
        self.piece_bounds = <int64_t*>address(piece_bounds)
        self.bases = <int64_t*>address(bases)
        self.key_bases = min((shortest + 1) // 2, LONGEST_KEY)
        self.stride = min(shortest - self.key_bases + 1, LONGEST_KEY)

    def __dealloc__(self):
        release(&self.heads)
        release(&self.keys)
        release(&self.counts)

    cdef void forget(self) noexcept nogil:
        """Call this before the stretches of another template are counted."""
        self.shift = 0

    cdef const int32_t* count(
        self, int32_t group, const Query* query, const Stretch* stretches, int64_t count
    ) except NULL nogil:
        """Give each stretch's count, which holds until the next call."""
        cdef const int64_t* bounds
        cdef int64_t index, mirror = 2 * self.text.length
        if not self.shift:
            self.learn(query, stretches, count)
        memset(self.counts.items, 0, count * sizeof(int32_t))
        for index in range(self.piece_bounds[group], self.piece_bounds[group + 1]):
            bounds = self.text.piece_starts.values + self.pieces[index]
            self.scan(Range(bounds[0], bounds[1]), query, stretches)
            self.scan(Range(mirror - bounds[1], mirror - bounds[0]), query, stretches)
        return <int32_t*>self.counts.items

    cdef int learn(
        self, const Query* query, const Stretch* stretches, int64_t count
    ) except -1 nogil:
        cdef int bits = bit_length(count * self.stride) + 2
        self.shift = 64 - bits
        reserve(&self.heads, <int64_t>1 << bits, sizeof(int32_t))
        reserve(&self.keys, count * self.stride + 1, sizeof(Key))
        reserve(&self.counts, count, sizeof(int32_t))
        memset(self.heads.items, 0, sizeof(int32_t) << bits)
        cdef int32_t* head
        cdef int32_t number, offset, used = 0
        cdef uint64_t bases
        for number in range(count):
            for offset in range(self.stride):
                bases = kmer_at(query.words, stretches[number].bases.start + offset, self.key_bases)
                head = <int32_t*>self.heads.items + (bases * 0x9E3779B97F4A7C15ULL >> self.shift)
                used += 1
                (<Key*>self.keys.items)[used] = Key(bases, head[0], number, offset)
                head[0] = used
        return 0

    cdef inline void scan(
        self, Range piece, const Query* query, const Stretch* stretches
    ) noexcept nogil:
        cdef const Key* key
        cdef Range wanted
        cdef uint64_t bases
        cdef int64_t start, length, position = piece.start
        cdef int32_t link
        while position + self.key_bases <= piece.end:
            bases = text_word_at(&self.text, position) >> (64 - 2 * self.key_bases)
            link = (<int32_t*>self.heads.items)[bases * 0x9E3779B97F4A7C15ULL >> self.shift]
            while link:
                key = <Key*>self.keys.items + link
                link = key.earlier
                if key.bases == bases:
                    wanted = stretches[key.stretch].bases
                    start, length = position - key.offset, wanted.end - wanted.start
                    if start >= piece.start and start + length <= piece.end:
                        (<int32_t*>self.counts.items)[key.stretch] += length == extend_right(
                            &self.text, start, query, wanted.start, length)
            position += self.stride
