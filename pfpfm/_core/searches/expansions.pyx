"""Queries with ambiguity codes or mismatches: which of the strings that they stand for occur.

A backward search forks wherever the query leaves a choice. Each string is reached once, so no place
in the reference is counted twice.
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ..basics.bits cimport popcount
from ..basics.memory cimport Vector, address, append, integers, release, reserve, take_integers
from ..steps cimport prefetch_rows, step_rows
from ..structures.text cimport Range
from ..view cimport IndexView


cdef enum:
    MOST_CHANGES = 4
    FORKS_AT_ONCE = 32  # whose next lines are fetched together
    END_BASES = 16  # within which a search is at its widest, in a genome of any size

MOST_MISMATCHES = MOST_CHANGES
CODES = {
    "A": "A", "C": "C", "G": "G", "T": "T", "U": "T", "R": "AG", "Y": "CT", "S": "CG", "W": "AT",
    "K": "GT", "M": "AC", "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT", "I": "ACGT",
}

# By letter, a bit for each base that it stands for: without the codes, and with them.
cdef uint8_t base_sets[2][256]
for code, bases in CODES.items():
    bits = sum([1 << "ACGT".index(base) for base in bases])
    for sign in (code + code.lower()).encode():
        base_sets[0][sign], base_sets[1][sign] = bits * (len(bases) == 1), bits


cdef struct Fork:
    # A string for the letters from `position` on, and its rows.
    Range rows
    uint64_t choices  # the base taken at each code, the latest lowest
    uint32_t changes[MOST_CHANGES]  # four times the position of a mismatch, plus its base
    uint32_t change_count
    uint32_t position


cdef struct Variant:
    int64_t span
    int64_t start  # in the text
    int64_t end
    int64_t mismatches
    int64_t count  # or -1 if it has not been searched for


def count_expansions(spans, int64_t most, bint with_n):
    """Give each span's number of expansions, or most + 1 for more. `with_n` makes N a code."""
    cdef const uint8_t* data = <uint8_t*>address(spans.data)
    cdef const int64_t* starts = <int64_t*>address(spans.starts)
    cdef const int64_t* ends = <int64_t*>address(spans.ends)
    cdef int64_t number, position, product, count = len(spans.starts)
    cdef uint8_t letter, others
    array = integers(count)
    cdef int64_t* products = <int64_t*>address(array)
    with nogil:
        for number in range(count):
            others = 0
            for position in range(starts[number], ends[number]):  # a loop that vectorises
                letter = data[position] | 0x20
                others |= (letter != c'a') & (letter != c'c') & (letter != c'g') & (letter != c't')
            product = 1
            for position in range(starts[number], ends[number] if others else 0):
                if with_n or data[position] | 0x20 != c'n':
                    product = min(
                        product * max(popcount(base_sets[1][data[position]], False), 1), most + 1)
            products[number] = product
    return array


def neighbourhoods(spans, bint with_codes, int mismatches):
    """Give for each span the share of all strings of its length that it matches, and the number
    that its broader end matches.
    """
    import numpy
    cdef const uint8_t* data = <uint8_t*>address(spans.data)
    cdef const int64_t* starts = <int64_t*>address(spans.starts)
    cdef const int64_t* ends = <int64_t*>address(spans.ends)
    cdef const uint8_t* sets = base_sets[<int>with_codes]
    cdef int64_t number, length, end, count = len(spans.starts)
    arrays = numpy.zeros((2, count))
    cdef double* shares = <double*>address(arrays)
    for number in range(count):
        length = ends[number] - starts[number]
        end = min(length, END_BASES)
        shares[number] = share_within(sets, data + starts[number], length, mismatches)
        shares[count + number] = (<int64_t>1 << 2 * end) * max(
            share_within(sets, data + starts[number], end, mismatches),
            share_within(sets, data + ends[number] - end, end, mismatches))
    return arrays


