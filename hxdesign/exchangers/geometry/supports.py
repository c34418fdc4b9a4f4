"""Space the tubes' support plates: within TEMA's longest spans, and closer if the tubes would vibrate."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hxdesign.case.model import Pitch
from hxdesign.case.tubes.catalogue import MATERIALS
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.geometry.tube_holes import UNDERSIZE_ALLOWANCE
from hxdesign.physics.correlations import vibration
from hxdesign.support.display import INCH

# The velocity between the tubes is kept below this fraction of the critical velocity for whirling.
MAX_VELOCITY_RATIO = 0.8
# Plates are never put closer than this many metres. This is an assumption.
_SHORTEST_SPAN = 0.15
# The thickness of a support plate in m (3/8 in), which sets how much it damps a tube in vapour.
_PLATE_THICKNESS = 0.0095
# A length that is a whole number of spans must not gain another through rounding.
_SPAN_COUNT_TOLERANCE = 1e-9


class _LongestSpans(NamedTuple):
    copper_or_titanium: float
    steel: float


# TEMA's longest spans in m, by the tube's nominal size in inches. The figures are from a second-hand copy.
_TEMA_SPANS = {
    0.5: _LongestSpans(0.965, 1.118),
    0.625: _LongestSpans(1.143, 1.321),
    0.75: _LongestSpans(1.321, 1.524),
    0.875: _LongestSpans(1.524, 1.753),
    1.0: _LongestSpans(1.626, 1.880),
    1.25: _LongestSpans(1.930, 2.235),
}


class CrossFlow(NamedTuple):
    """The flow across the tubes, at the place where it is fastest."""

    velocity: float  # in the gaps between the tubes
    density: float
    liquid: tuple[float, float] | None = None  # the density and viscosity of the liquid, if the tubes lie in one


class Supports(NamedTuple):
    """A choice of support plates. ``velocity_ratio`` comes first, so that ``max`` finds the tube most at risk."""

    velocity_ratio: float  # the velocity in the gaps divided by the critical velocity
    frequency: float  # the natural frequency of a span, in Hz
    plates: int
    spacing: float


def longest_span(tube: Tube) -> float:
    """Return TEMA's longest span for this tube. Below the table's smallest size it shrinks with the diameter."""
    inches = UNDERSIZE_ALLOWANCE * tube.outside_diameter / INCH
    nominal_size = max([size for size in _TEMA_SPANS if size <= inches], default=min(_TEMA_SPANS))
    spans = _TEMA_SPANS[nominal_size]
    span = spans.steel if MATERIALS[tube.material or "copper"].is_steel else spans.copper_or_titanium
    return span * min(1.0, inches / nominal_size)


def supports_for(
    tubes: Sequence[Tube], pitch: Pitch, water_density: float, flow: CrossFlow, length: float, given: float | None
) -> Supports:
    """Divide the length into equal spans: none longer than a ``given`` span, or else short enough not to vibrate."""
    longest = given or min(map(longest_span, tubes))
    spans = math.ceil(length / longest - _SPAN_COUNT_TOLERANCE)
    while True:
        worst = max([_check_vibration(tube, pitch, water_density, flow, length, max(1, spans)) for tube in tubes])
        if given or worst.velocity_ratio <= MAX_VELOCITY_RATIO or length / (spans + 1) < _SHORTEST_SPAN:
            return worst
        spans += 1


def _check_vibration(
    tube: Tube, pitch: Pitch, water_density: float, flow: CrossFlow, length: float, spans: int
) -> Supports:
    diameter, bore = tube.outside_diameter, tube.inside_diameter
    span = length / spans

    # The water in the tube moves with it, and so does some of the fluid round it.
    pitch_ratio = min(pitch.horizontal, pitch.nearest()) / diameter
    added_mass = vibration.added_mass_coefficient(pitch_ratio, pitch.staggered)
    outside_density = flow.liquid[0] if flow.liquid else flow.density
    mass = tube.linear_mass + math.pi / 4 * (water_density * bore**2 + added_mass * outside_density * diameter**2)
    stiffness = MATERIALS[tube.material or "copper"].modulus * math.pi / 64 * (tube.root**4 - bore**4)
    frequency = vibration.natural_frequency(span, stiffness, mass)

    if flow.liquid:
        decrement = vibration.decrement_in_liquid(diameter, mass, frequency, *flow.liquid)
    else:
        decrement = vibration.decrement_in_vapour(spans, span, _PLATE_THICKNESS)
    critical_velocity = vibration.connors(frequency, mass, decrement, flow.density)
    return Supports(flow.velocity / critical_velocity, frequency, plates=spans - 1, spacing=span)
