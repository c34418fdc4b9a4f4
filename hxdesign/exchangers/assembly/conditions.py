"""Gather a case's fluids and operating point, and check them against the property tables.

Nothing here depends on the tube count, so one ``Conditions`` serves every bundle that a search tries.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from hxdesign.case.fields import Flow
from hxdesign.case.load import error_at_key
from hxdesign.case.model import Case
from hxdesign.case.rules import SATURATION
from hxdesign.exchangers.assembly.setup import Setup
from hxdesign.exchangers.assembly.tube_constants import tube_constants_of
from hxdesign.exchangers.geometry.constraints import LayoutConstraints, layout_constraints_of
from hxdesign.exchangers.geometry.vapour import Vapour, through_nozzle
from hxdesign.march import records
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids import lookup, tables
from hxdesign.physics.fluids.lookup import RefrigerantTable
from hxdesign.physics.fluids.tables import CoolantTable
from hxdesign.support.arrays import Records, pack
from hxdesign.support.display import DualUnitText, format_message, format_quantity
from hxdesign.support.errors import NoSolutionError

_VAPOUR_TRANSPORT = ("vapour_viscosity", "vapour_conductivity")
# Temperatures closer than this many kelvin are equal, except for rounding in a change of units.
_TEMPERATURE_TOLERANCE = 1e-6
# The water must stay at least this many kelvin away from saturation, or no heat would flow.
_LEAST_DRIVING_DIFFERENCE = 1e-9
# A message calls two temperatures the same if they are within this many kelvin.
_SAME_IN_A_MESSAGE = 1e-3
# A value typed as the exact lower end of a table's range must not be refused through rounding.
_RELATIVE_RANGE_TOLERANCE = 1e-9
# The water's properties depend on an unknown inlet temperature, but so weakly that these few rounds settle it.
_ROUNDS_FOR_UNKNOWN_INLET = 4


class OperatingPoint(NamedTuple):
    """The five operating quantities, in W and K. A quantity that is to be found is None."""

    duty: float | None
    saturation: float | None
    inlet: float | None
    outlet: float | None
    flow: Flow | None

    @property
    def has_four_known_quantities(self) -> bool:
        return self.count(None) == 1


class WaterState(NamedTuple):
    """The water's side of an operating point, with every quantity known."""

    duty: float
    inlet: float
    outlet: float
    mass_flow: float


@dataclass(frozen=True)
class Conditions:
    """All that is known about a case before its tube count and length are chosen."""

    case: Case
    refrigerant: RefrigerantTable
    coolant: CoolantTable
    point: OperatingPoint
    setup: Setup
    tube_constants: Records[records.TubeConstants]
    constraints: LayoutConstraints

    @property
    def sign(self) -> float:
        """+1 if heat flows into the water and -1 if it flows out. It is for use in formulas."""
        return self.setup.process.sign

    @property
    def is_condenser(self) -> bool:
        return self.setup.process.is_condensing

    @property
    def saturation_name(self) -> str:
        return "condensing temperature" if self.is_condenser else "evaporating temperature"

    def vapour(self, duty: float, fluid: Saturation) -> Vapour:
        """Return the vapour that the shell must pass at this duty.

        Superheat is left out, since it lowers both the vapour's flow and its density.
        """
        if self.is_condenser:
            flow = duty / fluid.latent_heat
        else:
            # An evaporator's flash gas leaves through the same nozzle as the vapour that it makes.
            flow = duty / (fluid.latent_heat * (1 - self.setup.unchanged_fraction))
        return through_nozzle(flow, fluid, self.case.shell.vapour_nozzle)

    def vapour_at(self, duty: float, saturation: float) -> Vapour:
        """Return ``vapour`` for a saturation temperature."""
        return self.vapour(duty, lookup.saturation_in_python(self.refrigerant, saturation))


def conditions_of(case: Case, setup: Setup) -> Conditions:
    """Return a case's conditions. Raise InputError or NoSolutionError if no bundle could work under them."""
    water = case.water
    refrigerant = _refrigerant_table(case, setup)
    saturation = _given_saturation(case, refrigerant)
    flow = Flow(*water.flow) if water.flow else None
    conditions = Conditions(
        case=case,
        refrigerant=refrigerant,
        coolant=tables.coolant_table(water.fluid, water.solute_fraction),
        point=OperatingPoint(case.duty, saturation, water.inlet_temperature, water.outlet_temperature, flow),
        setup=setup,
        tube_constants=pack(tube_constants_of(case, setup)),
        constraints=layout_constraints_of(case, setup.spaces),
    )
    _check_tube_hole(case)
    _check_vapour_is_superheated(case, saturation)
    _check_direction_of_heat_flow(conditions)
    check_liquid(conditions, water.inlet_temperature, water.outlet_temperature)
    return conditions


