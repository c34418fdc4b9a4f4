"""An exchanger against the maxima of its case."""

import math
from collections.abc import Iterator

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.support.arrays import read_all
from hxdesign.support.display import DualUnitText, format_quantity
from hxdesign.support.errors import NoSolutionError


class LimitError(NoSolutionError):
    """The job can be done, but not within the limit at ``key``."""

    def __init__(self, reason: str, key: str = "") -> None:
        super().__init__(reason)
        self.key = key


def water_headroom(exchanger: Exchanger) -> tuple[float, str]:
    """For the tighter of the water's limits: about the logarithm of the count over the least count, and its name."""
    limits, answer = exchanger.case.limits, exchanger.answer
    return min(
        (math.log((limits.water_velocity or math.inf) / answer.velocity), "water_velocity"),
        (math.log((limits.water_pressure_drop or math.inf) / answer.pressure_drop) / 1.8, "water_pressure_drop"),
    )


def breaches(exchanger: Exchanger) -> Iterator[tuple[str, DualUnitText, DualUnitText]]:
    """The key, the value and the limit, for each limit that is exceeded."""
    case, limits, answer, bore = exchanger.case, exchanger.case.limits, exchanger.answer, exchanger.layout.bore
    for key, kind, value, limit in (
        ("limits.water_velocity", "velocity", answer.velocity, limits.water_velocity),
        ("limits.water_pressure_drop", "pressure_drop", answer.pressure_drop, limits.water_pressure_drop),
        ("limits.length", "length", exchanger.length, limits.length),
        ("bundle.shell_diameter", "diameter", bore, case.bundle.shell_diameter),
        ("shell.sizes", "diameter", bore, max(case.shell.sizes) if isinstance(case.shell.sizes, tuple) else None),
        ("limits.shell_diameter", "diameter", bore, limits.shell_diameter),
    ):
        if limit is not None and value > limit * (1 + 1e-9):
            yield key, format_quantity(value, kind), format_quantity(limit, kind)
    if limits.min_water_velocity:
        slowest = min(channel.velocity for channel in read_all(exchanger.model.channels) if channel.tubes)
        if slowest < limits.min_water_velocity * (1 - 1e-9):
            yield (
                "limits.min_water_velocity",
                format_quantity(slowest, "velocity"),
                format_quantity(limits.min_water_velocity, "velocity"),
            )
