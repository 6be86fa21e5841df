"""The intervals of a BED file, or the records of a list of names."""

import re
from typing import NamedTuple

from pfpfm._base.errors import InputError
from pfpfm._formats.typed_table import Row, TypedTable, as_stored, heading, read_typed_table

_EXPECTED = "a BED file: a record's name, and optionally a start and an end"
_NOT_DATA = re.compile(r"#|(track|browser)(\s|$)")
_START_HEADINGS = ("start", "chromstart", "txstart", "begin", "from")
# With thousands separators, as pandas writes a float, or as R writes 100000.
_POSITION = re.compile(r"\d{1,3}(,\d{3}){1,4}|\d{1,15}(\.00?)?|\d(\.\d{1,9})?e\+\d\d", re.ASCII)


class Interval(NamedTuple):
    line: int
    record: bytes
    start: int
    end: int | None  # None for the whole record
    name: bytes
    is_reversed: bool


class Bed(NamedTuple):
    name: str
    intervals: list[Interval]

    def error(self, interval: Interval, cause: str) -> InputError:
        return InputError(f"{self.name}: line {interval.line}: {cause}")


def read_bed(path: str) -> Bed:
    table = read_typed_table(path, _EXPECTED, has_numbers=True)
    rows = [row for row in table.rows if not _NOT_DATA.match(row.cells[0])]
    # A header may have a title above it.
    for number, row in enumerate(rows):
        if heading(row.cell(1)) in _START_HEADINGS:
            rows = [each for each in rows[number:] if each.cells != row.cells]
        if row.cell(2):
            break
    if not rows:
        raise InputError(f"{table.name}: there are no regions; expected {_EXPECTED}")
    return Bed(table.name, [_interval(table, row) for row in rows])


def _interval(table: TypedTable, row: Row) -> Interval:
    if len(row.cells) == 1:  # perhaps a line that was typed with spaces among lines with tabs
        row = row._replace(cells=row.cells[0].split())
    record = as_stored(row.cell(0))
    if len(row.cells) == 1:
        return Interval(row.line, record, 0, None, record, False)
    start, end = _position(table, row, 1, "start"), _position(table, row, 2, "end")
    if end < start:
        raise table.error(row, f"the end {end:,} lies before the start {start:,}")
    # A name in a table of results is one word.
    name = as_stored("_".join(row.cell(3).split()))
    if name in (b"", b"."):
        name = b"%s:%d-%d" % (record, start, end)
    if row.cell(5) not in ("+", "-", "\N{MINUS SIGN}", "\N{EN DASH}", ".", "?", ""):
        raise table.error(row, f"the strand in column 6 is {row.cell(5)[:40]!r}, not +, - or .")
    return Interval(row.line, record, start, end, name, row.cell(5) not in "+.?")


def _position(table: TypedTable, row: Row, column: int, what: str) -> int:
    text = row.cell(column)
    if not _POSITION.fullmatch(text):
        cause = f"{text[:40]!r}, not a whole number from 0 up" if text else "missing"
        raise table.error(row, f"the {what} is {cause}; expected {_EXPECTED}")
    return round(float(text.replace(",", "")))
