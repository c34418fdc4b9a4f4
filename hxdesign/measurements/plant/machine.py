"""Rates the exchanger that a log came from. It is held as built while its operating point moves."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from hxdesign.case import input_forms
from hxdesign.case.document import Document
from hxdesign.case.fields import Flow
from hxdesign.case.load import error_at_key
from hxdesign.case.model import Case, with_si_values
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.measurements.plant.readings import DUTY, FLOW, INLET, OUTLET, Readings
from hxdesign.physics.process import Process
from hxdesign.solve.as_built import Hardware
from hxdesign.solve.capacity import TOLERANCE
from hxdesign.solve.many_points import rate_table
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.unknowns import rate, solve
from hxdesign.support.arrays import Floats
from hxdesign.support.display import format_message
from hxdesign.support.errors import InputError, NoSolutionError

FOULING_KEY = "water.fouling"

# Every key with which a case can state its operating point.
_OPERATING_POINT_KEYS = (
    *(DUTY, "cooling_capacity", "cop", "kw_per_ton", "compressor_power", "refrigerant.flow"),
    *("refrigerant.saturation_temperature", "refrigerant.saturation_pressure", "refrigerant.approach"),
    *(INLET, OUTLET, "water.temperature_rise", "water.temperature_drop", FLOW, "water.velocity"),
)
_UNITS = {DUTY: "W", INLET: "K", OUTLET: "K", FLOW: "kg/s"}
_RESULT_KEYS = (
    "water_htc_W_m2K",
    "duty_W",
    "approach_K",
    "saturation_temperature_C",
    "water_inlet_temperature_C",
    "water_outlet_temperature_C",
    "error",
)
# A case needs an operating point before the rest of it can be checked. This one is never solved.
_PLACEHOLDER_POINT = {DUTY: 1e3, INLET: 293.15, FLOW: 1.0}
_ROWS_CHECKED_FOR_WARNINGS = 200
# A long log is solved to a looser tolerance, which is good to 0.001 K and a third quicker. A fit needs accurate
# slopes, so it has fewer rows than this and gets the usual tolerance.
_LONG_LOG_ROWS = 500
_LONG_LOG_TOLERANCE = 1e-4

Table = dict[str, Any]


class CaseBeforeLog(NamedTuple):
    """What the case says before any log is read."""

    document: Document
    case: Case  # at the placeholder point
    # The case solved at its own operating point. None if it has no point.
    solved: Solution | None
    flow: Flow | None  # for a log that has none


class Machine(NamedTuple):
    case: Case
    bore_area: float  # m2, of the tubes that are not plugged
    fouling: float  # the case's, on the bore
    threads: int | None

    def rate(self, rows: Readings, values: Mapping[str, Floats | float], title: str | None = None) -> Table:
        """Rate each row at its logged water and load. ``values`` sets other keys of the case, in SI."""
        columns = _columns(rows, values)
        tolerance = _LONG_LOG_TOLERANCE if rows.size > _LONG_LOG_ROWS else TOLERANCE
        table = rate_table(self.case, columns, threads=self.threads, title=title, tolerance=tolerance, warn=False)
        return {key: table[key] for key in _RESULT_KEYS}

    def warnings(self, rows: Readings, values: Mapping[str, float]) -> dict[str, str]:
        """The model's warnings over a spread of the rows, by code, each at the first line that draws it."""
        sample = rows.spread(_ROWS_CHECKED_FOR_WARNINGS)
        table = rate_table(self.case, _columns(sample, values), threads=self.threads, title=None)
        first_row: dict[str, int] = {}
        for row, codes in enumerate(table["warnings"]):
            for code in codes.split():
                first_row.setdefault(code, row)
        # The table has only the codes, so those rows are rated again singly to get the messages.
        messages: dict[str, str] = {}
        for row in sorted(set(first_row.values())):
            point: dict[str, Any] = sample.point(row)
            if FLOW in point:
                point[FLOW] = Flow(point[FLOW], by_volume=False)
            for code, text in rate(with_si_values(self.case, {**point, **values})).warnings:
                if first_row.get(code) == row:
                    messages[code] = format_message("Line {}: {}", sample.lines[row], text)
        return messages


def _columns(rows: Readings, values: Mapping[str, Floats | float]) -> dict[str, Floats]:
    return rows.given() | {key: np.full(rows.size, value) for key, value in values.items()}


