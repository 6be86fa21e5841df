"""Pack a reference into the text, cutting it into pieces at ambiguous bases and record ends."""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memmove

from .._core.basics.bits cimport find_bit
from .._core.basics.memory cimport (address, append_integer, integers, release, reserve,
                                    take_integers)
from .._core.basics.packed cimport PADDING, pack, reverse_complement, word_at


cdef class TextPacker:
    """Takes a reference block by block."""

    def __init__(self, bint simd):
        self.simd = simd

    def __dealloc__(self):
        release(&self.words)
        release(&self.block_words)
        release(&self.block_ambiguous)
        release(&self.record_lengths)
        release(&self.piece_starts)
        release(&self.piece_records)
        release(&self.piece_offsets)

    def add(self, letters, record_starts):
        """Append a block in which new records begin at the given offsets."""
        cdef const uint8_t* first = <uint8_t*>address(letters)
        cdef const int64_t* starts = <int64_t*>address(record_starts)
        cdef int64_t length = memoryview(letters).nbytes, record_count = len(record_starts)
        cdef int64_t record, done = 0
        with nogil:
            reserve(&self.block_words, (length >> 5) + 3, sizeof(uint64_t))
            reserve(&self.block_ambiguous, (length >> 5) + 4, sizeof(uint32_t))
            pack(first, length, length, <uint64_t*>self.block_words.items,
                 <uint32_t*>self.block_ambiguous.items, self.simd)
            for record in range(record_count):
                self.extend_record(done, starts[record])
                done = starts[record]
                append_integer(&self.record_lengths, 0)
                self.piece_is_open = False
            self.extend_record(done, length)

    cdef int extend_record(self, int64_t start, int64_t end) except -1 nogil:
        if start == end:
            return 0
        cdef const uint8_t* ambiguous = <uint8_t*>self.block_ambiguous.items
        cdef int64_t record = self.record_lengths.count - 1
        cdef int64_t* length = <int64_t*>self.record_lengths.items + record
        cdef int64_t first = start, stop
        while first < end:
            stop = find_bit(ambiguous, first, end, True)
            if stop > first:
                if not self.piece_is_open:
                    append_integer(&self.piece_starts, self.bases)
                    append_integer(&self.piece_records, record)
                    append_integer(&self.piece_offsets, length[0] + first - start)
                self.hold(<uint64_t*>self.block_words.items, first, stop)
                self.bases += stop - first
            self.piece_is_open = stop == end
            first = find_bit(ambiguous, stop, end, False)
        length[0] += end - start
        return 0

    cdef int hold(self, const uint64_t* words, int64_t start, int64_t end) except -1 nogil:
        append_packed(&self.words, self.held_end - self.held_start, words, start, end)
        self.held_end += end - start
        return 0

    def hold_nothing(self):
        release(&self.words)
        self.held_start = self.held_end = 0

    @property
    def nbytes(self):
        return self.words.capacity * sizeof(uint64_t)

    def whole_pieces(self, int64_t first, int64_t bases, bint at_end):
        """The bounds of the fewest pieces from `first` on that hold so many bases and have ended.

        At the end of the reference, fewer bases will do.
        """
        cdef const int64_t* starts = <int64_t*>self.piece_starts.items
        cdef int64_t count = self.piece_starts.count, stop = first
        if first >= count or not at_end and starts[count - 1] - starts[first] < bases:
            return integers(0)
        while stop < count and starts[stop] - starts[first] < bases:
            stop += 1
        bounds = integers(stop - first + 1)
        memcpy(address(bounds), starts + first, (stop - first) * sizeof(int64_t))
        bounds[stop - first] = starts[stop] if stop < count else self.bases
        return bounds

    def copy_to(self, text, int64_t start, int64_t end, bint lets_go):
        """Fill a padded array with part of the text, and maybe forget the text up to there."""
        cdef uint64_t* words = <uint64_t*>address(text) + PADDING
        cdef uint64_t* held = <uint64_t*>self.words.items
        cdef int64_t index, dropped = (end - self.held_start) >> 5
        with nogil:
            for index in range((end - start + 31) >> 5):
                words[index] = word_at(held, start - self.held_start + 32 * index)
            if lets_go:
                self.held_start += 32 * dropped
                memmove(held, held + dropped,
                        (((self.held_end - self.held_start) >> 5) + 1) * sizeof(uint64_t))

    def take_layout(self):
        """The lengths of the records, and each piece's start, record and offset in it."""
        return (take_integers(&self.record_lengths), take_integers(&self.piece_starts),
                take_integers(&self.piece_records), take_integers(&self.piece_offsets))

    def move_to(self, text, bint both_strands):
        """Write the text into a padded array of zeros, and free the packer's own copy."""
        cdef uint64_t* words = <uint64_t*>address(text) + PADDING
        cdef const uint64_t* forward = <uint64_t*>self.words.items
        cdef int64_t done = 0, length = self.bases
        with nogil:
            memcpy(words, forward, ((length + 31) >> 5) * sizeof(uint64_t))
            release(&self.words)
            while both_strands and done < length:
                put_word(words, length + done,
                         reverse_complement(word_at(words, length - done - 32)))
                done += 32
            cut_at(words, 2 * length if both_strands else length)


def reverse_text(text, reverse, int64_t bases):
    """Fill a padded array with the reverse complement of another."""
    cdef const uint64_t* forward = <uint64_t*>address(text) + PADDING
    cdef uint64_t* words = <uint64_t*>address(reverse) + PADDING
    cdef int64_t index
    with nogil:
        for index in range((bases + 31) >> 5):
            words[index] = reverse_complement(word_at(forward, bases - 32 * index - 32))


def copy_forward_half(text, forward, int64_t bases):
    """Fill a padded array of zeros with the first `bases` of another."""
    cdef uint64_t* words = <uint64_t*>address(forward) + PADDING
    memcpy(words, <uint64_t*>address(text) + PADDING, ((bases + 31) >> 5) * sizeof(uint64_t))
    cut_at(words, bases)


cdef inline void cut_at(uint64_t* words, int64_t position) noexcept nogil:
    put_word(words, position, 0)
