"""Pictures of solved exchangers: the rows and the water's path, under the shell."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure, FigureBase
from matplotlib.ticker import MaxNLocator

from hxdesign.exchangers.cases import TYPES
from hxdesign.report.plots.canvas import axis_label, legend, picture, shown
from hxdesign.report.plots.shell import INK, Labelled, side_view, tube_sheets
from hxdesign.solve.results.detail import water_path
from hxdesign.support.display import System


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
        shown(first.saturation_temperature_C, "celsius", system), color=INK, linestyle="--", label="saturation"
    )
    water.set(
        title="Water along its path",
        xlabel=axis_label("Distance", "length", system),
        ylabel=axis_label("Temperature", "celsius", system),
    )
    legend(water, loc="lower right" if TYPES[first.type].is_condenser else "upper right")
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


def draw(figure: Figure, solutions: Labelled, system: System, colour: str | None) -> None:
    heights = [1.6, 0.75, 1] if len(solutions) == 1 else [1.45, 1]
    above, *side, below = figure.subfigures(len(heights), 1, squeeze=False, height_ratios=heights)[:, 0]
    tube_sheets(above, solutions, system, colour)
    for panel in side:
        side_view(panel.subplots(), solutions[0][1], system)
    profiles(below, solutions, system)


def size_of(solutions: Labelled) -> tuple[float, float]:
    return max(9.5, 4.2 * len(solutions)), 9.6 if len(solutions) == 1 else 7.6


def write_pictures(path: Path, solutions: Labelled, system: System, colour: str | None = None) -> None:
    with picture(path, *size_of(solutions), solutions[0][1].result.name) as figure:
        draw(figure, solutions, system, colour)
