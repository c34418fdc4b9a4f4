"""Solve a chiller, and turn its balance into the result that the user gets."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from hxdesign.case.document import SIDES
from hxdesign.case.trade_values import TON
from hxdesign.chiller.balance import Balance, given_efficiency, solve_balance
from hxdesign.chiller.chiller_file import require_bundles, require_loaded
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_warnings import (
    cost_warnings,
    cycle_warnings,
    misfit_warnings,
    part_load_warnings,
)
from hxdesign.chiller.compressor import as_design_point
from hxdesign.chiller.cycle import Cycle, SaturationState, cycle_of
from hxdesign.chiller.lifetime import LifetimeCost, balances_at_loads, lifetime_cost
from hxdesign.chiller.power_law import PowerLaw
from hxdesign.exchangers.checks import ResultWarning, make_warning
from hxdesign.physics.fluids import tables
from hxdesign.solve.results.result import BaseResult, Result, keep_origin
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.unknowns import solution_of
from hxdesign.support.display import celsius
from hxdesign.support.errors import NoSolutionError
from hxdesign.support.version import versions

# A flat row of a chiller, as in a CSV file, has these keys of each side's result.
_SIDE_COLUMNS = (
    "tube",
    "tube_count",
    "tube_length_m",
    "passes",
    "shell_diameter_m",
    "refrigerant_charge_kg",
    "approach_K",
    "water_velocity_m_s",
    "water_pressure_drop_Pa",
)


class Saturation(NamedTuple):
    """The result of a side that is only a temperature."""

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
    compressor_type: str | None
    part_load_constant: float | None
    power_per_kelvin: dict[str, float]
    evaporator: Result | Saturation
    condenser: Result | Saturation
    warnings: tuple[ResultWarning, ...]
    versions: dict[str, str]

    @classmethod
    def _flat_keys(cls) -> tuple[str, ...]:  # type: ignore[override]
        return *super()._flat_keys(), *(f"{side}.{key}" for side in SIDES for key in _SIDE_COLUMNS)

    def _flat(self) -> dict[str, Any]:
        sides = {f"{side}.{key}": getattr(getattr(self, side), key, None) for side in SIDES for key in _SIDE_COLUMNS}
        return super()._flat() | sides


class ChillerSolution(NamedTuple):
    """A result, with the inner state that reports and plots need."""

    result: ChillerResult
    chiller: Chiller
    cycle: Cycle
    sides: dict[str, Solution]  # Only the sides that have tubes are here.


def cycle_assumptions(chiller: Chiller, k: float | None) -> list[str]:
    """Describe the cycle and the compressor. ``k`` is the part-load constant, which part-load efficiencies lack."""
    compressor = chiller.compressor
    stages = "two stages with a flash tank between them" if compressor.economiser else "one stage"
    cycle = f"The cycle has {stages}, and all the power reaches the condenser. Surge and capacity are not checked."
    if k is None or compressor.part_load_efficiencies:
        return [
            cycle,
            "The compressor has the given efficiency at each AHRI point, in place of a part-load law.",
        ]
    law = f"{100 * k:.3g} % of its design power does not fall with its work"
    if compressor.quoted_iplv:
        return [cycle, f"The compressor is matched to the maker's IPLV: {law}."]
    if compressor.type:
        return [cycle, f"The compressor's type is {compressor.type}: {law}."]
    cure = "For another machine, give compressor.type or compressor.iplv."
    return [cycle, f"The compressor is assumed to be a fixed-speed centrifugal: {law}. {cure}"]


def _power_per_kelvin(chiller: Chiller, cycle: Cycle, law: PowerLaw | None) -> dict[str, float]:
    """Return the fraction of the power that one more kelvin of lift adds, on each side.

    If one more kelvin is impossible, return what the last kelvin added.
    """
    table = tables.refrigerant_table(chiller.refrigerant.fluid)

    def power(evaporator_drop: float = 0.0, condenser_rise: float = 0.0) -> float:
        evaporator = cycle.evaporator._replace(saturation=cycle.evaporator.saturation - evaporator_drop)
        condenser = cycle.condenser._replace(saturation=cycle.condenser.saturation + condenser_rise)
        efficiency_of = law.efficiency if law else lambda _: cycle.efficiency
        return cycle_of(table, evaporator, condenser, cycle.capacity, efficiency_of, bool(cycle.tank)).power

    try:
        return {
            "evaporator": power(evaporator_drop=1) / cycle.power - 1,
            "condenser": power(condenser_rise=1) / cycle.power - 1,
        }
    except NoSolutionError:
        return {
            "evaporator": cycle.power / power(evaporator_drop=-1) - 1,
            "condenser": cycle.power / power(condenser_rise=-1) - 1,
        }


def summarise_chiller(
    chiller: Chiller, balance: Balance, lifetime: LifetimeCost | None = None, *extra_warnings: ResultWarning
) -> ChillerSolution:
    """Build the result of a balance, with the warnings of the cycle and of each side."""
    cycle = balance.cycle
    compressor = chiller.compressor
    sides = {name: solution_of(side.rating()) for name, side in balance.bundles.items()}
    warnings = [*cycle_warnings(cycle, balance.law), *extra_warnings]
    if lifetime:
        warnings += part_load_warnings(chiller, cycle)
        warnings += cost_warnings(balance)
    for name, solution in sides.items():
        for code, message in solution.result.warnings:
            warnings.append(make_warning(code, "{}: {}", name.capitalize(), message))

    def side_result(name: str, state: SaturationState) -> Result | Saturation:
        return sides[name].result if name in sides else Saturation(celsius(state.saturation))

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
        compressor_type=compressor.type or compressor.law_type,
        part_load_constant=balance.law.k if balance.law and not compressor.part_load_efficiencies else None,
        power_per_kelvin=_power_per_kelvin(chiller, cycle, balance.law),
        evaporator=side_result("evaporator", cycle.evaporator),
        condenser=side_result("condenser", cycle.condenser),
        warnings=tuple(warnings),
        versions=versions(),
    )
    keep_origin(result, cycle)
    return ChillerSolution(result, chiller, cycle, sides)


def summarise_with_cost(chiller: Chiller, balance: Balance) -> ChillerSolution:
    """Build the result of a balance, with its lifetime cost if the case has economics."""
    balance = as_design_point(chiller, balance)
    if not chiller.economics:
        return summarise_chiller(chiller, balance)
    try:
        loads = balances_at_loads(chiller, balance)
    except NoSolutionError as error:
        warning = make_warning("no_lifetime_cost", "There is no lifetime cost, since {}", error.reason)
        return summarise_chiller(chiller, balance, None, warning)
    return summarise_chiller(
        chiller, balance, lifetime_cost(chiller.economics, loads), *misfit_warnings(chiller, loads)
    )


def balance_as_given(chiller: Chiller) -> Balance:
    """Balance the chiller with the case's own bundles, at the case's own point."""
    require_loaded(chiller)
    require_bundles(chiller)
    return as_design_point(chiller, solve_balance(chiller, given_efficiency(chiller), chiller.sides))


def solve_chiller(chiller: Chiller) -> ChillerSolution:
    return summarise_with_cost(chiller, balance_as_given(chiller))
