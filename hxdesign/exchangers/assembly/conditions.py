"""A case's fluids and operating point, checked against the property tables. None of it depends on the tube count."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from hxdesign.case.fields import Flow
from hxdesign.case.load import refuse
from hxdesign.case.model import Case
from hxdesign.case.rules import SATURATION
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.assembly.tube_constants import laws_of
from hxdesign.exchangers.geometry.constraints import Frame, frame_of
from hxdesign.exchangers.geometry.vapour import Vapour, through_nozzle
from hxdesign.march import records as r
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids import lookup, tables
from hxdesign.physics.fluids.lookup import RefrigerantTable
from hxdesign.physics.fluids.tables import CoolantTable
from hxdesign.support.arrays import Records, pack
from hxdesign.support.display import format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_VAPOUR_TRANSPORT = ("vapour_viscosity", "vapour_conductivity")


class OperatingPoint(NamedTuple):
    """The five operating quantities; None where one is to be found."""

    duty: float | None
    saturation: float | None
    inlet: float | None
    outlet: float | None
    flow: Flow | None

    @property
    def has_four_known_quantities(self) -> bool:
        return self.count(None) == 1


class WaterState(NamedTuple):
    duty: float
    inlet: float
    outlet: float
    mass_flow: float


@dataclass(frozen=True)
class Conditions:
    case: Case
    refrigerant: RefrigerantTable
    coolant: CoolantTable
    point: OperatingPoint
    setup: Setup
    laws: Records[r.TubeConstants]
    frame: Frame

    @property
    def sign(self) -> float:
        return self.setup.process.sign

    @property
    def is_condenser(self) -> bool:
        return self.setup.process.is_condensing

    @property
    def saturation_name(self) -> str:
        return "condensing temperature" if self.is_condenser else "evaporating temperature"

    def vapour(self, duty: float, fluid: Saturation) -> Vapour:
        """What a shell must pass at this duty. Superheat, which lowers both its flow and its density, is left out."""
        flow = duty / (fluid.latent_heat * (1 - self.setup.unchanged if not self.is_condenser else 1.0))
        return through_nozzle(flow, fluid, self.case.shell.vapour_nozzle)

    def vapour_at(self, duty: float, saturation: float) -> Vapour:
        return self.vapour(duty, lookup.saturation_here(self.refrigerant, saturation))


def conditions_of(case: Case, setup: Setup) -> Conditions:
    refrigerant, water = _refrigerant_table(case, setup), case.water
    saturation = _given_saturation(case, refrigerant)
    conditions = Conditions(
        case,
        refrigerant,
        tables.coolant_table(water.fluid, water.solute_fraction),
        OperatingPoint(
            case.duty, saturation, water.inlet_temperature, water.outlet_temperature, water.flow and Flow(*water.flow)
        ),
        setup,
        pack(laws_of(case, setup)),
        frame_of(case, setup.spaces),
    )
    _check_vapour(case, saturation)
    _check_directions(conditions)
    check_liquid(conditions, water.inlet_temperature, water.outlet_temperature)
    return conditions


def _refrigerant_table(case: Case, setup: Setup) -> RefrigerantTable:
    refrigerant = case.refrigerant
    table = tables.refrigerant_table(refrigerant.fluid)
    if refrigerant.properties:
        table = tables.with_constants(table, refrigerant.properties.model_dump(exclude_none=True))
    missing = tables.missing_properties(table)
    if missing and not setup.needs_vapour_transport:
        missing = [name for name in missing if name not in _VAPOUR_TRANSPORT]
    if missing:
        key = case._document.as_typed(("refrigerant", "properties")) if case._document else "refrigerant.properties"
        raise refuse(
            case,
            "refrigerant.properties",
            f"CoolProp has no {', '.join(missing)} for {refrigerant.fluid}. Add each under {key}, "
            "with its unit, at the saturation temperature.",
        )
    return table


def _given_saturation(case: Case, table: RefrigerantTable) -> float | None:
    fluid, temperature = case.refrigerant.fluid, case.refrigerant.saturation_temperature
    if (pressure := case.refrigerant.saturation_pressure) is not None:
        key, kind, value, critical = "refrigerant.saturation_pressure", "pressure", pressure, table.critical_pressure
        low, high = tables.pressure_range(table)
    elif temperature is not None:
        key, kind, value, critical = SATURATION, "temperature", temperature, table.critical_temperature
        low, high = table.lowest, table.highest
    else:
        return None
    if low * (1 - 1e-9) <= value <= high:
        return temperature if pressure is None else tables.temperature_at(table, pressure)
    cause = "is outside the property data of {}, which has its critical point at {}"
    if value >= critical:
        cause = "is at or past the critical point of {} ({}), where nothing condenses or boils"
    parts = (
        format_quantity(value, kind),
        fluid,
        format_quantity(critical, kind),
        format_quantity(low, kind),
        format_quantity(high, kind),
    )
    raise refuse(case, key, format_message(f"{{}} {cause}. Give a value from {{}} to {{}}, or another fluid.", *parts))


def _check_vapour(case: Case, saturation: float | None) -> None:
    vapour = case.refrigerant.inlet_temperature
    if vapour is not None and saturation is not None and vapour < saturation - 1e-6:
        message = "{} is below the condensing temperature of {}, so it is not superheated vapour. Raise or remove it."
        parts = (format_quantity(vapour, "temperature"), format_quantity(saturation, "temperature"))
        raise refuse(case, "refrigerant.inlet_temperature", format_message(message, *parts))


def _check_directions(conditions: Conditions) -> None:
    _, saturation, inlet, outlet, _ = conditions.point
    if inlet is not None and outlet is not None and conditions.sign * (outlet - inlet) < 1e-6:
        does = "a condenser warms" if conditions.is_condenser else "an evaporator cools"
        message = "{} the water, but it enters at {} and leaves at {}. Correct one of them, or the type."
        parts = (does, format_quantity(inlet, "temperature"), format_quantity(outlet, "temperature"))
        raise refuse(conditions.case, "water.outlet_temperature", format_message(message, *parts))
    for verb, temperature in (("enter", inlet), ("leave", outlet)):
        if saturation is not None and temperature is not None:
            check_side(conditions, verb, temperature, saturation)


def check_side(conditions: Conditions, verb: str, water: float, saturation: float) -> None:
    """Refuse water that would be on the wrong side of the saturation temperature."""
    if conditions.sign * (saturation - water) > 1e-9:
        return
    warms = conditions.is_condenser
    side = ("above" if warms else "below") if abs(saturation - water) > 1e-3 else "which is"
    others = f"use {'colder' if warms else 'warmer'} water"
    if verb == "leave":
        others = "raise the water flow, or lower the duty"
        if conditions.point.outlet is not None:
            others = f"{'lower' if warms else 'raise'} the outlet temperature"
    raise NoSolutionError(
        format_message(
            "the water would {} at {}, {} the {} of {}. {} the {}, {}.",
            *(
                verb,
                format_quantity(water, "temperature"),
                side,
                conditions.saturation_name,
                format_quantity(saturation, "temperature"),
            ),
            *("Raise" if warms else "Lower", conditions.saturation_name, others if "," in others else f"or {others}"),
        )
    )


def check_liquid(conditions: Conditions, inlet: float | None, outlet: float | None) -> None:
    """Refuse water that would freeze, or leave the range of its properties."""
    coolant, name = conditions.coolant, conditions.case.water.fluid
    for verb, temperature in (("enter", inlet), ("leave", outlet)):
        if temperature is None:
            continue
        if temperature < coolant.freezing_point + (1e-6 if not conditions.is_condenser else -1e-6):
            message = "the {} would {} at {} and freeze (it does at {}). Use a glycol brine that is strong enough, "
            message += "more flow, or warmer temperatures."
            parts = (
                name,
                verb,
                format_quantity(temperature, "temperature"),
                format_quantity(coolant.freezing_point, "temperature"),
            )
            raise NoSolutionError(format_message(message, *parts))
        if not coolant.lowest - 1e-6 <= temperature <= coolant.highest:
            message = "the {} would {} at {}, outside its property data ({} to {}). Change its temperature or flow."
            shown = (format_quantity(value, "temperature") for value in (temperature, coolant.lowest, coolant.highest))
            raise NoSolutionError(format_message(message, name, verb, *shown))


def frictionless_water(conditions: Conditions) -> WaterState:
    """The water's state from three of its four quantities, before any bundle is known. Refuses an impossible one."""
    duty, saturation, inlet, outlet, flow = conditions.point
    table, sign = conditions.coolant.values, conditions.sign
    entering, leaving = inlet or outlet or math.nan, outlet or inlet or math.nan
    for _ in range(1 if inlet else 4):
        mass_flow = flow.value if flow else 1.0
        if flow and flow.by_volume:
            mass_flow *= lookup.positive(table, entering, lookup.DENSITY)
        per_kelvin = lookup.positive(table, 0.5 * (entering + leaving), lookup.HEAT_CAPACITY)
        if duty is None:
            duty = mass_flow * per_kelvin * abs(leaving - entering)
        elif flow is None:
            mass_flow = duty / (per_kelvin * abs(leaving - entering))
        elif inlet is None:
            entering = leaving - sign * duty / (mass_flow * per_kelvin)
        else:
            leaving = entering + sign * duty / (mass_flow * per_kelvin)
    if saturation is not None:
        check_side(conditions, "leave", leaving, saturation)
    check_liquid(conditions, entering, leaving)
    return WaterState(duty or math.nan, entering, leaving, mass_flow)
