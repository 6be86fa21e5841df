"""Build the k-mer filter and the bitmaps of unique k-mers.

A k-mer that finds its bits already set goes into a second, smaller filter. One that is not in
that second filter was seen once. K-mers that span two pieces take part too, which is harmless.
Long k-mers take part only where no short one inside them is known to be unique.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..._core.basics.bits cimport low_bits, prefetch_outer
from ..._core.basics.memory cimport address
from ..._core.basics.packed cimport reverse_complement, word_at
from ..._core.structures.kmer_filter cimport (LONG_K, UNIQUE_SHIFT, KmerFilter, filter_bits,
                                              filter_word, hash_kmer, unique_kmer_in)
from ..._core.structures.text cimport Range
from ..._core.view cimport IndexView
from ..filter_filling cimport insert_stretch


cdef enum:
    REPEAT_SHIFT = 2  # four words of the filter share one of the second
    AT_ONCE = 4096
    AHEAD = 64

LONG_KMER_BASES = LONG_K
WORDS_PER_REPEAT_WORD = 1 << REPEAT_SHIFT


def fill_filter(IndexView view, int64_t first, int64_t stop):
    """Insert the k-mers that start in a range of the text, without a look at what repeats."""
    with nogil:
        insert_stretch(&view.kmers, view.text.words, first, stop + view.kmers.k - 1)


cdef inline uint64_t hash_word(uint64_t word, int k) noexcept nogil:
    return hash_kmer(word >> (64 - 2 * k), reverse_complement(word) & low_bits(2 * k))


@cython.final
cdef class KmerSorter:
    """Fills a filter and a bitmap with the text's k-mers of one length."""

    cdef IndexView view
    cdef object arrays
    cdef KmerFilter kmers
    cdef uint64_t* repeats
    cdef bint is_long

    def __init__(self, IndexView view, seen, repeats, unique, bint is_long):
        self.view, self.arrays, self.is_long = view, (seen, repeats, unique), is_long
        self.kmers = KmerFilter(LONG_K if is_long else view.kmers.k, <uint64_t*>address(seen),
                                len(seen), <uint8_t*>address(unique), False)
        self.repeats = <uint64_t*>address(repeats)

    cdef inline bint is_known_unique(self, int64_t start) noexcept nogil:
        return self.is_long and unique_kmer_in(&self.view.kmers, start, start + LONG_K, False) >= 0

    cdef inline Range next_in_doubt(self, int64_t start, int64_t end) noexcept nogil:
        """The next starts before `end` of k-mers that hold no shorter one known to be unique."""
        cdef const KmerFilter* short_kmers = &self.view.kmers
        cdef int64_t marked, slack = LONG_K - short_kmers.k
        while self.is_long and start < end:
            marked = unique_kmer_in(short_kmers, start, start + LONG_K, True)
            if marked < 0:
                marked = unique_kmer_in(short_kmers, start, end + LONG_K - 1, False)
                return Range(start, end if marked < 0 else marked - slack)
            start = marked + 1
        return Range(min(start, end), end)

    def insert(self, int64_t start, int64_t end, int64_t first_word, int64_t stop_word):
        """Insert the k-mers that start in [start, end) and fall in a range of the filter's words.

        Each word then sees its k-mers in text order however the words are shared among threads.
        """
        cdef KmerFilter kmers = self.kmers
        cdef const uint64_t* text = self.view.text.words
        cdef uint64_t hashes[2 * AT_ONCE]
        cdef uint64_t hashed, bases, reverse, kmer_mask = low_bits(2 * kmers.k)
        cdef int64_t _, count = 0, run
        cdef int shift = 64 - 2 * kmers.k
        cdef Range starts
        with nogil:
            while start < end:
                starts = self.next_in_doubt(start, min(start + AT_ONCE, end))
                start = starts.start
                while start < starts.end:
                    # One word holds several k-mers, and its reverse complement holds theirs.
                    bases = word_at(text, start)
                    reverse = reverse_complement(bases)
                    run = min(33 - kmers.k, starts.end - start)
                    for _ in range(run):
                        hashed = hashes[count] = hash_kmer(bases >> shift, reverse & kmer_mask)
                        count += (<uint64_t>(filter_word(&kmers, hashed) - first_word)
                                  < <uint64_t>(stop_word - first_word))
                        bases <<= 2
                        reverse >>= 2
                    start += run
                if count >= AT_ONCE or start == end:
                    count = insert_hashes(&kmers, kmers.words, 0, hashes, count)
                    insert_hashes(&kmers, self.repeats, REPEAT_SHIFT, hashes, count)
                    count = 0

    def mark_unique(self, int64_t first_bit, int64_t stop_bit):
        """Calls that run side by side must start at multiples of 8."""
        cdef KmerFilter kmers = self.kmers
        cdef uint64_t hashes[AHEAD]
        cdef int64_t bits[AHEAD]
        cdef int64_t index, count, bit = first_bit
        with nogil:
            while bit < stop_bit:
                count = 0
                while count < AHEAD and bit < stop_bit:
                    if not self.is_known_unique(bit << UNIQUE_SHIFT):
                        bits[count] = bit
                        hashes[count] = hash_word(
                            word_at(self.view.text.words, bit << UNIQUE_SHIFT), kmers.k)
                        prefetch_outer(self.repeat_word(hashes[count]))
                        count += 1
                    bit += 1
                for index in range(count):
                    kmers.unique[bits[index] >> 3] |= (
                        filter_bits(hashes[index]) & ~self.repeat_word(hashes[index])[0] != 0
                    ) << (bits[index] & 7)

    cdef inline const uint64_t* repeat_word(self, uint64_t hashed) noexcept nogil:
        return self.repeats + (filter_word(&self.kmers, hashed) >> REPEAT_SHIFT)


cdef inline int64_t insert_hashes(
    const KmerFilter* kmers, uint64_t* words, int shift, uint64_t* hashes, int64_t count
) noexcept nogil:
    """Insert into either filter; keep and count the hashes that were in it already."""
    cdef int64_t index, kept = 0
    cdef uint64_t bits
    cdef uint64_t* word
    for index in range(min(count, AHEAD)):
        prefetch_outer(words + (filter_word(kmers, hashes[index]) >> shift))
    for index in range(count):
        prefetch_outer(
            words + (filter_word(kmers, hashes[min(index + AHEAD, count - 1)]) >> shift))
        word = words + (filter_word(kmers, hashes[index]) >> shift)
        bits = filter_bits(hashes[index])
        hashes[kept] = hashes[index]
        kept += bits & ~word[0] == 0
        word[0] |= bits
    return kept
