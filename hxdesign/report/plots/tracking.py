"""A plant's log against time."""

from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.ticker import MaxNLocator

from hxdesign.measurements.plant.history import daily
from hxdesign.measurements.plant.readings import spread
from hxdesign.measurements.plant.tracking import Tracking
from hxdesign.measurements.plant.verdict import CLEAN
from hxdesign.report.plots.canvas import axis_label, legend, picture, shown
from hxdesign.support.display import System

_MOST_POINTS, _FEW_POINTS = 20_000, 200


def _history(axes: Any, tracking: Tracking, system: System) -> None:
    assert tracking.times is not None
    times, fouling = tracking.times, tracking.table["fouling_m2K_W"]
    edges = [0, *(step.row for step in tracking.steps), len(times)]
    for first, stop in pairwise(edges):
        _, middles, medians = daily(times[first:stop], fouling[first:stop])
        axes.plot(middles, shown(medians, "resistance", system), color="k", label=None if first else "daily median")
    for index, step in enumerate(tracking.steps):
        axes.axvline(times[step.row], color="C4", linestyle=":", label=None if index else "step")
    if tracking.baseline:
        axes.axvspan(*times[tracking.baseline][[0, -1]], color="C2", alpha=0.1, linewidth=0)


def write_tracking(path: Path, tracking: Tracking, system: System) -> None:
    table, verdict = tracking.table, tracking.verdict
    rows = spread(len(table["line"]), _MOST_POINTS)
    x, is_dense = (table["line"] if tracking.times is None else tracking.times)[rows], len(rows) > _FEW_POINTS
    dots: dict[str, Any] = {"markersize": 1.5 if is_dense else 4, "markeredgewidth": 0, "rasterized": is_dense}
    with picture(path, 9, 7, tracking.name) as figure:
        fouling, approach, duty = figure.subplots(3, sharex=True, height_ratios=[3, 2, 1.2])
        for axes, key, kind, label, colour in (
            (fouling, "fouling_m2K_W", "resistance", "each row", "C0"),
            (approach, "approach_K", "difference", "measured", "C0"),
            (approach, "expected_approach_K", "difference", "expected", "C2"),
            (duty, "duty_W", "power", None, "C7"),
        ):
            axes.plot(x, shown(table[key][rows], kind, system), "o", color=colour, label=label, **dots)
        healthy, due = shown(verdict.reference + np.array([0, CLEAN * verdict.per_kelvin]), "resistance", system)
        fouling.axhline(healthy, color="C2", label="baseline" if verdict.has_baseline else "the case's allowance")
        fouling.axhline(due, color="C3", linestyle="--", label="cleaning due")
        fouling.set(title=verdict.sentences()[0], ylabel=axis_label("Implied fouling", "resistance", system))
        approach.set(ylabel=axis_label("Approach", "difference", system), ylim=(0, None))
        duty.set(ylabel=axis_label("Duty", "power", system), ylim=(0, 1.1 * duty.get_ylim()[1]))
        if tracking.times is None:
            duty.set_xlabel("Line of the log")
            duty.xaxis.set_major_locator(MaxNLocator(integer=True))
        else:
            _history(fouling, tracking, system)
            calendar: Any = dates  # which has no types
            duty.xaxis.set_major_formatter(calendar.ConciseDateFormatter(duty.xaxis.get_major_locator()))
        for axes in (fouling, approach):
            legend(axes, loc="upper left", bbox_to_anchor=(1, 1), markerscale=3 if is_dense else 1)
