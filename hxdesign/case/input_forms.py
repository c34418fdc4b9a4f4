"""Turns indirect inputs, such as a cooling capacity or a water velocity, into the quantities that the solver knows.

The solver knows five operating quantities: the duty, the saturation temperature, and the water's inlet temperature,
outlet temperature and flow. Some indirect inputs depend on the answer, as the fouling behind a cleanliness depends
on U. So the caller starts from ``first_guess``, solves the case that ``with_resolved_inputs`` builds from it,
and repeats with the values from ``improve_guess`` until they settle.
"""

import math
from typing import NamedTuple

from hxdesign.case.fields import Flow
from hxdesign.case.load import error_at_key
from hxdesign.case.model import MAX_TUBES, Case, operating_quantities, with_si_values
from hxdesign.case.synonyms import COMPRESSOR_KEYS
from hxdesign.case.trade_values import TON, ShareOfTubes, SpecificFlow
from hxdesign.physics.fluids import lookup, tables
from hxdesign.physics.process import Process
from hxdesign.support.display import BTU_PER_HOUR, DualUnitText, format_message, format_quantity

_MAX_IMBALANCE = 0.03  # The rounded figures of a data sheet balance to within this fraction.

# These typical values serve only as first guesses.
_USUAL_RISE = 4.0  # K
_USUAL_APPROACH = 2.0  # K
_USUAL_WATER_TEMPERATURE = 293.15  # K
_USUAL_CLEAN_RESISTANCE = 1e-4  # m2K/W

# Liquid may reach the valve slightly colder than the evaporator, but it cannot flash almost wholly to vapour.
_MIN_FLASH_QUALITY = -0.1
_MAX_FLASH_QUALITY = 0.95
_SATURATED_LIQUID_TOLERANCE = 0.1  # K. A data sheet's rounding may put saturated liquid this far above saturation.

# The keys of the indirect inputs, by the prefix of their section.
_INDIRECT_KEYS = {
    "": ("cooling_capacity", *COMPRESSOR_KEYS),
    "refrigerant.": ("approach", "flow", "liquid_temperature"),
    "water.": ("temperature_rise", "temperature_drop", "velocity", "cleanliness"),
}
# Each entry is a range of the water's heat divided by the duty, and the mistake that usually gives such a ratio.
_IMBALANCE_CAUSES = (
    (
        1.1,
        1.35,
        "The duty may be the chiller's cooling capacity, or in condenser tons of 15,000 Btu/h: "
        "give it as cooling_capacity, with the cop.",
    ),
    (
        0.74,
        0.9,
        "The duty may be the heat rejected and not the cooling capacity, or the flow in imperial gallons (IGPM).",
    ),
    (1.03, 1.1, "Is the water a glycol brine, or are its temperatures rounded?"),
    (1.7, 1.9, "Are the temperatures in F and typed as C?"),
    (0.52, 0.59, "Are the temperatures in C and typed as F?"),
)


class ResolvedInputs(NamedTuple):
    """The SI values that the indirect inputs come to. ``with_resolved_inputs`` puts them into the case."""

    duty: float | None
    saturation: float | None
    inlet: float | None
    outlet: float | None
    flow: Flow | None
    quality: float | None
    fouling: float | None
    plugged: int | None
    subcooling: float | None = None


class SolvedQuantities(NamedTuple):
    """The results of one solve that ``improve_guess`` needs, in SI."""

    saturation: float
    inlet: float
    outlet: float
    velocity: float
    refrigerant_flow: float
    tubes: int
    clean_resistance: float  # 1/U without the water's fouling, on the bore's area


def has_indirect_inputs(case: Case) -> bool:
    """Tell whether the case has an indirect input, or gives the duty and all three water quantities."""
    water = case.water
    sections = zip((case, case.refrigerant, water), _INDIRECT_KEYS.values(), strict=True)
    return (
        any(not section.model_fields_set.isdisjoint(keys) for section, keys in sections)
        or isinstance(water.flow, SpecificFlow)
        or isinstance(case.bundle.plugged_tubes, ShareOfTubes)
        or None not in (case.duty, water.inlet_temperature, water.outlet_temperature, water.flow)
    )


def without_indirect_inputs(case: Case, process: Process) -> Case | None:
    """Return the case without indirect inputs, or None if they need a solve or depend on the operating point."""
    if not has_indirect_inputs(case):
        return case
    # The compressor's keys and a percentage of plugged tubes can be resolved at once. Is anything else left?
    simple_keys = dict.fromkeys(_INDIRECT_KEYS[""])
    remainder = with_si_values(
        case, simple_keys | {"duty": case.duty or case.cooling_capacity, "bundle.plugged_tubes": 0}
    )
    if has_indirect_inputs(remainder):
        return None
    return with_resolved_inputs(case, first_guess(case, process))