def _with_units(point: Mapping[str, float]) -> dict[str, str]:
    return {key: f"{value!r} {_UNITS[key]}" for key, value in point.items()}


def with_operating_point(document: Document, point: Mapping[str, float]) -> Document:
    """The document with these SI values in place of its own operating point, whatever form that had."""
    return document.with_values(dict.fromkeys(_OPERATING_POINT_KEYS) | _with_units(point))


def _flow_without_a_point(document: Document, process: Process) -> Flow | None:
    """The water flow of a case whose operating point is partial or impossible, which is allowed here."""
    typed = {key: document.get(key.split(".")) for key in (FLOW, "water.velocity", "cooling_capacity")}
    if not (typed[FLOW] or typed["water.velocity"]):
        return None
    # The cooling capacity is kept because a flow may be given per ton. In an evaporator it is also the duty.
    kept = {key: value for key, value in typed.items() if value is not None}
    has_duty = "cooling_capacity" in kept and not process.is_condensing
    missing = (INLET,) if has_duty else (DUTY, INLET)
    placeholders = _with_units({key: _PLACEHOLDER_POINT[key] for key in missing})
    case = build_case(with_operating_point(document, {}).with_values(kept | placeholders))
    return input_forms.first_guess(case, type_of(case).process).flow


def read_case_before_log(document: Document) -> CaseBeforeLog:
    """Check the case, and solve it at its own operating point if it has one."""
    case = build_case(with_operating_point(document, _PLACEHOLDER_POINT), "rate")
    if case.refrigerant.subcooling and case.bundle.subcooler_tubes is None:
        raise error_at_key(
            case,
            "refrigerant.subcooling",
            "does not say how many tubes the subcooler has. Give the machine's own number as bundle.subcooler_tubes.",
        )
    with suppress(InputError, NoSolutionError):
        solution = solve(build_case(document), "rate")
        resolved, result = solution.exchanger.case, solution.result
        flow = Flow(*resolved.water.flow) if resolved.water.flow else Flow(result.water_flow_kg_s, by_volume=False)
        return CaseBeforeLog(document, case, solution, flow)
    return CaseBeforeLog(document, case, None, _flow_without_a_point(document, type_of(case).process))


def _solve_at_full_load(document: Document, rows: Readings) -> Solution:
    """The median load is used if that fails, since the highest load in a short file may be a typing error."""

    def solve_at(row: int) -> Solution:
        return solve(build_case(with_operating_point(document, rows.point(row)), "rate"), "rate")

    with suppress(NoSolutionError):
        return solve_at(rows.full_load())
    median_row = int(np.argsort(rows.duty)[(rows.size - 1) // 2])
    return solve_at(median_row)


def build_machine(design: CaseBeforeLog, rows: Readings, threads: int | None) -> Machine:
    """Fix the shell, and whatever else a case derives from its operating point, so that only the point varies.

    They take their values at the case's own point, or at the log's full load if the case has none.
    """
    solution = design.solved or _solve_at_full_load(design.document, rows)
    resolved = solution.exchanger.case
    bundle = resolved.bundle
    fouling = type_of(resolved).setup(resolved).fouling

    document = with_operating_point(design.document, rows.point(rows.full_load()))
    at_full_load = build_case(document.with_values(Hardware.of_solution(solution).typed_values()), "rate")
    water = at_full_load.water
    flow = Flow(*water.flow) if water.flow else None
    quality = resolved.refrigerant.inlet_quality if at_full_load.refrigerant.liquid_temperature else None
    saturation = None  # This is what each rating finds.
    held = input_forms.ResolvedInputs(
        at_full_load.duty,
        saturation,
        water.inlet_temperature,
        water.outlet_temperature,
        flow,
        quality,
        fouling,
        bundle.plugged_tubes,
    )
    # Friction belongs to the bore, and must not follow a fitted Ci.
    case = with_si_values(
        input_forms.with_resolved_inputs(at_full_load, held), {"bundle.tube.friction_multiplier": bundle.tube.friction}
    )
    open_tubes = solution.exchanger.count - bundle.plugged_tubes
    bore_area = open_tubes * math.pi * bundle.tube.inside_diameter * solution.exchanger.length
    return Machine(case, bore_area, fouling, threads)
