"""Try other tubes in one side of a chiller: which counts are worth trying, and what each of them costs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hxdesign.case.load import to_document
from hxdesign.case.model import MAX_TUBES, Case
from hxdesign.case.rules import fewest_tubes
from hxdesign.chiller.balance import Balance, solve_balance
from hxdesign.chiller.chiller_file import build_side_case
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.cycle import SaturationState
from hxdesign.chiller.lifetime import balances_at_loads, lifetime_cost
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.solve.size_count import STILL_WATER
from hxdesign.studies.optimise.branch_and_bound import TOO_FEW, TOO_MANY, Family, Trial
from hxdesign.support.arrays import read, read_all
from hxdesign.support.errors import InputError, NoSolutionError

# This is the limit on the water's velocity where the case gives none.
_MAX_VELOCITY = 8.0  # m/s
# A family's range of counts is widened by this factor, so that its ends lie outside the velocity limits.
_RANGE_WIDENING = 1.1
# A value that is exactly at its limit, apart from rounding, is within it.
_LIMIT_ROUNDING = 1e-9


def with_count(chiller: Chiller, case: Case, count: int) -> Case:
    return build_side_case(to_document(case).with_values({"bundle.count": count}), chiller.cooling_capacity)


def count_for_velocity(case: Case, volume_flow: float, velocity: float) -> int:
    """Return the tube count that gives about this water velocity."""
    bore = min(tube.inside_diameter for tube in case.bundle.tubes)
    count = case.bundle.passes * volume_flow / (velocity * math.pi / 4 * bore**2)
    return min(MAX_TUBES, max(fewest_tubes(case), round(count)))


def _velocity_limits(case: Case) -> tuple[float, float]:
    slowest = case.limits.min_water_velocity or STILL_WATER
    fastest = case.limits.water_velocity or _MAX_VELOCITY
    return slowest, fastest


def family_of(side: str, case: Case, volume_flow: float) -> Family:
    """Make the family of a side's case, with a range of counts that spans its limits on the water's velocity."""
    slowest, fastest = _velocity_limits(case)
    min_count = count_for_velocity(case, volume_flow, _RANGE_WIDENING * fastest)
    max_open_tubes = max(min_count, count_for_velocity(case, volume_flow, slowest / _RANGE_WIDENING))
    return Family(side, case, min_count, max_open_tubes + case.bundle.plugged_tubes)


def _vapour_crowding(exchanger: Exchanger) -> float:
    """Return the space that the vapour needs in a given shell, divided by the space that it has."""
    layout = exchanger.layout
    if not layout.has_spaces:
        return math.inf
    vapour = exchanger.conditions.vapour_at(exchanger.answer.duty, exchanger.answer.saturation_temperature)
    frame = exchanger.conditions.constraints
    return frame.crowding(layout.occupied_zone(frame), vapour, exchanger.length)


def _too_few(exchanger: Exchanger) -> float:
    """Return the logarithm of the worst ratio of a value to its limit, among the limits that more tubes would meet."""
    if not exchanger.is_condenser:
        coldest_wall = read(exchanger.model.totals).coldest_wall
        if coldest_wall <= exchanger.conditions.coolant.freezing_point:
            return math.inf
    _, fastest = _velocity_limits(exchanger.case)
    max_drop = exchanger.case.limits.water_pressure_drop or math.inf
    # The drop goes with the square of the velocity, so its root changes with the count as the velocity does.
    worst = max(exchanger.answer.velocity / fastest, math.sqrt(exchanger.answer.pressure_drop / max_drop))
    return math.log(worst) - _LIMIT_ROUNDING


def _too_many(exchanger: Exchanger) -> float:
    """Return the same as ``_too_few``, among the limits that fewer tubes would meet."""
    case = exchanger.case
    slowest_allowed, _ = _velocity_limits(case)
    slowest = min(channel.velocity for channel in read_all(exchanger.model.channels) if channel.tubes)
    max_bore = case.limits.shell_diameter or math.inf
    if isinstance(case.shell.sizes, tuple):
        max_bore = min(max_bore, max(case.shell.sizes))
    ratios = [
        slowest_allowed / slowest,
        exchanger.layout.bore / max_bore,
        exchanger.length / (case.limits.length or math.inf),
    ]
    if case.bundle.shell_diameter:
        ratios.append(_vapour_crowding(exchanger))
    return math.log(max(ratios)) - _LIMIT_ROUNDING


def is_within_limits(balance: Balance) -> bool:
    return all(_too_few(side.exchanger) <= 0 and _too_many(side.exchanger) <= 0 for side in balance.bundles.values())


def total_tube_length(balance: Balance) -> float:
    return sum(side.exchanger.count * side.exchanger.length for side in balance.bundles.values())


@dataclass(frozen=True)
class ReferenceDesign:
    """A design at its own point and at the four loads. While one side is tried, the other keeps its state here."""

    chiller: Chiller
    full_load: Balance
    loads: Sequence[Balance]  # These are needed only with economics.
    tolerance: float

    @classmethod
    def of(cls, chiller: Chiller, full_load: Balance, tolerance: float) -> "ReferenceDesign":
        loads = balances_at_loads(chiller, full_load) if chiller.economics else ()
        return cls(chiller, full_load, loads, tolerance)

    def solve(self, cases: Mapping[str, Case]) -> Balance:
        """Balance the chiller with these sides, and any other side held at its reference state."""
        cycle = self.full_load.cycle
        held: dict[str, Case | SaturationState] = {"evaporator": cycle.evaporator, "condenser": cycle.condenser}
        return solve_balance(self.chiller, cycle.efficiency, held | dict(cases), cycle, self.tolerance)

    def costs(self, balance: Balance) -> tuple[float, float]:
        """Return the cost of the tubes and the cost of running. With no economics, they are the tubes' length and 0."""
        economics = self.chiller.economics
        if not economics:
            return total_tube_length(balance), 0.0
        lifetime = lifetime_cost(economics, balances_at_loads(self.chiller, balance, self.loads, self.tolerance))
        return lifetime.tube_cost, lifetime.cost - lifetime.tube_cost

    def trial(self, family: Family, count: int) -> Trial:
        try:
            balance = self.solve({family.side: with_count(self.chiller, family.case, count)})
            exchanger = balance.bundles[family.side].exchanger
            trial = Trial(
                tube_cost=0.0,
                running_cost=math.inf,
                log_power=math.log(balance.cycle.power / self.full_load.cycle.power),
                too_few=_too_few(exchanger),
                too_many=_too_many(exchanger),
            )
            if trial.is_far_too_few:
                return trial  # Its costs would take four more balances, and no bound needs them.
            tube_cost, running_cost = self.costs(balance)
            return trial._replace(tube_cost=tube_cost, running_cost=running_cost)
        except InputError as error:
            is_too_large = error.faults[0].key.endswith(("shell_diameter", "segments"))
            return TOO_MANY if is_too_large else TOO_FEW
        except NoSolutionError:
            return TOO_FEW
