"""Tables that people type and spreadsheets save: sample sheets, group tables and BED files."""

import csv
import io
import re
from collections import Counter
from typing import NamedTuple

from pfpfm._base.errors import InputError
from pfpfm._streams.source import Source

# No "|", which is common in the names of records.
_SEPARATORS = "\t,;"
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\r?\n')
_REMARK = re.compile(r"#|(track|browser) ")
_SPACED_NUMBERS = re.compile(r"\S+ +\d+ +\d+( |$)")
_NO_UTF_8 = re.compile("[\udc80-\udcff]")
_LINES_TO_JUDGE_BY = 200
_SPACES = " \t\r\n\u00a0\u2007\u202f\u200b\u3000\ufeff"
_SPREADSHEETS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")


class Row(NamedTuple):
    line: int
    cells: list[str]  # without the spaces around them, and without empty ones at the end

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class DelimitedTable(NamedTuple):
    name: str
    rows: list[Row]  # none is empty
    separator: str

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.name}: line {row.line}: {cause}")


def as_stored(cell: str) -> bytes:
    return cell.encode(errors="surrogateescape")


def heading(cell: str) -> str:
    """Spell "#Fastq_1" and "fastq 1" alike, as "fastq1"."""
    return re.sub(r"[\W_]", "", cell).lower()


def read_delimited_table(path: str, expected: str, has_numbers: bool = False) -> DelimitedTable:
    """Read a table, whatever its compression, encoding and separator.

    `expected` completes "expected ..." in a message. Bytes that are no UTF-8 are kept as
    surrogates, as in file names. `has_numbers` says that a row of several cells has a number in
    its second, so that a list of names such as x;size=3 stays one column.
    """
    with Source(path) as source:
        if source.head.startswith(_SPREADSHEETS):
            raise source.error("this seems to be a spreadsheet's own file; save it as CSV")
        if b"\0" in source.head:
            raise source.wrong_format(expected)
        text = source.readall().decode(errors="surrogateescape").lstrip("\ufeff")
        if stray := _NO_UTF_8.search(text):
            line = text.count("\n", 0, stray.start()) + 1
            advice = "names keep their bytes and may look garbled, so save it as UTF-8"
            source.warn_once("encoding", f"line {line} is not UTF-8; {advice}")
    if hint := _SEPARATOR_HINT.match(text):
        text, separator = "\n" + text[hint.end() :], hint[1]
    else:
        separator = _separator(text, has_numbers)
    table = DelimitedTable(source.name, [], separator)
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(
        (line.replace("\t", " ") for line in lines) if separator == " " else lines,
        delimiter=separator,
        skipinitialspace=True,
    )
    line = 1
    try:
        for cells in reader:
            row = Row(line, [cell.strip(_SPACES) for cell in cells])
            line = reader.line_num + 1
            # A cell may hold a line break, but a stray quote must not swallow the rows below.
            if any(separator in cell.partition("\n")[2] for cell in cells if separator != " "):
                raise table.error(row, "a quote is not closed on this line")
            while row.cells and not row.cells[-1]:
                row.cells.pop()
            if row.cells:
                table.rows.append(row)
    except csv.Error as error:
        raise table.error(Row(line, []), f"expected {expected} ({error})") from None
    return table


def _separator(text: str, has_numbers: bool) -> str:
    """Take the first separator that nearly all rows have, for a cell may hold a later one."""
    unquoted = re.sub(r'"[^"]*"', "0", text[: 1 << 20])
    lines = [line.strip() for line in re.split(r"[\r\n]+", unquoted, maxsplit=_LINES_TO_JUDGE_BY)]
    lines = [line for line in lines[:_LINES_TO_JUDGE_BY] if line and not _REMARK.match(line)]
    if has_numbers:  # commas in a later field of a line that spaces part are no separators
        lines = [line for line in lines if not _SPACED_NUMBERS.match(line)]
    signs = {
        each: re.compile(rf"{each}\s*[-+]?\d[\d.,eE+]*\s*({each}|$)" if has_numbers else each)
        for each in _SEPARATORS
    }
    having = Counter(each for line in lines for each, sign in signs.items() if sign.search(line))
    if not having:
        return " "
    most = max(having.values())
    if having["\t"]:
        return "\t" if 2 * having["\t"] >= most else having.most_common(1)[0][0]
    return next(each for each in _SEPARATORS if having[each] == most)
