"""Compare a solved exchanger with the limits that its case sets."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.march.records import SolvedState
from hxdesign.support.arrays import read_all
from hxdesign.support.display import DualUnitText, format_quantity
from hxdesign.support.errors import NoSolutionError

# Faster water wears copper away, so no bundle is sized for it unless the case's own limit allows that.
EROSION_VELOCITY = 3.7  # m/s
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
    by_velocity = math.log((limits.water_velocity or EROSION_VELOCITY) / answer.velocity)
    by_drop = math.log((limits.water_pressure_drop or math.inf) / answer.pressure_drop) / _PRESSURE_DROP_EXPONENT
    return min((by_velocity, "water_velocity"), (by_drop, "water_pressure_drop"))


class LimitedValue(NamedTuple):
    """A quantity beside the limit that the case sets on it. For many operating points, ``value`` is an array."""

    key: str
    kind: str
    value: float
    limit: float
    is_minimum: bool = False

    @property
    def is_broken(self) -> bool:
        if self.is_minimum:
            return self.value < self.limit * (1 - _RELATIVE_TOLERANCE)
        return self.value > self.limit * (1 + _RELATIVE_TOLERANCE)

    def formatted(self) -> tuple[DualUnitText, DualUnitText]:
        """Return the value and the limit, with their unit."""
        return format_quantity(self.value, self.kind), format_quantity(self.limit, self.kind)


def limited_values(
    exchanger: Exchanger, state: SolvedState, slowest_water: Callable[[], float]
) -> Iterator[LimitedValue]:
    """Yield each quantity on which the case sets a limit."""
    case = exchanger.case
    limits = case.limits
    bore = exchanger.layout.bore
    largest_listed_bore = max(case.shell.sizes) if isinstance(case.shell.sizes, tuple) else None
    for key, kind, value, limit in (
        ("limits.water_velocity", "velocity", state.velocity, limits.water_velocity),
        ("limits.water_pressure_drop", "pressure_drop", state.pressure_drop, limits.water_pressure_drop),
        ("limits.length", "length", exchanger.length, limits.length),
        ("bundle.shell_diameter", "diameter", bore, case.bundle.shell_diameter),
        ("shell.sizes", "diameter", bore, largest_listed_bore),
        ("limits.shell_diameter", "diameter", bore, limits.shell_diameter),
    ):
        if limit is not None:
            yield LimitedValue(key, kind, value, limit)
    if limits.min_water_velocity:
        key = "limits.min_water_velocity"
        yield LimitedValue(key, "velocity", slowest_water(), limits.min_water_velocity, is_minimum=True)


def broken_limits(exchanger: Exchanger) -> Iterator[tuple[str, DualUnitText, DualUnitText]]:
    """Yield the case key, the value and the limit, for each limit that the exchanger breaks."""

    def slowest_water() -> float:
        return min(channel.velocity for channel in read_all(exchanger.model.channels) if channel.tubes)

    for limited in limited_values(exchanger, exchanger.answer, slowest_water):
        if limited.is_broken:
            yield limited.key, *limited.formatted()
