"""What `hxdesign tubes FILE` prints: how a user's tube was understood, and how it stands beside the catalogue."""

from collections.abc import Iterator
from pathlib import Path

from hxdesign.case.document import Document
from hxdesign.case.tubes.supplier_data import fit_power_law, lacks_row_effect
from hxdesign.case.tubes.tube import Tube
from hxdesign.case.tubes.tube_files import resolve_tube
from hxdesign.report.content import Block, Facts, Notes
from hxdesign.report.outputs import Outputs
from hxdesign.report.reference import tube_json, tube_lines
from hxdesign.report.standard_point import describe_point, point_grid, rate_beside_catalogue, standard_points
from hxdesign.solve.results.warnings.tubes import curve_warnings, ribs_warnings
from hxdesign.support.display import celsius
from hxdesign.support.errors import Fault, InputError


def _doubts(tube: Tube) -> Iterator[str]:
    yield from (warning.message for warning in ribs_warnings(tube))
    if tube.condensing:
        yield from (warning.message for warning in curve_warnings(tube, tube.condensing))
        if lacks_row_effect(tube.condensing):
            yield (
                "This tube has no row effect (the loss from condensate that falls on lower rows), so a deep bundle of "
                "it is probably overrated. Add surface: 3d or low_fin."
            )
    for side in (tube.condensing, tube.boiling):
        if side and side.model == "fit" and not side.fluid:
            yield "A fit that names no fluid is used unchanged for every refrigerant. Add its fluid and temperature."
            break
    if not (tube.condensing or tube.boiling):
        yield "The tube has no shell-side law, so it cannot be used. Add a condensing or a boiling curve."


def _plot(path: Path, tube: Tube, outputs: Outputs) -> None:
    if not any(side and side.curve for side in (tube.condensing, tube.boiling)):
        raise InputError(Fault(f"{tube.name} has no curve of points to draw. Add one, or remove --plot."))
    from hxdesign.report.plots.tube_curves import plot_tube_curves

    plot_tube_curves(path, tube, outputs.system)


def print_user_tube(reference: str, outputs: Outputs) -> None:
    tube = resolve_tube(Document({"tube": reference}, folder=Path.cwd()), ("tube",))
    if outputs.plot:
        _plot(outputs.plot, tube, outputs)
    ratings = {point: rate_beside_catalogue(tube, point) for point in standard_points(tube)}
    doubts = list(_doubts(tube))
    doubts += [
        f"It cannot be rated at the standard point: {own['error']}" for own, *_ in ratings.values() if own["error"]
    ]
    blocks: list[Block] = [
        Facts(f"{tube.name}, as it was understood", list(tube_lines(tube))),
        *(point_grid(point, tubes) for point, tubes in ratings.items()),
        Notes("Notes", [describe_point(point) for point in ratings]),
        Notes("Warnings", doubts),
    ]
    curve = tube.condensing.curve if tube.condensing else None
    data = {
        "tubes": [tube_json(tube)],
        "condensing_curve_worst_miss": fit_power_law(curve).worst_miss(curve) if curve else None,
        "standard_points": [
            {
                "type": point.type,
                "fluid": point.fluid,
                "saturation_temperature_C": celsius(point.temperature),
                "tubes": tubes,
            }
            for point, tubes in ratings.items()
        ],
        "notes": doubts,
    }
    outputs.show(data, blocks)
