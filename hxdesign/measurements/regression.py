"""Least squares, with confidence intervals from the residuals."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from hxdesign.support.arrays import Floats

CONFIDENCE = 0.95
NORMAL_COVERAGE = 1.96


class Estimate(NamedTuple):
    """A value and its 95 % interval. The ends are None for one that was held, or that the runs do not bound."""

    value: float
    low: float | None = None
    high: float | None = None


class Regression(NamedTuple):
    values: Floats
    residuals: Floats
    jacobian: Floats
    unit_covariance: Floats  # for residuals of variance 1
    converged: bool

    @property
    def freedom(self) -> int:
        return len(self.residuals) - len(self.values)

    @property
    def deviation(self) -> float:
        return math.sqrt(self.residuals @ self.residuals / self.freedom) if self.freedom > 0 else math.inf

    def half_width(self, gradient: Floats) -> float:
        """Of the interval of a quantity with this gradient in the parameters."""
        if self.freedom <= 0:
            return math.inf
        spread = math.sqrt(max(0.0, float(gradient @ self.unit_covariance @ gradient)))
        return float(stats.t.ppf((1 + CONFIDENCE) / 2, self.freedom)) * self.deviation * spread

    def half_width_of(self, quantity: Callable[[Floats], float]) -> float:
        return self.half_width(slopes_of(lambda values: np.array([quantity(values)]), self.values, 1e-6)[0])


def slopes_of(function: Callable[[Floats], Floats], values: Floats, step: float) -> Floats:
    """The Jacobian, by central differences."""
    moves = step * np.eye(len(values))
    return np.array([function(values + move) - function(values - move) for move in moves]).T / (2 * step)


def regress(
    residuals: Callable[[Floats], Floats],
    start: Sequence[float] | Floats,
    bounds: tuple[Sequence[float], Sequence[float]],
    step: float = 1e-6,
    anchor: float = 0.0,
) -> Regression:
    """The parameters should be of order 1, as logarithms are. ``step`` must be well above the noise of the model.

    ``anchor`` weighs a pull towards ``start``, which decides among fits that the data find equally good.
    """
    first, units = np.clip(start, np.array(bounds[0]) + 1e-6, np.array(bounds[1]) - 1e-6), np.eye(len(start))

    def anchored(values: Floats) -> Floats:
        return np.concatenate([residuals(values), anchor * (values - first)])

    def jacobian(values: Floats) -> Floats:
        return slopes_of(anchored, values, step)

    found = optimize.least_squares(
        anchored,
        first,
        jacobian,
        bounds,
        xtol=step / 10,
        ftol=1e-8,
        gtol=1e-10,
    )
    slopes = np.asarray(found.jac)[: -len(first)]
    # A tiny ridge makes a direction that the data cannot see hugely uncertain, where an inverse would fail.
    ridge = 1e-12 * max(1e-30, float(np.sum(slopes**2))) * units
    return Regression(
        found.x, found.fun[: -len(first)], slopes, np.linalg.inv(slopes.T @ slopes + ridge), bool(found.success)
    )


def plus_minus(value: float, half_width: float) -> Estimate:
    return Estimate(value, value - half_width, value + half_width) if math.isfinite(half_width) else Estimate(value)


def from_logarithm(logarithm: float, half_width: float) -> Estimate:
    if not half_width < 20:
        return Estimate(math.exp(logarithm))
    return Estimate(*(math.exp(logarithm + shift) for shift in (0, -half_width, half_width)))
