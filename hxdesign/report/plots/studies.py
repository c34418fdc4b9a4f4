"""Pictures of a sweep, an optimisation and the part loads."""

import math
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from hxdesign.report.plots.canvas import axis_label, legend, picture, shown
from hxdesign.report.quantities import HEADINGS
from hxdesign.solve.results.result import Result
from hxdesign.studies.axes import Axis
from hxdesign.studies.optimise.exchanger_optimum import Candidate, Optimum
from hxdesign.studies.partload import PartLoad
from hxdesign.studies.tube_choice import label_of
from hxdesign.support.display import System
from hxdesign.support.io.numbers import split_number

_MOST_NAMED_LINES = 12
_MEASURES = {
    "length": ("length", "Total length of tube"),
    "mass": ("mass", "Tube mass"),
    "cost": ("number", "Tube cost"),
}


def _abscissa(axis: Axis) -> tuple[Sequence[float] | Sequence[str], str]:
    """Numbers if the values share one unit; else the values as typed, or the points' numbers."""
    if len(axis.keys) > 1:
        return range(1, len(axis.values) + 1), "Point"
    try:
        numbers, units = zip(*(split_number(value) for (value,) in axis.values), strict=True)
    except ValueError:
        numbers, units = (), ()
    if len(set(units)) == 1:
        return numbers, f"{axis.keys[0]}, {units[0]}".strip(", ")
    return [value for (value,) in axis.values], axis.keys[0]


def write_sweep(
    path: Path, axes: Sequence[Axis], key: str, values: Sequence[float | None], system: System, name: str
) -> None:
    """Against the axis with most values, with a line for each combination of the others."""
    along = max(range(len(axes)), key=lambda index: len(axes[index].values))
    (x, x_label), heading = _abscissa(axes[along]), HEADINGS[key]
    lines: dict[tuple[tuple[str, ...], ...], list[float]] = {}
    for indices, value in zip(product(*(range(len(axis.values)) for axis in axes)), values, strict=True):
        others = tuple((*axes[n].values[index], str(index)) for n, index in enumerate(indices) if n != along)
        lines.setdefault(others, []).append(math.nan if value is None else value)
    with picture(path, 8, 4.8, name) as figure:
        plot = figure.subplots()
        style = "o" if isinstance(x[0], str) or len(axes[along].keys) > 1 else "o-" if len(x) < 40 else "-"
        for others, line in lines.items():
            label = ", ".join(value for typed in others for value in typed[:-1])
            plot.plot(x, shown(line, heading.kind or "number", system), style, label=label)
        plot.set(xlabel=x_label, ylabel=axis_label(heading.label, heading.kind or "number", system))
        if 1 < len(lines) <= _MOST_NAMED_LINES:
            title = ", ".join(key for n, axis in enumerate(axes) if n != along for key in axis.keys)
            legend(plot, title=title, loc="upper left", bbox_to_anchor=(1, 1))


def write_trade_off(path: Path, optimum: Optimum, system: System) -> None:
    kind, measure = _MEASURES[optimum.measure]
    with picture(path, 8, 4.8, optimum.designs[0].result.name) as figure:
        plot = figure.subplots()

        def draw(designs: Sequence[Candidate], style: str, label: str, size: float = 4) -> None:
            pumping = shown([design.result.pumping_power_W for design in designs], "pump_power", system)
            objective = shown([design.objective for design in designs], kind, system)
            plot.plot(pumping, objective, style, label=label, markersize=size)

        draw(optimum.trade_off, "k-", "best trade-off")
        for name in dict.fromkeys(label_of(design.case) for design in optimum.designs):
            draw([design for design in optimum.designs if label_of(design.case) == name], "o", name)
        if given := [design for design in optimum.designs if design.is_given]:
            draw(given, "k*", "as given", 12)
        best = shown(optimum.designs[0].objective, kind, system)
        plot.set(xlabel=axis_label("Pumping power", "pump_power", system), ylabel=axis_label(measure, kind, system))
        plot.set(xlim=(0, 1.05 * plot.get_xlim()[1]), ylim=(0.9 * best, min(plot.get_ylim()[1], 3 * best)))
        legend(plot, loc="upper left", bbox_to_anchor=(1, 1))


def write_part_load(path: Path, study: PartLoad[Result], system: System) -> None:
    with picture(path, 7, 4.4, study.name) as figure:
        plot, solved = figure.subplots(), [point for point in study.points if point.result]
        for key in ("saturation_temperature_C", "water_outlet_temperature_C", "water_inlet_temperature_C"):
            temperatures = shown([getattr(point.result, key) for point in solved], "celsius", system)
            plot.plot([100 * point.load for point in solved], temperatures, "o-", label=HEADINGS[key].label)
        plot.set(xlabel="Load, %", ylabel=axis_label("Temperature", "celsius", system), xticks=[25, 50, 75, 100])
        legend(plot)
