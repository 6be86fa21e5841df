"""Histograms that show a user where to put a threshold."""

import io
import warnings
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from pfpfm._base.spans import Integers
from pfpfm._reports.tally import COVERAGE_BINS, LOG_EDGES, Tally

_BAR_COLOUR = "#3b75af"
_NOTHING_COLOUR = "#a0a0a0"
_THRESHOLD_COLOUR = "#c23b22"
_LONGEST_LABEL = 40
_WITH_COMMAS = "{x:,.0f}"


def draw_counts(tally: Tally, title: str, unit: str, file_type: str) -> bytes:
    figure = Figure(figsize=(6.5, 4), layout="constrained")
    _draw_log_bins(figure.subplots(), tally.histograms.get("count"), "Occurrences", unit)
    return rendered(figure, title, file_type)


def draw_seeds(tally: Tally, title: str, min_coverage: float, file_type: str) -> bytes:
    figure = Figure(figsize=(11, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    longest = tally.histograms.get("longest")
    heights = tally.histograms.get("coverage", np.zeros(COVERAGE_BINS, np.int64)).copy()
    without_seeds = 0 if longest is None else longest[0]
    heights[0] -= without_seeds
    width = 1 / COVERAGE_BINS
    left.bar(np.arange(COVERAGE_BINS) * width, heights, width, align="edge", color=_BAR_COLOUR)
    left.bar(-4 * width, without_seeds, 2 * width, color=_NOTHING_COLOUR)
    fifths = np.linspace(0, 1, 6)
    left.set_xticks([-4 * width, *fifths], ["none", *(f"{tick:g}" for tick in fifths)])
    if min_coverage:
        label = f"--min-coverage {min_coverage:g}"
        left.axvline(min_coverage, color=_THRESHOLD_COLOUR, linestyle="--", label=label)
        left.legend(frameon=False)
    _finish(left, "Fraction of the read covered by seeds", "Reads")
    _draw_log_bins(right, longest, "Longest seed of the read (bases)", "Reads")
    return rendered(figure, title, file_type)


def draw_placements(tally: Tally, title: str, file_type: str) -> bytes:
    figure = Figure(figsize=(11, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    qualities = tally.histograms.get("quality", np.zeros(1, np.int64))
    left.bar(np.arange(len(qualities)), qualities, 1, color=_BAR_COLOUR)
    left.bar(-6, tally.totals["reads"] - tally.totals["matched_reads"], 2, color=_NOTHING_COLOUR)
    tens = range(0, 61, 10)
    left.set_xticks([-6, *tens], ["none", *map(str, tens)])
    _finish(left, "Mapping quality of the read's best placement", "Reads")
    shares, width = tally.histograms.get("placed", 0), 1 / COVERAGE_BINS
    right.bar(np.arange(COVERAGE_BINS) * width, shares, width, align="edge", color=_BAR_COLOUR)
    _finish(right, "Fraction of the read inside its placements", "Reads with a placement")
    return rendered(figure, title, file_type)


def _draw_log_bins(axes: Any, heights: Integers | None, quantity: str, unit: str) -> None:
    """Draw on a logarithmic axis, with the bin for 0 set apart on its left."""
    if heights is None:
        heights = np.zeros(len(LOG_EDGES), np.int64)
    used = np.flatnonzero(heights[1:-1]) + 1
    first, last = (used[0], used[-1]) if len(used) else (1, 1)
    edges = np.log10(LOG_EDGES[first : last + 2])
    span = max(edges[-1] - edges[0], 0.7)
    axes.bar(edges[:-1], heights[first : last + 1], np.diff(edges), align="edge", color=_BAR_COLOUR)
    nothing = edges[0] - span / 8
    axes.bar(nothing, heights[0], span / 25, color=_NOTHING_COLOUR)
    steps = (1,) if span > 2.5 else (1, 2, 5)
    round_values = [step * 10**power for power in range(13) for step in steps]
    ticks = [value for value in round_values if 0 <= np.log10(value) - edges[0] <= span]
    axes.set_xticks([nothing, *np.log10(ticks)], ["none", *(f"{tick:,}" for tick in ticks)])
    axes.set_xlim(nothing - span / 15, edges[0] + span * 1.03)
    _finish(axes, quantity, unit)


def _finish(axes: Any, quantity: str, unit: str) -> None:
    axes.set(xlabel=quantity, ylabel=unit, ylim=(0, max(1, axes.get_ylim()[1])))
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(StrMethodFormatter(_WITH_COMMAS))
    axes.spines[["top", "right"]].set_visible(False)


def label_text(name: str) -> str:
    name, half = _printable(name), _LONGEST_LABEL // 2
    return (
        name
        if len(name) <= _LONGEST_LABEL
        else f"{name[: half - 1]}\N{HORIZONTAL ELLIPSIS}{name[-half:]}"
    )


def short_names(labels: Sequence[str]) -> list[str]:
    """The last names of the groups' paths, where they tell the groups apart."""
    names = ["|".join(path.rpartition(";")[2] for path in label.split("|")) for label in labels]
    uses = Counter(names)
    return [
        label_text(name if uses[name] == 1 else label)
        for name, label in zip(names, labels, strict=True)
    ]


def _printable(text: str) -> str:
    """An SVG file with a control character would be ill-formed."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def rendered(figure: Figure, title: str, file_type: str) -> bytes:
    figure.suptitle("\n".join(map(_printable, title.split("\n"))), parse_math=False)
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format=file_type, dpi=150)
    return picture.getvalue()
