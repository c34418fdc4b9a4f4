"""One side of a chiller with other tubes: the counts worth trying, and what each comes to."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hxdesign.case.load import document_of
from hxdesign.case.model import MAX_TUBES, Case
from hxdesign.case.rules import fewest_tubes
from hxdesign.chiller.balance import Balance, balance
from hxdesign.chiller.chiller_file import side_case
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.cycle import SaturationState
from hxdesign.chiller.lifetime import at_loads, lifetime_of
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.solve.sizing import STILL_WATER
from hxdesign.studies.optimise.branch_and_bound import TOO_FEW, TOO_MANY, Family, Trial
from hxdesign.support.arrays import read, read_all
from hxdesign.support.errors import InputError, NoSolutionError

_FASTEST = 8.0  # m/s, past which no count is tried
_BEYOND = 1.1  # so that the first counts lie outside the velocity limits


def with_count(chiller: Chiller, case: Case, count: int) -> Case:
    return side_case(document_of(case).with_values({"bundle.count": count}), chiller.cooling_capacity)


def count_at(case: Case, volume_flow: float, velocity: float) -> int:
    bore = min(tube.inside_diameter for tube in case.bundle.tubes)
    count = case.bundle.passes * volume_flow / (velocity * math.pi / 4 * bore**2)
    return min(MAX_TUBES, max(fewest_tubes(case), round(count)))


def family_of(side: str, case: Case, volume_flow: float) -> Family:
    fastest, slowest = case.limits.water_velocity or _FASTEST, case.limits.min_water_velocity or STILL_WATER
    fewest = count_at(case, volume_flow, _BEYOND * fastest)
    most = max(fewest, count_at(case, volume_flow, slowest / _BEYOND)) + case.bundle.plugged_tubes
    return Family(side, case, fewest, most)


def _crowding(exchanger: Exchanger) -> float:
    """Of the vapour, in a given shell."""
    conditions, layout, answer = exchanger.conditions, exchanger.layout, exchanger.answer
    vapour, frame = conditions.vapour_at(answer.duty, answer.saturation_temperature), conditions.frame
    return frame.crowding(layout.taken(frame), vapour, exchanger.length) if layout.has_spaces else math.inf


def excesses(exchanger: Exchanger) -> tuple[float, float]:
    """The logarithm of the worst excess over the limits that more tubes would meet, and over those that fewer would."""
    case, limits, answer = exchanger.case, exchanger.case.limits, exchanger.answer
    slowest = min(channel.velocity for channel in read_all(exchanger.model.channels) if channel.tubes)
    listed = max(case.shell.sizes) if isinstance(case.shell.sizes, tuple) else None
    too_few = max(
        answer.velocity / (limits.water_velocity or _FASTEST),
        math.sqrt(answer.pressure_drop / (limits.water_pressure_drop or math.inf)),
    )
    too_many = max(
        (limits.min_water_velocity or STILL_WATER) / slowest,
        exchanger.layout.bore / min(limits.shell_diameter or math.inf, listed or math.inf),
        exchanger.length / (limits.length or math.inf),
        _crowding(exchanger) if case.bundle.shell_diameter else 0.0,
    )
    freezes = read(exchanger.model.totals).coldest_wall <= exchanger.conditions.coolant.freezing_point
    return math.inf if freezes and not exchanger.is_condenser else math.log(too_few) - 1e-9, math.log(too_many) - 1e-9


def fits(found: Balance) -> bool:
    return all(max(excesses(side.exchanger)) <= 0 for side in found.bundles.values())


def metres(found: Balance) -> float:
    return sum(side.exchanger.count * side.exchanger.length for side in found.bundles.values())


@dataclass(frozen=True)
class Reference:
    """A design at its own point and at the four loads, where it holds the side that is not being tried."""

    chiller: Chiller
    full: Balance
    loads: Sequence[Balance]
    tolerance: float

    @classmethod
    def of(cls, chiller: Chiller, full: Balance, tolerance: float) -> "Reference":
        return cls(chiller, full, at_loads(chiller, full) if chiller.economics else (), tolerance)

    def solve(self, cases: Mapping[str, Case]) -> Balance:
        cycle = self.full.cycle
        held: dict[str, Case | SaturationState] = {"evaporator": cycle.evaporator, "condenser": cycle.condenser}
        return balance(self.chiller, cycle.efficiency, held | dict(cases), cycle, self.tolerance)

    def costs(self, found: Balance) -> tuple[float, float]:
        """Of the tubes, and of running them."""
        if not (economics := self.chiller.economics):
            return metres(found), 0.0
        lifetime = lifetime_of(economics, at_loads(self.chiller, found, self.loads, self.tolerance))
        return lifetime.tube_cost, lifetime.cost - lifetime.tube_cost

    def trial(self, family: Family, count: int) -> Trial:
        try:
            found = self.solve({family.side: with_count(self.chiller, family.case, count)})
            power = math.log(found.cycle.power / self.full.cycle.power)
            trial = Trial(0.0, math.inf, power, *excesses(found.bundles[family.side].exchanger))
            return trial if trial.is_far_too_few else Trial(*self.costs(found), *trial[2:])
        except InputError as error:
            return TOO_MANY if error.faults[0].key.endswith(("shell_diameter", "segments")) else TOO_FEW
        except NoSolutionError:
            return TOO_FEW
