"""The picture of a comparison along one key: what each tube needs, and how far it is from the first tube."""

import math
from pathlib import Path

import numpy as np

from hxdesign.report.plots.canvas import GREY, INK, add_legend, axis_label, figure_saved_to, to_display_units
from hxdesign.report.plots.studies import x_values_and_label
from hxdesign.studies.compare_along import ComparedPoint, ComparisonAlong
from hxdesign.support.display import System
from hxdesign.support.io.numbers import split_number


def _differences(point: ComparedPoint, label: str, reference: str) -> list[float]:
    """Return a tube's difference from another in per cent, under the case's own assumptions and then each other."""
    scenarios = point.comparison.amounts().values() if point.comparison else [{}]
    pairs = [(amounts.get(label), amounts.get(reference)) for amounts in scenarios]
    return [100 * (own - other) / abs(other) if own is not None and other else math.nan for own, other in pairs]


def plot_comparison_along(path: Path, study: ComparisonAlong, system: System) -> None:
    first = study.comparisons[0]
    labels = [entry.label for entry in first.entries]
    heading = first.criterion
    x, x_label = x_values_and_label(study.axis)
    with figure_saved_to(path, width=8, height=6.5, title=first.entries[0].case.name) as figure:
        amount_axes, difference_axes = figure.subplots(2, 1, sharex=True)
        difference_axes.axhline(0, color="C0")
        for index, label in enumerate(labels):
            colour = f"C{index}"
            amounts = [point.amounts.get(label, math.nan) for point in study.points]
            amount_axes.plot(x, to_display_units(amounts, heading.kind, system), "o-", color=colour, label=label)
            if index > 0:
                differences = [_differences(point, label, labels[0]) for point in study.points]
                difference_axes.plot(x, [each[0] for each in differences], "o-", color=colour)
                lows, highs = ([end.reduce(each) for each in differences] for end in (np.fmin, np.fmax))
                difference_axes.fill_between(x, lows, highs, color=colour, alpha=0.18, linewidth=0)
        for crossing in study.crossings:
            place = crossing.typed if isinstance(x[0], str) else split_number(crossing.typed)[0]
            for axes in (amount_axes, difference_axes):
                axes.axvline(place, color=GREY, linestyle=":")
            amount_axes.annotate(f" {crossing.typed}", (place, 0.03), xycoords=("data", "axes fraction"), color=INK)
        amount_axes.set(ylabel=axis_label(heading.label, heading.kind, system))
        add_legend(amount_axes)
        difference_axes.set(
            xlabel=x_label,
            ylabel=f"Difference from {labels[0]}, %",
            title="Below zero, the other tube leads. The band spans the open assumptions.",
        )
