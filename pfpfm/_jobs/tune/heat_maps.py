"""The experiment's results as heat maps over w and p."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from pfpfm._jobs.tune.experiment import Trial
from pfpfm._reports.plot import rendered

_CELL_INCHES = 0.55
_METHOD_NAMES = {"phrases": "Phrases", "auto": "All shortcuts"}


def draw_heat_maps(trials: Sequence[Trial], chosen: Trial, title: str, file_type: str) -> bytes:
    """A row for each method and a column for each pattern length, then one for index size."""
    lengths = list(chosen.timings)
    w_values = sorted({trial.w for trial in trials})
    p_values = sorted({trial.p for trial in trials})
    width = (len(lengths) + 1) * (max(len(w_values), 4) * _CELL_INCHES + 0.7)
    height = len(_METHOD_NAMES) * (len(p_values) * _CELL_INCHES * 0.7 + 1) + 0.4
    figure = Figure(figsize=(max(width, 7), height), layout="constrained")
    panels = figure.subplots(len(_METHOD_NAMES), len(lengths) + 1)

    def draw(axes: Any, heading: str, value: Callable[[Trial], float], colours: str) -> None:
        grid = np.zeros((len(p_values), len(w_values)))
        for trial in trials:
            grid[p_values.index(trial.p), w_values.index(trial.w)] = value(trial)
        _draw_grid(axes, grid, colours)
        corner = (w_values.index(chosen.w) - 0.5, p_values.index(chosen.p) - 0.5)
        axes.add_patch(Rectangle(corner, 1, 1, fill=False, color="#c23b22", lw=2.5, clip_on=False))
        axes.set_xticks(range(len(w_values)), map(str, w_values))
        axes.set_yticks(range(len(p_values)), map(str, p_values))
        axes.set(xlabel="w", ylabel="p")
        axes.set_title(heading, fontsize=10)

    for row, (method, name) in zip(panels, _METHOD_NAMES.items(), strict=True):
        for axes, length in zip(row[:-1], lengths, strict=True):
            draw(axes, f"{name}, {length:,} bases", partial(_speedup, method, length), "Blues")
    draw(panels[0, -1], "Index size, bytes a base", lambda trial: trial.bytes_per_base, "Greys")
    draw(panels[1, -1], "All shortcuts, mean", lambda trial: trial.mean_speedup, "Blues")
    caption = f"Speed-up over plain backward search; framed: -w {chosen.w} -p {chosen.p}"
    return rendered(figure, f"{title}\n{caption}", file_type)


def _speedup(method: str, length: int, trial: Trial) -> float:
    return trial.timings[length].speedup(method)


def _draw_grid(axes: Any, grid: Any, colours: str) -> None:
    # From zero, so that noise between equal settings does not look like a difference.
    axes.imshow(grid, cmap=colours, vmin=0, origin="lower", aspect="auto")
    for (row, column), value in np.ndenumerate(grid):
        colour = "white" if value > 0.6 * grid.max() else "black"
        text = f"{value:.{int(value < 10)}f}"
        axes.text(column, row, text, ha="center", va="center", color=colour)
