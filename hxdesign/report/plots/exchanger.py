"""The picture of one or more solved exchangers: the shell above, and the rows and the water's path below."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from hxdesign.exchangers.cases import TYPES
from hxdesign.report.plots.canvas import INK, add_legend, axis_label, figure_saved_to, to_display_units
from hxdesign.report.plots.shell import LabelledSolutions, draw_side_view, draw_tube_sheets
from hxdesign.solve.results.detail import water_path, working_htc_by_row
from hxdesign.solve.results.withheld import refuse_assumed_bundle
from hxdesign.support.display import System

_TOO_MANY_ROWS_FOR_MARKERS = 60  # From here on, the markers would run together.
_MIN_FIGURE_WIDTH = 9.5
_WIDTH_PER_TUBE_SHEET = 4.2
_HEIGHT_WITH_SIDE_VIEW = 9.6
_HEIGHT_WITHOUT_SIDE_VIEW = 7.6


def plot_exchangers(path: Path, solutions: LabelledSolutions, system: System, colour: str | None = None) -> None:
    _, first = solutions[0]
    refuse_assumed_bundle(first.exchanger.case, "--plot")
    with figure_saved_to(path, *figure_size(solutions), first.result.name) as figure:
        draw_exchangers(figure, solutions, system, colour)


def figure_size(solutions: LabelledSolutions) -> tuple[float, float]:
    width = max(_MIN_FIGURE_WIDTH, _WIDTH_PER_TUBE_SHEET * len(solutions))
    height = _HEIGHT_WITH_SIDE_VIEW if len(solutions) == 1 else _HEIGHT_WITHOUT_SIDE_VIEW
    return width, height


def draw_exchangers(figure: Figure, solutions: LabelledSolutions, system: System, colour: str | None) -> None:
    """Draw the tube sheets over the profiles. A single exchanger also gets a side view between them."""
    has_side_view = len(solutions) == 1
    heights = [1.6, 0.75, 1] if has_side_view else [1.45, 1]
    panels = figure.subfigures(len(heights), 1, squeeze=False, height_ratios=heights)[:, 0]
    draw_tube_sheets(panels[0], solutions, system, colour)
    if has_side_view:
        _, solution = solutions[0]
        draw_side_view(panels[1].subplots(), solution, system)
    draw_profiles(panels[-1], solutions, system)


def draw_profiles(figure: FigureBase, solutions: LabelledSolutions, system: System) -> None:
    """Draw three panels: the coefficient by row, the refrigerant's state by row, and the water's temperature."""
    coefficient_axes, state_axes, water_axes = figure.subplots(1, 3)
    _draw_shell_coefficient(coefficient_axes, solutions, system)
    _draw_refrigerant_state(state_axes, solutions, system)
    _draw_water_path(water_axes, solutions, system)


def _draw_by_row(axes: Axes, values: ArrayLike, row_count: int, colour: str, label: str | None = None) -> None:
    style = "o-" if row_count < _TOO_MANY_ROWS_FOR_MARKERS else "-"
    axes.plot(values, np.arange(1, row_count + 1), style, color=colour, label=label)


def _put_rows_on_the_y_axis(axes: Axes, solutions: LabelledSolutions) -> None:
    """Number the rows from the top down, as they lie in the shell."""
    most_rows = max(len(solution.result.rows) for _, solution in solutions)
    axes.set(ylabel="Row", ylim=(most_rows + 0.5, 0.5))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.xaxis.set_major_locator(MaxNLocator(nbins=4))


def _draw_shell_coefficient(axes: Axes, solutions: LabelledSolutions, system: System) -> None:
    for index, (label, solution) in enumerate(solutions):
        # A subcooler's tubes have no film, and their far lower coefficient would read as inundation.
        values = to_display_units(working_htc_by_row(solution.exchanger), "htc", system)
        _draw_by_row(axes, values, len(solution.result.rows), f"C{index}", label)
    _, right = axes.get_xlim()
    axes.set(title="Shell-side coefficient", xlabel=axis_label("h", "htc", system), xlim=(0, 1.08 * right))
    _put_rows_on_the_y_axis(axes, solutions)
    if len(solutions) > 1:
        add_legend(axes, loc="best")


def _draw_refrigerant_state(axes: Axes, solutions: LabelledSolutions, system: System) -> None:
    """Each type of exchanger has its own quantity to show here. Among mixed types, the last one chooses."""
    _, last = solutions[-1]
    profile = TYPES[last.result.type].profile
    for index, (_, solution) in enumerate(solutions):
        if TYPES[solution.result.type].profile == profile:
            rows = solution.result.rows
            values = to_display_units([getattr(row, profile.key) for row in rows], profile.unit, system)
            has_no_film = np.isnan(working_htc_by_row(solution.exchanger))
            _draw_by_row(axes, np.where(has_no_film, np.nan, values), len(rows), f"C{index}")
    axes.set(title=profile.title, xlabel=axis_label(profile.label, profile.unit, system))
    _put_rows_on_the_y_axis(axes, solutions)


def _draw_water_path(axes: Axes, solutions: LabelledSolutions, system: System) -> None:
    for index, (_, solution) in enumerate(solutions):
        for distances, temperatures in water_path(solution.exchanger):
            x = to_display_units(distances, "length", system)
            axes.plot(x, to_display_units(temperatures, "temperature", system), color=f"C{index}")
            axes.axvline(x[-1], color="#bbbbbb", linewidth=0.6)  # This marks the end of the pass.
    _, first = solutions[0]
    saturation = to_display_units(first.result.saturation_temperature_C, "celsius", system)
    axes.axhline(saturation, color=INK, linestyle="--", label="saturation")
    axes.set(
        title="Water along its path",
        xlabel=axis_label("Distance", "length", system),
        ylabel=axis_label("Temperature", "celsius", system),
    )
    add_legend(axes, loc="lower right" if TYPES[first.result.type].is_condenser else "upper right")
