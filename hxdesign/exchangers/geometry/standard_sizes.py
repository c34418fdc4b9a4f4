"""The bores in which shells and nozzles are made [2nd]."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import count

from hxdesign.support.display import INCH

# Standard-weight pipe, in inches
_SMALL_PIPES = (0.622, 0.824, 1.049, 1.38, 1.61, 2.067, 2.469, 3.068, 4.026, 5.047, 6.065)
PIPES = (*_SMALL_PIPES, 7.981, 10.02, 12.0, 13.25, 15.25, 17.25, 19.25, 23.25, 29.25, 35.25, 41.25, 47.25)
SHELLS = (*_SMALL_PIPES, 8, 10, 12, 13.25, 15.25, 17.25, 19.25, 21.25, 23.25, *range(25, 40, 2), 42, 45, 48)
_STEP = 6


def from_size(sizes: Sequence[float], least: float) -> Iterator[float]:
    """The bores of ``least`` m or more, in m. Past the list they go on by 6 in."""
    inches = least / INCH - 1e-9
    for size in sizes[bisect_left(sizes, inches) :]:
        yield round(size * INCH, 9)
    for step in count(max(1, math.ceil((inches - sizes[-1]) / _STEP))):
        yield round((sizes[-1] + _STEP * step) * INCH, 9)
