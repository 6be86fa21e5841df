"""Find the row of a group table that applies to each record of a reference."""

import os
from collections.abc import Iterator, Sequence

from pfpfm._base.errors import InputError, warn
from pfpfm._formats.folders import without_endings
from pfpfm._formats.tables.accessions import accession_in
from pfpfm._formats.tables.group_paths import one_line
from pfpfm._formats.tables.group_table import GroupTable, Label
from pfpfm._index.reference_inputs import Origin


def record_labels(
    table: GroupTable, names: Sequence[str], headers: Sequence[str], origins: Sequence[Origin]
) -> list[Label | None]:
    """A row names a record or its file. Failing that, one with the same accession applies."""
    rows, labels = _Rows(table), list[Label | None]()
    for origin in origins:
        of_file = rows.of_file(origin.path)
        for record in range(len(labels), len(labels) + origin.records):
            name = names[record]
            keys = [*rows.of_record(name, headers[record] if headers else name), *of_file]
            keys = keys or rows.of_accession(name) or rows.of_accession(origin.path or "")
            labels.append(rows.agreed_label(name, keys))
    rows.check_use(names[0], any(origin.groups for origin in origins))
    return labels


class _Rows:
    """Each look-up gives keys of the table's labels."""

    def __init__(self, table: GroupTable) -> None:
        self._table, self._used = table, set[str]()
        self._by_word: dict[str, list[str]] = {}
        self._by_path: dict[str, list[str]] = {}
        self._by_accession: dict[str | None, list[str]] = {}
        for key in table.labels:
            self._by_path.setdefault(os.path.normpath(key) if key else key, []).append(key)
            words = key.removeprefix(">").split() if table.names_are_whole else []
            if (word := words[0] if words else key.removeprefix(">")) != key:
                self._by_word.setdefault(word, []).append(key)

    def of_record(self, name: str, header: str) -> Iterator[str]:
        """A row with spaces must agree with the header for as many words as both have."""
        if name in self._table.labels:
            yield name
        for key in self._by_word.get(name, ()):
            words = zip(key.removeprefix(">").split(), header.split(), strict=False)
            if all(ours == theirs for ours, theirs in words):
                yield key

    def of_file(self, path: str | None) -> list[str]:
        """A file is named by its stem, or by the last parts of its path."""
        if path is None:
            return []
        parts = os.path.abspath(path).split(os.sep)
        endings = (os.sep.join(parts[first:]) for first in range(len(parts)))
        spellings = [os.path.normpath(path), *endings, one_line(without_endings(path))]
        return [key for each in dict.fromkeys(spellings) for key in self._by_path.get(each, ())]

    def of_accession(self, text: str) -> list[str]:
        """Other versions of the accession apply only if the table lacks the one in `text`."""
        if not self._by_accession:
            for key in self._table.labels:
                self._by_accession.setdefault(accession_in(key), []).append(key)
        accession = accession_in(text)
        keys = self._by_accession.get(accession, []) if accession else []
        same = [key for key in keys if key.removeprefix("RS_").removeprefix("GB_") in text]
        return same or sorted(keys)[-1:]

    def agreed_label(self, name: str, keys: Sequence[str]) -> Label | None:
        self._used.update(keys)
        given = [self._table.labels[key] for key in keys]
        for other in given[1:]:
            if other.group != given[0].group:
                raise self._table.conflict(name, given[0], other)
        return given[0] if given else None

    def check_use(self, first_record: str, has_other_groups: bool) -> None:
        table = self._table
        idle = [
            f"{key!r} ({label.place})"
            for key, label in table.labels.items()
            if key not in self._used and not label.is_optional
        ]
        if not self._used and not has_other_groups:
            raise InputError(
                f"{table.name}: no row names a record or file of the reference, whose first "
                f"record is {first_record!r}" + "".join(f"; one row has {row}" for row in idle[:1])
            )
        if idle:
            rows = "1 row names" if len(idle) == 1 else f"{len(idle):,} rows name"
            warn(f"{table.name}: {rows} no record or file of the reference, such as {idle[0]}")
