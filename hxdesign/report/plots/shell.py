"""Drawings of the shell to scale: its tube sheet, and a view from the side.

Heights are measured from the shell's axis, and every length is converted to the display unit before it is drawn.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import FigureBase
from matplotlib.patches import Circle, Rectangle

from hxdesign.exchangers.cases import TYPES
from hxdesign.exchangers.geometry.constraints import chord
from hxdesign.march.records import PLUGGED, SUBCOOLING
from hxdesign.report.content import count_of
from hxdesign.report.plots.canvas import INK, axis_label, to_display_units
from hxdesign.solve.results.detail import Detail, detail_of
from hxdesign.solve.results.summary import Solution
from hxdesign.support.display import System, format_quantity, in_system

LabelledSolutions = Sequence[tuple[str, Solution]]

_LIQUID_COLOUR = "#cfe5f5"
_LIQUID_LABEL_COLOUR = "#3a7ca8"
_PARTITION_COLOUR = "crimson"
_TUBE_COLOUR = "#c08552"

_MAX_VECTOR_TUBES = 3000  # More tubes than this are drawn as a bitmap, to keep an SVG or a PDF small.
_NOZZLE_HEIGHT = 0.09  # This fraction of the bore is only for the drawing.
_FITTING_DEPTH = 0.88  # A fitting is drawn this fraction of the way down the vapour space, just over the tubes.
_PLATE_OVERHANG = 1.1  # A fitting under the nozzle is drawn a little wider than the nozzle.
_NEARLY_ALL_WET = 0.999  # Above this wetted fraction, there would be no dry patch to see.
_FLUX_SCALE_HEADROOM = 1 + 1e-3  # This gives the colour scale a range even if every tube has the same flux.


class _Colouring(NamedTuple):
    """The quantity that the tubes are coloured by."""

    label: str
    kind: str
    colour_map: str


_BY_WETNESS = _Colouring("Wetted surface", "percent", "RdYlBu")
_BY_FLUX = _Colouring("Heat flux", "flux", "viridis")


def draw_side_view(axes: Axes, solution: Solution, system: System) -> None:
    """Draw the shell from the side, with its liquid, rows, support plates and nozzle."""
    result = solution.result
    layout = solution.exchanger.layout
    scale = to_display_units(1.0, "length", system)
    length = scale * result.tube_length_m
    bore = scale * layout.bore
    nozzle = scale * result.vapour_nozzle_diameter_m
    row_heights = scale * np.array(layout.lattice.heights)
    bottom = -bore / 2
    top = bore / 2

    axes.add_patch(Rectangle((0, bottom), length, scale * result.liquid_level_m, color=_LIQUID_COLOUR, linewidth=0))
    axes.hlines(row_heights, 0, length, color=_TUBE_COLOUR, linewidth=0.6)
    plate_positions = np.linspace(0, length, result.support_plates + 2)[1:-1]  # The two ends are the tube sheets.
    plate_top = min(top, row_heights[0] + scale * solution.exchanger.case.bundle.widest / 2)
    axes.vlines(plate_positions, bottom, plate_top, color=INK, linewidth=2)
    axes.add_patch(Rectangle((0, bottom), length, bore, fill=False, color=INK))
    axes.add_patch(Rectangle(((length - nozzle) / 2, top), nozzle, _NOZZLE_HEIGHT * bore, fill=False, color=INK))

    plates = count_of(result.support_plates, "support plate", "support plates")
    span = in_system(format_quantity(result.support_spacing_m, "length", 3), system)
    axes.set(
        title=f"{plates}, spans of {span}", xlabel=axis_label("Along", "length", system), aspect="equal", yticks=[]
    )
    axes.set(xlim=(-0.02 * length, 1.02 * length), ylim=(-0.55 * bore, (0.55 + _NOZZLE_HEIGHT) * bore))
    axes.spines["left"].set_visible(False)
    axes.grid(False)


def draw_tube_sheets(figure: FigureBase, solutions: LabelledSolutions, system: System, colour: str | None) -> None:
    """Draw the tube sheets side by side, to one scale and with one range of colours.

    ``colour`` is "flux" or "wetted". By default it is "wetted" if any bundle has a dry patch, and "flux" otherwise.
    """
    colouring = _choose_colouring(solutions, colour)
    details = [detail_of(solution.exchanger) for _, solution in solutions]
    tube_values = [_value_of_each_tube(detail, colouring, system) for detail in details]
    colour_scale = _colour_scale(tube_values, colouring)
    widest_shell = max(solution.result.shell_diameter_m for _, solution in solutions)
    width = to_display_units(widest_shell, "diameter", system)

    panels = list(figure.subplots(1, len(solutions), squeeze=False, sharey=True)[0])
    for axes, (label, solution), detail, values in zip(panels, solutions, details, tube_values, strict=True):
        diameter_of_each_kind = np.array([tube.outside_diameter for tube in solution.exchanger.case.bundle.tubes])
        diameters = to_display_units(diameter_of_each_kind[detail.law], "diameter", system)
        centres = to_display_units(np.column_stack([detail.x, detail.y]), "diameter", system)
        tubes = EllipseCollection(
            diameters, diameters, 0, units="xy", offsets=centres, offset_transform=axes.transData, norm=colour_scale
        )
        tubes.set(array=values, cmap=colouring.colour_map, rasterized=len(values) > _MAX_VECTOR_TUBES)
        is_lower_tube = detail.law > 0
        tubes.set(edgecolor=INK, linewidth=np.where(is_lower_tube, 0.8, 0.0))
        axes.add_collection(tubes)

        captions = [axis_label("Across", "diameter", system)]
        if solution.result.lower_tube and is_lower_tube.any():
            captions.append(f"outlined: {solution.result.lower_tube}")
        marker_size = min(5, 200 * diameters[0] / width)  # In points. A marker shrinks to stay inside its tube.
        captions += _mark_special_tubes(axes, detail, centres, marker_size)
        _draw_shell(axes, solution, system)
        _label_passes_and_liquid(axes, solution, detail, system)
        _draw_fitting(axes, solution, detail, system)

        # The limits leave room for the labels at each side, and for the nozzle on top.
        axes.set(xlim=(-0.72 * width, 0.75 * width), ylim=(-0.52 * width, (0.52 + _NOZZLE_HEIGHT) * width))
        axes.set(aspect="equal", title=f"{label}: {len(values)} tubes", xlabel="; ".join(captions))
        axes.grid(False)
    panels[0].set_ylabel(axis_label("Height", "diameter", system))
    bar_label = axis_label(colouring.label, colouring.kind, system)
    figure.colorbar(tubes, ax=panels, label=bar_label, shrink=0.8, panchor=(0.5, 0.5))


def _choose_colouring(solutions: LabelledSolutions, colour: str | None) -> _Colouring:
    if colour is not None:
        return _BY_WETNESS if colour == "wetted" else _BY_FLUX
    has_dry_patch = any(solution.result.wetted_fraction < _NEARLY_ALL_WET for _, solution in solutions)
    return _BY_WETNESS if has_dry_patch else _BY_FLUX


def _value_of_each_tube(detail: Detail, colouring: _Colouring, system: System) -> np.ma.MaskedArray:
    """The mean along each tube, with plugged tubes masked so that they get no colour."""
    by_segment = detail.wetted if colouring is _BY_WETNESS else detail.flux
    means = to_display_units(by_segment.mean(axis=1), colouring.kind, system)
    return np.ma.masked_array(means, mask=detail.role == PLUGGED)


def _colour_scale(tube_values: Sequence[np.ma.MaskedArray], colouring: _Colouring) -> Normalize:
    if colouring is _BY_WETNESS:
        return Normalize(0, 100)
    fluxes = np.concatenate([values.compressed() for values in tube_values])
    return Normalize(fluxes.min(), fluxes.max() * _FLUX_SCALE_HEADROOM)


def _mark_special_tubes(axes: Axes, detail: Detail, centres: np.ndarray, marker_size: float) -> list[str]:
    """Mark the plugged and the subcooling tubes, and return a caption for each mark that was used."""
    captions = []
    for role, marker, colour, caption in (
        (PLUGGED, "x", INK, "x: plugged"),
        (SUBCOOLING, ".", "white", "dot: subcooler"),
    ):
        has_role = detail.role == role
        if has_role.any():
            axes.plot(centres[has_role, 0], centres[has_role, 1], marker, color=colour, markersize=marker_size)
            captions.append(caption)
    return captions


def _nozzle_radius(solution: Solution) -> float:
    return min(solution.result.vapour_nozzle_diameter_m, solution.exchanger.layout.bore) / 2


def _draw_shell(axes: Axes, solution: Solution, system: System) -> None:
    """Draw the liquid, the shell's wall, the nozzle and the partitions between the passes."""
    layout = solution.exchanger.layout
    scale = to_display_units(1.0, "diameter", system)
    bore = scale * layout.bore
    heights = np.linspace(-bore / 2, scale * solution.result.liquid_level_m - bore / 2, num=80)
    half_widths = np.array([chord(bore, height) / 2 for height in heights])
    axes.fill_betweenx(heights, -half_widths, half_widths, color=_LIQUID_COLOUR, linewidth=0, zorder=0)
    axes.add_patch(Circle((0, 0), bore / 2, fill=False, color=INK))

    nozzle_radius = scale * _nozzle_radius(solution)
    nozzle_foot = chord(bore, nozzle_radius) / 2
    nozzle_top = (0.5 + _NOZZLE_HEIGHT) * bore
    axes.vlines([-nozzle_radius, nozzle_radius], nozzle_foot, nozzle_top, color=INK, linewidth=1)
    if partitions := list(scale * np.array(layout.partition_lines())):
        axes.add_collection(LineCollection(partitions, color=_PARTITION_COLOUR, linewidth=1.5))


