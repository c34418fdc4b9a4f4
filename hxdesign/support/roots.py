"""Bracketed root finding. scipy is imported on first use, since most ratings never need it."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

Function = Callable[[float], float]

# A dip towards zero that is shallower than this, beside its neighbours, is taken to hide no root.
_SHALLOW_DIP = 0.9
_FOR_MINUS_INFINITY = -50.0  # scipy needs finite values
_PEAK_RESOLUTION = 0.002  # of the number


def root_between(function: Function, low: float, high: float, tolerance: float = 1e-10) -> float:
    """Return the root of a function that changes sign between two points."""
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=tolerance, maxiter=200))


def bracket_root(
    function: Function, start: float, low: float, high: float, step: float, tolerance: float = 1e-10, growth: float = 1
) -> float | None:
    """Return the root of a rising function, or None if it is not between ``low`` and ``high``.

    The search steps from ``start`` towards the root until the sign changes. Each step is ``growth`` times the last.
    """
    function = cache(function)
    here = min(high, max(low, start))
    if function(here) >= 0:
        step = -step
    while True:
        there = min(high, max(low, here + step))
        if there == here:
            return None
        if _changes_sign(function, here, there):
            return root_between(function, here, there, tolerance)
        here = there
        step *= growth


def first_whole_root(function: Callable[[int], float], negative: int, positive: int) -> int:
    """Return a whole number at which the function is not negative, while it is at the number before.

    The function is negative at the first of the two given numbers, and not negative at the second and larger one.
    """
    if positive - negative == 1:
        return positive

    def at_nearest(x: float) -> float:
        value = max(_FOR_MINUS_INFINITY, function(round(x)))
        return value or math.ulp(1.0)  # at exactly zero, scipy would stop without looking at the number before

    # The last bracket is narrower than 1, so its ends round to neighbouring numbers.
    nearest = round(root_between(at_nearest, negative, positive, tolerance=0.99))
    return nearest if function(nearest) >= 0 else nearest + 1


def whole_peak(function: Callable[[int], float], low: int, high: int) -> int:
    """Return about the whole number between two others at which a function with one peak is highest."""
    from scipy.optimize import minimize_scalar

    def depth(x: float) -> float:
        return -max(_FOR_MINUS_INFINITY, function(round(x)))

    tolerance = max(1.0, _PEAK_RESOLUTION * high)
    return round(float(minimize_scalar(depth, bounds=(low, high), method="bounded", options={"xatol": tolerance}).x))


def all_roots(function: Function, grid: Sequence[float]) -> list[float]:
    """Return every root along a grid, also a pair so close that no grid point falls between them."""
    from scipy.optimize import minimize_scalar

    function = cache(function)
    points = list(grid)
    for before, here, after in zip(grid, grid[1:], grid[2:], strict=False):
        sign = 1.0 if function(here) > 0 else -1.0
        lower, higher = sorted((sign * function(before), sign * function(after)))
        dips_towards_zero = sign * function(here) < min(lower, _SHALLOW_DIP * higher)
        if dips_towards_zero:
            turn = minimize_scalar(lambda x, s=sign: s * function(x), bounds=(before, after), method="bounded")
            points.append(float(turn.x))
    return [root_between(function, a, b) for a, b in pairwise(sorted(points)) if _changes_sign(function, a, b)]


def _changes_sign(function: Function, first: float, second: float) -> bool:
    return (function(first) < 0) != (function(second) < 0)
