"""Parity plots of the validation."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hxdesign.measurements.validation.figures import ValidationCase
from hxdesign.report.plots.canvas import picture

_ACROSS = 3
_LEAST_POINTS = 3


def write_parity(path: Path, studies: Sequence[ValidationCase]) -> None:
    plotted = [
        s
        for s in studies
        if s.basis != "equation" and len(s.figures) >= _LEAST_POINTS and len({figure.unit for figure in s.figures}) == 1
    ]
    down = -(-len(plotted) // _ACROSS)
    title = "Predicted against measured. Shaded: the band. Crosses: misses. Hollow: not independent."
    with picture(path, 3.1 * _ACROSS, 3.0 * down, title) as figure:
        for index, study in enumerate(plotted):
            axes, first = figure.add_subplot(down, _ACROSS, index + 1), study.figures[0]
            points = np.array([(each.measured, each.predicted) for each in study.figures])
            missed = np.array([study.misses(each) for each in study.figures])
            span = np.array([points.min(), points.max()]) + 0.08 * np.ptp(points) * np.array([-1, 1])
            slack = study.band if first.absolute else study.band * span
            axes.fill_between(span, span - slack, span + slack, color="#dde8f1")
            axes.plot(span, span, color="#888888", linewidth=0.8)
            axes.plot(*points[~missed].T, "o", markerfacecolor="C0" if study.basis == "independent" else "white")
            axes.plot(*points[missed].T, "x", color="crimson", markersize=6)
            unit = {"K": ", degC", "": ""}.get(first.unit, f", {first.unit}")
            axes.set(
                title=textwrap.fill(study.title, 32), xlabel=f"Measured{unit}", ylabel="Predicted", xlim=span, ylim=span
            )