def _plugged_count(case: Case, count: int) -> int | None:
    """Return the number of plugged tubes if the case gives them as a percentage, and otherwise None."""
    plugged = case.bundle.plugged_tubes
    return round(plugged.share * count) if isinstance(plugged, ShareOfTubes) else None


def _inlet_quality(case: Case, process: Process, saturation: float) -> float | None:
    """Return the fraction that flashes to vapour in the valve, if the case gives the liquid's temperature."""
    liquid = case.refrigerant.liquid_temperature
    if liquid is None or process.is_condensing:
        return None
    table = tables.refrigerant_table(case.refrigerant.fluid)
    excess_enthalpy = lookup.liquid_enthalpy(table, liquid) - lookup.liquid_enthalpy(table, saturation)
    quality = excess_enthalpy / lookup.saturation_in_python(table, saturation).latent_heat
    if not (table.lowest <= liquid <= table.highest and _MIN_FLASH_QUALITY < quality <= _MAX_FLASH_QUALITY):
        message = format_message(
            "liquid at {} cannot feed an evaporator at {}. Give the temperature at which it leaves the condenser.",
            format_quantity(liquid, "temperature"),
            format_quantity(saturation, "temperature"),
        )
        raise error_at_key(case, "refrigerant.liquid_temperature", message)
    return max(0.0, quality)


def _subcooling(case: Case, process: Process, saturation: float) -> float | None:
    """Return a condenser's subcooling, if the case gives the temperature of the leaving liquid."""
    liquid = case.refrigerant.liquid_temperature
    if liquid is None or not process.is_condensing:
        return None
    given = _given_saturation(case)
    if case.refrigerant.approach and case.water.outlet_temperature:
        given = case.water.outlet_temperature + case.refrigerant.approach
    if given and liquid > given + _SATURATED_LIQUID_TOLERANCE:
        message = format_message(
            "liquid cannot leave at {} from a condenser that is saturated at {}. Lower it, or check the saturation "
            "temperature and whether a pressure is gauge or absolute.",
            format_quantity(liquid, "temperature"),
            format_quantity(given, "temperature"),
        )
        raise error_at_key(case, "refrigerant.liquid_temperature", message)
    return max(0.0, saturation - liquid)


def _enthalpy_change(case: Case, process: Process, saturation: float) -> float:
    """Return the heat that each kilogram of refrigerant gives up or takes in, in J/kg."""
    refrigerant = case.refrigerant
    table = tables.refrigerant_table(refrigerant.fluid)
    latent_heat = lookup.saturation_in_python(table, saturation).latent_heat
    quality = _inlet_quality(case, process, saturation) or refrigerant.inlet_quality
    # The default quality of 0 stands for dry vapour in a condenser.
    entering_vapour = quality or 1.0
    fraction_changing_phase = entering_vapour if process.is_condensing else 1 - quality
    superheat = max(refrigerant.superheat or 0.0, (refrigerant.inlet_temperature or 0.0) - saturation)
    return latent_heat * fraction_changing_phase + lookup.superheat_enthalpy(table, saturation, superheat)


def _given_saturation(case: Case) -> float | None:
    """Return the saturation temperature, if the case gives it or the pressure."""
    table = tables.refrigerant_table(case.refrigerant.fluid)
    pressure = case.refrigerant.saturation_pressure
    if pressure:
        return tables.temperature_at(table, min(pressure, table.critical_pressure))
    return case.refrigerant.saturation_temperature


def _given_duty(case: Case) -> float | None:
    """Return the duty as given, or else the cooling capacity plus any compressor power."""
    capacity = case.cooling_capacity
    if case.duty or not capacity:
        return case.duty
    if case.cop:
        return capacity * (1 + 1 / case.cop)
    if case.eer:
        return capacity * (1 + 1 / (case.eer * BTU_PER_HOUR))
    if case.heat_rejection_factor:
        return capacity * case.heat_rejection_factor
    if case.kw_per_ton:
        return capacity * (1 + case.kw_per_ton * 1e3 / TON)
    return capacity + (case.compressor_power or 0.0)


def _given_water_temperatures(case: Case, process: Process) -> tuple[float | None, float | None]:
    """Return the inlet and the outlet. A given rise or drop supplies one of them from the other."""
    water = case.water
    inlet = water.inlet_temperature
    outlet = water.outlet_temperature
    if water.rise and inlet and not outlet:
        outlet = inlet + process.sign * water.rise
    elif water.rise and outlet and not inlet:
        inlet = outlet - process.sign * water.rise
    return inlet, outlet


