"""How many genomes a group holds, whether each is one record, eight segments or 300 contigs.

A few loci are taken from the group's records, and the records that resemble each are counted.
The median of those counts is the answer: it does not notice a repeat or a lost plasmid.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memset

from ..basics.bits cimport bit_length
from ..basics.memory cimport Vector, address, append, integers, release, reserve
from ..basics.packed cimport kmer_at, reverse_complement
from ..runs.phrase_book cimport (Spelling, advance_of, bases_of, following_row, phrase_of_row,
                                 spelling_of)
from ..view cimport IndexView


cdef enum:
    K = 19
    LOCI = 15
    LOCUS_BASES = 1200
    STRIDE = 13  # between the k-mers that are looked up
    RESEMBLANCE = 6  # a record resembles a locus if it has one in so many of its k-mers
    TRIED_FIRST = 12  # if so many records all resemble each other, each record is a genome


cdef struct Slot:
    uint64_t key  # 0 when free
    uint64_t loci  # a bit for each locus that has the k-mer


@cython.final
cdef class GenomeCounter:
    """Group i has the records records[bounds[i]:bounds[i + 1]], which have pieces of text."""

    cdef IndexView view
    cdef object arrays
    cdef const int64_t* first_pieces  # by record, and one more
    cdef Vector kmers
    cdef Vector table
    cdef int shift
    cdef int64_t locus_kmers[LOCI]

    def __init__(self, IndexView view, first_pieces):
        self.view, self.arrays = view, first_pieces
        self.first_pieces = <int64_t*>address(first_pieces)

    def __dealloc__(self):
        release(&self.kmers)
        release(&self.table)

    def count(self, const int64_t[::1] records, const int64_t[::1] bounds):
        """Give each group's number of genomes, which is at least 1."""
        array = integers(bounds.shape[0] - 1)
        cdef int64_t* genomes = <int64_t*>address(array)
        cdef int64_t tried[TRIED_FIRST]
        cdef int64_t group, index, size
        with nogil:
            for group in range(bounds.shape[0] - 1):
                size = bounds[group + 1] - bounds[group]
                genomes[group] = max(size, 1)
                if size > 2 * TRIED_FIRST:
                    for index in range(TRIED_FIRST):
                        tried[index] = records[bounds[group] + scattered(index, size)]
                    if self.median_count(tried, TRIED_FIRST) == TRIED_FIRST:
                        continue
                if size > 1:
                    genomes[group] = self.median_count(&records[bounds[group]], size)
        return array

    cdef int64_t median_count(self, const int64_t* records, int64_t count) except -1 nogil:
        cdef int32_t resembling[LOCI]
        cdef int64_t shared[LOCI]
        cdef int64_t index, number, locus, loci = self.take_loci(records, count)
        cdef uint64_t bits
        memset(resembling, 0, sizeof(resembling))
        for index in range(count if loci else 0):
            memset(shared, 0, sizeof(shared))
            self.read_kmers(records[index], 0, self.length_of(records[index]), STRIDE)
            for number in range(self.kmers.count):
                bits = self.slot_of((<uint64_t*>self.kmers.items)[number]).loci
                while bits:
                    shared[bit_length(bits) - 1] += 1
                    bits ^= <uint64_t>1 << (bit_length(bits) - 1)
            for locus in range(loci):
                resembling[locus] += shared[locus] * STRIDE * RESEMBLANCE >= self.locus_kmers[locus]
        qsort(resembling, loci, sizeof(int32_t), compare)
        return max(resembling[loci // 2], 1)

    cdef int64_t take_loci(self, const int64_t* records, int64_t count) except -1 nogil:
        """Fill the table with loci from all over the records' bases, and count those."""
        cdef int64_t index, wanted, record, start, length, loci = 0, total = 0, passed = 0
        cdef Slot* slot
        for index in range(count):
            total += self.length_of(records[index])
        wanted = min(total // LOCUS_BASES | 1, <int64_t>LOCI)
        self.shift = 63 - bit_length(min(total, LOCUS_BASES) * wanted)
        reserve(&self.table, <int64_t>1 << (64 - self.shift), sizeof(Slot))
        memset(self.table.items, 0, sizeof(Slot) << (64 - self.shift))
        record = 0
        for index in range(wanted):
            start = index * total // wanted + scattered(index + 1, total // wanted)
            while start - passed >= self.length_of(records[record]):
                passed += self.length_of(records[record])
                record += 1
            length = self.length_of(records[record])
            start = max(min(start - passed, length - LOCUS_BASES), 0)
            self.read_kmers(records[record], start, start + LOCUS_BASES, 1)
            self.locus_kmers[loci] = self.kmers.count
            for start in range(self.kmers.count):
                slot = self.slot_of((<uint64_t*>self.kmers.items)[start])
                slot.key = (<uint64_t*>self.kmers.items)[start]
                slot.loci |= <uint64_t>1 << loci
            loci += self.kmers.count > 0
        return loci

    cdef inline Slot* slot_of(self, uint64_t key) noexcept nogil:
        cdef Slot* slots = <Slot*>self.table.items
        cdef uint64_t place = key * 0x9E3779B97F4A7C15ULL >> self.shift
        while slots[place].key and slots[place].key != key:
            place = place + 1 & ~(<uint64_t>0) >> self.shift
        return slots + place

    cdef inline int64_t length_of(self, int64_t record) noexcept nogil:
        cdef const int64_t* starts = self.view.text.piece_starts.values
        return starts[self.first_pieces[record + 1]] - starts[self.first_pieces[record]]

    cdef int read_kmers(
        self, int64_t record, int64_t start, int64_t end, int64_t stride
    ) except -1 nogil:
        """List a record's k-mers in [start, end) that start at a multiple of the stride."""
        cdef const int64_t* starts = self.view.text.piece_starts.values
        cdef int64_t piece, position, origin = starts[self.first_pieces[record]]
        cdef int64_t row, stop, phrase, advance, offset
        cdef const Spelling* spelling
        cdef uint64_t word = 0
        self.kmers.count = 0
        for piece in range(self.first_pieces[record], self.first_pieces[record + 1]):
            position, stop = starts[piece], min(starts[piece + 1], origin + end)
            if not self.view.has_runs:
                position = max(position, origin + start)
                position += (stride - (position - origin) % stride) % stride
                while position + K <= stop:
                    self.add_kmer(kmer_at(self.view.text.words, position, K))
                    position += stride
                continue
            row = self.view.samples.piece_rows[piece]
            offset = max(position, origin + start) - origin
            offset += (stride - offset % stride) % stride + origin + K  # where the next one ends
            while position < stop and offset <= stop:
                phrase = phrase_of_row(&self.view.book, row)
                spelling = spelling_of(&self.view.book, phrase)
                advance = advance_of(&self.view.triggers, spelling)
                row = following_row(&self.view.book, self.view.phrases.runs, phrase, row)
                while offset <= min(position + advance, stop):
                    self.add_kmer(with_bases(word, bases_of(spelling), offset - position))
                    offset += stride
                word = with_bases(word, bases_of(spelling), advance)
                position += advance
        return 0

    cdef inline int add_kmer(self, uint64_t kmer) except -1 nogil:
        (<uint64_t*>append(&self.kmers, sizeof(uint64_t)))[0] = 1 + min(
            kmer, reverse_complement(kmer) >> (64 - 2 * K))
        return 0


cdef inline uint64_t with_bases(uint64_t kmer, const uint64_t* words, int64_t count) noexcept nogil:
    """The last K bases of a k-mer and of the first `count` of some words, which follow it."""
    if count >= K:
        return kmer_at(words, count - K, K)
    return (kmer << 2 * count | kmer_at(words, 0, count)) & (<uint64_t>1 << 2 * K) - 1


cdef inline int64_t scattered(int64_t number, int64_t size) noexcept nogil:
    """Multiples of the golden ratio, which fall in step with no period of segments or genomes."""
    return <int64_t>((<uint64_t>number * 0x9E3779B9U & 0xFFFFFFFFU) / 4294967296.0 * size)


cdef int compare(const void* left, const void* right) noexcept nogil:
    return (<const int32_t*>left)[0] - (<const int32_t*>right)[0]
