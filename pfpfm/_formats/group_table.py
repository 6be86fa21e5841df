"""Group tables: the name of a record or of a reference file, and its group."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from pfpfm._base.errors import InputError
from pfpfm._formats.typed_table import Row, TypedTable, heading, read_typed_table

GroupPath = tuple[str, ...]  # the names below the root

ROOT = "root"
NO_GROUP = "."

_EXPECTED = "a table of two columns: the name of a record or file, and its group"
_NAME_HEADING = re.compile(
    r"(record|seq|sequence|ref|reference|genome|contig|chrom|chromosome|file|accession)?"
    r"s?(name|id)?"
)
_GROUP_HEADING = re.compile(r"(group|lineage|clade|species|taxonomy|label)s?(name|path)?")
_ROWS_BEFORE_HEADER = 20
_ODD_SPACES = re.compile(r"[\x00-\x1f\x7f\x85\xa0\u2007\u202f\u2028\u2029]+")


class Label(NamedTuple):
    place: str  # in the table, as a message gives it
    group: GroupPath
    is_optional: bool = False  # it may be a header or a comment, and so name no record


class GroupTable(NamedTuple):
    name: str
    labels: dict[str, Label]
    names_are_whole: bool = True  # so that one with spaces can be taken for a record's header

    def conflict(self, subject: str, first: Label, second: Label) -> InputError:
        return InputError(
            f"{self.name}: {subject!r} is given two groups: {label_of(first.group)!r} "
            f"({first.place}) and {label_of(second.group)!r} ({second.place})"
        )

    def add(self, name: str, group: str, place: str, is_optional: bool = False) -> None:
        """An empty group, or the dot that outputs have for none, labels nothing."""
        if group.strip("; ") in ("", NO_GROUP):
            return
        label = Label(place, group_path(group), is_optional)
        earlier = self.labels.setdefault(name, label)
        if earlier.group != label.group and not name.startswith("#"):
            raise self.conflict(name, earlier, label)


def one_line(name: str) -> str:
    """Make a name fit for a cell of a table and for a SAM tag."""
    return _ODD_SPACES.sub(" ", name).strip()


def group_path(label: str) -> GroupPath:
    names = tuple(filter(None, map(one_line, label.split(";"))))
    return names[1:] if names[:1] == (ROOT,) else names


def label_of(path: GroupPath) -> str:
    return ";".join(path) or ROOT


def mapping_as_table(groups: Mapping[str, str]) -> GroupTable:
    table = GroupTable("groups", {})
    for name, group in groups.items():
        if not isinstance(name, str) or not isinstance(group, str):
            raise TypeError(f"groups must map str to str, not {name!r} to {group!r}")
        table.add(name, group, f"key {name!r}")
    return table


def read_group_table(path: str) -> GroupTable:
    typed = read_typed_table(path, _EXPECTED)
    header, names, groups = _find_header(typed)
    rows = [
        row
        for row in typed.rows
        if row.cell(groups)
        and not (header and (row.line < header.line or row.cells == header.cells))
    ]
    if not rows:
        raise InputError(f"{typed.name}: no row gives a group; expected {_EXPECTED}")
    table = GroupTable(typed.name, {}, typed.separator != ";")
    for row in rows:
        is_comment = row.cells[0].startswith("#")
        if typed.separator in "; " and not is_comment:
            _check_width(typed, row, len(header.cells) if header else 2)
        is_heading = row is rows[0] and not header and any(map(_is_heading, row.cells[:2]))
        table.add(row.cell(names), row.cell(groups), f"line {row.line}", is_comment or is_heading)
    return table


def _find_header(typed: TypedTable) -> tuple[Row | None, int, int]:
    """Return the header, if it says which columns hold the names and the groups, and those."""
    for row in typed.rows[:_ROWS_BEFORE_HEADER]:
        cells = list(map(heading, row.cells))
        names = [at for at, cell in enumerate(cells) if cell and _NAME_HEADING.fullmatch(cell)]
        groups = [at for at, cell in enumerate(cells) if _GROUP_HEADING.fullmatch(cell)]
        if names and groups:
            return row, names[0], cells.index("group") if "group" in cells else groups[0]
    return None, 0, 1


def _is_heading(cell: str) -> bool:
    word = heading(cell)
    return bool(word and (_NAME_HEADING.fullmatch(word) or _GROUP_HEADING.fullmatch(word)))


def _check_width(typed: TypedTable, row: Row, columns: int) -> None:
    """Semicolons and spaces also stand inside groups, which must not be cut short in silence."""
    if len(row.cells) > columns:
        separators = "semicolons" if typed.separator == ";" else "spaces"
        raise typed.error(
            row,
            f"{separators} part this into {len(row.cells)} columns, not {columns}; "
            "put the group in quotes, or part the columns with a tab or a comma",
        )