def _water_flow(case: Case, cooling: float | None, count: int) -> Flow | None:
    """Return the flow as given, or from a flow per ton of cooling, or from a velocity."""
    water = case.water
    bundle = case.bundle
    if isinstance(water.flow, SpecificFlow):
        if cooling is None:
            raise error_at_key(
                case, "water.flow", "is for each ton or kW of cooling, so it needs cooling_capacity. Add it."
            )
        return Flow(water.flow.value * cooling, water.flow.by_volume)
    if water.velocity:
        plugged = _plugged_count(case, count) or bundle.plugged_tubes
        tubes_per_pass = max(1.0, (count - plugged) / bundle.passes)
        return Flow(water.velocity * tubes_per_pass * math.pi / 4 * bundle.tube.inside_diameter**2, by_volume=True)
    return water.flow


def _fouling_from_cleanliness(case: Case, clean_resistance: float) -> float | None:
    cleanliness = case.water.cleanliness
    if cleanliness is None:
        return None
    return (1 / cleanliness - 1) * clean_resistance


def _capacity_rate(case: Case, flow: Flow, inlet: float, outlet: float) -> float:
    """Return the water's mass flow times its specific heat, in W/K."""
    table = tables.coolant_table(case.water.fluid, case.water.solute_fraction).values
    mass_flow = flow.value
    if flow.by_volume:
        mass_flow *= lookup.interpolate_log(table, inlet, lookup.DENSITY)
    return mass_flow * lookup.interpolate_log(table, (inlet + outlet) / 2, lookup.HEAT_CAPACITY)


def _check_balance(case: Case, process: Process, duty: float, inlet: float, outlet: float, flow: Flow) -> None:
    """Refuse a duty that disagrees with the heat that the water carries."""
    water_heat = _capacity_rate(case, flow, inlet, outlet) * process.sign * (outlet - inlet)
    ratio = water_heat / duty
    if abs(ratio - 1) > _MAX_IMBALANCE:
        causes = (cause for low, high, cause in _IMBALANCE_CAUSES if low <= ratio <= high)
        message = format_message(
            "is {}, but the water's flow and temperatures carry {}: they differ by {}, and 3 % is allowed. {} "
            "Correct the duty, the flow or a water temperature, or leave one of them out so that it is calculated.",
            format_quantity(duty, "power"),
            format_quantity(water_heat, "power"),
            format_quantity(ratio - 1, "percent", 3),
            next(causes, "Check the units."),
        )
        raise error_at_key(case, "duty", message)


def first_guess(case: Case, process: Process) -> ResolvedInputs:
    """Resolve the indirect inputs before any solve, with typical values for whatever depends on the answer."""
    refrigerant = case.refrigerant
    water = case.water
    count = case.bundle.given_count or 0

    inlet, outlet = _given_water_temperatures(case, process)
    likely_outlet = outlet or (inlet or _USUAL_WATER_TEMPERATURE) + process.sign * _USUAL_RISE
    saturation = _given_saturation(case)
    if not saturation:
        saturation = likely_outlet + process.sign * (refrigerant.approach or _USUAL_APPROACH)

    duty = _given_duty(case)
    if refrigerant.flow:
        duty = refrigerant.flow * _enthalpy_change(case, process, saturation)

    cooling = case.cooling_capacity
    if not cooling and not process.is_condensing:
        cooling = duty
    flow = _water_flow(case, cooling, count)

    if duty and flow and inlet and outlet:
        # Any three of these fix the fourth, so the outlet is left for the solver to find.
        _check_balance(case, process, duty, inlet, outlet, flow)
        outlet = None
    elif duty and flow and inlet and refrigerant.approach:
        rise = duty / _capacity_rate(case, flow, inlet, likely_outlet)
        saturation = inlet + process.sign * (rise + refrigerant.approach)
    elif water.rise and not inlet:
        # A rise with neither temperature gives the duty from the flow, or the flow from the duty.
        if flow is None:
            specific_heat = _capacity_rate(case, Flow(1.0, by_volume=False), likely_outlet, likely_outlet)
            flow = Flow((duty or 0.0) / (water.rise * specific_heat), by_volume=False)
        elif not duty:
            duty = water.rise * _capacity_rate(case, flow, likely_outlet, likely_outlet)

    return ResolvedInputs(
        duty=duty,
        saturation=saturation if refrigerant.approach else None,
        inlet=inlet,
        outlet=outlet,
        flow=flow,
        quality=_inlet_quality(case, process, saturation),
        fouling=_fouling_from_cleanliness(case, _USUAL_CLEAN_RESISTANCE),
        plugged=_plugged_count(case, count),
        subcooling=_subcooling(case, process, saturation),
    )


