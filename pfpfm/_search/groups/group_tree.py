"""The tree of an index's groups. Its nodes are numbered in preorder, from the root at 0."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from urllib.parse import quote

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.errors import ParameterError
from pfpfm._base.spans import Integers, Spans, as_spans
from pfpfm._core.contents import Sections
from pfpfm._formats.folders import in_natural_order
from pfpfm._formats.tables.group_paths import (
    NO_GROUP,
    RESERVED,
    ROOT,
    GroupPath,
    Taxon,
    group_path,
    label_of,
    marked,
)
from pfpfm._formats.tables.ranks import MAIN_RANKS, SPECIES, prefixed_rank

_NO_TAXON = Taxon("", 0)
_LIKE_AN_ESCAPE = re.compile(r"%(?=[0-9A-Fa-f]{2})")


def tree_sections(record_paths: Sequence[GroupPath], taxa: Mapping[GroupPath, Taxon]) -> Sections:
    """Return the sections of the tree that holds each record's group."""
    paths = set(record_paths)
    nodes = {()} | {path[: depth + 1] for path in paths for depth in range(len(path))}
    all_names = in_natural_order({path[-1] for path in nodes if path})
    places = {name: place for place, name in enumerate(all_names)}
    ordered = sorted(nodes, key=lambda path: [places[name] for name in path])
    known = [taxa.get(path, _NO_TAXON) for path in ordered]
    numbers = {path: number for number, path in enumerate(ordered)}
    names = _as_spans([path[-1] if path else ROOT for path in ordered])
    record_nodes = np.array([numbers[path] for path in record_paths], np.int32)
    group_nodes, record_groups = np.unique(record_nodes, return_inverse=True)
    return {
        "group_names": np.frombuffer(names.data, np.uint8),
        "group_name_bounds": np.append(0, names.ends),
        "group_parents": np.array([numbers[path[:-1]] for path in ordered], np.int32),
        "group_ranks": np.array([taxon.rank for taxon in known], "S1").view(np.uint8),
        "group_taxa": np.array([taxon.id for taxon in known], np.int64),
        "group_nodes": group_nodes,
        "record_groups": record_groups.astype(np.int32),
    }


def _as_spans(texts: Sequence[str]) -> Spans:
    return as_spans([text.encode(errors="surrogateescape") for text in texts])


