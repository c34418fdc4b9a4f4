"""Estimate the mass of refrigerant in a shell. No measurement has checked this estimate.

Every area here is an area of the shell's cross-section, in m2.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from hxdesign.physics.correlations.properties import GRAVITY, Saturation

# A laminar film's mean thickness round a horizontal tube, divided by its thickness on a vertical wall.
_MEAN_THICKNESS_FACTOR = 1.34


class RowHoldup(NamedTuple):
    """One row of tubes, with what decides how much liquid each of its tubes holds or displaces."""

    tubes: int
    height: float  # of the tubes' centres above the shell's axis
    diameter: float
    groove_area: float  # the open area between one tube's fins
    retained_fraction: float  # of the groove area, that stays full of liquid when the tube is in vapour
    film_reynolds: float
    bubble_area: float  # of the vapour round one tube, when the tube is below the liquid level


def segment_area(diameter: float, depth: float) -> float:
    """Return the area of the part of a circle that lies within ``depth`` of its lowest point."""
    if depth <= 0:
        return 0.0
    if depth >= diameter:
        return math.pi / 4 * diameter**2
    angle = 2 * math.acos(1 - 2 * depth / diameter)
    return diameter**2 / 8 * (angle - math.sin(angle))


def charge(fluid: Saturation, bore: float, length: float, level: float, rows: Iterable[RowHoldup]) -> float:
    """Return the charge in kg of a shell that holds liquid up to ``level`` above its bottom."""
    free_area = math.pi / 4 * bore**2
    liquid_area = segment_area(bore, level)
    # A film's mean thickness is 1.34 (3 mu Gamma/(rho_l drho g))^(1/3), with Gamma = Re mu/4.
    buoyancy = fluid.liquid_density * (fluid.liquid_density - fluid.vapour_density) * GRAVITY
    thickness_at_unit_reynolds = _MEAN_THICKNESS_FACTOR * math.cbrt(3 / 4 * fluid.liquid_viscosity**2 / buoyancy)
    for row in rows:
        diameter = row.diameter
        envelope_area = math.pi / 4 * diameter * diameter
        tube_area = envelope_area - row.groove_area
        submerged_fraction = segment_area(diameter, level - (bore - diameter) / 2 - row.height) / envelope_area
        film_area = math.pi * diameter * thickness_at_unit_reynolds * math.cbrt(row.film_reynolds)
        liquid_on_tube = film_area + row.groove_area * row.retained_fraction
        free_area -= row.tubes * tube_area
        # The submerged part of a tube carries no film, and it and its bubbles displace liquid from the pool.
        liquid_area += row.tubes * (
            liquid_on_tube - submerged_fraction * (tube_area + row.bubble_area + liquid_on_tube)
        )
    liquid_area = min(free_area, max(0.0, liquid_area))
    return length * (liquid_area * fluid.liquid_density + (free_area - liquid_area) * fluid.vapour_density)
