"""Rate one exchanger at the four AHRI part-load points, taking its case as full load."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from hxdesign.case.ahri import ENTERING_CONDENSER_WATER, LOADS, Standard
from hxdesign.case.document import Document
from hxdesign.case.fields import Flow
from hxdesign.case.model import Case
from hxdesign.case.rated_section import with_rated_machine_pinned
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.solve.as_built import Hardware
from hxdesign.solve.many_points import Failure, ratings
from hxdesign.solve.results.result import BaseResult, Result, row_of
from hxdesign.solve.unknowns import purpose_of, rating_of, solution_of
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.study import Study

ResultT = TypeVar("ResultT", bound=BaseResult)


@dataclass(frozen=True)
class LoadPoint(Generic[ResultT]):
    """The result at one fraction of full load, or the reason why there is none."""

    load: float
    result: ResultT | None
    reason: str = ""


@dataclass(frozen=True, repr=False)
class PartLoad(Study, Generic[ResultT]):
    """The four points, from full load down, and the assumptions behind them."""

    name: str
    kind: type[ResultT]
    points: list[LoadPoint[ResultT]]
    assumptions: list[str]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for point in self.points:
            yield {"load": point.load} | row_of(point.result, self.kind) | {"error": point.reason}

    def to_dict(self) -> dict[str, Any]:
        results = []
        for point in self.points:
            outcome = point.result.to_dict() if point.result else {"error": str(point.reason)}
            results.append({"load": point.load} | outcome)
        return {"results": results, "assumptions": [str(note) for note in self.assumptions]}


def _full_load_water(case: Case, full: Result, fouling: float) -> dict[str, Any]:
    """Return the keys that hold the water at its full-load values, and leave the saturation temperature open."""
    values: dict[str, Any] = {
        "water.temperature_rise": None,
        "water.temperature_drop": None,
        "refrigerant.saturation_temperature": None,
        "refrigerant.saturation_pressure": None,
        "water.inlet_temperature": None,
        "water.outlet_temperature": None,
    }
    if not isinstance(case.water.flow, Flow):
        values["water.flow"] = f"{full.water_flow_kg_s!r} kg/s"
    if case.water.cleanliness:
        # A cleanliness is relative to U, which changes with the load, but the deposit stays as it is.
        values["water.fouling"] = f"{fouling!r} m2K/W"
    if not type_of(case).is_condenser:
        values["water.outlet_temperature"] = f"{full.water_outlet_temperature_C!r} degC"
    return values


def _assumptions(case: Case, full: Result, standard: Standard) -> list[str]:
    duty = format_quantity(full.duty_W, "power")
    notes: list[str] = [
        format_message("The duty is taken to scale with the load, from {}, at constant water flow.", duty)
    ]
    if type_of(case).is_condenser:
        notes.append(
            "A real condenser's duty is not quite proportional to the load. A case with `type: chiller` calculates "
            "the heat that the compressor adds."
        )
        notes.append(
            f"The entering water is that of AHRI {standard} at every load, including full load. Any superheat stays "
            "the same."
        )
    else:
        outlet = format_quantity(full.water_outlet_temperature_C, "celsius")
        notes.append(format_message("The water leaves at {} at every load.", outlet))
    if case.refrigerant.feed_ratio:
        notes.append(
            "The feed ratio stays the same, so the film thins with the load. For a fixed pump, give film_reynolds."
        )
    if full.assumed:
        notes.append(f"The machine is fitted to its rated point, with {', '.join(full.assumed)} assumed.")
    if full.decided_by:
        length = format_quantity(full.tube_length_m, "length")
        notes.append(format_message("The bundle was sized first: {} tubes of {}.", full.tube_count, length))
    return notes


def _load_point(load: float, outcome: Rating | Failure) -> LoadPoint[Result]:
    try:
        if isinstance(outcome, Exception):
            raise outcome
        return LoadPoint(load, solution_of(outcome).result)
    except NoSolutionError as error:
        return LoadPoint(load, None, error.reason)


def _rate_points(
    machine: Document, full_duty: float, standard: Standard, is_condenser: bool
) -> list[LoadPoint[Result]]:
    """Rate the machine, in one batch, at the four AHRI points."""
    duties = [load * full_duty for load in LOADS]
    values = {"duty": np.array(duties)}
    # The case is built at the first point, and the batch then replaces these keys.
    first_point = {"duty": f"{duties[0]!r} W"}
    if is_condenser:
        inlets = ENTERING_CONDENSER_WATER[standard]
        values["water.inlet_temperature"] = np.array(inlets)
        first_point["water.inlet_temperature"] = f"{inlets[0]!r} K"
    outcomes = ratings(build_case(machine.with_values(first_point)), values)
    return [_load_point(load, outcome) for load, outcome in zip(LOADS, outcomes, strict=True)]


def part_load(document: Document, standard: Standard) -> PartLoad[Result]:
    """Solve the case as full load, and then find the saturation temperature of the same bundle at each point."""
    case = build_case(document)
    exchanger_type = type_of(case)
    rating = rating_of(case, purpose_of(case))
    solution = solution_of(rating)
    full = solution.result
    held_water = _full_load_water(case, full, rating.exchanger.conditions.setup.fouling)
    # A rated point holds its machine's hardware by itself.
    hardware = {} if case.rated else Hardware.of_solution(solution).typed_values()
    machine = with_rated_machine_pinned(document).with_values(hardware | held_water | exchanger_type.part_load(rating))
    points = _rate_points(machine, full.duty_W, standard, exchanger_type.is_condenser)
    return PartLoad(case.name, Result, points, _assumptions(case, full, standard))
