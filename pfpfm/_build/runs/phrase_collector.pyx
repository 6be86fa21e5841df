"""Parse a stream of pieces, and keep each distinct phrase once."""

cimport cython
from libc.stdint cimport UINT32_MAX, int64_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset

from ..._core.basics.bits cimport low_bits, prefetch, rarely, trailing_zeros
from ..._core.basics.memory cimport Vector, address, release, reserve
from ..._core.basics.packed cimport PADDING, word_at
from ..._core.runs.phrase_book cimport Spelling, advance_of, bases_of, spelling_words, spells
from ..._core.structures.phrase_index cimport PhraseIndex, hash_phrase
from ..._core.structures.text cimport Range
from ..._core.structures.triggers cimport Triggers, trigger_bits
from ..._core.view cimport IndexView
from ..packing cimport TextPacker


cdef enum:
    AT_ONCE = 64
    FIRST_SLOTS = 1024
    SAMPLED_BASES = 2048  # a survey keeps about one phrase in so many bases


cdef struct Slot:
    uint32_t hashed
    uint32_t word  # of the spelling; 0 when free


@cython.final
cdef class PhraseCollector:
    """A phrase's symbol is the word at which it is spelt. The symbol 0 ends a piece."""

    cdef IndexView view
    cdef Triggers triggers
    cdef PhraseIndex hasher
    cdef Vector words
    cdef Vector symbols
    cdef Slot* slots
    cdef int64_t slot_count
    cdef readonly int64_t phrase_count
    cdef readonly int64_t phrase_bases  # of the distinct phrases
    cdef readonly int64_t new_bases  # the same without their overlaps; in a survey, an estimate
    cdef int64_t bases

    def __init__(self, IndexView view):
        self.view = view
        self.triggers = view.triggers
        self.hasher.hash_mask = view.phrases.hash_mask
        self.resize(FIRST_SLOTS)
        self.add_words(PADDING)

    def __dealloc__(self):
        release(&self.words)
        release(&self.symbols)
        free(self.slots)

    @property
    def dictionary_bytes(self):
        return 8 * self.words.count + sizeof(Slot) * self.slot_count

    @property
    def symbol_count(self):
        return self.symbols.count

    def parse(self, text, piece_bounds):
        """Append the symbols of the pieces of a padded text."""
        cdef const uint64_t* words = <uint64_t*>address(text) + PADDING
        cdef const int64_t* bounds = <int64_t*>address(piece_bounds)
        cdef int64_t piece, piece_count = len(piece_bounds) - 1
        with nogil:
            for piece in range(piece_count):
                self.scan(words, Range(bounds[piece], bounds[piece + 1]), False)

    def forget_parse(self):
        release(&self.symbols)

    def survey(self, text, piece_bounds, int64_t least_bases, int64_t least_copies):
        """Whether at the end of some piece the text so far is that long and that repetitive."""
        cdef const uint64_t* words = <uint64_t*>address(text) + PADDING
        cdef const int64_t* bounds = <int64_t*>address(piece_bounds)
        cdef int64_t piece, piece_count = len(piece_bounds) - 1
        cdef bint repeats = False
        with nogil:
            for piece in range(piece_count):
                self.scan(words, Range(bounds[piece], bounds[piece + 1]), True)
                self.bases += bounds[piece + 1] - bounds[piece]
                repeats |= self.bases >= max(least_bases, least_copies * self.new_bases)
        return repeats

    def spell_out(self, TextPacker packer):
        """Give a packer back the bases that the symbols stand for."""
        cdef const uint32_t* symbols = <uint32_t*>self.symbols.items
        cdef const Spelling* spelling
        cdef int64_t index
        with nogil:
            for index in range(self.symbols.count):
                if symbols[index]:
                    spelling = <Spelling*>(<uint64_t*>self.words.items + symbols[index])
                    packer.hold(bases_of(spelling), 0, advance_of(&self.triggers, spelling))

    def take_spellings(self, allocate):
        """The words that the symbols point into. Nothing can be parsed after this."""
        free(self.slots)
        self.slots, self.slot_count = NULL, 0
        words = allocate(self.words.count + PADDING, "u8")
        memcpy(address(words), self.words.items, 8 * self.words.count)
        release(&self.words)
        return words

    def number_symbols(
        self, int64_t first, spellings, target_array, int64_t piece, int64_t piece_count
    ):
        """Fill an array with the final symbols from `first` on; give the next piece's number.

        The pieces are numbered from `piece` on. The phrases' numbers, which the spellings hold
        once they are sorted, lie above all of those.
        """
        cdef const uint32_t* symbols = <uint32_t*>self.symbols.items + first
        cdef const uint64_t* words = <uint64_t*>address(spellings)
        cdef uint32_t* target = <uint32_t*>address(target_array)
        cdef int64_t index, count = len(target_array)
        with nogil:
            for index in range(count):
                prefetch(words + symbols[min(index + AT_ONCE, count - 1)])
                if symbols[index]:
                    target[index] = piece_count + (<Spelling*>(words + symbols[index])).run_count
                else:
                    target[index] = piece
                    piece += 1
        return piece

    cdef int scan(self, const uint64_t* words, Range piece, bint samples) except -1 nogil:
        cdef Range phrases[AT_ONCE + 33]
        cdef int64_t start = piece.start, position = piece.start + 1
        cdef int64_t stop = piece.end - self.triggers.width + 1
        cdef uint32_t bits
        cdef int count = 0
        while position < stop:
            bits = trigger_bits(&self.triggers, words, position)
            bits &= low_bits(min(stop - position, 32))
            while bits:
                phrases[count].start = start
                start = position + trailing_zeros(bits)
                phrases[count].end = start + self.triggers.width
                bits &= bits - 1
                count += 1
            position += 32
            if count >= AT_ONCE:
                self.take(words, phrases, count, samples)
                count = 0
        phrases[count] = Range(start, piece.end)
        self.take(words, phrases, count + 1, samples)
        if not samples:
            (<uint32_t*>self.symbols.items)[self.symbols.count] = 0
            self.symbols.count += 1
        return 0

    cdef int take(
        self, const uint64_t* words, const Range* phrases, int count, bint samples
    ) except -1 nogil:
        cdef uint64_t hashes[AT_ONCE + 33]
        cdef uint32_t* symbols
        cdef int64_t length, known
        cdef int index
        for index in range(count):
            hashes[index] = hash_phrase(
                &self.hasher, words, phrases[index].start, phrases[index].end)
            if not samples:
                prefetch(self.slots + (hashes[index] >> 32 & (self.slot_count - 1)))
        if samples:
            for index in range(count):
                # The chance grows with the length, so that no long phrase is overlooked.
                length = max(phrases[index].end - phrases[index].start - self.triggers.width, 1)
                if rarely(<int64_t>(hashes[index] % SAMPLED_BASES) < length):
                    known = self.new_bases
                    self.symbol_of(words, phrases[index], hashes[index] >> 32)
                    if self.new_bases > known:
                        self.new_bases = known + max(length, <int64_t>SAMPLED_BASES)
            return 0
        reserve(&self.symbols, self.symbols.count + count + 1, sizeof(uint32_t))
        symbols = <uint32_t*>self.symbols.items + self.symbols.count
        for index in range(count):
            symbols[index] = self.symbol_of(words, phrases[index], hashes[index] >> 32)
        self.symbols.count += count
        return 0

    cdef inline int64_t symbol_of(
        self, const uint64_t* words, Range phrase, uint32_t hashed
    ) except -1 nogil:
        cdef int64_t place = hashed & (self.slot_count - 1)
        while self.slots[place].word:
            if self.slots[place].hashed == hashed and spells(
                <Spelling*>(<uint64_t*>self.words.items + self.slots[place].word), words,
                phrase.start, phrase.end - phrase.start
            ):
                return self.slots[place].word
            place = (place + 1) & (self.slot_count - 1)
        return self.add_phrase(words, phrase, hashed, place)

    cdef int64_t add_phrase(
        self, const uint64_t* words, Range phrase, uint32_t hashed, int64_t place
    ) except -1 nogil:
        cdef int64_t index, symbol = self.words.count, length = phrase.end - phrase.start
        if max(symbol + spelling_words(length), length) > UINT32_MAX:
            with gil:
                raise OverflowError()
        cdef Spelling* spelling = <Spelling*>self.add_words(spelling_words(length))
        cdef uint64_t* bases = <uint64_t*>bases_of(spelling)
        spelling.length = length
        for index in range((length + 31) >> 5):
            bases[index] = word_at(words, phrase.start + 32 * index)
        bases[(length - 1) >> 5] &= ~low_bits(2 * (-length & 31))
        self.slots[place] = Slot(hashed, symbol)
        self.phrase_count += 1
        self.phrase_bases += length
        self.new_bases += advance_of(&self.triggers, spelling)
        if 2 * self.phrase_count > self.slot_count:
            self.resize(2 * self.slot_count)
        return symbol

    cdef uint64_t* add_words(self, int64_t count) except NULL nogil:
        """Append zeros, and spare words for loads that hang over the end."""
        reserve(&self.words, self.words.count + count + PADDING, sizeof(uint64_t))
        cdef uint64_t* added = <uint64_t*>self.words.items + self.words.count
        memset(added, 0, (count + PADDING) * sizeof(uint64_t))
        self.words.count += count
        return added

    cdef int resize(self, int64_t slot_count) except -1 nogil:
        cdef Slot* slots = <Slot*>calloc(slot_count, sizeof(Slot))
        cdef int64_t old, place
        if slots == NULL:
            with gil:
                raise MemoryError()
        for old in range(self.slot_count):
            if self.slots[old].word:
                place = self.slots[old].hashed & (slot_count - 1)
                while slots[place].word:
                    place = (place + 1) & (slot_count - 1)
                slots[place] = self.slots[old]
        free(self.slots)
        self.slots, self.slot_count = slots, slot_count
        return 0
