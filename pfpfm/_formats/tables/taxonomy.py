"""NCBI's taxdump, as a folder or an archive."""

import io
import os
import tarfile
import zlib
from array import array
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np

from pfpfm._base.errors import InputError
from pfpfm._formats.tables.group_paths import GroupPath, Taxon, one_line
from pfpfm._formats.tables.ranks import named_rank

_NODES, _NAMES, _MERGED = "nodes.dmp", "names.dmp", "merged.dmp"
_EXPECTED = f"expected NCBI's taxdump: a folder or a .tar.gz with {_NODES} and {_NAMES}"


class Taxonomy:
    def __init__(self, path: str) -> None:
        self.name = os.path.dirname(path) or "." if os.path.basename(path) == _NODES else path
        ids, self._parents = array("I"), array("I")
        self._ranks, self._merged = bytearray(), dict[int, int]()
        letters: dict[bytes, int] = {}
        with self._rows(_NODES, 3) as rows:
            for taxon, parent, rank, _ in rows:
                ids.append(int(taxon))
                self._parents.append(int(parent))
                if rank not in letters:
                    letters[rank] = ord(named_rank(rank.decode()) or " ")
                self._ranks.append(letters[rank])
        self._order = np.argsort(ids, kind="stable")
        self._ids = np.asarray(ids, np.int64)[self._order]
        with self._rows(_MERGED, 2) as rows:
            self._merged = {int(old): int(new) for old, new, _ in rows}

    def current_id(self, text: str) -> int | None:
        """Follow a merge, or give None for an ID that the taxonomy lacks."""
        text = text.removesuffix(".0")  # as pandas writes a column that has gaps
        if not (text.isascii() and text.isdecimal() and len(text) < 11):
            return None
        for taxon in (int(text), self._merged.get(int(text))):
            if taxon is not None and self._row(taxon) is not None:
                return taxon
        return None

    def lineages(
        self, taxa: Collection[int]
    ) -> tuple[dict[int, GroupPath], dict[GroupPath, Taxon]]:
        """Return the paths of these taxa and of all above them, and what each path stands for."""
        parents = self._ancestry(taxa)
        names = self._names(parents.keys())
        siblings = Counter((parent, names[taxon]) for taxon, parent in parents.items())
        paths: dict[int, GroupPath] = {}
        for taxon, parent in parents.items():
            name = names[taxon] + f" ({taxon})" * (siblings[parent, names[taxon]] > 1)
            # GTDB's taxdumps and NCBI's have one root, which is its own parent.
            paths[taxon] = () if parent == taxon else (*paths[parent], name)
        return paths, {path: Taxon(self._rank(taxon), taxon) for taxon, path in paths.items()}

    def _row(self, taxon: int) -> int | None:
        place = self._ids.searchsorted(taxon)
        is_there = place < len(self._ids) and self._ids[place] == taxon
        return int(self._order[place]) if is_there else None

    def _rank(self, taxon: int) -> str:
        return chr(self._ranks[self._row(taxon) or 0]).strip()

    def _ancestry(self, taxa: Collection[int]) -> dict[int, int]:
        """Give the parents of these taxa and of their ancestors, each after its own."""
        parents: dict[int, int] = {}
        for taxon in sorted(taxa):
            climbed: dict[int, int] = {}
            row = self._row(taxon)
            while taxon not in parents and row is not None:
                where = f"{self._file(_NODES)}: line {row + 1}: taxon {taxon}"
                climbed[taxon] = parent = self._parents[row] or taxon
                if parent == taxon:
                    break
                if parent in climbed:
                    raise InputError(f"{where} is among its own ancestors")
                taxon, row = parent, self._row(parent)
                if row is None:
                    raise InputError(f"{where} has the parent {parent}, which is not listed")
            parents.update(reversed(climbed.items()))
        return parents

    def _names(self, taxa: Collection[int]) -> dict[int, str]:
        wanted, names = {b"%d\t" % taxon for taxon in taxa}, {}
        with self._rows(_NAMES, 2) as rows:
            for taxon, name, rest in rows:
                if taxon in wanted and b"scientific name" in rest:
                    text = name.decode(errors="surrogateescape")
                    names[int(taxon)] = one_line(text).replace(";", ",")
        if nameless := [taxon for taxon in taxa if not names.get(taxon)]:
            raise InputError(
                f"{self._file(_NAMES)}: taxon {nameless[0]} has no scientific name; "
                "the file may be cut short"
            )
        return names

    def _file(self, name: str) -> str:
        return os.path.join(self.name, name)

    @contextmanager
    def _rows(self, name: str, fields: int) -> Iterator[Iterator[list[bytes]]]:
        """Give so many fields of each line, and its rest. A fault in one names its line."""
        number = 0

        def rows(file: IO[bytes]) -> Iterator[list[bytes]]:
            nonlocal number
            for line in file:
                number += 1
                if line.endswith(b"|\n") or line.rstrip().endswith(b"|"):
                    yield line.split(b"|", fields)
                elif line.strip():
                    raise ValueError

        try:
            with self._opened(name) as file:
                yield rows(file)
        except (ValueError, OverflowError):
            cause = "is cut short, or is no row of a taxdump"
            raise InputError(f"{self._file(name)}: line {number} {cause}") from None
        except (EOFError, zlib.error, tarfile.TarError) as error:
            cause = f"the archive is cut short or damaged, or is none ({error})"
            raise InputError(f"{self.name}: {one_line(cause)}; {_EXPECTED}") from None
        except OSError as error:
            raise InputError(f"{self.name}: {error.strerror or error}; {_EXPECTED}") from None

    @contextmanager
    def _opened(self, name: str) -> Iterator[IO[bytes]]:
        if os.path.isdir(self.name):
            if os.path.exists(self._file(name)):
                with open(self._file(name), "rb") as file:
                    yield file
                return
        else:
            with tarfile.open(self.name) as archive:
                for member in archive:
                    if os.path.basename(member.name) == name and member.isfile():
                        yield archive.extractfile(member) or io.BytesIO()
                        return
        if name != _MERGED:
            raise InputError(f"{self.name}: there is no {name}; {_EXPECTED}")
        yield io.BytesIO()
