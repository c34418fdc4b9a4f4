"""The bores in which shells and nozzles are made. The figures are from a second-hand copy."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import count

from hxdesign.support.display import INCH

# Nozzles, and shells below 8 in, are made of standard-weight pipe.
_SMALL_PIPES = (0.622, 0.824, 1.049, 1.38, 1.61, 2.067, 2.469, 3.068, 4.026, 5.047, 6.065)
_LARGE_PIPES = (7.981, 10.02, 12.0, 13.25, 15.25, 17.25, 19.25, 23.25, 29.25, 35.25, 41.25, 47.25)
_LARGE_SHELLS = (8, 10, 12, 13.25, 15.25, 17.25, 19.25, 21.25, 23.25, 25, 27, 29, 31, 33, 35, 37, 39, 42, 45, 48)
PIPE_BORES_INCHES = (*_SMALL_PIPES, *_LARGE_PIPES)
SHELL_BORES_INCHES = (*_SMALL_PIPES, *_LARGE_SHELLS)
# Past the end of either list, the sizes go on in steps of this many inches.
_STEP_INCHES = 6
# A bore that is already standard must not move to the next size through rounding in the change of units.
_TOLERANCE_INCHES = 1e-9
_DECIMALS_OF_A_METRE = 9


def standard_bores_from(sizes_inches: Sequence[float], least: float) -> Iterator[float]:
    """Yield, in metres and without end, the standard bores of ``least`` metres or more."""
    least_inches = least / INCH - _TOLERANCE_INCHES
    for size in sizes_inches[bisect_left(sizes_inches, least_inches) :]:
        yield round(size * INCH, _DECIMALS_OF_A_METRE)
    largest_listed = sizes_inches[-1]
    first_step = max(1, math.ceil((least_inches - largest_listed) / _STEP_INCHES))
    for step in count(first_step):
        yield round((largest_listed + _STEP_INCHES * step) * INCH, _DECIMALS_OF_A_METRE)
