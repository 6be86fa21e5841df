"""Build the k-mer filter and the bitmap of unique k-mers.

A k-mer that finds its bits already set goes into a second, smaller filter. One that is not in
that second filter was seen once. K-mers that span two pieces take part too, which is harmless.
"""

from libc.stdint cimport int64_t, uint64_t

from ..._core.bits cimport low_bits, prefetch
from ..._core.kmer_filter cimport UNIQUE_SHIFT, KmerFilter, filter_bits, filter_word, hash_kmer
from ..._core.memory cimport address
from ..._core.packed cimport reverse_complement, word_at
from ..._core.view cimport IndexView


cdef enum:
    REPEAT_SHIFT = 2  # four words of the filter share one of the second
    AT_ONCE = 4096
    AHEAD = 64

WORDS_PER_REPEAT_WORD = 1 << REPEAT_SHIFT


cdef inline uint64_t hash_word(uint64_t word, int k) noexcept nogil:
    return hash_kmer(word >> (64 - 2 * k), reverse_complement(word) & low_bits(2 * k))


def insert_kmers(
    IndexView view, repeat_filter, int64_t start, int64_t end, int64_t first_word, int64_t stop_word
):
    """Insert the k-mers that start in [start, end) and fall in a range of the filter's words.

    Each word then sees its k-mers in text order however the words are shared among threads.
    """
    cdef uint64_t* repeats = <uint64_t*>address(repeat_filter)
    cdef KmerFilter kmers = view.kmers
    cdef uint64_t hashes[AT_ONCE]
    cdef uint64_t hashed, bases, reverse, kmer_mask = low_bits(2 * view.kmers.k)
    cdef int64_t _, stop, count, run
    cdef int shift = 64 - 2 * view.kmers.k
    with nogil:
        while start < end:
            stop = min(start + AT_ONCE, end)
            count = 0
            while start < stop:
                # One word holds several k-mers, and its reverse complement holds theirs.
                bases = word_at(view.text.words, start)
                reverse = reverse_complement(bases)
                run = min(33 - view.kmers.k, stop - start)
                for _ in range(run):
                    hashed = hashes[count] = hash_kmer(bases >> shift, reverse & kmer_mask)
                    count += (<uint64_t>(filter_word(&kmers, hashed) - first_word)
                              < <uint64_t>(stop_word - first_word))
                    bases <<= 2
                    reverse >>= 2
                start += run
            count = insert_hashes(&kmers, kmers.words, 0, hashes, count)
            insert_hashes(&kmers, repeats, REPEAT_SHIFT, hashes, count)


cdef inline int64_t insert_hashes(
    const KmerFilter* kmers, uint64_t* words, int shift, uint64_t* hashes, int64_t count
) noexcept nogil:
    """Insert into either filter; keep and count the hashes that were in it already."""
    cdef int64_t index, kept = 0
    cdef uint64_t bits
    cdef uint64_t* word
    for index in range(min(count, AHEAD)):
        prefetch(words + (filter_word(kmers, hashes[index]) >> shift))
    for index in range(count):
        prefetch(words + (filter_word(kmers, hashes[min(index + AHEAD, count - 1)]) >> shift))
        word = words + (filter_word(kmers, hashes[index]) >> shift)
        bits = filter_bits(hashes[index])
        hashes[kept] = hashes[index]
        kept += bits & ~word[0] == 0
        word[0] |= bits
    return kept


def mark_unique_kmers(IndexView view, repeat_filter, int64_t first_bit, int64_t stop_bit):
    """Calls that run side by side must start at multiples of 8."""
    cdef const uint64_t* repeats = <uint64_t*>address(repeat_filter)
    cdef uint64_t hashes[AHEAD]
    cdef int64_t index, count, bit
    with nogil:
        while first_bit < stop_bit:
            count = min(stop_bit - first_bit, AHEAD)
            for index in range(count):
                hashes[index] = hash_word(
                    word_at(view.text.words, (first_bit + index) << UNIQUE_SHIFT), view.kmers.k)
                prefetch(repeats + (filter_word(&view.kmers, hashes[index]) >> REPEAT_SHIFT))
            for index in range(count):
                bit = first_bit + index
                view.kmers.unique[bit >> 3] |= (filter_bits(hashes[index]) & ~repeats[
                    filter_word(&view.kmers, hashes[index]) >> REPEAT_SHIFT] != 0) << (bit & 7)
            first_bit += count
