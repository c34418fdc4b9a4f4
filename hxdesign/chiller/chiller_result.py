"""A solved chiller as its user gets it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from hxdesign.case.document import SIDES
from hxdesign.case.trade_values import TON
from hxdesign.chiller.balance import Balance, balance, given_efficiency
from hxdesign.chiller.chiller_file import require_bundles, require_loaded
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_warnings import cost_cautions, cycle_cautions, part_load_cautions
from hxdesign.chiller.cycle import Cycle, SaturationState, cycle_of
from hxdesign.chiller.lifetime import Lifetime, at_loads, lifetime_of
from hxdesign.exchangers.interface import ResultWarning, make_warning
from hxdesign.physics.fluids import tables
from hxdesign.solve.results.result import BaseResult, Result, keep_origin
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.unknowns import solution_of
from hxdesign.support.display import celsius
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.version import versions

_OF_A_SIDE = (
    *("tube", "tube_count", "tube_length_m", "passes", "shell_diameter_m", "refrigerant_charge_kg", "approach_K"),
    *("water_velocity_m_s", "water_pressure_drop_Pa"),
)

SIMPLE = "One stage and one efficiency: no compressor map, surge or economiser. All the power reaches the condenser."


class Saturation(NamedTuple):
    saturation_temperature_C: float


@dataclass(frozen=True)
class ChillerResult(BaseResult):
    """A solved chiller. docs/chiller.md describes each field."""

    name: str
    type: str
    fluid: str
    cooling_capacity_W: float
    power_W: float
    cop: float
    kw_per_ton: float
    compressor_efficiency: float
    evaporating_temperature_C: float
    condensing_temperature_C: float
    discharge_temperature_C: float
    heat_rejected_W: float
    refrigerant_flow_kg_s: float
    tube_cost: float | None
    annual_energy_kWh: float | None
    lifetime_cost: float | None
    power_per_kelvin: dict[str, float]
    evaporator: Result | Saturation
    condenser: Result | Saturation
    warnings: tuple[ResultWarning, ...]
    versions: dict[str, str]

    @classmethod
    def _flat_keys(cls) -> tuple[str, ...]:  # type: ignore[override]
        return *super()._flat_keys(), *(f"{side}.{key}" for side in SIDES for key in _OF_A_SIDE)

    def _flat(self) -> dict[str, Any]:
        sides = {f"{side}.{key}": getattr(getattr(self, side), key, None) for side in SIDES for key in _OF_A_SIDE}
        return super()._flat() | sides


class ChillerSolution(NamedTuple):
    result: ChillerResult
    chiller: Chiller
    cycle: Cycle
    sides: dict[str, Solution]  # those that have tubes


def _power_per_kelvin(chiller: Chiller, cycle: Cycle) -> dict[str, float]:
    """What one more kelvin of lift adds, on each side; or at the edge of the possible, what the last one added."""
    table = tables.refrigerant_table(chiller.refrigerant.fluid)

    def power(colder: float, warmer: float) -> float:
        low = cycle.evaporator._replace(saturation=cycle.evaporator.saturation - colder)
        high = cycle.condenser._replace(saturation=cycle.condenser.saturation + warmer)
        return cycle_of(table, low, high, cycle.capacity, cycle.efficiency).power

    try:
        return {"evaporator": power(1, 0) / cycle.power - 1, "condenser": power(0, 1) / cycle.power - 1}
    except NoSolutionError:
        return {"evaporator": cycle.power / power(-1, 0) - 1, "condenser": cycle.power / power(0, -1) - 1}


def summarise_chiller(
    chiller: Chiller, found: Balance, lifetime: Lifetime | None = None, *more: ResultWarning
) -> ChillerSolution:
    cycle, sides = found.cycle, {name: solution_of(side.rating()) for name, side in found.bundles.items()}
    warnings = [*cycle_cautions(cycle), *more]
    warnings += (*part_load_cautions(chiller, cycle), *cost_cautions(found)) if lifetime else ()
    for name, solution in sides.items():
        warnings += [
            make_warning(code, "{}: {}", name.capitalize(), message) for code, message in solution.result.warnings
        ]

    def side(name: str, level: SaturationState) -> Result | Saturation:
        return sides[name].result if name in sides else Saturation(celsius(level.saturation))

    result = ChillerResult(
        name=chiller.name,
        type=chiller.type,
        fluid=chiller.refrigerant.fluid,
        cooling_capacity_W=cycle.capacity,
        power_W=cycle.power,
        cop=cycle.cop,
        kw_per_ton=cycle.power / 1e3 / (cycle.capacity / TON),
        compressor_efficiency=cycle.efficiency,
        evaporating_temperature_C=celsius(cycle.evaporator.saturation),
        condensing_temperature_C=celsius(cycle.condenser.saturation),
        discharge_temperature_C=celsius(cycle.condenser.saturation + cycle.superheat),
        heat_rejected_W=cycle.capacity + cycle.power,
        refrigerant_flow_kg_s=cycle.flow,
        tube_cost=lifetime.tube_cost if lifetime else None,
        annual_energy_kWh=lifetime.annual_energy if lifetime else None,
        lifetime_cost=lifetime.cost if lifetime else None,
        power_per_kelvin=_power_per_kelvin(chiller, cycle),
        evaporator=side("evaporator", cycle.evaporator),
        condenser=side("condenser", cycle.condenser),
        warnings=tuple(warnings),
        versions=versions(),
    )
    keep_origin(result, cycle)
    return ChillerSolution(result, chiller, cycle, sides)


def priced(chiller: Chiller, found: Balance) -> ChillerSolution:
    """With its lifetime cost, if the case has economics."""
    try:
        lifetime = lifetime_of(chiller.economics, at_loads(chiller, found)) if chiller.economics else None
    except NoSolutionError as error:
        return summarise_chiller(
            chiller, found, None, make_warning("no_lifetime_cost", "There is no lifetime cost, since {}", error.reason)
        )
    return summarise_chiller(chiller, found, lifetime)


def as_given(chiller: Chiller) -> Balance:
    require_loaded(chiller)
    require_bundles(chiller)
    return balance(chiller, given_efficiency(chiller), chiller.sides)


def solve_chiller(chiller: Chiller) -> ChillerSolution:
    return priced(chiller, as_given(chiller))
