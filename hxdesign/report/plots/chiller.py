"""Pictures of a chiller: its cycle, and its studies."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from hxdesign.chiller.chiller_result import ChillerSolution
from hxdesign.chiller.cycle import Cycle, Isobar
from hxdesign.physics.fluids import tables
from hxdesign.report.chiller import bundles
from hxdesign.report.plots.canvas import axis_label, legend, picture, shown
from hxdesign.report.plots.shell import INK, tube_sheets
from hxdesign.studies.chiller_compare import ChillerComparison
from hxdesign.studies.chiller_partload import ChillerPartLoad
from hxdesign.studies.optimise.chiller_optimum import ChillerOptimum
from hxdesign.support.display import System, format_quantity, in_system

_BELOW_EVAPORATING = 20.0  # K, where the dome starts


def pressure_enthalpy(axes: Axes, fluid: str, cycle: Cycle, system: System) -> None:
    table = tables.refrigerant_table(fluid)
    coldest = max(table.lowest, cycle.evaporator.saturation - _BELOW_EVAPORATING)
    # Closer together towards the critical point, where the dome bends.
    steps = (table.highest - (table.highest - coldest) * np.linspace(1 - 1e-9, 0, 80) ** 2).tolist()
    dome = [Isobar(table, temperature) for temperature in steps]
    low, high = Isobar(table, cycle.evaporator.saturation), Isobar(table, cycle.condenser.saturation)

    def draw(enthalpies: list[float], pressures: list[float], style: str, colour: str) -> None:
        axes.plot(shown(enthalpies, "enthalpy", system), shown(pressures, "pressure", system), style, color=colour)

    for line in ("liquid", "vapour"):
        draw([getattr(each, line) for each in dome], [each.pressure for each in dome], "-", "#888888")
    corners = [cycle.suction, cycle.discharge, cycle.liquid, cycle.liquid, cycle.suction]
    draw(corners, [each.pressure for each in (low, high, high, low, low)], "o-", "C0")
    for level, offset in ((low, -13), (high, 5)):
        place = shown((cycle.liquid + cycle.suction) / 2, "enthalpy", system), shown(level.pressure, "pressure", system)
        label = in_system(format_quantity(level.temperature, "temperature", 3), system)
        axes.annotate(label, place, (0, offset), textcoords="offset points", ha="center", color=INK)
    axes.set(title=f"The cycle, in {fluid}", yscale="log")
    axes.set(xlabel=axis_label("Enthalpy", "enthalpy", system), ylabel=axis_label("Pressure", "pressure", system))
    axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))


def size_of(solution: ChillerSolution) -> tuple[float, float]:
    return (9.5, 8.4) if solution.sides else (7.5, 4.4)


def draw(figure: Figure, solution: ChillerSolution, system: System, colour: str | None) -> None:
    above, *below = figure.subfigures(1 + bool(solution.sides), 1, squeeze=False)[:, 0]
    pressure_enthalpy(above.subplots(), solution.result.fluid, solution.cycle, system)
    for panel in below:
        tube_sheets(panel, [(name.capitalize(), side) for name, side in solution.sides.items()], system, colour)


def write_chiller(path: Path, solution: ChillerSolution, system: System, colour: str | None) -> None:
    with picture(path, *size_of(solution), solution.result.name) as figure:
        draw(figure, solution, system, colour)


def write_comparison(path: Path, study: ChillerComparison, system: System) -> None:
    given, ranked = study.as_given, study.ranked
    panels = {
        axis_label("Change in power", "electric_power", system): [(r.power_W - given.power_W) / 1e3 for _, r in ranked]
    }
    if given.lifetime_cost:
        panels["Change in lifetime cost"] = [(r.lifetime_cost or np.nan) - given.lifetime_cost for _, r in ranked]
    with picture(path, 9, 1.6 + 0.3 * len(ranked), given.name) as figure:
        plots = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
        for plot, (label, changes) in zip(plots, panels.items(), strict=True):
            plot.barh(range(len(ranked)), changes, color=[f"C{int(each.side == 'condenser')}" for each, _ in ranked])
            plot.axvline(0, color=INK)
            plot.set(xlabel=label)
            plot.xaxis.set(major_locator=MaxNLocator(4), major_formatter=StrMethodFormatter("{x:,.10g}"))
        plots[0].set_yticks(range(len(ranked)), [f"{each.side}: {each.tube}" for each, _ in ranked])
        plots[0].invert_yaxis()


def write_optimum(path: Path, study: ChillerOptimum, system: System) -> None:
    best = study.results[0]
    kind, measure = ("money", "Lifetime cost") if best.lifetime_cost else ("length", "Total length of tube")
    with picture(path, 8, 4.8, best.name) as figure:
        plot = figure.subplots()
        for index, (name, side) in enumerate(bundles(best).items()):
            points = [point for point in study.curve if point.side == name]
            x = shown([point.approach_K for point in points], "difference", system)
            y = shown([point.lifetime_cost or point.total_tube_length_m for point in points], kind, system)
            plot.plot(x, y, "-", color=f"C{index}", label=name)
            for point, place in zip(points, zip(x, y, strict=True), strict=True):
                marker = "*" if point.tube_count == side.tube_count else "o" if point.within_limits else "x"
                plot.plot(*place, marker, color=f"C{index}", markersize=12 if marker == "*" else 5)
                plot.annotate(
                    str(point.tube_count), place, (3, 5), textcoords="offset points", color=f"C{index}", size=7
                )
        plot.set(xlabel=axis_label("Approach", "difference", system), ylabel=axis_label(measure, kind, system))
        plot.set(title="By tube count, with the other side at its best; x is past a limit")
        plot.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        legend(plot)


def write_part_load(path: Path, study: ChillerPartLoad) -> None:
    solved = [(100 * point.load, point.result.cop) for point in study.points if point.result]
    with picture(path, 7, 4.4, study.name) as figure:
        plot = figure.subplots()
        plot.plot(*zip(*solved, strict=True), "o-", label="COP")
        if study.iplv:
            plot.axhline(study.iplv, color=INK, linestyle="--", label="IPLV" + " (flattered)" * study.is_flattered)
        plot.set(xlabel="Load, %", ylabel="COP", xticks=[25, 50, 75, 100], ylim=(0, 1.1 * plot.get_ylim()[1]))
        legend(plot)
