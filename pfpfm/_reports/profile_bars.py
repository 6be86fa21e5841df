"""A stacked bar for each sample's profile."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from pfpfm._reports.plot import label_text, rendered, short_names
from pfpfm._reports.profile_tables import Profile, ranked

# Paul Tol's muted and light colours, which stay apart for the colour-blind.
_COLOURS = "#332288 #ddcc77 #44aa99 #cc6677 #88ccee #882255 #999933 #aa4499 #117733 #ee8866"
_OTHERS_COLOUR, _UNEXPLAINED_COLOUR = "#707070", "#e2e2e2"
_LEAST_LABELLED_PERCENT = 5
_TALLEST_INCHES = 40


def draw_profiles(profiles: Mapping[str, Profile], title: str, file_type: str) -> bytes:
    *names, unexplained = ranked(profiles)
    colours = _COLOURS.split()[: len(names)]
    layers = {name: min(place, len(colours)) for place, name in enumerate(names)}
    layers[unexplained] = len(colours) + 1
    percents = np.zeros((len(colours) + 2, len(profiles)))
    for sample, profile in enumerate(profiles.values()):
        np.add.at(
            percents[:, sample], [layers[p.name] for p in profile], [p.bases for p in profile]
        )
    percents *= 100 / np.maximum(percents.sum(axis=0), 1)
    others = len(names) - len(colours)
    labels = [*short_names(names[: len(colours)]), f"{others:,} more", unexplained]
    colours += [_OTHERS_COLOUR, _UNEXPLAINED_COLOUR]

    row_inches = min(0.4, _TALLEST_INCHES / len(profiles))
    figure = Figure(figsize=(9, 2.3 + row_inches * len(profiles)), layout="constrained")
    axes, rows = figure.subplots(), np.arange(len(profiles))
    starts, legend = percents.cumsum(axis=0) - percents, []
    for widths, left, colour, label in zip(percents, starts, colours, labels, strict=True):
        if widths.any() or label == unexplained:
            bars = axes.barh(rows, widths, 0.8, left, color=colour, edgecolor="white", lw=0.5)
            legend.append((bars, label))
            shown = [f"{w:.0f}" * (w >= _LEAST_LABELLED_PERCENT) for w in widths.tolist()]
            ink = "black" if int(colour[3:5], 16) > 0x80 else "white"
            if row_inches > 0.15:
                axes.bar_label(bars, shown, label_type="center", color=ink, size=8)
    points = min(row_inches * 58, 10)
    axes.set_yticks(rows, list(map(label_text, profiles)), size=points, parse_math=False)
    axes.set(xlim=(0, 100), ylim=(len(rows) - 0.5, -0.5), xlabel="Percent of the sample's bases")
    axes.spines[["top", "right"]].set_visible(False)
    handles, _ = zip(*legend, strict=True)
    box = figure.legend(handles, ["x"] * len(legend), loc="outside lower center", ncols=3)
    box.set_frame_on(False)
    # Given at first, a name that starts with _ would be left out.
    for text, (_, label) in zip(box.get_texts(), legend, strict=True):
        text.set(text=label, parse_math=False, size=9)
    return rendered(figure, title, file_type)
