"""The four AHRI part-load points of a full-load case."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Generic, TypeVar

import numpy as np

from hxdesign.case.ahri import ENTERING, LOADS, Standard
from hxdesign.case.document import Document
from hxdesign.case.fields import Flow
from hxdesign.case.model import Case
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.solve.many_points import Failure, ratings
from hxdesign.solve.results.result import BaseResult, Result, as_built, row_of
from hxdesign.solve.unknowns import purpose_of, rating_of, solution_of
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.study import Study

Solved = TypeVar("Solved", bound=BaseResult)


@dataclass(frozen=True)
class LoadPoint(Generic[Solved]):
    load: float
    result: Solved | None
    reason: str = ""


@dataclass(frozen=True, repr=False)
class PartLoad(Study, Generic[Solved]):
    name: str
    kind: type[Solved]
    points: list[LoadPoint[Solved]]
    assumptions: list[str]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return ({"load": p.load} | row_of(p.result, self.kind) | {"error": p.reason} for p in self.points)

    def to_dict(self) -> dict[str, Any]:
        results = [
            {"load": p.load} | (p.result.to_dict() if p.result else {"error": str(p.reason)}) for p in self.points
        ]
        return {"results": results, "assumptions": [str(note) for note in self.assumptions]}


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
    if not type_of(case).is_condenser:
        values["water.outlet_temperature"] = f"{full.water_outlet_temperature_C!r} degC"
    return values


def _assumptions(case: Case, full: Result, standard: Standard) -> list[str]:
    notes: list[str] = [
        format_message(
            "The duty is taken to scale with the load, from {}, at constant water flow.",
            format_quantity(full.duty_W, "power"),
        )
    ]
    if type_of(case).is_condenser:
        notes.append("A real condenser's duty does not quite scale; `type: chiller` finds the compressor's true share.")
        notes.append(f"The entering water is that of AHRI {standard}, at full load too; any superheat is held.")
    else:
        notes.append(
            format_message(
                "The water leaves at {} at every load.", format_quantity(full.water_outlet_temperature_C, "celsius")
            )
        )
    if case.refrigerant.feed_ratio:
        notes.append("The feed ratio is held, so the film thins with the load. For a fixed pump, give film_reynolds.")
    if full.decided_by:
        notes.append(
            format_message(
                "The bundle was sized first: {} tubes of {}.",
                full.tube_count,
                format_quantity(full.tube_length_m, "length"),
            )
        )
    return notes


def _point(load: float, outcome: Rating | Failure) -> LoadPoint[Result]:
    try:
        if isinstance(outcome, Exception):
            raise outcome
        return LoadPoint(load, solution_of(outcome).result)
    except NoSolutionError as error:
        return LoadPoint(load, None, error.reason)


def part_load(document: Document, standard: Standard) -> PartLoad[Result]:
    case = build_case(document)
    rating = rating_of(case, purpose_of(case))
    full = solution_of(rating).result
    machine = document.with_values(_full_load_machine(case, full, rating.exchanger.conditions.setup.fouling))
    points: list[LoadPoint[Result]] = []
    # A subcooler's velocity goes with the load; without one, the four points share everything.
    for held, group in groupby(range(len(LOADS)), lambda point: type_of(case).part_load(rating, LOADS[point])):
        loads, entering = np.array([LOADS, ENTERING[standard]])[:, list(group)]
        values = {"duty": loads * full.duty_W} | (
            {"water.inlet_temperature": entering} if type_of(case).is_condenser else {}
        )
        first = {key: f"{array.item(0)!r} {'W' if key == 'duty' else 'K'}" for key, array in values.items()}
        points += map(_point, loads.tolist(), ratings(build_case(machine.with_values(held | first)), values))
    return PartLoad(case.name, Result, points, _assumptions(case, full, standard))
