"""Queries with IUPAC codes: how many patterns each stands for, and which of those occur."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy

from .bits cimport popcount
from .memory cimport Vector, address, append, append_integer, integers, release, reserve
from .memory cimport take_integers
from .steps cimport step_rows
from .text cimport Range
from .view cimport IndexView

CODES = {
    "A": "A", "C": "C", "G": "G", "T": "T", "U": "T", "R": "AG", "Y": "CT", "S": "CG", "W": "AT",
    "K": "GT", "M": "AC", "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT", "I": "ACGT",
}

cdef uint8_t base_sets[256]  # by letter: a bit for each base that it stands for
for code, bases in CODES.items():
    base_sets[ord(code)] = base_sets[ord(code.lower())] = sum(
        [1 << "ACGT".index(base) for base in bases])


cdef struct Choice:
    # The rows of `base` at `position` and of what has been chosen for the letters after it.
    int64_t position
    int base
    Range rows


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
                        product * max(popcount(base_sets[data[position]], False), 1), most + 1)
            products[number] = product
    return array


def find_expansions(IndexView view, spans, products, int64_t first, int64_t enough_bytes):
    """Expand spans from the first on, until their patterns hold enough bytes.

    Give the patterns' text, their bounds, the span of each, and the next span. Of a span that has
    several expansions, only those that occur are given.
    """
    cdef const uint8_t* data = <uint8_t*>address(spans.data)
    cdef const int64_t* starts = <int64_t*>address(spans.starts)
    cdef const int64_t* ends = <int64_t*>address(spans.ends)
    cdef const int64_t* sizes = <int64_t*>address(products)
    cdef int64_t length, found, count = len(spans.starts)
    cdef Vector text = Vector(NULL, 0, 0), bounds = text, owners = text, choices = text
    try:
        with nogil:
            append_integer(&bounds, 0)
            while first < count and text.count < enough_bytes:
                length = ends[first] - starts[first]
                reserve(&text, text.count + length + 1, 1)
                memcpy(<uint8_t*>text.items + text.count, data + starts[first], length)
                if sizes[first] > 1:
                    found = expand(view, data + starts[first], length, &choices, &text)
                else:
                    found = 1
                    text.count += length
                for found in range(found - 1, -1, -1):
                    append_integer(&bounds, text.count - found * length)
                    append_integer(&owners, first)
                first += 1
        letters = PyBytes_FromStringAndSize(<char*>text.items, text.count)
        return letters, take_integers(&bounds), take_integers(&owners), first
    finally:
        release(&text)
        release(&bounds)
        release(&owners)
        release(&choices)


cdef int64_t expand(
    IndexView view, const uint8_t* query, int64_t length, Vector* choices, Vector* text
) except -1 nogil:
    """Append the expansions that occur, found by a backward search that forks, and count them."""
    cdef const char* letters = b"ACGT"
    cdef int64_t found = 0
    cdef Choice choice = Choice(length, 0, Range(0, view.chars.rows))
    cdef Range rows
    cdef uint8_t* pattern
    cdef int base
    while True:
        if choice.position == 0:
            reserve(text, text.count + 2 * length, 1)
            pattern = <uint8_t*>text.items + text.count
            memcpy(pattern + length, pattern, length)  # the next one keeps its later letters
            text.count += length
            found += 1
        else:
            for base in range(4):
                if base_sets[query[choice.position - 1]] >> base & 1:
                    rows = step_rows(view, base, choice.rows)
                    if rows.start < rows.end:
                        (<Choice*>append(choices, sizeof(Choice)))[0] = Choice(
                            choice.position - 1, base, Range(rows.start, rows.end))
        if not choices.count:
            return found
        choices.count -= 1
        choice = (<Choice*>choices.items)[choices.count]
        (<uint8_t*>text.items)[text.count + choice.position] = letters[choice.base]
