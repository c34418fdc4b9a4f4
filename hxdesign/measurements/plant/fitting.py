"""Fit a machine's fouling and tube factors to the saturation temperatures of its runs."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant.machine import FOULING_KEY as FOULING_KEY
from hxdesign.measurements.plant.machine import Machine
from hxdesign.measurements.plant.readings import Mask, Readings
from hxdesign.measurements.regression import Estimate, Regression, from_logarithm, plus_minus, regress, slopes_of
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.progress import counting

FOULING, INSIDE_MULTIPLIER, HTC_FACTOR = PARAMETERS = ("fouling", "inside_multiplier", "htc_factor")
CASE_KEYS = {
    FOULING: FOULING_KEY,
    INSIDE_MULTIPLIER: "bundle.tube.inside_multiplier",
    HTC_FACTOR: "refrigerant.htc_factor",
}

# The fit works in numbers of order 1: fouling in this unit, and the logarithms of the two factors.
_FOULING_UNIT = 1e-4
_BOUNDS = {
    FOULING: (0.0, 100.0),
    INSIDE_MULTIPLIER: (math.log(0.15), math.log(20)),
    HTC_FACTOR: (math.log(0.05), math.log(20)),
}
_STEP = 1e-3
_BLIND, _ANCHOR = 0.02, 0.15  # K for each unit that the parameters move
_CONFOUNDED = 0.95
_MOST_REFITS, _REWEIGHTINGS = 30, 30
_NO_SOLUTION = 1e3  # K, as a residual
_LEAST_OUTLIER, _USUAL_MISS, _DEVIATIONS = 1.0, 0.1, 5  # K, K and a count
_FEWEST_TO_OUTVOTE = 3  # runs beyond the parameters


class FitProblem(NamedTuple):
    machine: Machine
    names: Sequence[str]

    @property
    def start(self) -> Floats:
        case = self.machine.case
        own = {
            FOULING: max(0.1, self.machine.fouling / _FOULING_UNIT),
            HTC_FACTOR: math.log(case.refrigerant.htc_factor),
        }
        own[INSIDE_MULTIPLIER] = math.log(case.bundle.tube.inside_multiplier)
        return np.array([own[name] for name in self.names])

    def values(self, numbers: Floats) -> dict[str, float]:
        """In SI, under the case's keys."""
        pairs = zip(self.names, numbers.tolist(), strict=True)
        return {
            CASE_KEYS[name]: number * _FOULING_UNIT if name == FOULING else math.exp(number) for name, number in pairs
        }

    def residuals(self, rows: Readings, numbers: Floats) -> Floats:
        predicted = self.machine.rate(rows, self.values(numbers))["saturation_temperature_C"] + ZERO_CELSIUS
        return np.asarray(np.nan_to_num(predicted - rows.saturation, nan=_NO_SOLUTION * rows.sign))

    def solve(self, rows: Readings, start: Floats) -> Regression:
        def residuals(numbers: Floats) -> Floats:
            return self.residuals(rows, numbers)

        # Where the runs hardly see some mix of the parameters, a free fit would chase noise to absurd values.
        blind = len(start) > 1 and np.linalg.svd(slopes_of(residuals, start, _STEP), False)[1].min() < _BLIND
        bounds = ([_BOUNDS[name][0] for name in self.names], [_BOUNDS[name][1] for name in self.names])
        return regress(residuals, start, bounds, _STEP, _ANCHOR if blind else 0.0)

    def estimates(self, fit: Regression) -> dict[str, Estimate]:
        estimates = {}
        for name, value, unit in zip(self.names, fit.values.tolist(), np.eye(len(self.names)), strict=True):
            if name == FOULING:
                fouling = plus_minus(round(value, 5) * _FOULING_UNIT, fit.half_width(unit) * _FOULING_UNIT)
                estimates[name] = fouling._replace(low=fouling.low and max(0.0, fouling.low))
            else:
                estimates[name] = from_logarithm(value, fit.half_width(unit))
        return estimates


def outlier_limit(residuals: Floats) -> float:
    return max(_LEAST_OUTLIER, _DEVIATIONS * 1.48 * float(np.median(np.abs(residuals))))


def _least_absolute_misses(fit: Regression) -> Floats:
    """The residuals of a fit that a few wild runs cannot pull, by reweighting the straight model round this one."""
    slopes, misses = fit.jacobian, fit.residuals
    for _ in range(_REWEIGHTINGS):
        weighted = slopes.T / np.hypot(misses, _USUAL_MISS)
        move = np.linalg.solve(weighted @ slopes + _BLIND**2 * np.eye(len(fit.values)), weighted @ fit.residuals)
        misses = fit.residuals - slopes @ move
    return misses


def fit_robustly(problem: FitProblem, rows: Readings) -> tuple[Regression, Mask]:
    """Least squares, and the runs that are in it: all but any that lie far from the rest."""
    fit, kept = problem.solve(rows, problem.start), np.ones(rows.size, bool)
    misses = _least_absolute_misses(fit)
    # Twice, since a wild run may have taken the first fit too far for a straight model.
    for _ in range(2 if fit.freedom >= _FEWEST_TO_OUTVOTE else 0):
        close = np.abs(misses) <= outlier_limit(misses)
        if (close == kept).all() or close.sum() <= len(fit.values):
            break
        fit, kept = problem.solve(rows.take(close), problem.start), close
        misses = problem.residuals(rows, fit.values)
    if not fit.converged or np.abs(fit.residuals).max() >= _NO_SOLUTION / 2:
        raise NoSolutionError("no values of these parameters describe the runs. Check the case's bundle and the units.")
    return fit, kept


def leave_one_out_residuals(problem: FitProblem, rows: Readings, fit: Regression) -> Floats:
    """Each run's residual by a fit to the others; NaN if those are too few."""
    if fit.freedom <= 0:
        return np.full(rows.size, np.nan)
    if rows.size > _MOST_REFITS:
        # With many runs one of them hardly moves the fit, and its leverage gives the same to first order.
        leverage = np.sum(fit.jacobian @ fit.unit_covariance * fit.jacobian, axis=1)
        return np.asarray(fit.residuals / np.maximum(1e-6, 1 - leverage))
    errors = []
    with counting("Leaving each run out", rows.size) as advance:
        for one in np.eye(rows.size, dtype=bool):
            errors.append(problem.residuals(rows.take(one), problem.solve(rows.take(~one), fit.values).values)[0])
            advance()
    return np.array(errors)


def fit_warnings(names: Sequence[str], fit: Regression) -> list[str]:
    warnings: list[str] = []
    if fit.freedom <= 0:
        warnings.append("There are no more runs than parameters, so nothing checks the fit. Add runs.")
    spreads = np.sqrt(np.diag(fit.unit_covariance))
    for first, second in combinations(range(len(names)), 2):
        if (correlation := abs(fit.unit_covariance[first, second]) / (spreads[first] * spreads[second])) > _CONFOUNDED:
            warnings.append(
                f"The runs cannot tell {names[first]} from {names[second]} (correlation {min(1.0, correlation):.3f}): "
                "only their joint effect is known. Fit fewer, or add runs at other water flows and loads."
            )
    for name, value in zip(names, fit.values.tolist(), strict=True):
        if min(abs(value - end) for end in _BOUNDS[name]) < _STEP:
            too_clean = name == FOULING and value < 1
            why = "the runs are better than the model with clean tubes" if too_clean else "check the case"
            warnings.append(f"The fit of {name} stopped at its bound: {why}.")
    return warnings
