"""Hold a machine as it was built, so that another operating point cannot change its shell or its subcooler."""

from typing import Any, NamedTuple

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.solve.results.summary import Solution

_LEAST_SUPPORT_SPACING = 0.02  # m; a case accepts no less
_UNITS = {
    "bundle.length": "m",
    "bundle.shell_diameter": "m",
    "bundle.subcooler_baffle_spacing": "m",
    "shell.vapour_nozzle": "m",
    "shell.support_spacing": "m",
}


class Hardware(NamedTuple):
    """All that a solve may choose for itself. Of two choices for one bundle, the larger compares as greater."""

    tube_count: int
    length: float
    bore: float
    nozzle: float
    subcooler_tubes: int
    baffle_spacing: float  # 0 without baffles
    has_eliminator: bool | None  # None for a condenser
    support_spacing: float | None = None  # None leaves it open; it changes no heat transfer

    @classmethod
    def of_exchanger(cls, exchanger: Exchanger, nozzle: float) -> "Hardware":
        design = exchanger.design
        return cls(
            tube_count=exchanger.count,
            length=exchanger.length,
            bore=exchanger.layout.bore,
            nozzle=nozzle,
            subcooler_tubes=design.subcooler_tubes,
            baffle_spacing=exchanger.answer.baffle_spacing
            if design.subcooler_tubes and design.subcooler_velocity
            else 0.0,
            has_eliminator=None if exchanger.is_condenser else exchanger.layout.has_eliminator,
        )

    @classmethod
    def of_rating(cls, rating: Rating) -> "Hardware":
        exchanger = rating.exchanger
        state = exchanger.answer
        return cls.of_exchanger(
            exchanger, exchanger.conditions.vapour_at(state.duty, state.saturation_temperature).nozzle
        )

    @classmethod
    def of_solution(cls, solution: Solution) -> "Hardware":
        result = solution.result
        hardware = cls.of_rating(solution.rating)
        if result.support_spacing_m is None:  # the bundle is only assumed
            return hardware
        spacing = max(_LEAST_SUPPORT_SPACING, result.support_spacing_m)
        return hardware._replace(has_eliminator=result.eliminator, support_spacing=spacing)

    def si_values(self) -> dict[str, Any]:
        """Return the keys that hold a checked case to this hardware."""
        values: dict[str, Any] = {
            "bundle.count": self.tube_count,
            "bundle.length": self.length,
            "bundle.shell_diameter": self.bore,
            "shell.vapour_nozzle": self.nozzle,
        }
        if self.baffle_spacing:
            values["bundle.subcooler_baffle_spacing"] = self.baffle_spacing
        if self.has_eliminator is None:
            values["bundle.subcooler_tubes"] = self.subcooler_tubes
        else:
            values["shell.eliminator"] = self.has_eliminator
        if self.support_spacing is not None:
            values["shell.support_spacing"] = self.support_spacing
        return values

    def typed_values(self) -> dict[str, Any]:
        """Return the same keys as a case file has them. They replace the keys from which they were chosen."""
        values = {
            key: f"{value!r} {_UNITS[key]}" if key in _UNITS else value for key, value in self.si_values().items()
        }
        return values | {"shell.sizes": None, "bundle.subcooler_velocity": None}
