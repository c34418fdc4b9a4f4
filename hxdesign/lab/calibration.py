"""Fit a case's fouling and tube factors to runs of the whole exchanger, by their saturation temperatures."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hxdesign.assembly.exchanger import water_of
from hxdesign.case.document import Document
from hxdesign.case.load import refuse
from hxdesign.case.model import Case, varied
from hxdesign.exchangers.cases import build_case, type_of
from hxdesign.lab import runs
from hxdesign.lab.regression import Estimate, Regression, from_logarithm, plus_minus, regress, slopes_of
from hxdesign.lab.runs import ImpossibleRunError, Run, Runs
from hxdesign.lab.states import Fluids
from hxdesign.march.arrays import Floats
from hxdesign.solve.unknowns import rate, rating_of
from hxdesign.support import roots
from hxdesign.support.display import say, show
from hxdesign.support.errors import Fault, InputError, NoSolutionError, quoted, suggest
from hxdesign.support.threads import in_order

FOULING, INSIDE, SHELL = PARAMETERS = ("fouling", "inside_multiplier", "htc_factor")

# The fit works in numbers of order 1: fouling in this unit, and the logarithms of the two factors.
_FOULING_UNIT = 1e-4
_BOUNDS = {FOULING: (0.0, 100.0), INSIDE: (math.log(0.15), math.log(20)), SHELL: (math.log(0.05), math.log(20))}
_CLEANER_THAN_CLEAN = -0.2
_STEP = 1e-3
_BLIND, _ANCHOR = 0.02, 0.15  # K for each unit that the parameters move
_CONFOUNDED = 0.95
_MOST_REFITS = 30
_WORST_HEAT_BALANCE = 0.05
_NO_SOLUTION = 1e3  # K, as a residual
_OPERATING = ("duty", "water.inlet_temperature", "water.outlet_temperature", "water.flow")


class _Reading(NamedTuple):
    line: int
    case: Case
    saturation: float
    imbalance: float  # of a logged duty over the water's, as a share


class CalibratedRun(NamedTuple):
    line: int
    duty: float
    measured: float
    residual: float  # predicted less measured
    left_out: float | None  # the same, by a fit to the other runs
    implied_fouling: float | None


class Calibration(NamedTuple):
    document: Document
    case: Case
    runs: Runs
    fitted: dict[str, Estimate]
    results: list[CalibratedRun]
    warnings: list[str]


def read_parameters(texts: Iterable[str]) -> list[str]:
    names = [name.strip().replace("-", "_") for text in texts for name in text.split(",")]
    if unknown := [name for name in names if name not in PARAMETERS]:
        raise InputError(
            *(Fault(f"{quoted(name)} cannot be fitted. {suggest(name, PARAMETERS)}", "--fit") for name in unknown)
        )
    return [name for name in PARAMETERS if name in names]


def _adjusted(case: Case, values: Mapping[str, float]) -> Case:
    changes = {}
    if FOULING in values:
        changes["water.fouling"] = values[FOULING] * _FOULING_UNIT
    if SHELL in values:
        changes["refrigerant.htc_factor"] = math.exp(values[SHELL])
    if INSIDE in values:
        changes["bundle.tube.inside_multiplier"] = math.exp(values[INSIDE])
        changes["bundle.tube.friction_multiplier"] = case.bundle.tube.friction
    return varied(case, changes | ({"water.cleanliness": None} if FOULING in values else {}))


def _residual(reading: _Reading, values: Mapping[str, float]) -> float:
    try:
        return (
            rating_of(_adjusted(reading.case, values), "rate").exchanger.answer.saturation_temperature
            - reading.saturation
        )
    except NoSolutionError:
        return _NO_SOLUTION * type_of(reading.case).sign


def _reading(machine: Document, case: Case, fluids: Fluids, run: Run) -> _Reading:
    values, saturation = run.values, fluids.saturation(run)
    inlet, outlet = values.get(runs.INLET), values.get(runs.OUTLET)
    typed = {"duty": values.get("duty"), "water.inlet_temperature": inlet, "water.outlet_temperature": outlet}
    settings = {key: value and f"{value!r} {'W' if key == 'duty' else 'K'}" for key, value in typed.items()} | {
        "water.flow": None
    }
    if values.keys() & {runs.VOLUME_FLOW, runs.MASS_FLOW, runs.VELOCITY}:
        bundle, known = case.bundle, [t for t in (inlet, outlet) if t]
        area = (
            ((bundle.given_count or 0) - bundle.plugged_tubes)
            / bundle.passes
            * math.pi
            / 4
            * bundle.tube.inside_diameter**2
        )
        settings["water.flow"] = f"{fluids.mass_flow(run, known[0], sum(known) / len(known), area)!r} kg/s"
    logged = values.get("duty")
    if all(settings.values()):
        settings["duty"] = None
    try:
        posed = build_case(machine.with_values(settings))
        water = water_of(rating_of(posed, "rate").exchanger.answer)
    except InputError as error:
        raise ImpossibleRunError(error.faults[0].message) from None
    fluids.check(water.inlet, water.outlet, saturation)
    return _Reading(run.line, posed, saturation, (logged or water.duty) / water.duty - 1)


def _read(document: Document, path: str, skip: bool) -> tuple[Case, list[_Reading], Runs]:
    machine = document.with_values(
        dict.fromkeys(("refrigerant.saturation_temperature", "refrigerant.saturation_pressure"))
    )
    # The runs bring their own operating points; this one only lets the rest of the case be checked.
    stand_in = dict(zip(_OPERATING, ("1 kW", "20 degC", None, "1 kg/s"), strict=True))
    case = build_case(machine.with_values(stand_in), "rate")
    if case.refrigerant.subcooling and case.bundle.subcooler_tubes is None:
        raise refuse(case, "refrigerant.subcooling", "leaves the subcooler open. Give bundle.subcooler_tubes as built.")
    sheet = runs.headings_of(path)
    quantities: list[Sequence[str]] = [(runs.INLET,), (runs.OUTLET,), (runs.FLOW, runs.VELOCITY)]
    present = [names for names in quantities if runs.has_column(sheet, *names)]
    needs = [*present, ("duty",)] if len(present) == 2 and runs.has_column(sheet, "duty") else quantities
    fluids = Fluids(case.refrigerant.fluid, case.water, type_of(case).sign)
    needs.append((runs.SATURATION, runs.PRESSURE))
    readings, read = runs.read_runs(sheet, needs, ["duty"], lambda run: _reading(machine, case, fluids, run), skip)
    return case, readings, read


def _fit(readings: Sequence[_Reading], names: Sequence[str], start: Sequence[float]) -> Regression:
    def residuals(values: Floats) -> Floats:
        return np.array([_residual(reading, dict(zip(names, values.tolist(), strict=True))) for reading in readings])

    # Where the runs hardly see some mix of the parameters, a free fit would chase noise to absurd values.
    blind = len(names) > 1 and np.linalg.svd(slopes_of(residuals, np.array(start), _STEP))[1].min() < _BLIND
    bounds = ([_BOUNDS[name][0] for name in names], [_BOUNDS[name][1] for name in names])
    return regress(residuals, start, bounds, _STEP, _ANCHOR if blind else 0.0)


def _left_out(readings: Sequence[_Reading], index: int, names: Sequence[str], fit: Regression) -> float | None:
    if len(readings) <= len(names):
        return None
    if len(readings) > _MOST_REFITS:
        # With many runs one of them hardly moves the fit, and its leverage gives the same to first order.
        slopes = fit.jacobian[index]
        return float(fit.residuals[index] / max(1e-6, 1 - slopes @ fit.unit_covariance @ slopes))
    others = _fit([*readings[:index], *readings[index + 1 :]], names, fit.values.tolist())
    return _residual(readings[index], dict(zip(names, others.values.tolist(), strict=True)))


def _implied_fouling(reading: _Reading, values: Mapping[str, float]) -> float | None:
    sign = type_of(reading.case).sign
    start = values.get(FOULING, type_of(reading.case).setup(reading.case).fouling / _FOULING_UNIT)

    def miss(log_fouling: float) -> float:
        return sign * _residual(reading, {**values, FOULING: math.exp(log_fouling) - 1})

    span = (math.log1p(_CLEANER_THAN_CLEAN), math.log1p(_BOUNDS[FOULING][1]))
    root = roots.outwards(miss, math.log1p(start), *span, 0.2, tolerance=1e-6)
    return None if root is None or abs(miss(root)) > 1e-3 else math.expm1(root) * _FOULING_UNIT


def _estimate(name: str, value: float, half_width: float) -> Estimate:
    if name != FOULING:
        return from_logarithm(value, half_width)
    fouling = plus_minus(round(value, 5) * _FOULING_UNIT, half_width * _FOULING_UNIT)
    return fouling._replace(low=fouling.low and max(0.0, fouling.low))


def _warnings(names: Sequence[str], fit: Regression, results: Sequence[CalibratedRun]) -> list[str]:
    warnings: list[str] = []
    if fit.freedom <= 0:
        warnings.append("There are no more runs than parameters, so nothing checks the fit. Add runs.")
    spreads = np.sqrt(np.diag(fit.unit_covariance))
    for first, second in combinations(range(len(names)), 2):
        if (correlation := abs(fit.unit_covariance[first, second]) / (spreads[first] * spreads[second])) > _CONFOUNDED:
            warnings.append(
                f"The runs cannot tell {names[first]} from {names[second]} (correlation "
                f"{min(1.0, correlation):.3f}): only "
                "their joint effect is known. Fit fewer, or add runs at other water flows and loads."
            )
    for name, value in zip(names, fit.values.tolist(), strict=True):
        if min(abs(value - end) for end in _BOUNDS[name]) < _STEP:
            why = (
                "the runs are better than the model with clean tubes"
                if name == FOULING and value < 1
                else "check the case"
            )
            warnings.append(f"The fit of {name} stopped at its bound: {why}.")
    if (worst := max(abs(result.residual) for result in results)) > 0.5:
        warnings.append(
            say("A run is missed by {}. One set of values may not describe all the runs.", show(worst, "difference", 2))
        )
    return warnings


def calibrate(document: Document, path: str, names: Sequence[str], skip: bool = False) -> Calibration:
    case, readings, read = _read(document, path, skip)
    if INSIDE in names and (case.bundle.lower_tube or case.bundle.tube.sieder_tate_constant):
        raise InputError(
            Fault("needs one type of tube, with Gnielinski inside. Fit the others.", "--fit inside_multiplier")
        )
    if len(readings) < len(names):
        raise InputError(
            Fault(f"{len(readings)} runs cannot fix {len(names)} parameters. Add runs, or fit fewer.", file=read.file)
        )
    start = {
        FOULING: max(0.1, type_of(case).setup(case).fouling / _FOULING_UNIT),
        INSIDE: math.log(case.bundle.tube.inside_multiplier),
        SHELL: math.log(case.refrigerant.htc_factor),
    }
    fit = _fit(readings, names, [start[name] for name in names])
    if not fit.converged or np.abs(fit.residuals).max() >= _NO_SOLUTION:
        raise NoSolutionError("no values of these parameters describe the runs. Check the case's bundle and the units.")
    values = dict(zip(names, fit.values.tolist(), strict=True))

    def examine(index: int) -> tuple[CalibratedRun, list[tuple[str, str]]]:
        reading = readings[index]
        result = rate(_adjusted(reading.case, values))
        errors = (float(fit.residuals[index]), _left_out(readings, index, names, fit))
        return CalibratedRun(
            reading.line, result.duty_W, reading.saturation, *errors, _implied_fouling(reading, values)
        ), [*result.warnings]

    examined = list(in_order(examine, range(len(readings)), len(readings), "Leaving each run out"))
    results = [result for result, _ in examined]
    of_the_model = {
        code: say("Line {}: {}", result.line, message)
        for result, found in reversed(examined)
        for code, message in found
    }
    fitted = {
        name: _estimate(name, values[name], fit.half_width(unit))
        for name, unit in zip(names, np.eye(len(names)), strict=True)
    }
    unbalanced = [
        f"Line {each.line}: the logged duty differs from the water's by {100 * each.imbalance:+.0f} %; the "
        "water's is used."
        for each in readings
        if abs(each.imbalance) > _WORST_HEAT_BALANCE
    ]
    return Calibration(
        document, case, read, fitted, results, [*unbalanced, *_warnings(names, fit, results), *of_the_model.values()]
    )
