"""Support plates: within TEMA's spans, and closer if the vibration screen asks for it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hxdesign.case.model import Pitch
from hxdesign.case.tubes.catalogue import MATERIALS
from hxdesign.case.tubes.tube import Tube
from hxdesign.physics.correlations import vibration
from hxdesign.support.display import INCH

MOST_VELOCITY_RATIO = 0.8
SHORTEST_SPAN = 0.15  # m; our judgement
_PLATE = 0.0095
# TEMA's longest spans in m [2nd], by the nominal size in inches: in copper alloys and titanium, and in steel.
_SPANS = {
    0.5: (0.965, 1.118),
    0.625: (1.143, 1.321),
    0.75: (1.321, 1.524),
    0.875: (1.524, 1.753),
    1.0: (1.626, 1.880),
    1.25: (1.930, 2.235),
}
_UNDERSIZE = 1.03  # a finned tube is a little under its nominal size


class CrossFlow(NamedTuple):
    """Where it is fastest."""

    velocity: float  # in the gaps
    density: float
    liquid: tuple[float, float] | None = None  # the density and viscosity of any that damps the tubes


class Supports(NamedTuple):
    velocity_ratio: float  # over the critical velocity
    frequency: float
    plates: int
    spacing: float


def longest_span(tube: Tube) -> float:
    """Below 1/2 in, in proportion to the diameter."""
    inches = _UNDERSIZE * tube.outside_diameter / INCH
    nominal = max([size for size in _SPANS if size <= inches], default=0.5)
    return _SPANS[nominal][MATERIALS[tube.material or "copper"].is_steel] * min(1.0, inches / nominal)


def screen(tube: Tube, pitch: Pitch, water_density: float, flow: CrossFlow, length: float, spans: int) -> Supports:
    diameter, bore, span = tube.outside_diameter, tube.inside_diameter, length / spans
    added = vibration.added_mass_coefficient(min(pitch.horizontal, pitch.nearest()) / diameter, pitch.staggered)
    around = flow.liquid[0] if flow.liquid else flow.density
    mass = tube.linear_mass + math.pi / 4 * (water_density * bore**2 + added * around * diameter**2)
    stiffness = MATERIALS[tube.material or "copper"].modulus * math.pi / 64 * (tube.root**4 - bore**4)
    frequency = vibration.natural_frequency(span, stiffness, mass)
    if flow.liquid:
        decrement = vibration.decrement_in_liquid(diameter, mass, frequency, *flow.liquid)
    else:
        decrement = vibration.decrement_in_vapour(spans, span, _PLATE)
    return Supports(
        flow.velocity / vibration.connors(frequency, mass, decrement, flow.density), frequency, spans - 1, span
    )


def supports_for(
    tubes: Sequence[Tube], pitch: Pitch, water_density: float, flow: CrossFlow, length: float, given: float | None
) -> Supports:
    """Equal spans, no longer than a ``given`` one."""
    spans = math.ceil(length / (given or min(map(longest_span, tubes))) - 1e-9)
    while True:
        worst = max([screen(tube, pitch, water_density, flow, length, max(1, spans)) for tube in tubes])
        if given or worst.velocity_ratio <= MOST_VELOCITY_RATIO or length / (spans + 1) < SHORTEST_SPAN:
            return worst
        spans += 1
