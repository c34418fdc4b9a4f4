"""Parity plots of the validation: predicted against measured, with a panel for each group of figures."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from hxdesign.measurements.validation.figures import ValidationCase
from hxdesign.report.plots.canvas import GREY, figure_saved_to

_PANELS_ACROSS = 4
_PANEL_WIDTH = 3.1
_PANEL_HEIGHT = 3.0
_MIN_POINTS = 3  # Fewer points show no trend, and the table says as much as a panel would.


def plot_parity(path: Path, groups: Sequence[ValidationCase]) -> None:
    plotted = [group for group in groups if _is_worth_a_panel(group)]
    panels_down = math.ceil(len(plotted) / _PANELS_ACROSS)
    title = "Predicted against measured. Shaded: the band. Crosses: misses. Hollow: not independent."
    with figure_saved_to(path, _PANEL_WIDTH * _PANELS_ACROSS, _PANEL_HEIGHT * panels_down, title) as figure:
        for number, group in enumerate(plotted, 1):
            _draw_group(figure.add_subplot(panels_down, _PANELS_ACROSS, number), group)


def _is_worth_a_panel(group: ValidationCase) -> bool:
    has_one_unit = len({figure.unit for figure in group.figures}) == 1
    return group.basis != "equation" and len(group.figures) >= _MIN_POINTS and has_one_unit


def _draw_group(axes: Axes, group: ValidationCase) -> None:
    measured = np.array([figure.measured for figure in group.figures])
    predicted = np.array([figure.predicted for figure in group.figures])
    is_missed = np.array([group.is_miss(figure) for figure in group.figures])
    lowest = min(measured.min(), predicted.min())
    highest = max(measured.max(), predicted.max())
    padding = 0.08 * (highest - lowest)
    limits = np.array([lowest - padding, highest + padding])

    first = group.figures[0]
    band = group.band if first.absolute else group.band * limits
    axes.fill_between(limits, limits - band, limits + band, color="#dde8f1")
    axes.plot(limits, limits, color=GREY, linewidth=0.8)
    fill = "C0" if group.basis == "independent" else "white"
    axes.plot(measured[~is_missed], predicted[~is_missed], "o", markerfacecolor=fill)
    axes.plot(measured[is_missed], predicted[is_missed], "x", color="crimson", markersize=6)

    unit = "degC" if first.unit == "K" else first.unit  # A temperature's error is in K, but its value is in degC.
    x_label = f"Measured, {unit}" if unit else "Measured"
    title = f"{textwrap.fill(group.title, width=34)}\n({group.basis})"
    axes.set(title=title, xlabel=x_label, ylabel="Predicted", xlim=limits, ylim=limits)
