"""The shell to scale: its tube sheet, and from the side."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import Normalize
from matplotlib.figure import FigureBase
from matplotlib.patches import Circle, Rectangle

from hxdesign.exchangers.cases import TYPES
from hxdesign.exchangers.geometry.constraints import chord
from hxdesign.march import records as r
from hxdesign.report.plots.canvas import axis_label, shown
from hxdesign.solve.results.detail import Detail, detail_of
from hxdesign.solve.results.summary import Solution
from hxdesign.support.display import System, format_quantity, in_system

Labelled = Sequence[tuple[str, Solution]]

_MOST_VECTOR_TUBES = 3000
INK, _LIQUID, _LANE = "#333333", "#cfe5f5", "crimson"
_NECK = 0.09  # of the bore: how far a nozzle is drawn


def _fittings(axes: Axes, solution: Solution, detail: Detail, system: System) -> None:
    """The shell, its liquid, the lanes, the nozzle, and whatever lies over the tubes."""
    result, layout, scale = solution.result, solution.exchanger.layout, shown(1.0, "diameter", system)
    bore, level, nozzle = (scale * x for x in (layout.bore, result.liquid_level_m, result.vapour_nozzle_diameter_m))
    heights, rim = np.linspace(-bore / 2, level - bore / 2, 80), min(nozzle, bore) / 2
    reaches = np.array([chord(bore, height) / 2 for height in heights])
    axes.fill_betweenx(heights, -reaches, reaches, color=_LIQUID, linewidth=0, zorder=0)
    axes.add_patch(Circle((0, 0), bore / 2, fill=False, color=INK))
    axes.vlines([-rim, rim], chord(bore, rim) / 2, (0.5 + _NECK) * bore, color=INK, linewidth=1)
    for height in layout.partitions():
        reach = chord(bore, scale * height) / 2
        axes.hlines(scale * height, -reach, reach, color=_LANE, linewidth=1.5)

    def label(text: str, height: float, side: int, colour: str) -> None:
        place, align = (side * chord(bore, height) / 2, height), "left" if side > 0 else "right"
        axes.annotate(text, place, (8 * side, 0), textcoords="offset points", ha=align, va="center", color=colour)

    for index in range(result.passes):
        label(f"pass {index + 1}", scale * detail.y[detail.water_pass == index].mean(), -1, _LANE)
    if level:
        label("liquid", level - bore / 2, 1, "#3a7ca8")
    if (fitting := TYPES[result.type].fitting) and layout.has_spaces:
        height = bore / 2 - 0.88 * scale * result.vapour_space_m
        reach = scale * np.abs(detail.x).max() if solution.exchanger.conditions.frame.spaces.upright else 1.1 * rim
        reach = min(reach, chord(bore, height) / 2)
        axes.hlines(height, -reach, reach, color=INK, linewidth=2.5)
        label(fitting.replace(" ", "\n"), height, 1, INK)


def side_view(axes: Axes, solution: Solution, system: System) -> None:
    result, layout, scale = solution.result, solution.exchanger.layout, shown(1.0, "length", system)
    length, bore, nozzle = (scale * x for x in (result.tube_length_m, layout.bore, result.vapour_nozzle_diameter_m))
    heights, radius = scale * np.array(layout.lattice.heights), scale * solution.exchanger.case.bundle.widest
    axes.add_patch(Rectangle((0, -bore / 2), length, scale * result.liquid_level_m, color=_LIQUID, linewidth=0))
    axes.hlines(heights, 0, length, color="#c08552", linewidth=0.6)
    plates = np.linspace(0, length, result.support_plates + 2)[1:-1]
    axes.vlines(plates, -bore / 2, min(bore / 2, heights[0] + radius), color=INK, linewidth=2)
    axes.add_patch(Rectangle((0, -bore / 2), length, bore, fill=False, color=INK))
    axes.add_patch(Rectangle(((length - nozzle) / 2, bore / 2), nozzle, _NECK * bore, fill=False, color=INK))
    spans = in_system(format_quantity(result.support_spacing_m, "length", 3), system)
    title = f"{result.support_plates} support plate{'s' * (result.support_plates != 1)}, spans of {spans}"
    axes.set(title=title, xlabel=axis_label("Along", "length", system), aspect="equal", yticks=[])
    axes.set(xlim=(-0.02 * length, 1.02 * length), ylim=(-0.55 * bore, (0.55 + _NECK) * bore))
    axes.spines["left"].set_visible(False)
    axes.grid(False)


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
        outside = np.array([tube.outside_diameter for tube in solution.exchanger.case.bundle.tubes])[detail.law]
        sizes, places = shown(outside, "diameter", system), shown(np.c_[detail.x, detail.y], "diameter", system)
        tubes = EllipseCollection(
            sizes, sizes, 0, units="xy", offsets=places, offset_transform=axes.transData, norm=scale
        )
        tubes.set(array=np.ma.masked_where(detail.role == r.PLUGGED, value), cmap="RdYlBu" if by_wetness else "viridis")
        tubes.set(edgecolor=INK, linewidth=0.8 * detail.law, rasterized=len(value) > _MOST_VECTOR_TUBES)
        axes.add_collection(tubes)
        marks = ["outlined: " + solution.result.lower_tube] if solution.result.lower_tube and detail.law.any() else []
        for role, marker, ink, meaning in (
            (r.PLUGGED, "x", INK, "x: plugged"),
            (r.SUBCOOLING, ".", "white", "dot: subcooler"),
        ):
            if (detail.role == role).any():
                axes.plot(*places[detail.role == role].T, marker, color=ink, markersize=min(5, 200 * sizes[0] / widest))
                marks.append(meaning)
        _fittings(axes, solution, detail, system)
        axes.set(xlim=(-0.72 * widest, 0.75 * widest), ylim=(-0.52 * widest, (0.52 + _NECK) * widest), aspect="equal")
        axes.set(
            title=f"{label}: {len(value)} tubes", xlabel="; ".join([axis_label("Across", "diameter", system), *marks])
        )
        axes.grid(False)
    panels[0].set_ylabel(axis_label("Height", "diameter", system))
    figure.colorbar(tubes, ax=panels, label=axis_label(name, kind, system), shrink=0.8, panchor=(0.5, 0.5))
