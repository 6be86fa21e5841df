"""The tree of an index's groups. Its nodes are numbered in preorder, from the root at 0."""

from collections.abc import Sequence
from functools import cached_property
from urllib.parse import quote

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.errors import ParameterError
from pfpfm._base.spans import Integers, Spans
from pfpfm._core.contents import Sections
from pfpfm._formats.folders import in_natural_order
from pfpfm._formats.group_table import NO_GROUP, ROOT, GroupPath, group_path, label_of


def tree_sections(record_paths: Sequence[GroupPath]) -> Sections:
    """Return the sections of the tree that holds each record's group."""
    paths = set(record_paths)
    nodes = {()} | {path[: depth + 1] for path in paths for depth in range(len(path))}
    all_names = in_natural_order({path[-1] for path in nodes if path})
    ranks = {name: rank for rank, name in enumerate(all_names)}
    ordered = sorted(nodes, key=lambda path: [ranks[name] for name in path])
    numbers = {path: number for number, path in enumerate(ordered)}
    names = _as_spans([path[-1] if path else ROOT for path in ordered])
    record_nodes = np.array([numbers[path] for path in record_paths], np.int32)
    group_nodes, record_groups = np.unique(record_nodes, return_inverse=True)
    return {
        "group_names": np.frombuffer(names.data, np.uint8),
        "group_name_bounds": np.append(0, names.ends),
        "group_parents": np.array([numbers[path[:-1]] for path in ordered], np.int32),
        "group_nodes": group_nodes,
        "record_groups": record_groups.astype(np.int32),
    }


def _as_spans(texts: Sequence[str]) -> Spans:
    encoded = [text.encode(errors="surrogateescape") for text in texts]
    bounds = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    return Spans(b"".join(encoded), bounds[:-1], bounds[1:])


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
            paths.append((*paths[parent], name))
        return paths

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
        return _as_spans([quote(label, plain, errors="surrogateescape") for label in self.labels])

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

    def clades(self, names: Sequence[str]) -> Integers:
        """Give each node the highest of the named nodes at or above it, or -1. The last is -1."""
        sizes = self.clade_totals(np.ones(len(self.parents), np.int64))
        tops = np.full(len(self.labels), -1)
        for node in sorted(map(self.find, names), reverse=True):
            tops[node : node + sizes[node]] = node
        return tops

    def find(self, name: str) -> int:
        """Return the node with this path or, failing that, the one whose path ends so."""
        labels = self.labels[:-1]
        if name in labels:
            return labels.index(name)
        wanted = group_path(name)
        found = [node for node, path in enumerate(self.paths) if path == wanted] or [
            node for node, path in enumerate(self.paths) if path[-len(wanted) :] == wanted
        ]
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