def _refrigerant_table(case: Case, setup: Setup) -> RefrigerantTable:
    """Return the refrigerant's table with the case's own properties in it. Refuse one that lacks a property."""
    refrigerant = case.refrigerant
    table = tables.refrigerant_table(refrigerant.fluid)
    if refrigerant.properties:
        table = tables.with_constants(table, refrigerant.properties.model_dump(exclude_none=True))
    missing = tables.missing_properties(table)
    if missing and not setup.needs_vapour_transport:
        missing = [name for name in missing if name not in _VAPOUR_TRANSPORT]
    if missing:
        key = case._document.as_typed(("refrigerant", "properties")) if case._document else "refrigerant.properties"
        raise error_at_key(
            case,
            "refrigerant.properties",
            f"CoolProp has no {', '.join(missing)} for {refrigerant.fluid}. Add each under {key}, "
            "with its unit, at the saturation temperature.",
        )
    return table


def _given_saturation(case: Case, table: RefrigerantTable) -> float | None:
    """Return the saturation temperature that the case gives, directly or as a pressure, or None if it gives neither."""
    pressure = case.refrigerant.saturation_pressure
    if pressure is not None:
        key = "refrigerant.saturation_pressure"
        _check_in_table(case, key, "pressure", pressure, tables.pressure_range(table), table.critical_pressure)
        return tables.temperature_at(table, pressure)
    temperature = case.refrigerant.saturation_temperature
    if temperature is not None:
        table_range = (table.lowest, table.highest)
        _check_in_table(case, SATURATION, "temperature", temperature, table_range, table.critical_temperature)
    return temperature


def _check_in_table(
    case: Case, key: str, kind: str, value: float, table_range: tuple[float, float], critical: float
) -> None:
    """Refuse a saturation temperature or pressure that the refrigerant's table does not cover."""
    low, high = table_range
    if low * (1 - _RELATIVE_RANGE_TOLERANCE) <= value <= high:
        return
    if value >= critical:
        problem = "{} is at or past the critical point of {} ({}), where nothing condenses or boils."
    else:
        problem = "{} is outside the property data of {}, which has its critical point at {}."
    message = format_message(
        problem + " Give a value from {} to {}, or another fluid.",
        format_quantity(value, kind),
        case.refrigerant.fluid,
        format_quantity(critical, kind),
        format_quantity(low, kind),
        format_quantity(high, kind),
    )
    raise error_at_key(case, key, message)


def _check_tube_hole(case: Case) -> None:
    hole = case.shell.tube_hole
    if hole is None:
        return
    pitch = case.bundle.pitches
    closest_centres = min(pitch.horizontal, pitch.nearest())
    if not case.bundle.widest <= hole < closest_centres:
        message = format_message(
            "holes of {} must be wide enough for tubes of {}, and narrower than the {} between their centres. Give a "
            "size between the two.",
            *(format_quantity(size, "diameter") for size in (hole, case.bundle.widest, closest_centres)),
        )
        raise error_at_key(case, "shell.tube_hole", message)


def _format_temperature(temperature: float) -> DualUnitText:
    return format_quantity(temperature, "temperature")


def _check_vapour_is_superheated(case: Case, saturation: float | None) -> None:
    vapour = case.refrigerant.inlet_temperature
    if vapour is not None and saturation is not None and vapour < saturation - _TEMPERATURE_TOLERANCE:
        message = format_message(
            "{} is below the condensing temperature of {}, so it is not superheated vapour. Raise or remove it.",
            _format_temperature(vapour),
            _format_temperature(saturation),
        )
        raise error_at_key(case, "refrigerant.inlet_temperature", message)


def _check_direction_of_heat_flow(conditions: Conditions) -> None:
    """Refuse given temperatures that would make the heat flow the wrong way for this type of exchanger."""
    _, saturation, inlet, outlet, _ = conditions.point
    if inlet is not None and outlet is not None and conditions.sign * (outlet - inlet) < _TEMPERATURE_TOLERANCE:
        message = format_message(
            "{} the water, but it enters at {} and leaves at {}. Correct one of these temperatures, or the case's "
            "`type`.",
            "a condenser warms" if conditions.is_condenser else "an evaporator cools",
            _format_temperature(inlet),
            _format_temperature(outlet),
        )
        raise error_at_key(conditions.case, "water.outlet_temperature", message)
    for verb, temperature in (("enter", inlet), ("leave", outlet)):
        if saturation is not None and temperature is not None:
            _check_side_of_saturation(conditions, verb, temperature, saturation)


