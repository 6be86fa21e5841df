"""The picture of patterns against groups. Each cell is a bar of the group's genomes."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pfpfm._base.spans import Floats
from pfpfm._reports.group_grid import END_BASES, INTACT, SEVERAL_COPIES, GroupGrid, Line
from pfpfm._reports.plot import label_text, rendered, short_names

# By kind. They differ in lightness as well as in hue, so they also stay apart in grey.
_COLOURS = "#ececec", "#f2b134", "#1b1464", "#4a90b8"
_LINE_INCHES, _POINTS = 0.22, 8
_NARROWEST = 0.45  # of the widest column
_LONGEST_VARIANT = 40
_LEAST_VARIANT_SHARE = 0.05  # of a column, for the variant to be spelt


def draw_groups(grid: GroupGrid, title: str, file_type: str) -> bytes:
    names, cells = _lines(grid)
    columns = short_names([grid.tree.group_labels[group] for group in grid.groups.tolist()])
    others = len(grid.tree.group_nodes) - len(columns)
    columns += [f"{others:,} other group{'s' * (others > 1)}"] * (others > 0)
    columns = [f"{name} ({size:,.0f})" for name, size in zip(columns, grid.sizes, strict=True)]
    widths = np.sqrt(grid.sizes / grid.sizes[: len(grid.groups)].max()).clip(_NARROWEST, 1)
    edges = np.append(0, widths.cumsum())
    below = max(map(len, columns)) * _POINTS / 110
    figure = Figure(figsize=(11, _LINE_INCHES * len(names) + below + 1.8), layout="constrained")
    axes = figure.subplots()
    starts = edges[:-1, None] + (cells.cumsum(axis=2) - cells) * widths[:, None]
    for kind, colour in enumerate(_COLOURS):
        used = cells[:, :, kind] > 1e-9
        sizes = (cells[:, :, kind] * widths)[used]
        axes.barh(
            used.nonzero()[0], sizes, 0.86, starts[:, :, kind][used], color=colour, linewidth=0
        )
    axes.vlines(edges, -0.5, len(names) - 0.5, "white", linewidth=2)
    middles = edges[:-1] + widths / 2
    for row, line in enumerate(grid.lines):
        _annotate(axes, row, line, middles)
    axes.set_xticks(middles, columns, size=_POINTS, rotation=90, parse_math=False)
    axes.set_yticks(range(len(names)), names, size=_POINTS, parse_math=False)
    axes.set(xlim=(0, edges[-1]), ylim=(max(len(names), 1) - 0.5, -0.5), frame_on=False)
    axes.tick_params(length=0)
    axes.set_xlabel("Each cell is a bar of the group's genomes, whose number is in brackets")
    labels = ["exact", "", "", "not found"]
    if grid.mismatches:
        labels[1:3] = "mismatched", f"mismatched in the last {END_BASES} bases of the 3' end"
        labels[3] += f" with up to {grid.mismatches} mismatch{'es' * (grid.mismatches > 1)}"
    keys = [Patch(color=c, label=label) for c, label in zip(_COLOURS, labels, strict=True) if label]
    figure.legend(handles=keys, loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    if any(map(_variant, grid.lines)):
        heading = "commonest variant, 5' to 3', and its count"
        axes.text(1.01, 1, heading, size=_POINTS, va="bottom", transform=axes.transAxes)
    return rendered(figure, title, file_type)


def _lines(grid: GroupGrid) -> tuple[list[str], Floats]:
    """The patterns without a line of their own are folded into their means."""
    names, cells = [label_text(each.name) for each in grid.lines], [e.shares for e in grid.lines]
    for is_hurt, words in (
        (1, "more, less affected"),
        (0, f"intact (exact in {INTACT:.0%} or more)"),
    ):
        shown = [line.shares for line in grid.lines if line.urgency[0] != is_hurt]
        if number := int(grid.numbers[is_hurt]) - len(shown):
            names.append(f"{number:,} {words}")
            cells.append((grid.sums[is_hurt] - sum(shown)) / number)
    return names, np.reshape(cells, (len(names), len(grid.sizes), len(_COLOURS)))


def _variant(line: Line) -> str:
    matters = line.shares[:, 1:3].sum(axis=1).max() >= _LEAST_VARIANT_SHARE
    return line.variant if matters and line.variant.find(" ") <= _LONGEST_VARIANT else ""


def _annotate(axes: Any, row: int, line: Line, middles: Floats) -> None:
    for middle, copies in zip(middles, line.copies, strict=True):
        if copies >= SEVERAL_COPIES:
            text = f"{copies:.0f}\N{MULTIPLICATION SIGN}"
            axes.text(middle, row, text, size=_POINTS - 2, ha="center", va="center")
    style = {"size": _POINTS - 1, "family": "monospace", "va": "center"}
    style["transform"] = axes.get_yaxis_transform()
    bases, _, count = _variant(line).partition(" ")
    kept = "".join(" " if base.islower() else base for base in bases)
    changed = "".join(base if base.islower() else " " for base in bases)
    axes.text(1.01, row, f"{kept} {count}", color="#707070", **style)
    axes.text(1.01, row, changed, weight="bold", **style)
