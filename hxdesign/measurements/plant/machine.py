"""The exchanger that a log came from, held as built while its operating point moves."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from hxdesign.case import input_forms
from hxdesign.case.document import Document
from hxdesign.case.fields import Flow
from hxdesign.case.load import refuse
from hxdesign.case.model import Case, varied
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.measurements.plant.readings import DUTY, FLOW, INLET, OUTLET, Readings
from hxdesign.physics.process import Process
from hxdesign.solve.capacity import TOLERANCE
from hxdesign.solve.many_points import rate_table
from hxdesign.solve.results.result import Result, as_built
from hxdesign.solve.unknowns import rate, rating_of, solution_of
from hxdesign.support.arrays import Floats
from hxdesign.support.display import format_message
from hxdesign.support.errors import InputError, NoSolutionError

FOULING_KEY = "water.fouling"

_OPERATING = (
    *(DUTY, "cooling_capacity", "cop", "kw_per_ton", "compressor_power", "refrigerant.flow"),
    *("refrigerant.saturation_temperature", "refrigerant.saturation_pressure", "refrigerant.approach"),
    *(INLET, OUTLET, "water.temperature_rise", "water.temperature_drop", FLOW, "water.velocity"),
)
_UNITS = {DUTY: "W", INLET: "K", OUTLET: "K", FLOW: "kg/s"}
_FOUND = ("duty_W", "approach_K", *(f"{name}_temperature_C" for name in ("saturation", "water_inlet", "water_outlet")))
_WARNING_SAMPLE = 200
# Good to 0.001 K, and a third quicker. A fit takes slopes, so it has fewer rows and the usual tolerance.
_LOG_TOLERANCE, _MANY_ROWS = 1e-4, 500

Table = dict[str, Any]


class CaseBeforeLog(NamedTuple):
    """What the case says before any log is read."""

    document: Document
    case: Case  # at a stand-in operating point
    own: tuple[Case, Result] | None  # at its own point, if it has one, with every other form made plain
    flow: Flow | None


class Machine(NamedTuple):
    case: Case
    bore_area: float
    fouling: float  # the case's, on the bore
    threads: int | None

    def rate(self, rows: Readings, values: Mapping[str, Floats | float], title: str | None = None) -> Table:
        """Each row at its logged water and load, with these SI values under their keys."""
        columns, tolerance = _columns(rows, values), _LOG_TOLERANCE if rows.size > _MANY_ROWS else TOLERANCE
        table = rate_table(self.case, columns, threads=self.threads, title=title, tolerance=tolerance, warn=False)
        return {key: table[key] for key in (*_FOUND, "error")}

    def warnings(self, rows: Readings, values: Mapping[str, float]) -> dict[str, str]:
        """The model's warnings over a spread of the rows, by code, each at the first line that draws it."""
        sample = rows.spread(_WARNING_SAMPLE)
        table = rate_table(self.case, _columns(sample, values), threads=self.threads, title=None)
        first = {code: row for row, codes in reversed(list(enumerate(table["warnings"]))) for code in codes.split()}
        found: dict[str, str] = {}
        for row in sorted(set(first.values())):
            point = sample.point(row)
            flow = {FLOW: Flow(point[FLOW], False)} if FLOW in point else {}
            warnings = rate(varied(self.case, {**point, **flow, **values})).warnings
            found |= {
                code: format_message("Line {}: {}", sample.lines[row], text)
                for code, text in warnings
                if first.get(code) == row
            }
        return found


def _columns(rows: Readings, values: Mapping[str, Floats | float]) -> dict[str, Floats]:
    return rows.given() | {key: np.full(rows.size, value) for key, value in values.items()}


def _typed(point: Mapping[str, float]) -> dict[str, str]:
    return {key: f"{value!r} {_UNITS[key]}" for key, value in point.items()}


def with_operating_point(document: Document, point: Mapping[str, float]) -> Document:
    """With these SI values in place of its own operating point, whatever form that had."""
    return document.with_values(dict.fromkeys(_OPERATING) | _typed(point))


def _solved(case: Case) -> tuple[Case, Result]:
    rating = rating_of(case, "rate")
    return rating.exchanger.case, solution_of(rating).result


def _flow_alone(document: Document, process: Process) -> Flow | None:
    """Of a case whose operating point is partial or impossible, which is no fault here."""
    typed = {key: document.get(key.split(".")) for key in (FLOW, "water.velocity", "cooling_capacity")}
    if not (typed[FLOW] or typed["water.velocity"]):
        return None
    kept = {key: value for key, value in typed.items() if value is not None}
    load = {DUTY: 1e3} if "cooling_capacity" not in kept or process.is_condensing else {}
    case = build_case(with_operating_point(document, {}).with_values(kept | _typed(load | {INLET: 293.15})))
    return input_forms.first_guess(case, type_of(case).process).flow


def read_case_before_log(document: Document) -> CaseBeforeLog:
    # The log brings its own operating points; this one only lets the rest of the case be checked.
    case = build_case(with_operating_point(document, {DUTY: 1e3, INLET: 293.15, FLOW: 1.0}), "rate")
    if case.refrigerant.subcooling and case.bundle.subcooler_tubes is None:
        raise refuse(case, "refrigerant.subcooling", "leaves the subcooler open. Give bundle.subcooler_tubes as built.")
    with suppress(InputError, NoSolutionError):
        plain, result = own = _solved(build_case(document))
        return CaseBeforeLog(document, case, own, Flow(*plain.water.flow or (result.water_flow_kg_s, False)))
    return CaseBeforeLog(document, case, None, _flow_alone(document, type_of(case).process))


def _at_full_load(design: CaseBeforeLog, rows: Readings) -> tuple[Case, Result]:
    """Or at the median load, since in a short file the highest may be a slip."""

    def solved(row: int) -> tuple[Case, Result]:
        return _solved(build_case(with_operating_point(design.document, rows.point(row)), "rate"))

    with suppress(NoSolutionError):
        return solved(rows.full_load())
    return solved(int(np.argsort(rows.duty)[(rows.size - 1) // 2]))


def build_machine(design: CaseBeforeLog, rows: Readings, threads: int | None) -> Machine:
    """The shell, and whatever else follows from a point, is that of the case's own, or else of the log's full load."""
    point = rows.point(rows.full_load())
    plain, result = design.own or _at_full_load(design, rows)
    posed = build_case(with_operating_point(design.document, point).with_values(as_built(result)), "rate")
    fouling, bundle, water = type_of(plain).setup(plain).fouling, plain.bundle, posed.water
    quality = plain.refrigerant.inlet_quality if posed.refrigerant.liquid_temperature else None
    flow = water.flow and Flow(*water.flow)
    held = input_forms.ResolvedInputs(
        posed.duty,
        None,
        water.inlet_temperature,
        water.outlet_temperature,
        flow,
        quality,
        fouling,
        bundle.plugged_tubes,
    )
    # Friction belongs to the bore, and must not follow a fitted Ci.
    case = varied(input_forms.restated(posed, held), {"bundle.tube.friction_multiplier": bundle.tube.friction})
    area = (result.tube_count - bundle.plugged_tubes) * math.pi * bundle.tube.inside_diameter * result.tube_length_m
    return Machine(case, area, fouling, threads)