def _check_side_of_saturation(conditions: Conditions, verb: str, water: float, saturation: float) -> None:
    """Refuse water that would "enter" or "leave" on the wrong side of the saturation temperature."""
    if conditions.sign * (saturation - water) > _LEAST_DRIVING_DIFFERENCE:
        return
    if abs(saturation - water) > _SAME_IN_A_MESSAGE:
        relation = "above" if conditions.is_condenser else "below"
    else:
        relation = "which is"
    message = format_message(
        "the water would {} at {}, {} the {} of {}. {} the {}, {}.",
        verb,
        _format_temperature(water),
        relation,
        conditions.saturation_name,
        _format_temperature(saturation),
        "Raise" if conditions.is_condenser else "Lower",
        conditions.saturation_name,
        _water_side_remedy(conditions, verb),
    )
    raise NoSolutionError(message)


def _water_side_remedy(conditions: Conditions, verb: str) -> str:
    if verb == "enter":
        return "or use colder water" if conditions.is_condenser else "or use warmer water"
    if conditions.point.outlet is None:
        return "raise the water flow, or lower the duty"
    return "or lower the outlet temperature" if conditions.is_condenser else "or raise the outlet temperature"


def check_liquid(conditions: Conditions, inlet: float | None, outlet: float | None) -> None:
    """Refuse water that would freeze, or leave the range of its properties."""
    coolant = conditions.coolant
    name = conditions.case.water.fluid
    # Water exactly at its freezing point is safe in a condenser, which warms it, but not in an evaporator.
    if conditions.is_condenser:
        coldest_allowed = coolant.freezing_point - _TEMPERATURE_TOLERANCE
    else:
        coldest_allowed = coolant.freezing_point + _TEMPERATURE_TOLERANCE
    for verb, temperature in (("enter", inlet), ("leave", outlet)):
        if temperature is None:
            continue
        if temperature < coldest_allowed:
            message = (
                "the {} would {} at {} and freeze, since its freezing point is {}. Use a glycol or brine that is "
                "strong enough, more flow, or warmer temperatures."
            )
            temperatures = map(_format_temperature, (temperature, coolant.freezing_point))
            raise NoSolutionError(format_message(message, name, verb, *temperatures))
        if not coolant.lowest - _TEMPERATURE_TOLERANCE <= temperature <= coolant.highest:
            message = "the {} would {} at {}, outside its property data ({} to {}). Change its temperature or flow."
            temperatures = map(_format_temperature, (temperature, coolant.lowest, coolant.highest))
            raise NoSolutionError(format_message(message, name, verb, *temperatures))


def frictionless_water(conditions: Conditions) -> WaterState:
    """Find the one of duty, inlet, outlet and flow that is unknown, from the water's energy balance.

    No bundle is known yet, so the heat of friction is left out. An impossible state raises NoSolutionError.
    """
    duty, saturation, given_inlet, given_outlet, flow = conditions.point
    table = conditions.coolant.values
    sign = conditions.sign
    # An unknown temperature starts out equal to the known one.
    inlet = given_inlet or given_outlet or math.nan
    outlet = given_outlet or given_inlet or math.nan
    rounds = 1 if given_inlet else _ROUNDS_FOR_UNKNOWN_INLET
    for _ in range(rounds):
        mass_flow = flow.value if flow else 1.0  # An unknown flow is found below.
        if flow and flow.by_volume:
            mass_flow *= lookup.interpolate_log(table, inlet, lookup.DENSITY)
        heat_capacity = lookup.interpolate_log(table, 0.5 * (inlet + outlet), lookup.HEAT_CAPACITY)
        if duty is None:
            duty = mass_flow * heat_capacity * abs(outlet - inlet)
        elif flow is None:
            mass_flow = duty / (heat_capacity * abs(outlet - inlet))
        elif given_inlet is None:
            inlet = outlet - sign * duty / (mass_flow * heat_capacity)
        else:
            outlet = inlet + sign * duty / (mass_flow * heat_capacity)
    if saturation is not None:
        _check_side_of_saturation(conditions, "leave", outlet, saturation)
    check_liquid(conditions, inlet, outlet)
    return WaterState(duty or math.nan, inlet, outlet, mass_flow)