def with_count_from_velocity(case: Case, process: Process) -> Case:
    """Replace the velocity by the fewest tubes, in equal passes, that carry the flow no faster than that."""
    velocity = case.water.velocity
    assert velocity
    case = with_si_values(case, {"water.velocity": None})
    guess = first_guess(case, process)
    inlet = guess.inlet or guess.outlet or _USUAL_WATER_TEMPERATURE
    outlet = guess.outlet or inlet
    flow = guess.flow
    if flow is None:
        rise = process.sign * (outlet - inlet)
        if rise <= 0:
            side = "above" if process.is_condensing else "below"
            raise error_at_key(
                case, "water.outlet_temperature", f"must be {side} the inlet temperature. Correct one of them."
            )
        specific_heat = _capacity_rate(case, Flow(1.0, by_volume=False), inlet, outlet)
        flow = Flow((guess.duty or 0.0) / (specific_heat * rise), by_volume=False)
    volume_flow = flow.value
    if not flow.by_volume:
        table = tables.coolant_table(case.water.fluid, case.water.solute_fraction).values
        volume_flow /= lookup.interpolate_log(table, (inlet + outlet) / 2, lookup.DENSITY)
    bundle = case.bundle
    bore_area = math.pi / 4 * bundle.tube.inside_diameter**2
    count = bundle.passes * math.ceil(volume_flow / (velocity * bore_area))
    plugged = bundle.plugged_tubes
    count = math.ceil(count / (1 - plugged.share)) if isinstance(plugged, ShareOfTubes) else count + plugged
    if count > MAX_TUBES:
        message = f"would need {count} tubes, past the limit of {MAX_TUBES}. Raise the velocity, or use fewer passes."
        raise error_at_key(case, "water.velocity", message)
    return with_si_values(case, {"bundle.count": count})


def improve_guess(case: Case, process: Process, guess: ResolvedInputs, solved: SolvedQuantities) -> ResolvedInputs:
    """Correct a guess by how far its solve fell from the indirect inputs that the user gave."""
    refrigerant = case.refrigerant
    water = case.water
    duty = guess.duty
    flow = guess.flow
    if refrigerant.flow and duty:
        duty *= refrigerant.flow / solved.refrigerant_flow
    if water.velocity and flow:
        flow = flow._replace(value=flow.value * water.velocity / solved.velocity)
    if water.rise and not guess.inlet and duty and flow:
        rise_ratio = water.rise / abs(solved.outlet - solved.inlet)
        if water.flow or water.velocity:
            duty *= rise_ratio
        else:
            flow = flow._replace(value=flow.value / rise_ratio)
    saturation = guess.saturation
    if refrigerant.approach and not operating_quantities(case)["water.outlet_temperature"]:
        saturation = solved.outlet + process.sign * refrigerant.approach
    return guess._replace(
        duty=duty,
        saturation=saturation,
        flow=flow,
        quality=_inlet_quality(case, process, solved.saturation),
        fouling=_fouling_from_cleanliness(case, solved.clean_resistance),
        plugged=_plugged_count(case, solved.tubes),
        subcooling=_subcooling(case, process, solved.saturation),
    )


def with_resolved_inputs(case: Case, resolved: ResolvedInputs) -> Case:
    """Return the case with its indirect inputs removed and the resolved values in their place."""
    values: dict[str, object] = {prefix + key: None for prefix, keys in _INDIRECT_KEYS.items() for key in keys}
    # For these four, None removes the key.
    values |= {
        "duty": resolved.duty,
        "water.flow": resolved.flow,
        "water.inlet_temperature": resolved.inlet,
        "water.outlet_temperature": resolved.outlet,
    }
    # For these, None leaves the key as the case has it.
    optional = {
        "refrigerant.saturation_temperature": resolved.saturation,
        "refrigerant.inlet_quality": resolved.quality,
        "refrigerant.subcooling": resolved.subcooling,
        "water.fouling": resolved.fouling,
        "bundle.plugged_tubes": resolved.plugged,
    }
    values |= {key: value for key, value in optional.items() if value is not None}
    return with_si_values(case, values)


def outlet_adjustment_warning(case: Case, process: Process, outlet: float) -> DualUnitText | None:
    """Return the warning that the outlet was adjusted, if the duty and all three water quantities were given."""
    given = operating_quantities(case)
    del given["refrigerant.saturation_temperature"]
    if not all(given.values()):
        return None
    water = case.water
    typed_outlet = water.outlet_temperature or (water.inlet_temperature or 0.0) + process.sign * (water.rise or 0.0)
    return format_message(
        "The duty, the flow and both water temperatures are given, and balance within 3 %. "
        "The outlet was adjusted from {} to {}.",
        format_quantity(typed_outlet, "temperature"),
        format_quantity(outlet, "temperature"),
    )
