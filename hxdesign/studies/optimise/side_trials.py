"""Try other tubes in one side of a chiller: which counts are worth trying, and what each of them costs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from hxdesign.case.ahri import LOADS, WEIGHTS
from hxdesign.case.load import to_document
from hxdesign.case.model import MAX_CELLS, MAX_TUBES, Case, with_si_values
from hxdesign.case.rules import fewest_tubes
from hxdesign.chiller.balance import EXACT_TOLERANCE, Balance, balance_as_built, demands_of, solve_balance
from hxdesign.chiller.chiller_file import build_side_case
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.cycle import SaturationState
from hxdesign.chiller.lifetime import balances_at_loads, condenser_inlet_temperatures, lifetime_cost
from hxdesign.chiller.sides import Demand, Side
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.cases import type_of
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
# With this tolerance a balance solves each side once, for the demand that it starts from.
_NO_ITERATION = math.inf
# A rough trial interpolates its running cost between half load and full load, at the mean load of the year.
_HALF_LOAD = LOADS.index(0.5)
_FULL_LOAD_SHARE = 2 * sum(weight * load for weight, load in zip(WEIGHTS, LOADS, strict=True)) - 1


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
    most_allowed = min(MAX_TUBES, MAX_CELLS // (case.bundle.segments or type_of(case).segments))
    max_count = min(most_allowed, max_open_tubes + case.bundle.plugged_tubes)
    return Family(side, case, min(min_count, max_count), max_count)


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


def _at_next_load(side: Side, demand: Demand, condenser_inlet: float) -> Side:
    """Solve a side that is held as built at another load. It starts from its last state, whose answer is kept."""
    exchanger = side.exchanger
    conditions = exchanger.conditions
    if exchanger.is_condenser:
        conditions = replace(conditions, point=conditions.point._replace(inlet=condenser_inlet))
    model = exchanger.model._replace(answer=exchanger.model.answer.copy())
    moved = Side(side.case, replace(exchanger, conditions=conditions, model=model), side.nozzle, side.demand)
    moved.meet(demand)
    return moved


def _held_states(balance: Balance) -> dict[str, SaturationState]:
    return {"evaporator": balance.cycle.evaporator, "condenser": balance.cycle.condenser}


@dataclass(frozen=True)
class ReferenceDesign:
    """A design at its own point and at the four loads. While one side is tried, the other keeps its state here."""

    chiller: Chiller
    full_load: Balance  # Its compressor's law holds the design point, for every bundle that is tried.
    loads: Sequence[Balance]  # These are needed only with economics.
    tolerance: float

    @classmethod
    def of(cls, chiller: Chiller, full_load: Balance, tolerance: float) -> "ReferenceDesign":
        loads = balances_at_loads(chiller, full_load) if chiller.economics else ()
        return cls(chiller, full_load, loads, tolerance)

    def solve(self, cases: Mapping[str, Case], tolerance: float | None = None) -> Balance:
        """Balance the chiller with these sides, and any other side held at its reference state."""
        cycle = self.full_load.cycle
        sides: dict[str, Case | SaturationState] = {**_held_states(self.full_load), **cases}
        return solve_balance(self.chiller, self.full_load.law, sides, cycle, tolerance or self.tolerance)

    def costs(self, balance: Balance) -> tuple[float, float]:
        """Return the cost of the tubes and the cost of running. With no economics, they are the tubes' length and 0."""
        loads = balances_at_loads(self.chiller, balance, self.loads, self.tolerance) if self.loads else []
        return self._costs_at(balance, loads)

    def _costs_at(self, balance: Balance, loads: Sequence[Balance]) -> tuple[float, float]:
        if not self.chiller.economics:
            return total_tube_length(balance), 0.0
        lifetime = lifetime_cost(self.chiller.economics, loads)
        return lifetime.tube_cost, lifetime.cost - lifetime.tube_cost

    def _estimated_loads(self, name: str, side: Side, points: Sequence[int]) -> list[Balance]:
        """Give one side the reference design's demand at each of these AHRI points, building it only once."""
        inlets = condenser_inlet_temperatures(self.chiller)
        side = side.at_load(inlets[0])
        balances = []
        for point in points:
            similar = self.loads[point]
            demands = demands_of(similar.cycle)
            side = _at_next_load(side, demands[name], inlets[point])
            sides: dict[str, Side | SaturationState] = {**_held_states(similar), name: side}
            efficiency = similar.law or similar.cycle.efficiency
            balances.append(balance_as_built(self.chiller, sides, demands, efficiency, _NO_ITERATION))
        return balances

    def _estimated_costs(self, name: str, balance: Balance) -> tuple[float, float]:
        """Estimate ``costs`` for one side. A rough running cost serves only to compare one trial with another."""
        if not self.loads:
            return self.costs(balance)
        side = balance.bundles[name]
        if self.tolerance <= EXACT_TOLERANCE:
            return self._costs_at(balance, self._estimated_loads(name, side, range(len(LOADS))))
        tube_cost, at_half_load = self._costs_at(balance, self._estimated_loads(name, side, [_HALF_LOAD]) * len(LOADS))
        _, at_full_load = self._costs_at(balance, [balance] * len(LOADS))
        return tube_cost, at_half_load + _FULL_LOAD_SHARE * (at_full_load - at_half_load)

    def trial(self, family: Family, count: int, with_costs: bool = True) -> Trial:
        """Estimate what one count gives. Its side meets the reference design's demands, which it barely changes."""
        try:
            # Checking the case again is slow, so that is left to the few pairs that are solved in full.
            case = with_si_values(family.case, {"bundle.count": count})
            balance = self.solve({family.side: case}, _NO_ITERATION)
            side = balance.bundles[family.side]
            trial = Trial(
                tube_cost=0.0,
                running_cost=math.inf,
                log_power=math.log(balance.cycle.power / self.full_load.cycle.power),
                too_few=_too_few(side.exchanger),
                too_many=_too_many(side.exchanger),
            )
            if trial.is_far_too_few or not with_costs:
                return trial  # Its costs would take more solves, and no bound needs them.
            tube_cost, running_cost = self._estimated_costs(family.side, balance)
            return trial._replace(tube_cost=tube_cost, running_cost=running_cost)
        except InputError as error:
            is_too_large = error.faults[0].key.endswith("shell_diameter")
            return TOO_MANY if is_too_large else TOO_FEW
        except NoSolutionError:
            return TOO_FEW
