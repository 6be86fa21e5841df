"""The reads of each group in Kraken's report format, which MultiQC and others read."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._formats.tables.group_paths import RESERVED, ROOT, UNCLASSIFIED, marked
from pfpfm._search.groups.group_tree import GroupTree

_FIRST_OWN_ID = 2_000_000_000  # far above NCBI's, and within 32 bits
# pandas, and so taxpasta, takes these for a missing value.
_MISSING = {"NA", "N/A", "n/a", "#NA", "#N/A", "#N/A N/A", "NULL", "null", "None", "NaN", "nan"}
_MISSING |= RESERVED | {"-NaN", "-nan", "1.#IND", "-1.#IND", "1.#QNAN", "-1.#QNAN"}
_AS_TEXT = str.maketrans("<>", "\u2039\u203a")  # MultiQC puts names into its page as they are


def taxon_ids(tree: GroupTree) -> Integers:
    """Each node's ID in its taxonomy, or else a number of its own. The last is 0."""
    ids = np.array([taxon.id for taxon in tree.taxa])
    own = np.arange(1, len(ids) + 1)
    own[1:] += _FIRST_OWN_ID * ids.any()
    return np.append(np.where(ids, ids, own), 0)


def kraken_report(tree: GroupTree, reads_by_node: Integers) -> bytes:
    """The last of the numbers is that of the unclassified reads."""
    own, unclassified = reads_by_node[:-1], int(reads_by_node[-1])
    clades = tree.clade_totals(own)
    total = max(int(clades[0]) + unclassified, 1)
    ids, names, codes = taxon_ids(tree), _unique_names(tree), {0: "R"}
    rows = [(unclassified, unclassified, "U", 0, UNCLASSIFIED)]
    for node in _largest_first(tree, clades):
        if node:
            codes[node] = tree.ranks[node] or _code_below(codes[int(tree.parents[node])])
        name = "  " * len(tree.paths[node]) + names[node]
        rows.append((clades[node], own[node], codes[node], ids[node], name))
    lines = ("\t".join([f"{100 * row[0] / total:6.2f}", *map(str, row)]) + "\n" for row in rows)
    return "".join(lines).encode(errors="replace")


def _unique_names(tree: GroupTree) -> list[str]:
    """Readers merge the rows of one name, so a shared name gets its parent's, or its number."""
    names = [path[-1].translate(_AS_TEXT) for path in tree.paths[1:]]
    # In pandas, a quote at the start of a cell would join rows.
    names = [name.replace('"', "'") if name.startswith('"') else name for name in names]
    names = [ROOT, *(marked(name) if name in _MISSING else name for name in names)]
    for suffixes in ([names[parent] for parent in tree.parents.tolist()], taxon_ids(tree).tolist()):
        uses = Counter(name.encode(errors="replace") for name in names)
        names = [
            f"{name} ({suffix})" if uses[name.encode(errors="replace")] > 1 else name
            for name, suffix in zip(names, suffixes, strict=False)
        ]
    return names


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


def _code_below(code: str) -> str:
    """A node without a rank bears the nearest one above it, and its distance from there."""
    return f"{code[0]}{min(int(code[1:] or 0) + 1, 99)}"
