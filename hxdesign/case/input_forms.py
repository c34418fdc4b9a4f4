"""The other forms of the operating quantities, turned into the five that the solver knows.

Some depend on the answer, as a cleanliness does on U. Those start as a guess, and each solve improves them.
"""

import math
from typing import NamedTuple

from hxdesign.case.fields import Flow
from hxdesign.case.load import refuse
from hxdesign.case.model import Case, operating_quantities, varied
from hxdesign.case.trade_values import TON, ShareOfTubes, SpecificFlow
from hxdesign.physics.fluids import lookup, tables
from hxdesign.physics.process import Process
from hxdesign.support.display import DualUnitText, format_message, format_quantity

_MOST_IMBALANCE = 0.03
_USUAL_RISE, _USUAL_APPROACH, _ROOM, _USUAL_RESISTANCE = 4.0, 2.0, 293.15, 1e-4  # for first guesses only
_FORMS = {
    "": ("cooling_capacity", "cop", "kw_per_ton", "compressor_power"),
    "refrigerant.": ("approach", "flow", "liquid_temperature"),
    "water.": ("temperature_rise", "temperature_drop", "velocity", "cleanliness"),
}
# The water's heat over the duty, and what usually makes it so.
_CAUSES = (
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
    """What the other forms come to. None leaves a key as the case has it."""

    duty: float | None
    saturation: float | None
    inlet: float | None
    outlet: float | None
    flow: Flow | None
    quality: float | None
    fouling: float | None
    plugged: int | None


class SolvedQuantities(NamedTuple):
    """What a solve gave."""

    saturation: float
    inlet: float
    outlet: float
    velocity: float
    refrigerant_flow: float
    tubes: int
    clean_resistance: float  # 1/U without the water's fouling, on the bore's area


def has_other_forms(case: Case) -> bool:
    water = case.water
    sections = zip((case, case.refrigerant, water), _FORMS.values(), strict=True)
    return (
        any(not section.model_fields_set.isdisjoint(keys) for section, keys in sections)
        or isinstance(water.flow, SpecificFlow)
        or isinstance(case.bundle.plugged_tubes, ShareOfTubes)
        or None not in (case.duty, water.inlet_temperature, water.outlet_temperature, water.flow)
    )


def without_forms(case: Case, process: Process) -> Case | None:
    """The same case in the five plain quantities, if that takes no solve and holds at any operating point."""
    if not has_other_forms(case):
        return case
    rest = varied(
        case, dict.fromkeys(_FORMS[""]) | {"duty": case.duty or case.cooling_capacity, "bundle.plugged_tubes": 0}
    )
    return None if has_other_forms(rest) else restated(case, first_guess(case, process))


def _plugged(case: Case, count: int) -> int | None:
    plugged = case.bundle.plugged_tubes
    return round(plugged.share * count) if isinstance(plugged, ShareOfTubes) else None


def _quality(case: Case, saturation: float) -> float | None:
    if (liquid := case.refrigerant.liquid_temperature) is None:
        return None
    table = tables.refrigerant_table(case.refrigerant.fluid)
    flashed = lookup.liquid_enthalpy(table, liquid) - lookup.liquid_enthalpy(table, saturation)
    quality = flashed / lookup.saturation_here(table, saturation).latent_heat
    if not (table.lowest <= liquid <= table.highest and -0.1 < quality <= 0.95):
        message = "liquid at {} cannot feed an evaporator at {}. Give the temperature at which it leaves the condenser."
        raise refuse(
            case,
            "refrigerant.liquid_temperature",
            format_message(message, *(format_quantity(t, "temperature") for t in (liquid, saturation))),
        )
    return max(0.0, quality)


def _enthalpy_change(case: Case, process: Process, saturation: float) -> float:
    refrigerant, table = case.refrigerant, tables.refrigerant_table(case.refrigerant.fluid)
    latent, quality = (
        lookup.saturation_here(table, saturation).latent_heat,
        _quality(case, saturation) or refrigerant.inlet_quality,
    )
    superheat = max(refrigerant.superheat or 0.0, (refrigerant.inlet_temperature or 0.0) - saturation)
    return latent * (1 - quality if not process.is_condensing else quality or 1.0) + lookup.superheat_enthalpy(
        table, saturation, superheat
    )


def _given_saturation(case: Case) -> float | None:
    pressure, table = case.refrigerant.saturation_pressure, tables.refrigerant_table(case.refrigerant.fluid)
    return (
        tables.temperature_at(table, min(pressure, table.critical_pressure))
        if pressure
        else case.refrigerant.saturation_temperature
    )


def _flow(case: Case, cooling: float | None, count: int) -> Flow | None:
    water, bundle = case.water, case.bundle
    if isinstance(water.flow, SpecificFlow):
        if cooling is None:
            raise refuse(case, "water.flow", "is for each ton or kW of cooling, so it needs cooling_capacity. Add it.")
        return Flow(water.flow.value * cooling, water.flow.by_volume)
    if water.velocity:
        tubes = max(1.0, (count - (_plugged(case, count) or bundle.plugged_tubes)) / bundle.passes)
        return Flow(water.velocity * tubes * math.pi / 4 * bundle.tube.inside_diameter**2, True)
    return water.flow


def _capacity_rate(case: Case, flow: Flow, inlet: float, outlet: float) -> float:
    table = tables.coolant_table(case.water.fluid, case.water.solute_fraction).values
    mass_flow = flow.value * (lookup.positive(table, inlet, lookup.DENSITY) if flow.by_volume else 1.0)
    return mass_flow * lookup.positive(table, (inlet + outlet) / 2, lookup.HEAT_CAPACITY)


def _check_balance(case: Case, process: Process, duty: float, inlet: float, outlet: float, flow: Flow) -> None:
    heat = _capacity_rate(case, flow, inlet, outlet) * process.sign * (outlet - inlet)
    if abs(heat / duty - 1) > _MOST_IMBALANCE:
        cause = next((cause for low, high, cause in _CAUSES if low <= heat / duty <= high), "Check the units.")
        message = "is {}, but the water's flow and temperatures carry {}: they differ by {}, and 3 % is allowed. {} "
        parts = (
            format_quantity(duty, "power"),
            format_quantity(heat, "power"),
            format_quantity(heat / duty - 1, "percent", 3),
            cause,
        )
        raise refuse(case, "duty", format_message(message + "Correct one of these four, or drop it.", *parts))


def first_guess(case: Case, process: Process) -> ResolvedInputs:
    refrigerant, water, count = case.refrigerant, case.water, case.bundle.given_count or 0
    inlet, outlet, rise, duty = (
        water.inlet_temperature,
        water.outlet_temperature,
        process.sign * (water.rise or 0.0),
        case.duty,
    )
    if rise:
        inlet, outlet = inlet or (outlet and outlet - rise), outlet or (inlet and inlet + rise)
    if (capacity := case.cooling_capacity) and not duty:
        duty = capacity * (1 + (1 / case.cop if case.cop else (case.kw_per_ton or 0.0) * 1e3 / TON)) + (
            case.compressor_power or 0.0
        )
    near = outlet or (inlet or _ROOM) + process.sign * _USUAL_RISE
    saturation = _given_saturation(case) or near + process.sign * (refrigerant.approach or _USUAL_APPROACH)
    if refrigerant.flow:
        duty = refrigerant.flow * _enthalpy_change(case, process, saturation)
    flow = _flow(case, capacity or (duty if not process.is_condensing else None), count)
    if duty and flow and inlet and outlet:
        _check_balance(case, process, duty, inlet, outlet, flow)
        outlet = None
    elif duty and flow and inlet and refrigerant.approach:
        saturation = inlet + process.sign * (duty / _capacity_rate(case, flow, inlet, near) + refrigerant.approach)
    elif rise and not inlet:
        per_kilogram = abs(rise) * _capacity_rate(case, Flow(1.0, False), near, near)
        duty = duty or (flow and abs(rise) * _capacity_rate(case, flow, near, near))
        flow = flow or Flow((duty or 0.0) / per_kilogram, False)
    fouling = water.cleanliness and (1 / water.cleanliness - 1) * _USUAL_RESISTANCE
    return ResolvedInputs(
        duty,
        refrigerant.approach and saturation,
        inlet,
        outlet,
        flow,
        _quality(case, saturation),
        fouling,
        _plugged(case, count),
    )


def improved(case: Case, process: Process, plain: ResolvedInputs, outcome: SolvedQuantities) -> ResolvedInputs:
    refrigerant, water, duty, flow = case.refrigerant, case.water, plain.duty, plain.flow
    if refrigerant.flow and duty:
        duty *= refrigerant.flow / outcome.refrigerant_flow
    if water.velocity and flow:
        flow = flow._replace(value=flow.value * water.velocity / outcome.velocity)
    if water.rise and not plain.inlet and duty and flow:
        shortfall = water.rise / abs(outcome.outlet - outcome.inlet)
        if water.flow or water.velocity:
            duty *= shortfall
        else:
            flow = flow._replace(value=flow.value / shortfall)
    saturation = plain.saturation
    if refrigerant.approach and not operating_quantities(case)["water.outlet_temperature"]:
        saturation = outcome.outlet + process.sign * refrigerant.approach
    fouling = water.cleanliness and (1 / water.cleanliness - 1) * outcome.clean_resistance
    quality = _quality(case, outcome.saturation)
    return ResolvedInputs(
        duty, saturation, plain.inlet, plain.outlet, flow, quality, fouling, _plugged(case, outcome.tubes)
    )


def restated(case: Case, plain: ResolvedInputs) -> Case:
    values: dict[str, object] = {prefix + key: None for prefix, keys in _FORMS.items() for key in keys}
    values |= {"duty": plain.duty, "water.flow": plain.flow}
    values |= {"water.inlet_temperature": plain.inlet, "water.outlet_temperature": plain.outlet}
    others = {"refrigerant.saturation_temperature": plain.saturation, "refrigerant.inlet_quality": plain.quality}
    others |= {"water.fouling": plain.fouling, "bundle.plugged_tubes": plain.plugged}
    return varied(case, values | {key: value for key, value in others.items() if value is not None})


def adjustment(case: Case, process: Process, outlet: float) -> DualUnitText | None:
    """What was done about a water temperature that the other three quantities fix already."""
    water = case.water
    if list(operating_quantities(case).values()).count(False) > (
        not operating_quantities(case)["refrigerant.saturation_temperature"]
    ):
        return None
    typed = water.outlet_temperature or (water.inlet_temperature or 0.0) + process.sign * (water.rise or 0.0)
    message = (
        "The duty, the flow and both water temperatures are given, and balance within 3 %. "
        "The outlet was adjusted from {} to {}."
    )
    return format_message(message, format_quantity(typed, "temperature"), format_quantity(outlet, "temperature"))
