"""The rules that a tube sheet follows whatever its tube count: pitches, pass lanes and the clear spaces.

A pass lane is the gap between the tubes of two passes, where the water box's partition meets the tube sheet.
"""

import math
from typing import NamedTuple

from hxdesign.case.fields import Height
from hxdesign.case.model import Case, Pitch
from hxdesign.exchangers.geometry.vapour import Vapour

# The largest pass may have this fraction more tubes than the smallest, where equal passes do not fit.
MAX_PASS_IMBALANCE = 0.05
# A tube that just touches a boundary fits, even if rounding puts it this many metres outside.
FIT_TOLERANCE = 1e-12
# A gap that the tubes close completely is taken as this many metres, to avoid dividing by zero.
_SMALLEST_GAP = 1e-9
# K in m/s for vapour that rises through a mesh eliminator. The figure is from a second-hand source.
RISE_FACTOR_WITH_ELIMINATOR = 0.10


class Spaces(NamedTuple):
    """The spaces that a type of exchanger keeps clear of tubes. A relative height is a fraction of the bore."""

    above: Height
    below: Height
    # K in m/s, in the limit K (drho/rho_v)^(1/2) on the velocity of rising vapour. It is 0 in a condenser.
    rise_factor: float = 0.0
    # Whether the tubes form an upright bank with vapour lanes at its sides, instead of filling the shell's width.
    upright: bool = False


class Zone(NamedTuple):
    """The part of a shell's cross-section that tubes may occupy, or do occupy. Heights are from the shell's axis."""

    bore: float
    low: float
    high: float
    width: float = math.inf
    has_eliminator: bool = False  # over the tubes


class LayoutConstraints(NamedTuple):
    """Everything that constrains the layout of one case's tubes, apart from their number and the shell's bore."""

    pitch: Pitch
    diameter: float  # of the widest tube
    clearance: float  # the bore less the diameter of the circle round the tubes
    lane_pitch: float  # the vertical distance between the rows on either side of a pass lane
    lane_width: float  # the clear width of a pass lane
    passes: int
    spaces: Spaces
    space_above_can_grow: bool  # to what an impingement plate needs; false if the case gives that space
    subcooler_tubes: int = 0
    sump_level: Height = Height(0.0, True)  # over a subcooler, the condensing tubes stay above this level

    def with_eliminator(self) -> "LayoutConstraints":
        """Return the constraints of an evaporator whose vapour may rise as fast as a mesh eliminator allows."""
        return self._replace(spaces=self.spaces._replace(rise_factor=RISE_FACTOR_WITH_ELIMINATOR))

    def lowest_condensing_centre(self, bore: float) -> float:
        """Return the least height above the axis at which a tube over a subcooler is clear of the sump's liquid."""
        return self.sump_level.of(bore) - bore / 2 + self.diameter / 2

    def zone(self, bore: float) -> Zone:
        """Return what is left of this shell between the clear spaces above and below."""
        return Zone(bore, low=self.spaces.below.of(bore) - bore / 2, high=bore / 2 - self.spaces.above.of(bore))

    def max_centre_radius(self, bore: float) -> float:
        """Return the greatest distance from the shell's axis at which a tube's centre may lie."""
        return (bore - self.clearance - self.diameter) / 2 + FIT_TOLERANCE

    def crowding(self, occupied: Zone, vapour: Vapour, length: float) -> float:
        """Return the room that the vapour needs divided by the room that the tubes leave. Above 1 it is too little."""
        if not self.spaces.rise_factor:
            space_above = occupied.bore / 2 - occupied.high
            return vapour.headroom(occupied.bore) / max(_SMALLEST_GAP, space_above)
        open_width = chord(occupied.bore, max(0.0, occupied.high))
        if self.spaces.upright:
            open_width -= occupied.width
        rise_factor = RISE_FACTOR_WITH_ELIMINATOR if occupied.has_eliminator else self.spaces.rise_factor
        return vapour.rising_area(rise_factor) / (length * max(_SMALLEST_GAP, open_width))

    def zone_left_by_vapour(self, bore: float, vapour: Vapour, length: float) -> Zone:
        """Return ``zone``, reduced by the room that this vapour needs."""
        zone = self.zone(bore)
        if not self.spaces.rise_factor:
            if not self.space_above_can_grow:
                return zone
            return zone._replace(high=min(zone.high, bore / 2 - vapour.headroom(bore)))
        vapour_width = vapour.rising_area(self.spaces.rise_factor) / length
        if self.spaces.upright:
            return zone._replace(width=chord(bore, max(0.0, zone.high)) - vapour_width)
        if vapour_width < bore:
            # Above this height the shell is narrower than the vapour needs.
            highest = chord(bore, vapour_width / 2) / 2
            return zone._replace(high=min(zone.high, highest))
        return zone


def chord(bore: float, height: float) -> float:
    """Return the width of a shell at this height above its axis."""
    return 2 * math.sqrt(max(0.0, bore * bore / 4 - height * height))


def layout_constraints_of(case: Case, spaces: Spaces) -> LayoutConstraints:
    """Return a case's layout constraints, given the default spaces of its type of exchanger."""
    bundle, shell = case.bundle, case.shell
    pitch = bundle.pitches
    diameter = bundle.widest
    if shell.vapour_space:
        spaces = spaces._replace(above=shell.vapour_space)
    return LayoutConstraints(
        pitch=pitch,
        diameter=diameter,
        clearance=bundle.shell_clearance,
        lane_pitch=max(pitch.vertical, diameter + shell.pass_lane),
        lane_width=shell.pass_lane,
        passes=bundle.passes,
        spaces=spaces,
        space_above_can_grow=not shell.vapour_space,
        subcooler_tubes=bundle.subcooler_tubes or 0,
        sump_level=shell.sump_level,
    )
