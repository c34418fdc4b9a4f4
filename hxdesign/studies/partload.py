"""The four AHRI part-load points of a full-load case."""

from typing import Any, NamedTuple

from hxdesign.case.ahri import ENTERING, LOADS, Standard
from hxdesign.case.document import Document
from hxdesign.case.fields import Flow
from hxdesign.case.model import Case
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.results.result import Result, as_built
from hxdesign.solve.unknowns import purpose_of, rating_of, solution_of, solve
from hxdesign.support.display import say, show
from hxdesign.support.errors import NoSolutionError


class LoadPoint(NamedTuple):
    load: float
    result: Result | None
    reason: str = ""


class PartLoad(NamedTuple):
    name: str
    points: list[LoadPoint]
    assumptions: list[str]


def _full_load_machine(case: Case, full: Result, fouling: float) -> dict[str, Any]:
    """The keys that hold the bundle and its water at their full-load values."""
    values: dict[str, Any] = {
        **as_built(full),
        "water.temperature_rise": None,
        "water.temperature_drop": None,
        "refrigerant.saturation_temperature": None,
        "refrigerant.saturation_pressure": None,
        "water.inlet_temperature": None,
        "water.outlet_temperature": None,
    }
    if not isinstance(case.water.flow, Flow):
        values["water.flow"] = f"{full.water_flow_kg_s!r} kg/s"
    if case.water.cleanliness:  # the deposit stays as it is
        values["water.fouling"] = f"{fouling!r} m2K/W"
    if type_of(case).sign < 0:
        values["water.outlet_temperature"] = f"{full.water_outlet_temperature_C!r} degC"
    return values


def _assumptions(case: Case, full: Result, standard: Standard) -> list[str]:
    notes: list[str] = [
        say("The duty is taken to scale with the load, from {}, at constant water flow.", show(full.duty_W, "power"))
    ]
    if type_of(case).sign > 0:
        notes.append(
            "A real condenser's duty does not quite scale, since the compressor's share changes with the lift."
        )
        notes.append(f"The entering water is that of AHRI {standard}, at full load too; any superheat is held.")
    else:
        notes.append(say("The water leaves at {} at every load.", show(full.water_outlet_temperature_C, "celsius")))
    if case.refrigerant.feed_ratio:
        notes.append("The feed ratio is held, so the film thins with the load. For a fixed pump, give film_reynolds.")
    if full.decided_by:
        notes.append(
            say("The bundle was sized first: {} tubes of {}.", full.tube_count, show(full.tube_length_m, "length"))
        )
    return notes


def part_load(document: Document, standard: Standard) -> PartLoad:
    case = build_case(document)
    rating = rating_of(case, purpose_of(case))
    full = solution_of(rating).result
    machine = document.with_values(_full_load_machine(case, full, rating.exchanger.conditions.setup.fouling))
    points = []
    for load, entering in zip(LOADS, ENTERING[standard], strict=True):
        values = {"duty": f"{load * full.duty_W!r} W", **type_of(case).part_load(rating, load)}
        if type_of(case).sign > 0:
            values["water.inlet_temperature"] = f"{entering!r} K"
        try:
            points.append(LoadPoint(load, solve(build_case(machine.with_values(values))).result))
        except NoSolutionError as error:
            points.append(LoadPoint(load, None, error.reason))
    return PartLoad(case.name, points, _assumptions(case, full, standard))
