"""What a tube sheet must keep to, whatever its count: pitches, lanes, and the spaces round the tubes."""

import math
from typing import NamedTuple

from hxdesign.case.fields import Height
from hxdesign.case.model import Case, Pitch
from hxdesign.exchangers.geometry.vapour import Vapour

MOST_IMBALANCE = 0.05  # between passes


class Spaces(NamedTuple):
    """Where a type of exchanger has its tubes. Shares are of the bore."""

    above: Height
    below: Height
    rise_factor: float = 0.0  # m/s, that limits vapour on its way up and out; 0 where it comes in
    upright: bool = False  # a bank with lanes at its sides, and not a segment of the circle


class Zone(NamedTuple):
    """What the tubes may take of a shell. Heights are from its axis."""

    bore: float
    low: float
    high: float
    width: float = math.inf


class Frame(NamedTuple):
    pitch: Pitch
    diameter: float
    clearance: float
    lane_pitch: float  # between the rows on either side of a pass lane
    passes: int
    spaces: Spaces
    yields_to_nozzle: bool  # the space above grows to what an impingement plate needs

    def zone(self, bore: float) -> Zone:
        return Zone(bore, self.spaces.below.of(bore) - bore / 2, bore / 2 - self.spaces.above.of(bore))

    def reach(self, bore: float) -> float:
        """From the axis to the farthest place for a tube's centre."""
        return (bore - self.clearance - self.diameter) / 2 + 1e-12

    def crowding(self, taken: Zone, vapour: Vapour, length: float) -> float:
        """The room that the vapour needs, over the room that tubes in this zone leave it."""
        if not self.spaces.rise_factor:
            return vapour.headroom(taken.bore) / max(1e-9, taken.bore / 2 - taken.high)
        open_width = chord(taken.bore, max(0.0, taken.high)) - (taken.width if self.spaces.upright else 0.0)
        return vapour.rising_area(self.spaces.rise_factor) / (length * max(1e-9, open_width))

    def zone_beside(self, bore: float, vapour: Vapour, length: float) -> Zone:
        """``zone``, less what this vapour needs."""
        zone = self.zone(bore)
        if not self.spaces.rise_factor:
            return (
                zone._replace(high=min(zone.high, bore / 2 - vapour.headroom(bore))) if self.yields_to_nozzle else zone
            )
        width = vapour.rising_area(self.spaces.rise_factor) / length
        if self.spaces.upright:
            return zone._replace(width=chord(bore, max(0.0, zone.high)) - width)
        return zone._replace(high=min(zone.high, chord(bore, width / 2) / 2)) if width < bore else zone


def chord(bore: float, height: float) -> float:
    return 2 * math.sqrt(max(0.0, bore * bore / 4 - height * height))


def frame_of(case: Case, spaces: Spaces) -> Frame:
    bundle, shell, pitch, diameter = case.bundle, case.shell, case.bundle.pitches, case.bundle.widest
    spaces = spaces._replace(above=shell.vapour_space) if shell.vapour_space else spaces
    lane_pitch = max(pitch.vertical, diameter + shell.pass_lane)
    return Frame(pitch, diameter, bundle.shell_clearance, lane_pitch, bundle.passes, spaces, not shell.vapour_space)
