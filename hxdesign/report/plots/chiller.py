"""The picture of a solved chiller: its cycle on a pressure-enthalpy chart, and its tube sheets."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from hxdesign.chiller.chiller_result import ChillerSolution
from hxdesign.chiller.cycle import Cycle
from hxdesign.chiller.isobars import Isobar
from hxdesign.physics.fluids import tables
from hxdesign.report.plots.canvas import GREY, INK, axis_label, figure_saved_to, to_display_units
from hxdesign.report.plots.shell import draw_tube_sheets
from hxdesign.support.display import System, format_quantity, in_system

CYCLE_FIGURE_SIZE = (7.5, 4.4)
_FIGURE_SIZE_WITH_TUBE_SHEETS = (9.5, 8.4)
_DOME_START_BELOW_EVAPORATING = 20.0  # In K. This much of the dome shows under the cycle.
_DOME_POINTS = 80
_JUST_INSIDE_THE_TABLE = 1 - 1e-9  # This keeps rounding from putting the coldest point outside the fluid's table.


def plot_chiller(path: Path, solution: ChillerSolution, system: System, colour: str | None) -> None:
    sides = [(name.capitalize(), side) for name, side in solution.sides.items()]
    size = _FIGURE_SIZE_WITH_TUBE_SHEETS if sides else CYCLE_FIGURE_SIZE
    with figure_saved_to(path, *size, solution.result.name) as figure:
        panels = figure.subfigures(2 if sides else 1, 1, squeeze=False)[:, 0]
        draw_pressure_enthalpy(panels[0].subplots(), solution.result.fluid, solution.cycle, system)
        if sides:
            draw_tube_sheets(panels[1], sides, system, colour)


def _saturation_dome(fluid: str, evaporating_temperature: float) -> list[Isobar]:
    """Saturated states, which are closer together towards the critical point, where the dome bends."""
    table = tables.refrigerant_table(fluid)
    coldest = max(table.lowest, evaporating_temperature - _DOME_START_BELOW_EVAPORATING)
    fractions_below_top = np.linspace(_JUST_INSIDE_THE_TABLE, 0, _DOME_POINTS) ** 2
    temperatures = table.highest - (table.highest - coldest) * fractions_below_top
    return [Isobar(table, temperature) for temperature in temperatures.tolist()]


def draw_pressure_enthalpy(axes: Axes, fluid: str, cycle: Cycle, system: System) -> None:
    def draw_line(enthalpies: list[float], pressures: list[float], style: str, colour: str) -> None:
        x = to_display_units(enthalpies, "enthalpy", system)
        axes.plot(x, to_display_units(pressures, "pressure", system), style, color=colour)

    def label_temperature(isobar: Isobar, points_above: float) -> None:
        x = to_display_units((cycle.liquid + cycle.suction) / 2, "enthalpy", system)
        y = to_display_units(isobar.pressure, "pressure", system)
        text = in_system(format_quantity(isobar.temperature, "temperature", 3), system)
        axes.annotate(text, (x, y), xytext=(0, points_above), textcoords="offset points", ha="center", color=INK)

    dome = _saturation_dome(fluid, cycle.evaporator.saturation)
    dome_pressures = [isobar.pressure for isobar in dome]
    draw_line([isobar.liquid for isobar in dome], dome_pressures, "-", GREY)
    draw_line([isobar.vapour for isobar in dome], dome_pressures, "-", GREY)

    table = tables.refrigerant_table(fluid)
    low = Isobar(table, cycle.evaporator.saturation)
    high = Isobar(table, cycle.condenser.saturation)
    expansion = [(cycle.liquid, low)]
    compression = []
    if tank := cycle.tank:
        middle = Isobar(table, tank.saturation)
        expansion = [(cycle.liquid, middle), (cycle.feed, middle), (cycle.feed, low)]
        compression = [(tank.first_discharge, middle), (tank.second_suction, middle)]
        if tank.vapour_fraction:
            # The tank's vapour goes to the second stage.
            draw_line([cycle.liquid, tank.second_suction], [middle.pressure] * 2, "--", "C0")
        label_temperature(middle, points_above=5)
    start = (cycle.suction, low)
    corners = [start, *compression, (cycle.discharge, high), (cycle.liquid, high), *expansion, start]
    draw_line([enthalpy for enthalpy, _ in corners], [isobar.pressure for _, isobar in corners], "o-", "C0")
    label_temperature(low, points_above=-13)
    label_temperature(high, points_above=5)

    axes.set(title=f"The cycle, in {fluid}", yscale="log")
    axes.set(xlabel=axis_label("Enthalpy", "enthalpy", system), ylabel=axis_label("Pressure", "pressure", system))
    axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
