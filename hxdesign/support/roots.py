"""Bracketed root finding. scipy is imported on first use, since most jobs never need it."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

Function = Callable[[float], float]


def between(function: Function, low: float, high: float, tolerance: float = 1e-10) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=tolerance, maxiter=200))


def bracket_root(
    function: Function, start: float, low: float, high: float, step: float, tolerance: float = 1e-10, growth: float = 1
) -> float | None:
    """The root of a rising function, bracketed by steps from ``start``. None if it is not within the bounds."""
    function = cache(function)
    here = min(high, max(low, start))
    step = step if function(here) < 0 else -step
    while (there := min(high, max(low, here + step))) != here:
        if (function(there) < 0) != (function(here) < 0):
            return between(function, here, there, tolerance)
        here, step = there, step * growth
    return None


def all_on(function: Function, grid: Sequence[float]) -> list[float]:
    """Every root along a grid, also a pair so close that no grid point falls between them."""
    from scipy.optimize import minimize_scalar

    function = cache(function)
    points = list(grid)
    for before, here, after in zip(grid, grid[1:], grid[2:], strict=False):
        sign = 1.0 if function(here) > 0 else -1.0
        lower, higher = sorted((sign * function(before), sign * function(after)))
        # A dip that is shallow beside its distance from zero hides no root.
        if sign * function(here) < min(lower, 0.9 * higher):
            turn = minimize_scalar(lambda x, s=sign: s * function(x), bounds=(before, after), method="bounded")
            points.append(float(turn.x))
    return [between(function, a, b) for a, b in pairwise(sorted(points)) if (function(a) < 0) != (function(b) < 0)]
