"""Fits a machine's fouling and tube factors to the saturation temperatures of its runs."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hxdesign.measurements.plant.history import DEVIATION_PER_MAD
from hxdesign.measurements.plant.machine import FOULING_KEY, Machine
from hxdesign.measurements.plant.readings import Mask, Readings
from hxdesign.measurements.regression import Estimate, Regression, from_logarithm, jacobian_of, plus_minus, regress
from hxdesign.support.arrays import Floats
from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.progress import progress_bar

FOULING = "fouling"
INSIDE_MULTIPLIER = "inside_multiplier"
HTC_FACTOR = "htc_factor"
PARAMETERS = (FOULING, INSIDE_MULTIPLIER, HTC_FACTOR)
CASE_KEYS = {
    FOULING: FOULING_KEY,
    INSIDE_MULTIPLIER: "bundle.tube.inside_multiplier",
    HTC_FACTOR: "refrigerant.htc_factor",
}

# The fit works in scaled parameters of order 1: the fouling in this unit, and the logarithms of the two factors.
_FOULING_UNIT = 1e-4  # m2K/W
_BOUNDS = {
    FOULING: (0.0, 100.0),
    INSIDE_MULTIPLIER: (math.log(0.15), math.log(20)),
    HTC_FACTOR: (math.log(0.05), math.log(20)),
}
_MIN_STARTING_FOULING = 0.1  # scaled; it keeps the start off the bound
_SLOPE_STEP = 1e-3  # scaled, for finite differences

# If some mix of the parameters moves the residuals by less than this, a free fit would chase noise to absurd values.
# The fit is then pulled towards its start. Both are in K for each scaled unit that the parameters move.
_MIN_SENSITIVITY = 0.02
_PULL_TO_START = 0.15
_MAX_CORRELATION = 0.95  # beyond this, the runs cannot tell two parameters apart
_UNSOLVED_RESIDUAL = 1e3  # K; it steers the fit away from values at which the model has no answer
_MAX_RUNS_REFITTED = 30  # with more runs, a fit without each one would take too long
_MIN_UNEXPLAINED = 1e-6  # the least value of 1 - leverage, which is a divisor

# An outlier is missed by more than both of these.
_MIN_OUTLIER = 1.0  # K
_OUTLIER_DEVIATIONS = 5
_MIN_SPARE_RUNS = 3  # beyond the number of parameters, for the others to outvote an outlier
_OUTLIER_ROUNDS = 2  # a wild run may take the first fit too far for a linear model to find every outlier
_REWEIGHTINGS = 30
_USUAL_RESIDUAL = 0.1  # K; smaller residuals get no further weight


class FitProblem(NamedTuple):
    """A machine, and the names of the parameters to fit. The methods take scaled parameters in that order."""

    machine: Machine
    names: Sequence[str]

    @property
    def start(self) -> Floats:
        case = self.machine.case
        scaled = {
            FOULING: max(_MIN_STARTING_FOULING, self.machine.fouling / _FOULING_UNIT),
            INSIDE_MULTIPLIER: math.log(case.bundle.tube.inside_multiplier),
            HTC_FACTOR: math.log(case.refrigerant.htc_factor),
        }
        return np.array([scaled[name] for name in self.names])

    def case_values(self, scaled: Floats) -> dict[str, float]:
        """The parameters in SI, under the keys of the case."""
        return {
            CASE_KEYS[name]: number * _FOULING_UNIT if name == FOULING else math.exp(number)
            for name, number in zip(self.names, scaled.tolist(), strict=True)
        }

    def residuals(self, rows: Readings, scaled: Floats) -> Floats:
        """The predicted saturation temperatures less the measured ones."""
        predicted = self.machine.rate(rows, self.case_values(scaled))["saturation_temperature_C"] + ZERO_CELSIUS
        return np.asarray(np.nan_to_num(predicted - rows.saturation, nan=_UNSOLVED_RESIDUAL * rows.process.sign))

    def solve(self, rows: Readings, start: Floats) -> Regression:
        def residuals(scaled: Floats) -> Floats:
            return self.residuals(rows, scaled)

        pull = 0.0
        if len(start) > 1:
            _, sensitivities, _ = np.linalg.svd(jacobian_of(residuals, start, _SLOPE_STEP), full_matrices=False)
            if sensitivities.min() < _MIN_SENSITIVITY:
                pull = _PULL_TO_START
        lower = [_BOUNDS[name][0] for name in self.names]
        upper = [_BOUNDS[name][1] for name in self.names]
        return regress(residuals, start, (lower, upper), _SLOPE_STEP, pull)

    def estimates(self, fit: Regression) -> dict[str, Estimate]:
        """Each parameter in SI, with its confidence interval."""
        estimates = {}
        for name, value, direction in zip(self.names, fit.values.tolist(), np.eye(len(self.names)), strict=True):
            half_width = fit.half_width(direction)
            if name == FOULING:
                # Rounding makes a fit that stopped at its bound exactly zero.
                fouling = plus_minus(round(value, 5) * _FOULING_UNIT, half_width * _FOULING_UNIT)
                if fouling.low is not None and fouling.low < 0:
                    fouling = fouling._replace(low=0.0)
                estimates[name] = fouling
            else:
                estimates[name] = from_logarithm(value, half_width)
        return estimates


def outlier_limit(residuals: Floats) -> float:
    """The residual in K beyond which a run is an outlier."""
    return max(_MIN_OUTLIER, _OUTLIER_DEVIATIONS * DEVIATION_PER_MAD * float(np.median(np.abs(residuals))))


def _robust_residuals(fit: Regression) -> Floats:
    """The residuals of a least-absolute-error fit, which a few wild runs cannot pull.

    It is found by reweighted least squares on the model made linear round ``fit``, so it needs no further ratings.
    """
    damping = _MIN_SENSITIVITY**2 * np.eye(len(fit.values))
    residuals = fit.residuals
    for _ in range(_REWEIGHTINGS):
        weighted = fit.jacobian.T / np.hypot(residuals, _USUAL_RESIDUAL)
        move = np.linalg.solve(weighted @ fit.jacobian + damping, weighted @ fit.residuals)
        residuals = fit.residuals - fit.jacobian @ move
    return residuals


def fit_robustly(problem: FitProblem, rows: Readings) -> tuple[Regression, Mask]:
    """A least-squares fit to the runs that are not outliers, and which runs those are."""
    fit = problem.solve(rows, problem.start)
    kept = np.ones(rows.size, bool)
    if fit.degrees_of_freedom >= _MIN_SPARE_RUNS:
        residuals = _robust_residuals(fit)
        for _ in range(_OUTLIER_ROUNDS):
            close = np.abs(residuals) <= outlier_limit(residuals)
            if (close == kept).all() or close.sum() <= len(fit.values):
                break
            kept = close
            fit = problem.solve(rows.take(kept), problem.start)
            residuals = problem.residuals(rows, fit.values)
    has_unsolved_run = np.abs(fit.residuals).max() >= _UNSOLVED_RESIDUAL / 2
    if not fit.converged or has_unsolved_run:
        raise NoSolutionError("no values of these parameters describe the runs. Check the case's bundle and the units.")
    return fit, kept


def leave_one_out_residuals(problem: FitProblem, rows: Readings, fit: Regression) -> Floats:
    """Each run's residual by a fit to the other runs, or NaN if those are too few."""
    if fit.degrees_of_freedom <= 0:
        return np.full(rows.size, np.nan)
    if rows.size > _MAX_RUNS_REFITTED:
        # With many runs one of them hardly moves the fit, and its leverage gives the same to first order.
        leverage = np.sum(fit.jacobian @ fit.unit_covariance * fit.jacobian, axis=1)
        return np.asarray(fit.residuals / np.maximum(_MIN_UNEXPLAINED, 1 - leverage))
    residuals = []
    with progress_bar("Leaving each run out", rows.size) as advance:
        for left_out in np.eye(rows.size, dtype=bool):
            refit = problem.solve(rows.take(~left_out), fit.values)
            residuals.append(problem.residuals(rows.take(left_out), refit.values)[0])
            advance()
    return np.array(residuals)


def fit_warnings(names: Sequence[str], fit: Regression) -> list[str]:
    warnings: list[str] = []
    if fit.degrees_of_freedom <= 0:
        warnings.append("There are no more runs than parameters, so nothing checks the fit. Add runs.")
    deviations = np.sqrt(np.diag(fit.unit_covariance))
    for first, second in combinations(range(len(names)), 2):
        correlation = abs(fit.unit_covariance[first, second]) / (deviations[first] * deviations[second])
        if correlation > _MAX_CORRELATION:
            warnings.append(
                f"The runs cannot tell {names[first]} from {names[second]} (correlation {min(1.0, correlation):.3f}): "
                "only their joint effect is known. Fit fewer parameters, or add runs at other water flows and loads."
            )
    for name, value in zip(names, fit.values.tolist(), strict=True):
        lower, upper = _BOUNDS[name]
        at_lower = abs(value - lower) < _SLOPE_STEP
        if at_lower or abs(value - upper) < _SLOPE_STEP:
            too_clean = name == FOULING and at_lower
            why = "the runs are better than the model with clean tubes" if too_clean else "check the case"
            warnings.append(f"The fit of {name} stopped at its bound: {why}.")
    return warnings
