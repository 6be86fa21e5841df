"""Group tables: the name of a record or of a reference file, and its group."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pfpfm._base.errors import InputError, warn
from pfpfm._formats.tables.delimited_text import DelimitedTable, Row, heading
from pfpfm._formats.tables.group_paths import NO_GROUP, ROOT, GroupPath, Taxon, label_of, names_in
from pfpfm._formats.tables.ranks import named_rank

EXPECTED = "a table of two columns: the name of a record or file, and its group"

_NAME_HEADING = re.compile(
    r"(record|seq|sequence|ref|reference|genome|contig|chrom|chromosome|file|(assembly)?accession)?"
    r"s?(name|id|version)?"
)
_GROUP_HEADING = re.compile(r"(group|lineage|clade|species|taxonomy|label)s?(name|path)?")
_TAXON_HEADING = re.compile(r"(ncbi)?(species)?tax(on|onomy)?id")
_ROWS_BEFORE_HEADER = 20


class Label(NamedTuple):
    place: str  # in the table, as a message gives it
    group: GroupPath
    is_optional: bool = False  # it may be a header or a comment, and so name no record


class Columns(NamedTuple):
    """What the user has chosen, by heading or by number from 1."""

    name: str | None = None
    groups: Sequence[str] = ()
    hold_taxon_ids: bool = False


def chosen_columns(
    name: str | int | None, groups: str | int | Sequence[str | int] | None, hold_taxon_ids: bool
) -> Columns:
    if isinstance(groups, str | int):
        groups = str(groups).split(",")
    several = [str(each).strip() for each in groups or ()]
    return Columns(None if name is None else str(name), several, hold_taxon_ids)


class _Layout(NamedTuple):
    header: Row | None
    name: int
    groups: list[int]


@dataclass
class GroupTable:
    name: str
    names_are_whole: bool = True  # so that one with spaces can be taken for a record's header
    labels: dict[str, Label] = field(default_factory=dict)
    taxa: dict[GroupPath, Taxon] = field(default_factory=dict)

    def conflict(self, subject: str, first: Label, second: Label) -> InputError:
        return InputError(
            f"{self.name}: {subject!r} is given two groups: {label_of(first.group)!r} "
            f"({first.place}) and {label_of(second.group)!r} ({second.place})"
        )

    def add(self, name: str, label: Label) -> None:
        """An empty group, or the dot that outputs have for none, labels nothing."""
        if label.group in ((), (NO_GROUP,)):
            return
        earlier = self.labels.setdefault(name, label)
        if earlier.group != label.group and name[:1] not in ("", "#"):
            raise self.conflict(name, earlier, label)

    def without_root(self) -> "GroupTable":
        """Paths may be written from the root. Alone, "root" is a group like any other."""
        if any(len(each.group) > 1 and each.group[0] == ROOT for each in self.labels.values()):
            for name, label in self.labels.items():
                if label.group[0] == ROOT:
                    self.labels[name] = label._replace(group=label.group[1:])
        return self


def mapping_as_table(groups: Mapping[str, str]) -> GroupTable:
    table = GroupTable("groups")
    for name, group in groups.items():
        if not isinstance(name, str) or not isinstance(group, str):
            raise TypeError(f"groups must map str to str, not {name!r} to {group!r}")
        table.add(name, Label(f"key {name!r}", names_in(group)))
    return table.without_root()


def as_group_table(typed: DelimitedTable, columns: Columns, is_extract: bool = False) -> GroupTable:
    """An extract holds rows that need not be about the reference."""
    layout = header, names, groups = _layout(typed, columns)
    rows = [
        row
        for row in typed.rows
        if any(map(row.cell, groups))
        and not (header and (row.line < header.line or row.cells == header.cells))
    ]
    if not rows and not is_extract:
        raise InputError(f"{typed.name}: no row gives a group; expected {EXPECTED}")
    table = GroupTable(typed.name, typed.separator != ";")
    ranks = [named_rank(header.cell(column)) if header else "" for column in groups]
    width = len(header.cells) if header else max(2, names + 1, max(groups) + 1)
    for row in rows:
        is_comment = row.cells[0].startswith("#")
        if typed.separator in "; " and not is_comment:
            _check_width(typed, row, width)
        is_heading = row is rows[0] and not header and any(map(_is_heading, row.cells[:2]))
        path: GroupPath = ()
        for column, rank in zip(groups, ranks, strict=True):
            path += (more := names_in(row.cell(column)))
            if rank and len(more) == 1 and not columns.hold_taxon_ids:
                table.taxa.setdefault(path, Taxon(rank, 0))
        is_optional = is_comment or is_heading or is_extract
        table.add(row.cell(names), Label(f"line {row.line}", path, is_optional))
    is_plain = columns.hold_taxon_ids and header is not None
    if not (columns.groups or is_plain) and any(len(row.cells) > 2 for row in _data(rows)):
        _warn_of_guess(typed, layout)
    return table.without_root()


def _data(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if not row.cells[0].startswith("#")]


def _layout(typed: DelimitedTable, columns: Columns) -> _Layout:
    """Find the header, if there is one that says which columns hold the names and the groups."""
    chosen = [each for each in (columns.name, *columns.groups) if each is not None]
    headed = {heading(each) for each in chosen if not each.isdecimal()}
    group_heading = _TAXON_HEADING if columns.hold_taxon_ids else _GROUP_HEADING
    found = _Layout(None, 0, [1])
    for row in typed.rows[:_ROWS_BEFORE_HEADER]:
        cells = list(map(heading, row.cells))
        names = [at for at, cell in enumerate(cells) if cell and _NAME_HEADING.fullmatch(cell)]
        groups = [at for at, cell in enumerate(cells) if group_heading.fullmatch(cell)]
        if headed <= set(cells) and (headed or (names and groups) or _has_ranks(cells, chosen)):
            group = cells.index("group") if "group" in cells else [*groups, 1][0]
            found = _Layout(row, [*names, 0][0], [group])
            break
    name, *groups = (
        default if each is None else _column(typed, found.header, each)
        for each, default in [(columns.name, found.name), *((one, 0) for one in columns.groups)]
    )
    if name in (groups := groups or found.groups):
        raise InputError(
            f"{typed.name}: column {name + 1} cannot hold both the names and the groups; "
            "give both --name-column and --group-column"
        )
    return _Layout(found.header, name, groups)


def _has_ranks(cells: Sequence[str], numbers: Sequence[str]) -> bool:
    return any(named_rank("".join(cells[int(number) - 1 :][:1])) for number in numbers)


def _column(typed: DelimitedTable, header: Row | None, choice: str) -> int:
    if choice.isdecimal():
        width = max((len(row.cells) for row in typed.rows), default=0)
        if not 1 <= int(choice) <= width:
            raise InputError(f"{typed.name}: there is no column {choice}; it has {width}, from 1")
        return int(choice) - 1
    cells = header.cells if header else []
    exact = [at for at, cell in enumerate(cells) if cell == choice]
    alike = exact or [at for at, cell in enumerate(cells) if heading(cell) == heading(choice)]
    if header and len(alike) > 1:
        raise typed.error(header, f"two columns are headed {choice!r}; choose one by its number")
    if alike:
        return alike[0]
    first = max(typed.rows[:2], key=lambda row: len(row.cells), default=Row(0, [])).cells
    if heading(choice) in (headings := list(map(heading, first))):
        return headings.index(heading(choice))  # it is another choice that is missing
    listed = ", ".join(map(repr, first[:12])) + ", ..." * bool(first[12:])
    raise InputError(f"{typed.name}: no column is headed {choice!r}; the table begins {listed}")


def _warn_of_guess(typed: DelimitedTable, layout: _Layout) -> None:
    first = layout.header or _data(typed.rows)[0]
    name, group = (f"column {at + 1} ({first.cell(at)!r})" for at in (layout.name, *layout.groups))
    warn(
        f"{typed.name}: the names are taken from {name} and the groups from {group}; "
        "--name-column and --group-column choose others"
    )


def _is_heading(cell: str) -> bool:
    word = heading(cell)
    return bool(word and (_NAME_HEADING.fullmatch(word) or _GROUP_HEADING.fullmatch(word)))


def _check_width(typed: DelimitedTable, row: Row, columns: int) -> None:
    """Semicolons and spaces also stand inside groups, which must not be cut short in silence."""
    if len(row.cells) > columns:
        separators = "semicolons" if typed.separator == ";" else "spaces"
        raise typed.error(
            row,
            f"{separators} part this into {len(row.cells)} columns, not {columns}; "
            "put the group in quotes, or part the columns with a tab or a comma",
        )
