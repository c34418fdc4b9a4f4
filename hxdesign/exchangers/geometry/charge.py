"""The refrigerant in a shell, as a sum that no measurement has checked. Areas are of its cross-section."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from hxdesign.physics.correlations.properties import GRAVITY, Saturation


class RowHoldup(NamedTuple):
    """One row of tubes, with the liquid on and round each."""

    tubes: int
    height: float  # above the axis
    diameter: float
    grooves: float  # the open area between its fins
    retained: float  # the share of that which stays flooded in vapour
    film_reynolds: float
    bubbles: float  # the area of the vapour round it, under the level


def segment_area(diameter: float, depth: float) -> float:
    """Of a circle, filled to this depth."""
    if not 0 < depth < diameter:
        return math.pi / 4 * diameter**2 * (depth > 0)
    angle = 2 * math.acos(1 - 2 * depth / diameter)
    return diameter**2 / 8 * (angle - math.sin(angle))


def charge(fluid: Saturation, bore: float, length: float, level: float, rows: Iterable[RowHoldup]) -> float:
    """kg, with liquid to ``level`` above the shell's bottom."""
    free, liquid = math.pi / 4 * bore**2, segment_area(bore, level)
    # A film's mean thickness is 1.34 (3 mu Gamma/(rho_l drho g))^(1/3), with Gamma = Re mu/4.
    buoyancy = fluid.liquid_density * (fluid.liquid_density - fluid.vapour_density) * GRAVITY
    thickness = 1.34 * math.cbrt(0.75 * fluid.liquid_viscosity**2 / buoyancy)
    for tubes, height, diameter, grooves, retained, film, bubbles in rows:
        envelope = math.pi / 4 * diameter * diameter
        under = segment_area(diameter, level - (bore - diameter) / 2 - height) / envelope
        on_tube = math.pi * diameter * thickness * math.cbrt(film) + grooves * retained
        free -= tubes * (envelope - grooves)
        liquid += tubes * (on_tube - under * (envelope - grooves + bubbles + on_tube))
    liquid = min(free, max(0.0, liquid))
    return length * (liquid * fluid.liquid_density + (free - liquid) * fluid.vapour_density)
