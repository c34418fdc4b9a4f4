"""Compare a solved exchanger with the limits that its case sets."""

import math
from collections.abc import Iterator

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.support.arrays import read_all
from hxdesign.support.display import DualUnitText, format_quantity
from hxdesign.support.errors import NoSolutionError

# The water's pressure drop falls roughly as the tube count to this power.
_PRESSURE_DROP_EXPONENT = 1.8
# A value that equals its limit except for rounding is within that limit.
_RELATIVE_TOLERANCE = 1e-9


class LimitError(NoSolutionError):
    """The job can be done, but not within the limit at ``key``."""

    def __init__(self, reason: str, key: str = "") -> None:
        super().__init__(reason)
        self.key = key


def water_headroom(exchanger: Exchanger) -> tuple[float, str]:
    """Return the room left under the tighter of the limits on water velocity and pressure drop, and that limit's name.

    The room is about ln(tube count / least count that keeps the limit), so it is negative if the limit is exceeded.
    """
    limits, answer = exchanger.case.limits, exchanger.answer
    by_velocity = math.log((limits.water_velocity or math.inf) / answer.velocity)
    by_drop = math.log((limits.water_pressure_drop or math.inf) / answer.pressure_drop) / _PRESSURE_DROP_EXPONENT
    return min((by_velocity, "water_velocity"), (by_drop, "water_pressure_drop"))


def breaches(exchanger: Exchanger) -> Iterator[tuple[str, DualUnitText, DualUnitText]]:
    """Yield the case key, the value and the limit, for each limit that the exchanger breaks."""
    case = exchanger.case
    limits = case.limits
    answer = exchanger.answer
    bore = exchanger.layout.bore
    largest_listed_bore = max(case.shell.sizes) if isinstance(case.shell.sizes, tuple) else None
    for key, kind, value, limit in (
        ("limits.water_velocity", "velocity", answer.velocity, limits.water_velocity),
        ("limits.water_pressure_drop", "pressure_drop", answer.pressure_drop, limits.water_pressure_drop),
        ("limits.length", "length", exchanger.length, limits.length),
        ("bundle.shell_diameter", "diameter", bore, case.bundle.shell_diameter),
        ("shell.sizes", "diameter", bore, largest_listed_bore),
        ("limits.shell_diameter", "diameter", bore, limits.shell_diameter),
    ):
        if limit is not None and value > limit * (1 + _RELATIVE_TOLERANCE):
            yield key, format_quantity(value, kind), format_quantity(limit, kind)
    if limits.min_water_velocity:
        slowest = min(channel.velocity for channel in read_all(exchanger.model.channels) if channel.tubes)
        if slowest < limits.min_water_velocity * (1 - _RELATIVE_TOLERANCE):
            yield (
                "limits.min_water_velocity",
                format_quantity(slowest, "velocity"),
                format_quantity(limits.min_water_velocity, "velocity"),
            )