cdef double share_within(
    const uint8_t* sets, const uint8_t* letters, int64_t length, int mismatches
) noexcept nogil:
    cdef double at_most[MOST_CHANGES + 1]
    cdef double agreeing
    cdef int64_t position
    cdef int number
    for number in range(mismatches + 1):
        at_most[number] = 1
    for position in range(length):
        agreeing = popcount(sets[letters[position]], False) / 4.0
        for number in range(mismatches, 0, -1):
            at_most[number] = agreeing * at_most[number] + (1 - agreeing) * at_most[number - 1]
        at_most[0] *= agreeing
    return at_most[mismatches]


@cython.final
cdef class Expansion:
    cdef IndexView view
    cdef bint with_codes
    cdef bint has_both_strands
    cdef uint32_t mismatches
    cdef Vector sets  # of the query at hand, as it is searched
    cdef Vector forks
    cdef Vector text
    cdef Vector variants

    def __init__(self, IndexView view, has_both_strands, with_codes, mismatches):
        self.view, self.has_both_strands = view, has_both_strands
        self.with_codes, self.mismatches = with_codes, mismatches

    def __dealloc__(self):
        release(&self.sets)
        release(&self.forks)
        release(&self.text)
        release(&self.variants)

    def expand(self, spans, products, int64_t first, int64_t enough_bytes):
        """Expand spans from the first on, until their variants hold enough bytes.

        Give the text, with mismatches in lower case, the rows of Variant, and the next span.
        A span that stands for one string is passed on as it is.
        """
        cdef const uint8_t* data = <uint8_t*>address(spans.data)
        cdef const int64_t* starts = <int64_t*>address(spans.starts)
        cdef const int64_t* ends = <int64_t*>address(spans.ends)
        cdef const int64_t* sizes = <int64_t*>address(products)
        cdef int64_t length, count = len(spans.starts)
        self.text.count = 0
        with nogil:
            while first < count and self.text.count < enough_bytes:
                length = ends[first] - starts[first]
                if length and (self.mismatches or sizes[first] > 1):
                    self.search_both_ways(first, data + starts[first], length)
                elif length:
                    self.pass_on(first, data + starts[first], length)
                first += 1
        self.variants.count *= sizeof(Variant) // sizeof(int64_t)
        rows = take_integers(&self.variants).reshape(-1, sizeof(Variant) // sizeof(int64_t))
        return PyBytes_FromStringAndSize(<char*>self.text.items, self.text.count), rows, first

    cdef uint8_t* add_variant(
        self, int64_t span, int64_t length, int64_t mismatches, int64_t count
    ) except NULL nogil:
        """Give the room for its letters."""
        cdef int64_t start = self.text.count
        reserve(&self.text, start + length, 1)
        self.text.count += length
        (<Variant*>append(&self.variants, sizeof(Variant)))[0] = Variant(
            span, start, start + length, mismatches, count)
        return <uint8_t*>self.text.items + start

    cdef int pass_on(self, int64_t span, const uint8_t* query, int64_t length) except -1 nogil:
        cdef const char* letters = b"NACNGNNNTNNNNNNN"  # by set
        cdef uint8_t* copy = self.add_variant(span, length, 0, -1)
        cdef int64_t position
        for position in range(length):
            copy[position] = letters[base_sets[0][query[position]]]
        return 0

    cdef int search_both_ways(
        self, int64_t span, const uint8_t* query, int64_t length
    ) except -1 nogil:
        """Forks are dear near the start of a search, where all strings occur.

        So one search allows few mismatches in the query's tail. If the tail has more, the head has
        few, and a search for the reverse complement starts there.
        """
        cdef uint32_t few = self.mismatches // 2 if self.has_both_strands else self.mismatches
        cdef int64_t position, tail = length * (few + 2) // (self.mismatches + 3)
        reserve(&self.sets, length, 1)
        cdef uint8_t* sets = <uint8_t*>self.sets.items
        cdef uint8_t bits
        for position in range(length):
            sets[position] = base_sets[<int>self.with_codes][query[position]]
        self.search(span, length, length - tail, few, False)
        if few < self.mismatches:
            for position in range(length):
                bits = base_sets[<int>self.with_codes][query[length - 1 - position]]
                sets[position] = bits >> 3 | bits >> 1 & 2 | bits << 1 & 4 | bits << 3 & 8
            self.search(span, length, tail, self.mismatches - few - 1, True)
        return 0

    cdef int search(
        self, int64_t span, int64_t length, int64_t border, uint32_t few, bint is_turned
    ) except -1 nogil:
        """From `border` on there may be only `few` mismatches."""
        cdef Fork taken[FORKS_AT_ONCE]
        cdef const Fork* fork
        # One at a time, the order is that by which a limit on positions has always chosen.
        cdef int64_t index, count = 1, at_once = FORKS_AT_ONCE if self.mismatches else 1
        taken[0].rows, taken[0].position = Range(0, self.view.chars.rows), length
        taken[0].choices = taken[0].change_count = 0
        while count:
            for index in range(count):
                fork = &taken[index]
                if fork.position:
                    self.branch(fork, few if fork.position > border else self.mismatches)
                elif not is_turned or changes_before(fork, border) >= self.mismatches - few:
                    self.spell(fork, span, length, is_turned)
            count = min(self.forks.count, at_once)
            self.forks.count -= count
            if count:
                memcpy(taken, <Fork*>self.forks.items + self.forks.count, count * sizeof(Fork))
        return 0

    cdef inline int branch(self, const Fork* fork, uint32_t most_changes) except -1 nogil:
        cdef uint8_t bits = (<uint8_t*>self.sets.items)[fork.position - 1]
        cdef int64_t rows_left = fork.rows.end - fork.rows.start
        cdef Fork* child
        cdef Range rows
        cdef int base
        for base in range(4):
            if not rows_left or not (bits >> base & 1 or fork.change_count < most_changes):
                continue
            rows = step_rows(self.view, base, fork.rows)
            if rows.start < rows.end:
                rows_left -= rows.end - rows.start
                prefetch_rows(self.view, rows)
                child = <Fork*>append(&self.forks, sizeof(Fork))
                child[0] = fork[0]
                child.rows, child.position = rows, fork.position - 1
                if is_code(bits):
                    child.choices = fork.choices << 2 | base
                if not bits >> base & 1:
                    child.changes[fork.change_count] = child.position << 2 | base
                    child.change_count += 1
        return 0

    cdef int spell(
        self, const Fork* fork, int64_t span, int64_t length, bint is_turned
    ) except -1 nogil:
        cdef const char* letters = b"TGCA" if is_turned else b"ACGT"
        cdef const uint8_t* sets = <uint8_t*>self.sets.items
        cdef uint8_t* out = self.add_variant(
            span, length, fork.change_count, fork.rows.end - fork.rows.start)
        cdef int64_t position, direction = -1 if is_turned else 1
        cdef uint64_t choices = fork.choices
        cdef uint32_t number
        out += (length - 1) * is_turned
        for position in range(length):
            if is_code(sets[position]):
                out[direction * position] = letters[choices & 3]
                choices >>= 2
            else:
                out[direction * position] = letters[(sets[position] >> 1) - (sets[position] >> 3)]
        for number in range(fork.change_count):
            position = fork.changes[number] >> 2
            out[direction * position] = letters[fork.changes[number] & 3] | 0x20
        return 0


cdef inline bint is_code(uint8_t bits) noexcept nogil:
    return bits & bits - 1 != 0


cdef inline uint32_t changes_before(const Fork* fork, int64_t border) noexcept nogil:
    cdef uint32_t number, count = 0
    for number in range(fork.change_count):
        count += fork.changes[number] >> 2 < border
    return count
