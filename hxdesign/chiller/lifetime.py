"""A chiller at its part loads, and what it costs to own."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hxdesign.case.ahri import ENTERING, LOADS, WEIGHTS, Standard
from hxdesign.case.trade_values import Price
from hxdesign.chiller.balance import EXACT, Balance, demands_of, settled
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller, Economics, Saturated
from hxdesign.chiller.cycle import SaturationState
from hxdesign.chiller.sides import Side
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

LEAST_LIFT = 8.0  # K, our judgement of what feeds an expansion valve


class Lifetime(NamedTuple):
    tube_cost: float
    annual_energy: float  # kWh, of the compressor and the pumps
    cost: float


def entering_water(chiller: Chiller, standard: Standard = "550/590") -> list[float]:
    """AHRI's, or as warm as a plant would hold its tower to keep some lift."""
    cold = chiller.evaporator
    if isinstance(cold, Saturated):
        chilled = cold.saturation_temperature
    else:
        chilled = cold.water.outlet_temperature or cold.water.inlet_temperature - (cold.water.rise or 0.0)
    return [max(each, chilled + LEAST_LIFT) for each in ENTERING[standard]]


def at_load(
    chiller: Chiller,
    full: Balance,
    point: int,
    standard: Standard = "550/590",
    near: Balance | None = None,
    tolerance: float = EXACT,
) -> Balance:
    """``near`` is a like chiller at this load, whose levels stand for any side that ``full`` has no bundle on."""
    load, efficiencies = LOADS[point], chiller.compressor.part_load_efficiencies
    cycle = near.cycle if near else full.cycle._replace(capacity=load * full.cycle.capacity)
    sides: dict[str, Side | SaturationState] = {"evaporator": cycle.evaporator, "condenser": cycle.condenser}
    entering = entering_water(chiller, standard)[point]
    sides |= {name: side.at_load(load, entering) for name, side in full.bundles.items()}
    return settled(
        chiller, sides, demands_of(cycle), efficiencies[point] if efficiencies else full.cycle.efficiency, tolerance
    )


def at_loads(chiller: Chiller, full: Balance, near: Sequence[Balance] = (), tolerance: float = EXACT) -> list[Balance]:
    found = []
    for point, load in enumerate(LOADS):
        try:
            found.append(at_load(chiller, full, point, near=near[point] if near else None, tolerance=tolerance))
        except NoSolutionError as error:
            raise NoSolutionError(
                format_message("at the AHRI point of {} load, {}", format_quantity(load, "percent"), error.reason)
            ) from None
    return found


def tube_cost(exchanger: Exchanger, prices: Mapping[str, Price]) -> float:
    metres = ((count * exchanger.length, tube) for tube, count in exchanger.tube_counts)
    return sum(length * (prices.get(tube.name) or prices[ANY_TUBE]).of(tube.linear_mass) for length, tube in metres)


def lifetime_of(economics: Economics, loads: Sequence[Balance]) -> Lifetime:
    powers = (
        each.cycle.power + sum(side.pumping for side in each.bundles.values()) / economics.pump_efficiency
        for each in loads
    )
    energy = economics.hours * sum(weight * power for weight, power in zip(WEIGHTS, powers, strict=True)) / 1e3
    tubes = sum(tube_cost(side.exchanger, economics.tube) for side in loads[0].bundles.values())
    return Lifetime(tubes, energy, tubes + energy * economics.electricity * economics.present_worth)
