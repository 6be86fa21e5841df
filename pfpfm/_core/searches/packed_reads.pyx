"""Reads, packed on both strands and cut at their ambiguous bases."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize, PyBytes_GET_SIZE
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy, memset

from ..basics.bits cimport find_bit, prefetch
from ..basics.memory cimport address, append, append_integer, take_integers, release, reserve
from ..basics.packed cimport PADDING, pack, reverse_complement
from ..view cimport IndexView


cdef extern from "Python.h":
    bint PyUnicode_IS_COMPACT_ASCII(object text)
    char* PyUnicode_DATA(object text)


cdef enum:
    SEQUENCES_AHEAD = 3
    PREFETCHED_BYTES = 2048


cdef class PackedReads:
    """Keeps the fragments of at least `shortest` bases or, with 0, only unambiguous reads."""

    def __init__(self, IndexView view, spans, int64_t shortest):
        cdef const uint8_t* data = <uint8_t*>address(spans.data)
        cdef int64_t size = memoryview(spans.data).nbytes
        cdef const int64_t* starts = <int64_t*>address(spans.starts)
        cdef const int64_t* ends = <int64_t*>address(spans.ends)
        self.read_count = len(spans.starts)
        if not spans.starts.nbytes == spans.ends.nbytes == 8 * self.read_count:
            raise ValueError("span starts and ends must be int64 arrays of one length")
        with nogil:
            self.fill(data, size, starts, ends, shortest, view.chars.simd)

    def __dealloc__(self):
        release(&self.word_store)
        release(&self.ambiguous_store)
        release(&self.fragment_store)

    cdef int fill(
        self, const uint8_t* data, int64_t size, const int64_t* starts, const int64_t* ends,
        int64_t shortest, bint simd
    ) except -1 nogil:
        cdef int64_t read, length, word, word_count = 0
        for read in range(self.read_count):
            if not 0 <= starts[read] <= ends[read] <= size:
                with gil:
                    raise ValueError("a span lies outside its buffer")
            word_count += (ends[read] - starts[read] + 31) >> 5
        reserve(&self.word_store, 2 * (word_count + PADDING), sizeof(uint64_t))
        reserve(&self.ambiguous_store, word_count + 2, sizeof(uint32_t))
        reserve(&self.fragment_store, self.read_count, sizeof(Fragment))
        cdef uint64_t* words = <uint64_t*>self.word_store.items + PADDING
        cdef uint32_t* ambiguous = <uint32_t*>self.ambiguous_store.items
        memset(words - PADDING, 0, PADDING * sizeof(uint64_t))
        memset(words + 2 * word_count, 0, PADDING * sizeof(uint64_t))
        memset(ambiguous + word_count, 0, 2 * sizeof(uint32_t))

        word = 0
        for read in range(self.read_count):
            length = ends[read] - starts[read]
            prefetch(data + starts[min(read + 4, self.read_count - 1)])
            pack(data + starts[read], length, size - starts[read], words + word, ambiguous + word,
                 simd)
            word += (length + 31) >> 5
        for word in range(word_count):
            words[2 * word_count - 1 - word] = reverse_complement(words[word])
        word = 0
        for read in range(self.read_count):
            length = ends[read] - starts[read]
            self.add_fragments(read, 32 * word, 32 * word + length, shortest)
            word += (length + 31) >> 5

        self.query = Query(words, 64 * word_count)
        self.fragments = <Fragment*>self.fragment_store.items
        self.fragment_count = self.fragment_store.count
        return 0

    cdef int add_fragments(
        self, int64_t read, int64_t start, int64_t end, int64_t shortest
    ) except -1 nogil:
        cdef const uint8_t* ambiguous = <uint8_t*>self.ambiguous_store.items
        cdef int64_t first = start, stop
        while first < end:
            stop = find_bit(ambiguous, first, end, True)
            if shortest == 0 and stop < end:
                break
            if stop - first >= shortest:
                (<Fragment*>append(&self.fragment_store, sizeof(Fragment)))[0] = Fragment(
                    first, stop, read, start)
            first = find_bit(ambiguous, stop, end, False)
        return 0


cdef inline const char* characters_of(sequence) noexcept:
    return PyUnicode_DATA(sequence) if type(sequence) is str else PyBytes_AS_STRING(sequence)


cdef int copy_sequences(list sequences, const int64_t* bounds, char* text) except -1:
    cdef int64_t index, ahead, offset, count = len(sequences)
    cdef const char* next_characters
    for index in range(count):
        ahead = min(index + SEQUENCES_AHEAD, count - 1)
        next_characters = characters_of(sequences[ahead])
        for offset in range(0, min(bounds[ahead + 1] - bounds[ahead], PREFETCHED_BYTES), 64):
            prefetch(next_characters + offset)
        memcpy(text + bounds[index], characters_of(sequences[index]),
               bounds[index + 1] - bounds[index])
    return 0


def join_sequences(sequences, int64_t size, as_bytes):
    """Take about `size` bytes of sequences from an iterator; give their text and its bounds.

    `as_bytes` converts whatever is neither bytes nor an ASCII str.
    """
    cdef list taken = []
    cdef Vector bounds = Vector(NULL, 0, 0)
    cdef int64_t total = 0
    try:
        append_integer(&bounds, 0)
        for sequence in sequences:
            if type(sequence) is str and PyUnicode_IS_COMPACT_ASCII(sequence):
                total += len(<str>sequence)
            else:
                if type(sequence) is not bytes:
                    sequence = <bytes?>as_bytes(sequence)
                total += PyBytes_GET_SIZE(sequence)
            taken.append(sequence)
            append_integer(&bounds, total)
            if total + 32 * bounds.count >= size:
                break
        data = PyBytes_FromStringAndSize(NULL, total)
        copy_sequences(taken, <int64_t*>bounds.items, PyBytes_AS_STRING(data))
        return data, take_integers(&bounds)
    finally:
        release(&bounds)
