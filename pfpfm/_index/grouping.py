"""Give each record of a new index its group, and add the sections that hold them."""

import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from pfpfm._base.errors import InputWarning, ParameterError
from pfpfm._build.tags.tag_sections import tag_sections
from pfpfm._build.workers import Progress, Workers
from pfpfm._core.contents import Contents, Sections
from pfpfm._formats.folders import without_endings
from pfpfm._formats.group_table import (
    GroupPath,
    GroupTable,
    Label,
    mapping_as_table,
    one_line,
    read_group_table,
)
from pfpfm._index.group_tree import GroupTree, tree_sections
from pfpfm._index.python_inputs import Path
from pfpfm._index.reference_parts import Origin

UNGROUPED = ("ungrouped",)


class Grouping:
    """Made before the build, so that a bad table is refused before a long wait."""

    def __init__(self, groups: Path | Mapping[str, str] | None, group_by: str | None) -> None:
        if group_by not in (None, "file", "record"):
            raise ParameterError(f"group_by must be file or record, not {group_by!r}")
        if groups is not None and group_by:
            raise ParameterError("--group-by is not allowed with --groups")
        self.origins: list[Origin] = []  # for the reader of the reference to fill
        self._group_by = group_by
        self._table: GroupTable | None = None
        if isinstance(groups, Mapping):
            self._table = mapping_as_table(groups)
        elif groups is not None:
            self._table = read_group_table(os.fspath(groups))

    def applied(self, contents: Contents, threads: int, progress: Progress | None) -> Contents:
        origins = self.origins
        if not (self._table or self._group_by or any(origin.groups for origin in origins)):
            return contents
        names = _record_names(contents.sections)
        sections = contents.sections | tree_sections(self._record_paths(names, origins))
        workers = Workers(threads, progress)
        try:
            sections |= tag_sections(contents._replace(sections=sections), workers)
        finally:
            workers.close()
        return contents._replace(sections=sections)

    def _record_paths(self, names: list[str], origins: Sequence[Origin]) -> list[GroupPath]:
        """A table overrides the groups that records bring from an index, and nothing else does."""
        paths: list[GroupPath | None] = []
        for origin in origins:
            paths += self._own_paths(origin, names[len(paths) : len(paths) + origin.records])
        if self._group_by == "record":
            paths = [
                (one_line(name) or UNGROUPED[0],) if path is None else path
                for name, path in zip(names, paths, strict=True)
            ]
        elif self._group_by == "file":
            _warn_of_shared_stems(origins)
        elif self._table:
            labels = _labels(self._table, names, origins)
            paths = [
                label.group if label else path for label, path in zip(labels, paths, strict=True)
            ]
        if lacking := [name for name, path in zip(names, paths, strict=True) if path is None]:
            cause = f"{self._table.name}: no group for" if self._table else "no group was given for"
            _warn(
                f"{cause} {len(lacking):,} of {len(names):,} records, such as {lacking[0]!r}; "
                f"they go to {UNGROUPED[0]!r}"
            )
        return [UNGROUPED if path is None else path for path in paths]

    def _own_paths(self, origin: Origin, names: list[str]) -> Sequence[GroupPath | None]:
        if origin.groups:
            tree = GroupTree(origin.groups)
            paths = [tree.paths[node] for node in tree.group_nodes[tree.record_groups].tolist()]
            if len(paths) == len(names):
                return paths
            by_name = dict(zip(_record_names(origin.groups), paths, strict=True))
            return [by_name[name] for name in names]  # --regions has left some records out
        if self._group_by != "file":
            return [None] * origin.records
        if origin.path is None:
            raise ParameterError('group_by="file" needs a reference that is made of files')
        return [(_stem(origin.path),)] * origin.records


def _record_names(sections: Sections) -> list[str]:
    data = sections["record_names"].tobytes()
    bounds = pairwise(sections["record_name_bounds"].tolist())
    return [data[start:end].decode(errors="surrogateescape") for start, end in bounds]


def _stem(path: str) -> str:
    return one_line(without_endings(path)) or UNGROUPED[0]


def _warn_of_shared_stems(origins: Sequence[Origin]) -> None:
    files: dict[str, str] = {}
    for path in (origin.path for origin in origins if origin.path and not origin.groups):
        if (earlier := files.setdefault(_stem(path), path)) != path:
            _warn(f"{earlier} and {path} make one group, {_stem(path)!r}; --groups can part them")
            return


def _labels(table: GroupTable, names: list[str], origins: Sequence[Origin]) -> list[Label | None]:
    """Return the row of the table that applies to each record."""
    by_record, by_file = _sorted_rows(table, set(names))
    labels: list[Label | None] = []
    unused = set(by_file)
    for origin in origins:
        keys = [key for key in dict.fromkeys(_file_keys(origin.path)) if key in by_file]
        unused.difference_update(keys)
        of_file = [label for key in keys for label in by_file[key]]
        for name in names[len(labels) : len(labels) + origin.records]:
            given = by_record.get(name, []) + of_file
            for other in given[1:]:
                if other.group != given[0].group:
                    raise table.conflict(name, given[0], other)
            labels.append(given[0] if given else None)
    idle = [key for key in by_file if key in unused and not by_file[key][0].is_optional]
    if idle:
        rows = "1 row names" if len(idle) == 1 else f"{len(idle):,} rows name"
        _warn(
            f"{table.name}: {rows} no record or file of the reference, "
            f"such as {idle[0]!r} ({by_file[idle[0]][0].place})"
        )
    return labels


def _sorted_rows(
    table: GroupTable, records: set[str]
) -> tuple[dict[str, list[Label]], dict[str, list[Label]]]:
    """Part the rows that name a record, maybe by its whole FASTA header, from the others."""
    by_record: dict[str, list[Label]] = {}
    by_file: dict[str, list[Label]] = {}
    for key, label in table.labels.items():
        name = key if key in records else key.removeprefix(">")
        if table.names_are_whole and name not in records:
            name = "".join(name.split()[:1])
        if name in records:
            by_record.setdefault(name, []).append(label)
        else:
            by_file.setdefault(os.path.normpath(key) if key else key, []).append(label)
    return by_record, by_file


def _file_keys(path: str | None) -> Iterator[str]:
    """A file is named by its stem, or by the last parts of its path."""
    if path is not None:
        yield os.path.normpath(path)
        yield os.path.abspath(path)
        parts = os.path.abspath(path).split(os.sep)
        yield from (os.sep.join(parts[first:]) for first in range(1, len(parts)))
        yield _stem(path)


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=1)
