"""The picture of a plant's log: its fouling, approach and duty against time, and its approach against load."""

from itertools import pairwise
from pathlib import Path
from textwrap import fill
from typing import Any

from matplotlib import dates
from matplotlib.ticker import MaxNLocator

from hxdesign.measurements.plant.history import daily_medians
from hxdesign.measurements.plant.readings import spread_indices
from hxdesign.measurements.plant.tracking import Tracking
from hxdesign.measurements.plant.verdict import CLEANING_LIMIT
from hxdesign.report.plots.canvas import add_legend, axis_label, figure_saved_to, to_display_units
from hxdesign.support.display import System

_TITLE_WIDTH = 80  # characters
_MAX_POINTS = 20_000  # More would be slow to draw and would show nothing new, so a longer log is sampled.
_MAX_LARGE_DOTS = 200  # More points than this get small dots, drawn as a bitmap to keep an SVG or a PDF small.


def plot_tracking(path: Path, tracking: Tracking, system: System) -> None:
    table = tracking.table
    rows = spread_indices(len(table["line"]), _MAX_POINTS)
    x = table["line"][rows] if tracking.times is None else tracking.times[rows]
    is_dense = len(rows) > _MAX_LARGE_DOTS
    dot_style: dict[str, Any] = {"markersize": 1.5 if is_dense else 4, "markeredgewidth": 0, "rasterized": is_dense}

    def draw_dots(axes: Any, key: str, kind: str, colour: str, label: str | None = None) -> None:
        axes.plot(x, to_display_units(table[key][rows], kind, system), "o", color=colour, label=label, **dot_style)

    with figure_saved_to(path, width=9, height=10, title=tracking.name) as figure:
        load_axes, fouling_axes, approach_axes, duty_axes = figure.subplots(4, height_ratios=[3.5, 2.5, 2, 1.2])
        for axes in (fouling_axes, approach_axes):
            axes.sharex(duty_axes)
            axes.tick_params(labelbottom=False)
        _draw_against_load(load_axes, tracking, system)
        draw_dots(fouling_axes, "fouling_m2K_W", "resistance", "C0", "each row")
        draw_dots(approach_axes, "approach_K", "difference", "C0", "measured")
        draw_dots(approach_axes, "expected_approach_K", "difference", "C2", "expected")
        draw_dots(duty_axes, "duty_W", "power", "C7")
        _draw_fouling_limits(fouling_axes, tracking, system)

        fouling_label = axis_label("Implied fouling", "resistance", system)
        fouling_axes.set(ylabel=fouling_label)
        approach_axes.set(ylabel=axis_label("Approach", "difference", system), ylim=(0, None))
        _, top = duty_axes.get_ylim()
        duty_axes.set(ylabel=axis_label("Duty", "power", system), ylim=(0, 1.1 * top))
        if tracking.times is None:
            duty_axes.set_xlabel("Line of the log")
            duty_axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        else:
            _draw_history(fouling_axes, tracking, system)
            untyped_dates: Any = dates  # matplotlib gives this module no type annotations.
            duty_axes.xaxis.set_major_formatter(untyped_dates.ConciseDateFormatter(duty_axes.xaxis.get_major_locator()))
        for axes in (fouling_axes, approach_axes):
            add_legend(axes, loc="upper left", bbox_to_anchor=(1, 1), markerscale=3 if is_dense else 1)


def _draw_against_load(axes: Any, tracking: Tracking, system: System) -> None:
    """Draw the healthy approach and the present one. Fouling steepens the line, and air or a sensor lifts it."""
    duty = tracking.table["duty_W"][tracking.now]
    if tracking.baseline_points is None:
        healthy = ("expected", "C2", duty, tracking.table["expected_approach_K"][tracking.now])
    else:
        healthy = ("baseline", "C2", tracking.baseline_points.duty, tracking.baseline_points.approach)
    for label, colour, duties, approaches in (healthy, ("now", "C3", duty, tracking.table["approach_K"][tracking.now])):
        rows = spread_indices(len(duties), _MAX_LARGE_DOTS)
        x = to_display_units(duties[rows], "power", system)
        y = to_display_units(approaches[rows], "difference", system)
        axes.plot(x, y, "o", color=colour, label=label, markersize=4, markeredgewidth=0)
    axes.update_datalim([(0, 0)])
    axes.autoscale_view()
    axes.set(xlabel=axis_label("Duty", "power", system), ylabel=axis_label("Approach", "difference", system))
    axes.set(title=fill(tracking.verdict.sentences()[0], _TITLE_WIDTH), xlim=(0, None), ylim=(0, None))
    add_legend(axes, loc="upper left", bbox_to_anchor=(1, 1))


def _draw_fouling_limits(axes: Any, tracking: Tracking, system: System) -> None:
    """Draw a line at the healthy fouling, and another where cleaning is due."""
    verdict = tracking.verdict
    healthy = to_display_units(verdict.reference, "resistance", system)
    cleaning_due = to_display_units(verdict.reference + CLEANING_LIMIT * verdict.per_kelvin, "resistance", system)
    axes.axhline(healthy, color="C2", label="baseline" if verdict.has_baseline else "the case's allowance")
    if not verdict.doubts:
        axes.axhline(cleaning_due, color="C3", linestyle="--", label="cleaning due")


def _draw_history(axes: Any, tracking: Tracking, system: System) -> None:
    """Draw the daily median of the fouling, broken at each step, and shade the baseline period."""
    assert tracking.times is not None
    times = tracking.times
    fouling = tracking.table["fouling_m2K_W"]
    boundaries = [0, *(step.row for step in tracking.steps), len(times)]
    # Only the first line of each kind has a label, so that the legend names it once.
    for start, stop in pairwise(boundaries):
        _, middles, medians = daily_medians(times[start:stop], fouling[start:stop])
        label = "daily median" if start == 0 else None
        axes.plot(middles, to_display_units(medians, "resistance", system), color="k", label=label)
    for index, step in enumerate(tracking.steps):
        axes.axvline(times[step.row], color="C4", linestyle=":", label="step" if index == 0 else None)
    if tracking.baseline:
        baseline_times = times[tracking.baseline]
        axes.axvspan(baseline_times[0], baseline_times[-1], color="C2", alpha=0.1, linewidth=0)