class GroupTree:
    """A group is a node that has records of its own, and groups are numbered among themselves."""

    def __init__(self, sections: Sections) -> None:
        self._sections = sections
        self.parents: NDArray[np.int32] = sections["group_parents"]
        self.group_nodes: NDArray[np.int32] = sections["group_nodes"]
        self.record_groups: NDArray[np.int32] = sections["record_groups"]
        self.no_node = len(self.parents)  # the place of the last label

    @cached_property
    def paths(self) -> list[GroupPath]:
        data = self._sections["group_names"].tobytes()
        bounds = self._sections["group_name_bounds"].tolist()
        paths: list[GroupPath] = [()]
        for node, parent in enumerate(self.parents[1:].tolist(), 1):
            name = data[bounds[node] : bounds[node + 1]].decode(errors="surrogateescape")
            paths.append((*paths[parent], name if parent or name not in RESERVED else marked(name)))
        return paths

    @cached_property
    def taxa(self) -> list[Taxon]:
        """What the reference's tables and prefixes have said of each node."""
        none = np.zeros(self.no_node, np.uint8)
        ranks = self._sections.get("group_ranks", none).view("S1").astype(str).tolist()
        ids = self._sections.get("group_taxa", none).tolist()
        return [
            Taxon(rank or prefixed_rank("".join(path[-1:])), number)
            for rank, number, path in zip(ranks, ids, self.paths, strict=True)
        ]

    @cached_property
    def ranks(self) -> list[str]:
        """Where a branch has no ranks, its leaves are species, their parents genera, and so on."""
        ranks, parents = [taxon.rank for taxon in self.taxa], self.parents.tolist()
        tops, heights = list(range(self.no_node)), [0] * self.no_node
        for node, parent in enumerate(parents):
            tops[node] = tops[parent] if parent else node
        for node in range(self.no_node - 1, 0, -1):
            heights[parents[node]] = max(heights[parents[node]], heights[node] + 1)
        ranked = {0} | {top for top, taxon in zip(tops, self.taxa, strict=True) if any(taxon)}
        for node, height in enumerate(heights):
            if tops[node] not in ranked and height < len(MAIN_RANKS):
                ranks[node] = MAIN_RANKS[-1 - height]
        return ranks

    @cached_property
    def species(self) -> Integers:
        """For each node, the species at or above it, or else itself. The last is -1."""
        species = [*range(self.no_node), -1]
        for node, parent in enumerate(self.parents.tolist()):
            if self.ranks[species[parent]] == SPECIES:
                species[node] = species[parent]
        return np.array(species)

    @cached_property
    def above_species(self) -> Integers:
        """For each node, the nearest at or above it that lies above species. The last is -1."""
        is_species = np.array([*self.ranks, ""])[self.species] == SPECIES
        return np.where(is_species, self.parents[self.species], self.species)

    @cached_property
    def labels(self) -> list[str]:
        """Each node's path as text, and last, so at -1, the label of no node."""
        return [*map(label_of, self.paths), NO_GROUP]

    @cached_property
    def label_spans(self) -> Spans:
        return _as_spans(self.labels)

    @cached_property
    def ascii_label_spans(self) -> Spans:
        """For SAM tags, which hold printable ASCII only: other bytes are spelt as in a URL."""
        plain = bytes(range(32, 127))
        # A percent sign is spelt so only where it could be taken for the start of such a byte.
        labels = (_LIKE_AN_ESCAPE.sub("%25", label) for label in self.labels)
        return _as_spans([quote(label, plain, errors="surrogateescape") for label in labels])

    @cached_property
    def group_labels(self) -> tuple[str, ...]:
        return tuple(self.labels[node] for node in self.group_nodes.tolist())

    @cached_property
    def group_sizes(self) -> Integers:
        """The number of records of each group."""
        return np.bincount(self.record_groups)

    def clade_totals(self, amounts: Integers) -> Integers:
        """Add to each node's amount those of the nodes below it."""
        totals, parents = amounts.tolist(), self.parents.tolist()
        for node in range(len(parents) - 1, 0, -1):
            totals[parents[node]] += totals[node]
        return np.array(totals, np.int64)

    def in_clades(self, names: Sequence[str]) -> NDArray[np.bool_]:
        """Tell of each group whether it lies at or below one of the named nodes."""
        sizes = self.clade_totals(np.ones(len(self.parents), np.int64))
        is_named = np.zeros(len(self.parents), np.bool_)
        for node in map(self.find, names):
            is_named[node : node + sizes[node]] = True
        return is_named[self.group_nodes]

    def common_node(self, nodes: Sequence[int]) -> int:
        first, last = min(nodes), max(nodes)
        while last > first:
            last = int(self.parents[last])
        return last

    def find(self, name: str) -> int:
        """Return the node with this path or, failing that, the one whose path or ID is so."""
        labels = self.labels[:-1]
        if marked(name) in labels:
            return labels.index(marked(name))
        if name in labels:
            return labels.index(name)
        wanted = group_path(name)
        found = [node for node, path in enumerate(self.paths) if path == wanted] or [
            node for node, path in enumerate(self.paths) if path[-len(wanted) :] == wanted
        ]
        if not found and name.isdecimal() and int(name):
            found = [node for node, taxon in enumerate(self.taxa) if taxon.id == int(name)]
        if wanted and len(found) == 1:
            return found[0]
        if len(found) > 1:
            first, second = (labels[node] for node in found[:2])
            raise ParameterError(
                f"{len(found)} groups are named {name!r}; give the path, "
                f"such as {first!r} or {second!r}"
            )
        raise ParameterError(f"the index has no group {name!r}; {self._suggestion(name)}")

    def _suggestion(self, name: str) -> str:
        from difflib import get_close_matches

        names = {path[-1].lower(): path[-1] for path in self.paths[1:]}
        if close := get_close_matches(name.rpartition(";")[2].lower(), names, 3):
            return f"did you mean {' or '.join(repr(names[key]) for key in close)}?"
        more = ", ..." if len(self.group_labels) > 5 else ""
        return f"it has {', '.join(map(repr, self.group_labels[:5]))}{more}"
