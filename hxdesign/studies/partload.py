"""The four AHRI part-load points of a full-load case."""

from typing import Any, Literal, NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.load import build_case
from hxdesign.case.model import CONDENSER, Case
from hxdesign.solve.purpose import solve
from hxdesign.solve.result import Result
from hxdesign.support.display import say, show
from hxdesign.support.errors import NoSolutionError

Standard = Literal["550/590", "551/591"]

LOADS = (1.0, 0.75, 0.5, 0.25)
# Entering condenser water [2nd]
_ENTERING = {
    "550/590": ("85 degF", "75 degF", "65 degF", "65 degF"),
    "551/591": ("30 degC", "24.5 degC", "19 degC", "19 degC"),
}


class LoadPoint(NamedTuple):
    load: float
    result: Result | None
    reason: str = ""


class PartLoad(NamedTuple):
    name: str
    points: list[LoadPoint]
    assumptions: list[str]


def _full_load_machine(case: Case, full: Result) -> dict[str, Any]:
    """The keys that hold the bundle, the flow and the superheat at their full-load values."""
    values: dict[str, Any] = {
        "bundle.count": full.tube_count,
        "bundle.length": f"{full.tube_length_m!r} m",
        "refrigerant.saturation_temperature": None,
        "refrigerant.saturation_pressure": None,
        "water.inlet_temperature": None,
        "water.outlet_temperature": None,
    }
    if case.water.flow is None:
        values["water.flow"] = f"{full.water_flow_kg_s!r} kg/s"
    if case.type == CONDENSER:
        values |= {
            "refrigerant.inlet_temperature": None,
            "refrigerant.superheat": f"{min(150.0, full.superheat_K or 0.0)!r} K",
        }
        values |= {"refrigerant.subcooling": None, "bundle.subcooler_tubes": full.subcooler_tubes}
    else:
        values["water.outlet_temperature"] = f"{full.water_outlet_temperature_C!r} degC"
    return values


def _assumptions(case: Case, full: Result, standard: Standard) -> list[str]:
    notes: list[str] = [
        say("The duty is taken to scale with the load, from {}, at constant water flow.", show(full.duty_W, "power"))
    ]
    if case.type == CONDENSER:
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
    full = solve(case).result
    machine = document.with_values(_full_load_machine(case, full))
    points = []
    for load, entering in zip(LOADS, _ENTERING[standard], strict=True):
        values = {"duty": f"{load * full.duty_W!r} W"}
        if case.type == CONDENSER:
            values["water.inlet_temperature"] = entering
        if full.subcooler_baffle_spacing_m:  # the baffles stay where they are
            values["bundle.subcooler_velocity"] = f"{max(0.01, load * case.bundle.subcooler_velocity)!r} m/s"
        try:
            points.append(LoadPoint(load, solve(build_case(machine.with_values(values))).result))
        except NoSolutionError as error:
            points.append(LoadPoint(load, None, error.reason))
    return PartLoad(case.name, points, _assumptions(case, full, standard))
