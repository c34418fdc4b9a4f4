"""Least-squares fitting, with confidence intervals that follow from the residuals."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from hxdesign.support.arrays import Floats

CONFIDENCE = 0.95
# A normal distribution holds 95 % of its values within this many standard deviations of its mean.
NORMAL_COVERAGE = 1.96

# The step of a finite difference, for parameters of order 1 and a model without noise.
_DIFFERENCE_STEP = 1e-6
# The search starts at least this far inside its bounds.
_BOUND_CLEARANCE = 1e-6
# This fraction of the normal matrix's trace is added to its diagonal. A direction that the data cannot determine is
# then hugely uncertain, where a plain inverse would fail.
_RIDGE_FRACTION = 1e-12
# An interval wider than a factor of e^20 says nothing, and is reported as unbounded.
_MAX_LOG_HALF_WIDTH = 20


class Estimate(NamedTuple):
    """A value and its 95 % interval. The ends are None if the value was held fixed, or the runs do not bound it."""

    value: float
    low: float | None = None
    high: float | None = None


class Regression(NamedTuple):
    """The fitted parameters, which are ``values``, and what is needed for their confidence intervals."""

    values: Floats
    residuals: Floats
    jacobian: Floats
    unit_covariance: Floats  # The parameters' covariance if the residuals had a variance of 1.
    converged: bool

    @property
    def degrees_of_freedom(self) -> int:
        """The degrees of freedom."""
        return len(self.residuals) - len(self.values)

    @property
    def deviation(self) -> float:
        """The standard deviation of the residuals."""
        if self.degrees_of_freedom <= 0:
            return math.inf
        return math.sqrt(self.residuals @ self.residuals / self.degrees_of_freedom)

    def half_width(self, gradient: Floats) -> float:
        """Return half the confidence interval of a quantity that has this gradient in the parameters."""
        if self.degrees_of_freedom <= 0:
            return math.inf
        unit_variance = max(0.0, float(gradient @ self.unit_covariance @ gradient))
        students_t = float(stats.t.ppf((1 + CONFIDENCE) / 2, self.degrees_of_freedom))
        return students_t * self.deviation * math.sqrt(unit_variance)

    def half_width_of(self, quantity: Callable[[Floats], float]) -> float:
        """Return half the confidence interval of a function of the parameters."""
        jacobian = jacobian_of(lambda values: np.array([quantity(values)]), self.values, _DIFFERENCE_STEP)
        return self.half_width(jacobian[0])


def jacobian_of(function: Callable[[Floats], Floats], values: Floats, step: float) -> Floats:
    """Return the Jacobian of ``function`` at ``values``, by central differences."""
    offsets = step * np.eye(len(values))
    differences = [function(values + offset) - function(values - offset) for offset in offsets]
    return np.array(differences).T / (2 * step)


def regress(
    residuals: Callable[[Floats], Floats],
    start: Sequence[float] | Floats,
    bounds: tuple[Sequence[float], Sequence[float]],
    step: float = _DIFFERENCE_STEP,
    anchor: float = 0.0,
) -> Regression:
    """Find the parameters, between the lower and upper ``bounds``, that minimise the squared ``residuals``.

    The parameters should be of order 1, as logarithms are. ``step`` is that of the finite differences, and must be
    well above the noise of the model. ``anchor`` is the weight of a penalty on moving away from ``start``, which
    chooses among fits that match the data equally well.
    """
    lower, upper = bounds
    initial = np.clip(start, np.array(lower) + _BOUND_CLEARANCE, np.array(upper) - _BOUND_CLEARANCE)
    parameter_count = len(initial)

    def residuals_with_penalty(values: Floats) -> Floats:
        return np.concatenate([residuals(values), anchor * (values - initial)])

    def jacobian_with_penalty(values: Floats) -> Floats:
        return jacobian_of(residuals_with_penalty, values, step)

    solution = optimize.least_squares(
        residuals_with_penalty, initial, jacobian_with_penalty, bounds, xtol=step / 10, ftol=1e-8, gtol=1e-10
    )
    # The last rows are the penalty's. They are not data, so they must not narrow the intervals.
    jacobian = np.asarray(solution.jac)[:-parameter_count]
    return Regression(
        values=solution.x,
        residuals=solution.fun[:-parameter_count],
        jacobian=jacobian,
        unit_covariance=_unit_covariance(jacobian),
        converged=bool(solution.success),
    )


def _unit_covariance(jacobian: Floats) -> Floats:
    trace = max(1e-30, float(np.sum(jacobian**2)))  # The floor is for a Jacobian of zeros.
    ridge = _RIDGE_FRACTION * trace * np.eye(jacobian.shape[1])
    return np.asarray(np.linalg.inv(jacobian.T @ jacobian + ridge))


def plus_minus(value: float, half_width: float) -> Estimate:
    """Return an estimate with a symmetric interval."""
    if not math.isfinite(half_width):
        return Estimate(value)
    return Estimate(value, value - half_width, value + half_width)


def from_logarithm(logarithm: float, half_width: float) -> Estimate:
    """Return the estimate of a quantity whose logarithm was fitted, with this half-width in the logarithm."""
    value = math.exp(logarithm)
    if half_width < _MAX_LOG_HALF_WIDTH:
        return Estimate(value, math.exp(logarithm - half_width), math.exp(logarithm + half_width))
    return Estimate(value)
