"""Pictures of solved exchangers: the tube sheet, the rows and the water's path."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure, FigureBase
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator

from hxdesign.exchangers.cases import TYPES
from hxdesign.march import records as r
from hxdesign.report.plots.canvas import axis_label, legend, picture, shown
from hxdesign.results.detail import Detail, detail_of, water_path
from hxdesign.results.summary import Solution
from hxdesign.support.display import System

Labelled = Sequence[tuple[str, Solution]]

_MOST_VECTOR_TUBES = 3000
_INK = "#333333"


def _mark_passes(axes: Axes, solution: Solution, detail: Detail, radius: float, system: System) -> None:
    pitch = solution.exchanger.case.bundle.pitches
    x, y, half_across, half_down = (
        shown(value, "diameter", system) for value in (detail.x, detail.y, pitch.horizontal / 2, pitch.vertical / 2)
    )
    for first in np.flatnonzero(np.diff(detail.water_pass)) + 1:
        # Tubes are numbered along rows, so a band that ends inside a row steps there.
        reach = np.sqrt(max(0.0, radius**2 - (y[first] + half_down) ** 2))
        step = x[first] - half_across
        left = y[first] + (-half_down if detail.row[first] == detail.row[first - 1] else half_down)
        axes.plot(
            [-reach, step, step, reach],
            [left, left, y[first] + half_down, y[first] + half_down],
            color="crimson",
            linewidth=1.2,
        )
    for index in range(solution.result.passes):
        middle = y[detail.water_pass == index].mean()
        edge = np.sqrt(max(0.0, radius**2 - middle**2))
        axes.annotate(
            f"pass {index + 1}",
            (-edge, middle),
            (-5, 0),
            textcoords="offset points",
            ha="right",
            va="center",
            color="crimson",
        )


def tube_sheets(figure: FigureBase, solutions: Labelled, system: System, colour: str | None) -> None:
    """To one scale and one colour range. ``colour`` is flux or wetted; the default is wetted if any tube is dry."""
    by_wetness = colour == "wetted" or (colour is None and any(s.result.wetted_fraction < 0.999 for _, s in solutions))
    kind, name = ("percent", "Wetted surface") if by_wetness else ("flux", "Heat flux")
    details = [detail_of(solution.exchanger) for _, solution in solutions]
    values = [shown((detail.wetted if by_wetness else detail.flux).mean(axis=1), kind, system) for detail in details]
    working = np.concatenate([value[detail.role != r.PLUGGED] for value, detail in zip(values, details, strict=True)])
    scale = Normalize(0, 100) if by_wetness else Normalize(working.min(), working.max() * (1 + 1e-3))
    widest = shown(max(solution.result.shell_diameter_m for _, solution in solutions), "diameter", system)
    panels = list(figure.subplots(1, len(solutions), squeeze=False, sharey=True)[0])
    for axes, (label, solution), detail, value in zip(panels, solutions, details, values, strict=True):
        radius = shown(solution.result.shell_diameter_m / 2, "diameter", system)
        outside = np.array([tube.outside_diameter for tube in solution.exchanger.case.bundle.tubes])[detail.law]
        sizes, places = shown(outside, "diameter", system), shown(np.c_[detail.x, detail.y], "diameter", system)
        tubes = EllipseCollection(
            sizes, sizes, 0, units="xy", offsets=places, offset_transform=axes.transData, norm=scale
        )
        tubes.set(array=np.ma.masked_where(detail.role == r.PLUGGED, value), cmap="RdYlBu" if by_wetness else "viridis")
        tubes.set(edgecolor=_INK, linewidth=0.8 * detail.law, rasterized=len(value) > _MOST_VECTOR_TUBES)
        axes.add_collection(tubes)
        axes.add_patch(Circle((0, 0), radius, fill=False, color=_INK))
        marks = ["outlined: " + solution.result.lower_tube] if solution.result.lower_tube and detail.law.any() else []
        for role, marker, ink, meaning in (
            (r.PLUGGED, "x", _INK, "x: plugged"),
            (r.SUBCOOLING, ".", "white", "dot: subcooler"),
        ):
            if (detail.role == role).any():
                axes.plot(*places[detail.role == role].T, marker, color=ink, markersize=min(5, 200 * sizes[0] / widest))
                marks.append(meaning)
        _mark_passes(axes, solution, detail, radius, system)
        axes.set(xlim=(-0.72 * widest, 0.52 * widest), ylim=(-0.52 * widest, 0.52 * widest), aspect="equal")
        axes.set(
            title=f"{label}: {len(value)} tubes", xlabel="; ".join([axis_label("Across", "diameter", system), *marks])
        )
        axes.grid(False)
    panels[0].set_ylabel(axis_label("Height", "diameter", system))
    figure.colorbar(tubes, ax=panels, label=axis_label(name, kind, system), shrink=0.8, panchor=(0.5, 0.5))


def profiles(figure: FigureBase, solutions: Labelled, system: System) -> None:
    coefficient, film, water = figure.subplots(1, 3)
    profile = TYPES[solutions[-1][1].result.type].profile
    for index, (label, solution) in enumerate(solutions):
        result, colour = solution.result, f"C{index}"
        numbers, marker = np.arange(1, len(result.rows) + 1), "o-" if len(result.rows) < 60 else "-"
        coefficient.plot(
            shown([row.shell_htc_W_m2K for row in result.rows], "htc", system),
            numbers,
            marker,
            color=colour,
            label=label,
        )
        if TYPES[result.type].profile == profile:
            film.plot(
                shown([getattr(row, profile.key) for row in result.rows], profile.unit, system),
                numbers,
                marker,
                color=colour,
            )
        for distance, temperature in water_path(solution.exchanger):
            water.plot(shown(distance, "length", system), shown(temperature, "temperature", system), color=colour)
            water.axvline(shown(distance[-1], "length", system), color="#bbbbbb", linewidth=0.6)
    first = solutions[0][1].result
    water.axhline(
        shown(first.saturation_temperature_C, "celsius", system), color=_INK, linestyle="--", label="saturation"
    )
    water.set(
        title="Water along its path",
        xlabel=axis_label("Distance", "length", system),
        ylabel=axis_label("Temperature", "celsius", system),
    )
    legend(water, loc="lower right" if TYPES[first.type].sign > 0 else "upper right")
    coefficient.set(
        title="Shell-side coefficient",
        xlabel=axis_label("h", "htc", system),
        xlim=(0, 1.08 * coefficient.get_xlim()[1]),
    )
    film.set(title=profile.title, xlabel=axis_label(profile.label, profile.unit, system))
    deepest = max(len(solution.result.rows) for _, solution in solutions)
    for axes in (coefficient, film):
        axes.set(ylabel="Row", ylim=(deepest + 0.5, 0.5))
        axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.xaxis.set_major_locator(MaxNLocator(4))
    if len(solutions) > 1:
        legend(coefficient, loc="best")


def _draw(figure: Figure, solutions: Labelled, system: System, colour: str | None) -> None:
    (above,), (below,) = figure.subfigures(2, 1, squeeze=False, height_ratios=[1.45, 1])
    tube_sheets(above, solutions, system, colour)
    profiles(below, solutions, system)


def write_pictures(path: Path, solutions: Labelled, system: System, colour: str | None = None) -> None:
    with picture(path, max(9.5, 4.2 * len(solutions)), 7.6, solutions[0][1].result.name) as figure:
        _draw(figure, solutions, system, colour)
