"""Give each record of a new index its group, and add the sections that hold them."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from pfpfm._base.errors import InputError, ParameterError, warn
from pfpfm._base.spans import ReferenceBlock
from pfpfm._build.groups.row_group_sections import row_group_sections
from pfpfm._build.workers import Workers
from pfpfm._core.contents import Contents, Sections
from pfpfm._core.view import IndexView
from pfpfm._formats.folders import without_endings
from pfpfm._formats.tables.delimited_text import read_delimited_table
from pfpfm._formats.tables.group_paths import UNGROUPED, GroupPath, Taxon, marked, one_line
from pfpfm._formats.tables.group_table import (
    EXPECTED,
    Columns,
    GroupTable,
    Label,
    as_group_table,
    mapping_as_table,
)
from pfpfm._formats.tables.ncbi_tables import is_ncbi_table, read_ncbi_table
from pfpfm._formats.tables.taxonomy import Taxonomy
from pfpfm._index.python_inputs import Path
from pfpfm._index.reference_inputs import Origin
from pfpfm._index.table_matching import record_labels
from pfpfm._search.groups.genome_numbers import group_genomes
from pfpfm._search.groups.group_tree import GroupTree, tree_sections

_TAXON_IN_HEADER = re.compile(r"kraken:taxid\|([^|\s]*)")


class Grouping:
    """Groups are settled once the reference is read, so that a fault is found before the wait."""

    def __init__(
        self,
        groups: Path | Mapping[str, str] | None,
        group_by: str | None,
        columns: Columns,
        taxonomy: Path | None,
    ) -> None:
        if group_by not in (None, "file", "record"):
            raise ParameterError(f"group_by must be file or record, not {group_by!r}")
        if group_by and (groups is not None or taxonomy is not None):
            raise ParameterError("--group-by is not allowed with --groups or --taxonomy")
        if (columns.name or columns.groups) and (groups is None or isinstance(groups, Mapping)):
            raise ParameterError("--name-column and --group-column need a table in --groups")
        if taxonomy is not None and len(columns.groups) > 1:
            raise ParameterError("with --taxonomy, --group-column names one column, of taxon IDs")
        self.origins: list[Origin] = []  # for the reader of the reference to fill
        self._group_by, self._columns = group_by, columns
        self._table: GroupTable | None = None
        self._ncbi_table: str | None = None
        self._taxa: dict[GroupPath, Taxon] = {}
        self._tree: Sections = {}
        if isinstance(groups, Mapping):
            self._table = mapping_as_table(groups)
        elif groups is not None and is_ncbi_table(os.fspath(groups)):
            self._ncbi_table = os.fspath(groups)
        elif groups is not None:
            self._table = as_group_table(read_delimited_table(os.fspath(groups), EXPECTED), columns)
        self._taxonomy = None if taxonomy is None else Taxonomy(os.fspath(taxonomy))

    def watching(self, blocks: Iterable[ReferenceBlock]) -> Iterator[ReferenceBlock]:
        is_labelled = bool(self._table or self._ncbi_table or self._taxonomy)
        names, headers = bytearray(), bytearray()
        for block in blocks:
            names += b"\n".join([*block.names, b""])
            if is_labelled:
                headers += b"\n".join([*(block.headers or block.names), b""])
            yield block
        if names and (is_labelled or self._group_by or any(each.groups for each in self.origins)):
            self._tree = tree_sections(
                self._record_paths(_lines(names), _lines(headers)), self._taxa
            )
        self._table = self._taxonomy = None

    def applied(self, contents: Contents, workers: Workers, max_memory: int) -> Contents:
        if not self._tree:
            return contents
        contents = contents._replace(sections=contents.sections | self._tree)
        sections = contents.sections
        sections["group_genomes"] = group_genomes(
            IndexView(contents.parameters, sections), sections
        )
        sections |= row_group_sections(contents, workers, max_memory)
        return contents

    def _record_paths(self, names: list[str], headers: list[str]) -> list[GroupPath]:
        """A table overrides the groups that records bring from an index, and nothing else does."""
        paths: list[GroupPath | None] = []
        for origin in self.origins:
            paths += self._own_paths(origin, names[len(paths) : len(paths) + origin.records])
        if self._group_by == "record":
            given: Sequence[GroupPath | None] = [(one_line(name) or UNGROUPED,) for name in names]
            paths = [one if own is None else own for one, own in zip(given, paths, strict=True)]
        elif self._group_by == "file":
            _warn_of_shared_stems(self.origins)
        elif headers:
            given = self._labelled_paths(names, headers)
            paths = [own if one is None else one for one, own in zip(given, paths, strict=True)]
        if lacking := [name for name, path in zip(names, paths, strict=True) if path is None]:
            cause = f"{self._table.name}: no group for" if self._table else "no group was given for"
            warn(
                f"{cause} {len(lacking):,} of {len(names):,} records, such as {lacking[0]!r}; "
                f"they go to {UNGROUPED!r}"
            )
        return [(UNGROUPED,) if path is None else path for path in paths]

    def _labelled_paths(self, names: list[str], headers: list[str]) -> list[GroupPath | None]:
        if self._ncbi_table:
            files = (origin.path for origin in self.origins if origin.path)
            extract = read_ncbi_table(self._ncbi_table, [*names, *files])
            self._table = as_group_table(extract, self._columns, is_extract=True)
        labels: list[Label | None] = [None] * len(names)
        if self._table:
            labels = record_labels(self._table, names, headers, self.origins)
            self._taxa |= self._table.taxa
        if self._taxonomy:
            return self._lineages(self._taxonomy, labels, headers)
        paths = [label.group if label else None for label in labels]
        if None in paths:
            paths = [
                (marked(UNGROUPED), *path[1:]) if path and path[0] == UNGROUPED else path
                for path in paths
            ]
        return paths

    def _lineages(
        self, taxonomy: Taxonomy, labels: list[Label | None], headers: list[str]
    ) -> list[GroupPath | None]:
        """NCBI's tables give the ID 0 to a sequence that has no taxon."""
        texts, ids = [], dict[str, int | None].fromkeys(["", "0"])
        for label, header in zip(labels, headers, strict=True):
            found = _TAXON_IN_HEADER.search(header)
            texts.append(text := ";".join(label.group) if label else found[1] if found else "")
            if text not in ids and ids.setdefault(text, taxonomy.current_id(text)) is None:
                where = f"record {header.split()[0]!r}" if header else "a record"
                raise InputError(
                    f"{f'{self._table.name}: {label.place}' if self._table and label else where}: "
                    f"{text!r} is no taxon ID of {taxonomy.name}"
                    + "; a newer taxdump may have it"
                    * text.isdecimal()
                )
        if not (taxa := {taxon for taxon in ids.values() if taxon is not None}):
            raise InputError(
                "--taxonomy needs taxon IDs, in --groups or as kraken:taxid|N in headers"
            )
        paths, described = taxonomy.lineages(taxa)
        self._taxa |= described
        return [paths.get(ids[text] or 0) for text in texts]

    def _own_paths(self, origin: Origin, names: list[str]) -> Sequence[GroupPath | None]:
        if origin.groups:
            tree = GroupTree(origin.groups)
            self._taxa |= (each for each in zip(tree.paths, tree.taxa, strict=True) if any(each[1]))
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


def _lines(text: bytearray) -> list[str]:
    return text.decode(errors="surrogateescape").split("\n")[:-1]


def _record_names(sections: Sections) -> list[str]:
    data = sections["record_names"].tobytes()
    bounds = pairwise(sections["record_name_bounds"].tolist())
    return [data[start:end].decode(errors="surrogateescape") for start, end in bounds]


def _stem(path: str) -> str:
    return one_line(without_endings(path)) or UNGROUPED


def _warn_of_shared_stems(origins: Sequence[Origin]) -> None:
    files: dict[str, str] = {}
    for path in (origin.path for origin in origins if origin.path and not origin.groups):
        if (earlier := files.setdefault(_stem(path), path)) != path:
            warn(f"{earlier} and {path} make one group, {_stem(path)!r}; --groups can part them")
            return
