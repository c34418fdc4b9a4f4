"""Pictures of a chiller's comparison, optimum and part loads."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from hxdesign.report.chiller import exchanger_results
from hxdesign.report.plots.canvas import INK, add_legend, axis_label, figure_saved_to, to_display_units
from hxdesign.report.plots.studies import LOAD_TICKS
from hxdesign.studies.chiller_compare import ChillerComparison
from hxdesign.studies.chiller_partload import ChillerPartLoad
from hxdesign.studies.optimise.chiller_optimum import ChillerOptimum, TradeOffPoint
from hxdesign.support.display import System


def plot_chiller_comparison(path: Path, study: ChillerComparison, system: System) -> None:
    """Draw a bar for each tube's change in power, and in lifetime cost if the case has prices."""
    given = study.as_given
    entries = [entry for entry, _ in study.ranked]
    results = [result for _, result in study.ranked]
    power_changes = [result.power_W - given.power_W for result in results]
    power_label = axis_label("Change in power", "electric_power", system)
    panels = {power_label: to_display_units(power_changes, "electric_power", system)}
    if given.lifetime_cost:
        panels["Change in lifetime cost"] = [
            (result.lifetime_cost or np.nan) - given.lifetime_cost for result in results
        ]
    positions = range(len(entries))
    colours = ["C1" if entry.side == "condenser" else "C0" for entry in entries]
    height = 1.6 + 0.3 * len(entries)  # There is room for the title and the axis, and then for each bar.
    with figure_saved_to(path, width=9, height=height, title=given.name) as figure:
        all_axes = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
        for axes, (label, changes) in zip(all_axes, panels.items(), strict=True):
            axes.barh(positions, changes, color=colours)
            axes.axvline(0, color=INK)
            axes.set(xlabel=label)
            axes.xaxis.set(major_locator=MaxNLocator(nbins=4), major_formatter=StrMethodFormatter("{x:,.10g}"))
        all_axes[0].set_yticks(positions, [f"{entry.side}: {entry.tube}" for entry in entries])
        all_axes[0].invert_yaxis()


def plot_chiller_optimum(path: Path, study: ChillerOptimum, system: System) -> None:
    """Draw the lifetime cost, or else the length of tube, against each side's approach."""
    best = study.results[0]
    kind = "money" if best.lifetime_cost else "length"
    objective_name = "Lifetime cost" if best.lifetime_cost else "Total length of tube"
    with figure_saved_to(path, width=8, height=4.8, title=best.name) as figure:
        axes = figure.subplots()
        for index, (side, exchanger) in enumerate(exchanger_results(best).items()):
            colour = f"C{index}"
            points = [point for point in study.curve if point.side == side]
            approaches = to_display_units([point.approach_K for point in points], "difference", system)
            objectives = to_display_units(
                [point.lifetime_cost or point.total_tube_length_m for point in points], kind, system
            )
            axes.plot(approaches, objectives, "-", color=colour, label=side)
            for point, x, y in zip(points, approaches, objectives, strict=True):
                _mark_point(axes, point, (x, y), colour, is_best=point.tube_count == exchanger.tube_count)
        axes.set(xlabel=axis_label("Approach", "difference", system), ylabel=axis_label(objective_name, kind, system))
        axes.set(title="By tube count, with the other side at its best; x is past a limit")
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        add_legend(axes)


def _mark_point(axes: Axes, point: TradeOffPoint, position: tuple[float, float], colour: str, is_best: bool) -> None:
    if is_best:
        axes.plot(*position, "*", color=colour, markersize=12)
    else:
        axes.plot(*position, "o" if point.within_limits else "x", color=colour, markersize=5)
    axes.annotate(str(point.tube_count), position, xytext=(3, 5), textcoords="offset points", color=colour, size=7)


def plot_chiller_part_load(path: Path, study: ChillerPartLoad) -> None:
    loads = [100 * point.load for point in study.points if point.result]
    cops = [point.result.cop for point in study.points if point.result]
    with figure_saved_to(path, width=7, height=4.4, title=study.name) as figure:
        axes = figure.subplots()
        if loads:
            axes.plot(loads, cops, "o-", label="COP")
        if study.iplv:
            label = "IPLV (flattered)" if study.is_flattered else "IPLV"
            axes.axhline(study.iplv, color=INK, linestyle="--", label=label)
        _, top = axes.get_ylim()
        axes.set(xlabel="Load, %", ylabel="COP", xticks=LOAD_TICKS, ylim=(0, 1.1 * top))
        add_legend(axes)
