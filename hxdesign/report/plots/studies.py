"""Pictures of a sweep, and of one exchanger's optimisation and part loads."""

import math
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from hxdesign.report.plots.canvas import add_legend, axis_label, figure_saved_to, to_display_units
from hxdesign.report.quantities import HEADINGS
from hxdesign.solve.results.result import Result
from hxdesign.studies.axes import Axis
from hxdesign.studies.optimise.exchanger_optimum import Candidate, Optimum
from hxdesign.studies.partload import PartLoad
from hxdesign.studies.tube_choice import label_of
from hxdesign.support.display import System
from hxdesign.support.io.numbers import split_number

LOAD_TICKS = (25, 50, 75, 100)  # The part-load points, in per cent.

_MAX_LINES_IN_A_LEGEND = 12  # A longer legend would not fit beside the plot.
_TOO_MANY_POINTS_FOR_MARKERS = 40  # From here on, the markers would run together.
_WORST_OBJECTIVE_SHOWN = 3  # A design with more than this multiple of the best one's tube would squash the rest.
_MEASURE_AXES = {
    "length": ("Total length of tube", "length"),
    "mass": ("Tube mass", "mass"),
    "cost": ("Tube cost", "number"),
}


def plot_sweep(
    path: Path, sweep_axes: Sequence[Axis], key: str, values: Sequence[float | None], system: System, name: str
) -> None:
    """Plot ``values`` against the sweep's axis with most values, with a line for each combination of the others."""
    x_index = max(range(len(sweep_axes)), key=lambda index: len(sweep_axes[index].values))
    x_axis = sweep_axes[x_index]
    other_axes = [axis for index, axis in enumerate(sweep_axes) if index != x_index]
    x, x_label = x_values_and_label(x_axis)
    heading = HEADINGS[key]
    kind = heading.kind or "number"
    lines = _split_into_lines(sweep_axes, x_index, values)
    with figure_saved_to(path, width=8, height=4.8, title=name) as figure:
        axes = figure.subplots()
        for other_indices, line in lines.items():
            typed_values = [
                value for axis, index in zip(other_axes, other_indices, strict=True) for value in axis.values[index]
            ]
            axes.plot(x, to_display_units(line, kind, system), _line_style(x_axis, x), label=", ".join(typed_values))
        axes.set(xlabel=x_label, ylabel=axis_label(heading.label, kind, system))
        if 1 < len(lines) <= _MAX_LINES_IN_A_LEGEND:
            title = ", ".join(varied_key for axis in other_axes for varied_key in axis.keys)
            add_legend(axes, title=title, loc="upper left", bbox_to_anchor=(1, 1))


def x_values_and_label(axis: Axis) -> tuple[Sequence[float] | Sequence[str], str]:
    """Use numbers if the values share one unit, and otherwise the values as they were typed.

    An axis that varies several keys together has no one value, so its points are numbered instead.
    """
    if len(axis.keys) > 1:
        return range(1, len(axis.values) + 1), "Point"
    key = axis.keys[0]
    typed_values = [value for (value,) in axis.values]
    try:
        numbers, units = zip(*(split_number(value) for value in typed_values), strict=True)
    except ValueError:
        return typed_values, key
    if len(set(units)) > 1:
        return typed_values, key
    return numbers, f"{key}, {units[0]}" if units[0] else key


def _split_into_lines(
    sweep_axes: Sequence[Axis], x_index: int, values: Sequence[float | None]
) -> dict[tuple[int, ...], list[float]]:
    """Group the grid's values by their indices on every axis but x. A point with no solution leaves a gap."""
    lines: dict[tuple[int, ...], list[float]] = {}
    grid_indices = product(*(range(len(axis.values)) for axis in sweep_axes))
    for indices, value in zip(grid_indices, values, strict=True):
        other_indices = indices[:x_index] + indices[x_index + 1 :]
        lines.setdefault(other_indices, []).append(math.nan if value is None else value)
    return lines


def _line_style(x_axis: Axis, x: Sequence[float] | Sequence[str]) -> str:
    """Join the points only if x is a quantity."""
    if isinstance(x[0], str) or len(x_axis.keys) > 1:
        return "o"
    return "o-" if len(x) < _TOO_MANY_POINTS_FOR_MARKERS else "-"


def plot_trade_off(path: Path, optimum: Optimum, system: System) -> None:
    """Plot each design's amount of tube against its pumping power."""
    measure_name, kind = _MEASURE_AXES[optimum.measure]
    with figure_saved_to(path, width=8, height=4.8, title=optimum.designs[0].result.name) as figure:
        axes = figure.subplots()

        def draw(designs: Sequence[Candidate], style: str, label: str, marker_size: float = 4) -> None:
            pumping = to_display_units([design.result.pumping_power_W for design in designs], "pump_power", system)
            objective = to_display_units([design.objective for design in designs], kind, system)
            axes.plot(pumping, objective, style, label=label, markersize=marker_size)

        draw(optimum.trade_off, "k-", "best trade-off")
        designs_by_tube: dict[str, list[Candidate]] = {}
        for design in optimum.designs:
            designs_by_tube.setdefault(label_of(design.case), []).append(design)
        for tube, designs in designs_by_tube.items():
            draw(designs, "o", tube)
        if given := [design for design in optimum.designs if design.is_given]:
            draw(given, "k*", "as given", marker_size=12)

        best = to_display_units(optimum.designs[0].objective, kind, system)
        _, right = axes.get_xlim()
        _, top = axes.get_ylim()
        axes.set(
            xlabel=axis_label("Pumping power", "pump_power", system), ylabel=axis_label(measure_name, kind, system)
        )
        axes.set(xlim=(0, 1.05 * right), ylim=(0.9 * best, min(top, _WORST_OBJECTIVE_SHOWN * best)))
        add_legend(axes, loc="upper left", bbox_to_anchor=(1, 1))


def plot_part_load(path: Path, study: PartLoad[Result], system: System) -> None:
    solved = [point for point in study.points if point.result]
    loads = [100 * point.load for point in solved]
    with figure_saved_to(path, width=7, height=4.4, title=study.name) as figure:
        axes = figure.subplots()
        for key in ("saturation_temperature_C", "water_outlet_temperature_C", "water_inlet_temperature_C"):
            temperatures = to_display_units([getattr(point.result, key) for point in solved], "celsius", system)
            axes.plot(loads, temperatures, "o-", label=HEADINGS[key].label)
        axes.set(xlabel="Load, %", ylabel=axis_label("Temperature", "celsius", system), xticks=LOAD_TICKS)
        add_legend(axes)
