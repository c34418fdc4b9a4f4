"""The diameter of the holes in a tube sheet, which must take each tube's plain end."""

import math

from hxdesign.case.tubes.tube import Tube
from hxdesign.support.display import INCH

# A hole is this many metres wider than the tube's end. The figure is from memory of the usual practice.
_HOLE_CLEARANCE = 0.25e-3
_NOMINAL_SIZE_STEP = INCH / 8
# A finned tube is a little under its nominal size, by this factor at most.
UNDERSIZE_ALLOWANCE = 1.03
_MM_PER_M = 1e3


def hole_diameter(tube: Tube, given: float | None) -> float:
    """Return the ``given`` diameter, or else the tube's nominal size plus a clearance."""
    if given:
        return given
    diameter = tube.outside_diameter
    millimetres = _MM_PER_M * diameter
    is_plain_metric_tube = not tube.fins and math.isclose(millimetres, round(millimetres))
    if is_plain_metric_tube:
        return diameter + _HOLE_CLEARANCE
    nominal_size = _NOMINAL_SIZE_STEP * math.floor(UNDERSIZE_ALLOWANCE * diameter / _NOMINAL_SIZE_STEP)
    return max(diameter, nominal_size) + _HOLE_CLEARANCE
