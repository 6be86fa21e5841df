"""The heat map of patterns against groups."""

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from pfpfm._index.group_tree import GroupTree
from pfpfm._reports.group_grid import GroupGrid
from pfpfm._reports.plot import rendered

_CELL_INCHES = (0.11, 0.45)  # of a crowded map, and of a small one
_GUIDE_CELLS, _GUIDE_COLOUR = 5, "#c8c8c4"
_LONGEST_LABEL = 40
_MOST_COPIES = 16
# Once in every record is the quiet middle. A loss runs to red, and further copies to blue.
_COLOURS = LinearSegmentedColormap.from_list(
    "copies", [(0, "#a50f15"), (0.25, "#f2894e"), (0.5, "#eeeeea"), (1, "#1f4e8c")], 257
)


def draw_groups(grid: GroupGrid, title: str, file_type: str) -> bytes:
    tree = grid.tree
    sizes = tree.group_sizes[grid.groups]
    per_record = np.array(grid.rows).reshape(-1, len(sizes)) / sizes
    copies = np.log(per_record.clip(1, _MOST_COPIES)) / np.log(_MOST_COPIES)
    rows = [_shortened(name) for name in grid.names]
    columns = [
        f"{_shortened(name)} ({size:,})"
        for name, size in zip(_group_names(tree, grid.groups.tolist()), sizes, strict=True)
    ]
    cell = float(np.clip(9 / max(len(rows), len(columns)), *_CELL_INCHES))
    points = min(cell * 58, 9)
    left, below = (max(map(len, names), default=0) * points / 100 for names in (rows, columns))
    width, height = cell * len(columns) + left + 0.6, cell * len(rows) + below + 2
    figure = Figure(figsize=(max(width, 6.5), max(height, 3)), layout="constrained")
    axes = figure.subplots()
    if rows:
        axes.pcolormesh((per_record.clip(0, 1) + copies) / 2, cmap=_COLOURS, vmin=0, vmax=1)
    for set_ticks, names, turn in ((axes.set_xticks, columns, 90), (axes.set_yticks, rows, 0)):
        set_ticks(np.arange(len(names)) + 0.5, names, size=points, rotation=turn, parse_math=False)
    axes.set(xlim=(0, len(columns)), ylim=(max(len(rows), 1), 0))
    axes.tick_params(length=0)
    step = 1 if cell > 2 * _CELL_INCHES[0] else _GUIDE_CELLS
    axes.hlines(range(0, len(rows), step), 0, len(columns), _GUIDE_COLOUR, linewidth=0.5)
    axes.vlines(range(0, len(columns), step), 0, len(rows), _GUIDE_COLOUR, linewidth=0.5)
    axes.set_xlabel("Group (records)" + _part(len(columns), len(tree.group_nodes), "largest"))
    axes.set_ylabel("Pattern" + _part(len(rows), grid.patterns, "first"))
    scale = ScalarMappable(Normalize(0, 1), _COLOURS)
    bar = figure.colorbar(
        scale, ax=axes, location="top", shrink=min(4 / width, 1), aspect=30, pad=0.1 / height
    )
    bar.set_ticks(np.linspace(0, 1, 5).tolist(), labels=["0", "0.5", "1", "4", "16 or more"])
    bar.set_label("Count per record")
    return rendered(figure, title, file_type)


def _group_names(tree: GroupTree, groups: list[int]) -> list[str]:
    """The last names of the paths, if they tell the groups apart."""
    labels = [tree.group_labels[group] for group in groups]
    last_names = [label.rpartition(";")[2] for label in labels]
    return last_names if len(set(last_names)) == len(labels) else labels


def _shortened(name: str) -> str:
    name = "".join(letter if letter.isprintable() else "?" for letter in name)
    half = _LONGEST_LABEL // 2
    return name if len(name) <= _LONGEST_LABEL else f"{name[: half - 1]}…{name[-half:]}"


def _part(shown: int, total: int, which: str) -> str:
    return f": the {which} {shown:,} of {total:,}" if shown < total else ""
