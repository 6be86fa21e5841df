"""The reads of each group in Kraken's report format, which MultiQC and others read."""

from collections.abc import Iterator

from pfpfm._base.spans import Integers
from pfpfm._formats.group_table import ROOT
from pfpfm._index.group_tree import GroupTree

_RANKS = "DPCOFGS"


def kraken_report(tree: GroupTree, reads_by_node: Integers) -> bytes:
    """The last of the numbers is that of the unclassified reads."""
    own, unclassified = reads_by_node[:-1], int(reads_by_node[-1])
    clades = tree.clade_totals(own)
    total = max(int(clades[0]) + unclassified, 1)
    levels = max(map(len, tree.paths))
    rows = [(unclassified, unclassified, "U", 0, "unclassified")]
    for node in _largest_first(tree, clades):
        path = tree.paths[node]
        name = "  " * len(path) + (path[-1] if path else ROOT)
        rows.append((clades[node], own[node], _rank(len(path), levels), node + 1, name))
    lines = ("\t".join([f"{100 * row[0] / total:6.2f}", *map(str, row)]) + "\n" for row in rows)
    return "".join(lines).encode(errors="replace")


def _largest_first(tree: GroupTree, clades: Integers) -> Iterator[int]:
    """Walk the root and the nodes that have reads, each before those below it."""
    children: dict[int, list[int]] = {}
    for node in (clades[1:].nonzero()[0] + 1).tolist():
        children.setdefault(int(tree.parents[node]), []).append(node)
    waiting = [0]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += sorted(children.get(node, ()), key=lambda child: (clades[child], -child))


def _rank(depth: int, levels: int) -> str:
    """The deepest level passes for species, or the seventh if there are more."""
    if depth > len(_RANKS):
        return f"S{min(depth - len(_RANKS), 99)}"
    return _RANKS[-levels:][depth - 1] if depth else "R"
