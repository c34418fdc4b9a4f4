"""One bundle tried on a job, which is what the searches for a count and for a length are made of."""

import math

from hxdesign.case.model import Case
from hxdesign.case.rules import Purpose
from hxdesign.exchangers.assembly.conditions import (
    Conditions,
    WaterState,
    check_liquid,
)
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.limits import LimitError, broken_limits
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.march import records
from hxdesign.solve.capacity import (
    TOLERANCE,
    balance,
    balanced_water,
    capacity,
    request_on_job,
)
from hxdesign.solve.margin import find_margin, transfer_units
from hxdesign.support.display import format_message, format_quantity

# Typical resistances in m2K/W, which only make the first guess.
_ENHANCED_SHELL_SIDE = 5e-5
_PLAIN_SHELL_SIDE = 5e-4
_SMOOTH_BORE = 1.2e-4
_OUTSIDE_OVER_BORE = 1.15


class Trial:
    """One bundle on the job, without the surface that the case wants spare."""

    def __init__(self, exchanger: Exchanger) -> None:
        self.exchanger = exchanger
        self.capacity = 0.0
        self.is_rough = False
        self.saturation = exchanger.conditions.point.saturation or math.nan
        self.water = balance(exchanger, exchanger.conditions.point) if all(exchanger.pass_tubes) else None

    def _request(self, water: WaterState) -> records.SolveRequest:
        request = request_on_job(records.CAPACITY, self.saturation, water)
        return request._replace(active_length_fraction=1 / (1 + self.exchanger.case.margin))

    def score(self, tolerance: float = TOLERANCE) -> float:
        """Return ln(NTU reached/NTU needed), which is negative for a bundle that falls short."""
        water = self.water
        if water is None:
            return -math.inf
        self.capacity = capacity(self.exchanger, self._request(water)._replace(tolerance=tolerance))
        self.is_rough = tolerance > TOLERANCE
        too_close_to_tell = abs(self.capacity / water.duty - 1) < 3 * tolerance
        if too_close_to_tell:
            self._refine(water)
        needed = transfer_units(self.saturation, water, water.duty)
        reached = transfer_units(self.saturation, water, self.capacity)
        return math.log(reached / needed) if reached else -math.inf

    def _refine(self, water: WaterState) -> None:
        if not self.is_rough:
            return
        state = self.exchanger.solve_point(self._request(water)._replace(duty=self.capacity, warm_start=True))
        if state.status == records.SOLVED:
            self.capacity = state.duty
        else:
            self.capacity = capacity(self.exchanger, self._request(water))
        self.is_rough = False

    def finish(self, purpose: Purpose, decided_by: str) -> Rating:
        """Check the bundle that was found against its limits, and find its margin."""
        exchanger = self.exchanger
        water = self.water or balanced_water(exchanger)
        check_liquid(exchanger.conditions, water.inlet, water.outlet)
        _check_limits(exchanger, decided_by)
        if exchanger.case.margin:
            self.capacity = capacity(exchanger, request_on_job(records.CAPACITY, self.saturation, water))
        else:
            self._refine(water)
        rating = find_margin(exchanger, self.saturation, water, self.capacity)
        margin = max(exchanger.case.margin, rating.margin or 0.0)
        return rating._replace(margin=margin, decided_by=decided_by, purpose=purpose)


def _check_limits(exchanger: Exchanger, decided_by: str) -> None:
    for key, value, limit in broken_limits(exchanger):
        reason = format_message(
            "the smallest bundle for this job{} has {} tubes of {}. It gives {}, which breaks {} of {}. Relax that "
            "limit, or try another tube, number of passes, tube length or tube count.",
            f" within limits.{decided_by}" if decided_by.startswith("water") else "",
            exchanger.count,
            format_quantity(exchanger.length, "length"),
            value,
            key,
            limit,
        )
        raise LimitError(reason, key)


def typical_tube_length(conditions: Conditions, water: WaterState) -> float:
    """Return the metres of tube that such a job typically takes, as a first guess."""
    tube = conditions.case.bundle.tube
    saturation = conditions.point.saturation or math.nan
    mean_difference = (water.outlet - water.inlet) / math.log((saturation - water.inlet) / (saturation - water.outlet))
    shell_side = _ENHANCED_SHELL_SIDE if tube.enhancement > 1 else _PLAIN_SHELL_SIDE
    water_side = _SMOOTH_BORE / tube.enhancement
    resistance = shell_side + water_side + _OUTSIDE_OVER_BORE * conditions.setup.fouling + tube.wall_resistance
    return water.duty * resistance / (abs(mean_difference) * math.pi * tube.outside_diameter)


def shell_shapes_the_bundle(case: Case) -> bool:
    """Return whether the shell is chosen from a series of sizes, each of which gives the rows another shape."""
    bundle = case.bundle
    return not (bundle.rows or bundle.tubes_per_row or bundle.shell_diameter or case.shell.sizes == "exact")
