"""The intervals of a BED file, or the records of a list of names."""

import re
from decimal import Decimal
from typing import NamedTuple

from pfpfm._base.errors import InputError
from pfpfm._formats.tables.delimited_text import (
    DelimitedTable,
    Row,
    as_stored,
    heading,
    read_delimited_table,
)

_EXPECTED = "a BED file: a record's name, and optionally a start and an end"
_NOT_DATA = re.compile(r"#|(track|browser)(\s|$)")
_START_HEADINGS = ("start", "chromstart", "txstart", "begin", "from")
# With thousands separators, as pandas writes a float, or with an exponent.
_POSITION = re.compile(r"\d{1,3}(,\d{3}){1,4}|\d{1,15}(\.00?)?|\d(\.\d{1,14})?[eE]\+?\d\d?", re.A)
_NUMBER = re.compile(r"[-+]?\d[\d.,eE+]*")
_MINUS = ("-", "\N{MINUS SIGN}", "\N{EN DASH}")
_STRANDS = (*_MINUS, "+", ".", "?", "")
_HAS_STRAND = re.compile(r" \S+ +[-+.]( |$)")
_STRAND_WORD = re.compile(
    r"(?i)[\d.]+|plus|minus|pos|neg|fwd|rev|forward|reverse|(anti)?sense|left|right"
)
_PRIMER = re.compile(r"(?i)[ACGTURYSWKMBDHVNI]{8,}")
_MODIFICATION = re.compile(r"/[^/]*/|\*")  # as suppliers mark dyes and phosphorothioates


class Interval(NamedTuple):
    line: int
    record: bytes
    start: int
    end: int | None  # None for the whole record
    name: bytes
    is_reversed: bool
    primer: bytes = b""  # as a primer scheme spells it, from 5' to 3'


class Bed(NamedTuple):
    name: str
    intervals: list[Interval]

    def error(self, interval: Interval, cause: str) -> InputError:
        return InputError(f"{self.name}: line {interval.line}: {cause}")


def read_bed(path: str, as_queries: bool = False) -> Bed:
    """As a query, a primer with its own sequence needs no valid place; some schemes give none."""
    table = read_delimited_table(path, _EXPECTED, has_numbers=True)
    rows = [_fields(table, row) for row in table.rows if not _NOT_DATA.match(row.cells[0])]
    # A header may have a title above it.
    for number, row in enumerate(rows):
        if heading(row.cell(1)) in _START_HEADINGS:
            rows = [each for each in rows[number:] if each.cells != row.cells]
        if _is_interval(row):
            # One line of words above intervals is their title.
            rows = rows[number == 1 and _is_title(rows[0]) :]
            break
    if not rows:
        raise InputError(f"{table.name}: there are no regions; expected {_EXPECTED}")
    return Bed(table.name, [_interval(table, row, as_queries) for row in rows])


def _fields(table: DelimitedTable, row: Row) -> Row:
    """Any run of spaces and tabs parts fields, unless tabs or commas alone make sense of a row."""
    is_tidy = _is_interval(row) and all(row.cells[:4]) and not _HAS_STRAND.search(row.cell(3))
    if is_tidy and row.cell(5) in _STRANDS and not any(" " in cell for cell in row.cells[4:6]):
        return row
    joint = " " if table.separator in "\t " else table.separator
    parted = row._replace(cells=joint.join(row.cells).split())
    return parted if _is_interval(parted) or len(row.cells) == 1 else row


def _is_interval(row: Row) -> bool:
    return all(_NUMBER.fullmatch(row.cell(column)) for column in (1, 2))


def _is_title(row: Row) -> bool:
    return len(row.cells) > 1 and not any(_NUMBER.fullmatch(row.cell(column)) for column in (1, 2))


def _interval(table: DelimitedTable, row: Row, as_queries: bool) -> Interval:
    record = as_stored(row.cell(0))
    if len(row.cells) == 1:
        return Interval(row.line, record, 0, None, record, False)
    start, end = _position(table, row, 1, "start"), _position(table, row, 2, "end")
    # A name in a table of results is one word.
    name = as_stored("_".join(row.cell(3).split()))
    if name in (b"", b"."):
        name = b"%s:%d-%d" % (record, start, end)
    strand, primer = row.cell(5), row.cell(6)
    # bedDetail has a word there, and ends with an ID and a description.
    if strand not in _STRANDS and not (len(strand) > 1 and _is_no_strand(strand)):
        raise table.error(row, f"the strand in column 6 is {strand[:40]!r}, not +, - or .")
    primer = _MODIFICATION.sub("", primer)
    primer = primer if _PRIMER.fullmatch(primer) else ""
    if primer and as_queries:
        start = end = 0
    if end < start:
        raise table.error(row, f"the end {end:,} lies before the start {start:,}")
    return Interval(row.line, record, start, end, name, strand in _MINUS, primer.encode())


def _is_no_strand(word: str) -> bool:
    """A strand in other words must not pass for a gene."""
    return word[0].isalnum() and not _STRAND_WORD.fullmatch(word)


def _position(table: DelimitedTable, row: Row, column: int, what: str) -> int:
    text = row.cell(column)
    if not _POSITION.fullmatch(text):
        cause = f"{text[:40]!r}, not a whole number from 0 up" if text else "missing"
        raise table.error(row, f"the {what} is {cause}; expected {_EXPECTED}")
    number = Decimal(text.replace(",", ""))
    if number != int(number) or int(number) >= 10**15:
        raise table.error(row, f"the {what} is {text!r}, not a whole number of up to 15 digits")
    # R writes 1.5e+07 because it is shorter, and loses nothing. awk and spreadsheets round.
    _, digits, exponent = number.as_tuple()
    if int(exponent) > 0 and len(digits) > 1 and ("E" in text or len(text) > len(str(int(number)))):
        raise table.error(row, f"the {what} {text} has lost its last digits; write it in full")
    return int(number)