def _label_beside_shell(axes: Axes, text: str, bore: float, height: float, colour: str, on_left: bool = False) -> None:
    direction = -1 if on_left else 1
    axes.annotate(
        text,
        (direction * chord(bore, height) / 2, height),
        xytext=(8 * direction, 0),
        textcoords="offset points",
        ha="right" if on_left else "left",
        va="center",
        color=colour,
    )


def _label_passes_and_liquid(axes: Axes, solution: Solution, detail: Detail, system: System) -> None:
    result = solution.result
    scale = to_display_units(1.0, "diameter", system)
    bore = scale * solution.exchanger.layout.bore
    layout = solution.exchanger.layout
    partitions = np.array(layout.partitions())
    # Passes that lie side by side share one label, which names them from left to right.
    passes_by_tier: dict[int, list[int]] = {}
    for index in sorted(range(result.passes), key=lambda index: detail.x[detail.water_pass == index].mean()):
        tier = int(np.sum(partitions < detail.y[detail.water_pass == index].mean())) if layout.tiers else index
        passes_by_tier.setdefault(tier, []).append(index)
    for passes in passes_by_tier.values():
        height = scale * detail.y[np.isin(detail.water_pass, passes)].mean()
        label = " | ".join(str(index + 1) for index in passes)
        if len(passes) == 1 or 0 in passes:  # The other tiers have no room for the word.
            label = f"pass {label}"
        _label_beside_shell(axes, label, bore, height, _PARTITION_COLOUR, on_left=True)
    if result.liquid_level_m:
        _label_beside_shell(axes, "liquid", bore, scale * result.liquid_level_m - bore / 2, _LIQUID_LABEL_COLOUR)


def _draw_fitting(axes: Axes, solution: Solution, detail: Detail, system: System) -> None:
    """Draw whatever this type of exchanger has over its tubes, such as a falling film's distributor."""
    layout = solution.exchanger.layout
    fitting = TYPES[solution.result.type].fitting
    if not (fitting and layout.has_spaces):
        return
    scale = to_display_units(1.0, "diameter", system)
    bore = scale * layout.bore
    height = bore / 2 - _FITTING_DEPTH * scale * solution.result.vapour_space_m
    covers_the_bundle = solution.exchanger.conditions.constraints.spaces.upright
    half_width = np.abs(detail.x).max() if covers_the_bundle else _PLATE_OVERHANG * _nozzle_radius(solution)
    half_width = min(scale * half_width, chord(bore, height) / 2)
    axes.hlines(height, -half_width, half_width, color=INK, linewidth=2.5)
    _label_beside_shell(axes, fitting.replace(" ", "\n"), bore, height, INK)
