"""A chiller at its part loads, and what it costs to own."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hxdesign.case.ahri import ENTERING_CONDENSER_WATER, LOADS, WEIGHTS, Standard
from hxdesign.case.trade_values import Price
from hxdesign.case.tubes.tube import Tube
from hxdesign.chiller.balance import EXACT_TOLERANCE, Balance, balance_as_built, demands_of
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller, Economics, Saturated
from hxdesign.chiller.cycle import SaturationState
from hxdesign.chiller.sides import Side
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

# In our judgement, an expansion valve needs this much lift to pass its flow.
MIN_LIFT = 8.0  # K
_HALF_LOAD = 0.5


class LifetimeCost(NamedTuple):
    tube_cost: float
    annual_energy: float  # In kWh, for the compressor and the pumps.
    cost: float  # The tubes, plus the present value of the energy.


def _chilled_temperature(chiller: Chiller) -> float:
    """Return the temperature of the leaving chilled water, or of an evaporator that is only a temperature."""
    if isinstance(chiller.evaporator, Saturated):
        return chiller.evaporator.saturation_temperature
    water = chiller.evaporator.water
    return float(water.outlet_temperature or water.inlet_temperature - (water.rise or 0.0))


def condenser_inlet_temperatures(chiller: Chiller, standard: Standard = "550/590") -> list[float]:
    """Return AHRI's entering water at each load, raised where a plant would hold its tower warmer to keep some lift."""
    coldest_allowed = _chilled_temperature(chiller) + MIN_LIFT
    return [max(temperature, coldest_allowed) for temperature in ENTERING_CONDENSER_WATER[standard]]


def nplv_inlet_temperatures(chiller: Chiller, design_inlet: float, standard: Standard = "550/590") -> list[float]:
    """Return the NPLV's entering water, which falls in a straight line from the design's to AHRI's at half load."""
    coldest = ENTERING_CONDENSER_WATER[standard][-1]
    coldest_allowed = min(design_inlet, _chilled_temperature(chiller) + MIN_LIFT)
    fractions = [max(0.0, (load - _HALF_LOAD) / (1 - _HALF_LOAD)) for load in LOADS]
    return [max(coldest + fraction * (design_inlet - coldest), coldest_allowed) for fraction in fractions]


def balance_at_load(
    chiller: Chiller,
    full_load: Balance,
    point: int,
    standard: Standard = "550/590",
    similar: Balance | None = None,
    tolerance: float = EXACT_TOLERANCE,
    condenser_inlet: float | None = None,
) -> Balance:
    """Balance the machine of ``full_load`` at the AHRI point whose index is ``point``.

    ``similar`` is a similar chiller at the same load. It is the first guess, and it gives the saturation state of any
    side on which ``full_load`` has no bundle. ``condenser_inlet`` replaces the standard's water.
    """
    load = LOADS[point]
    start = similar.cycle if similar else full_load.cycle._replace(capacity=load * full_load.cycle.capacity)
    condenser_inlet = condenser_inlet or condenser_inlet_temperatures(chiller, standard)[point]
    sides: dict[str, Side | SaturationState] = {"evaporator": start.evaporator, "condenser": start.condenser}
    for name, side in full_load.bundles.items():
        sides[name] = side.at_load(condenser_inlet)
    efficiencies = chiller.compressor.part_load_efficiencies
    assert full_load.law, "The design point must be set first, with as_design_point."
    efficiency = efficiencies[point] if efficiencies else full_load.law
    return balance_as_built(chiller, sides, demands_of(start), efficiency, tolerance)


def balances_at_loads(
    chiller: Chiller, full_load: Balance, similar: Sequence[Balance] = (), tolerance: float = EXACT_TOLERANCE
) -> list[Balance]:
    """Balance the machine at all four points of AHRI 550/590. Raises NoSolutionError if any of them fails."""
    balances = []
    for point, load in enumerate(LOADS):
        start = similar[point] if similar else None
        try:
            balances.append(balance_at_load(chiller, full_load, point, similar=start, tolerance=tolerance))
        except NoSolutionError as error:
            raise NoSolutionError(
                format_message("at the AHRI point of {} load, {}", format_quantity(load, "percent"), error.reason)
            ) from None
    return balances


def tube_cost(exchanger: Exchanger, prices: Mapping[str, Price]) -> float:
    """Return the cost of an exchanger's tubes, each at its own price or else at the price for any tube."""

    def price_per_metre(tube: Tube) -> float:
        price = prices.get(tube.name) or prices[ANY_TUBE]
        return price.of(tube.linear_mass)

    return sum(count * exchanger.length * price_per_metre(tube) for tube, count in exchanger.tube_counts)


def _electrical_power(balance: Balance, pump_efficiency: float) -> float:
    hydraulic_power = sum(side.pumping for side in balance.bundles.values())
    return balance.cycle.power + hydraulic_power / pump_efficiency


def lifetime_cost(economics: Economics, loads: Sequence[Balance]) -> LifetimeCost:
    """Price a machine from its balances at the four loads, which share the hours by the IPLV's weights."""
    powers = [_electrical_power(balance, economics.pump_efficiency) for balance in loads]
    mean_power = sum(weight * power for weight, power in zip(WEIGHTS, powers, strict=True))
    annual_energy = economics.hours * mean_power / 1e3
    tubes = sum(tube_cost(side.exchanger, economics.tube) for side in loads[0].bundles.values())
    return LifetimeCost(tubes, annual_energy, tubes + annual_energy * economics.electricity * economics.present_worth)
