"""How the numbers of a result are labelled and worded for people."""

from collections.abc import Sequence

from hxdesign.report.content import Heading
from hxdesign.studies.ranking import Measure
from hxdesign.support.display import format_message, format_quantity

# The column heading for each key of the JSON. These are also the keys that a sweep can plot.
HEADINGS = {
    "tube_count": Heading("Count", "number"),
    "tube_length_m": Heading("Length", "length"),
    "shell_diameter_m": Heading("Shell", "diameter", 3),
    "refrigerant_charge_kg": Heading("Charge", "mass", 2),
    "saturation_loss_K": Heading("Vapour loss", "difference", 2),
    "area_m2": Heading("Area", "area"),
    "tube_mass_kg": Heading("Tube mass", "mass"),
    "duty_W": Heading("Duty", "power"),
    "capacity_W": Heading("Capacity", "power"),
    "margin": Heading("Margin", "percent", 3),
    "saturation_temperature_C": Heading("Saturation", "celsius"),
    "saturation_pressure_Pa": Heading("Pressure", "pressure"),
    "water_inlet_temperature_C": Heading("Water in", "celsius"),
    "water_outlet_temperature_C": Heading("Water out", "celsius"),
    "water_flow_kg_s": Heading("Water flow", "mass_flow"),
    "water_volume_flow_m3_s": Heading("Water flow", "volume_flow"),
    "water_velocity_m_s": Heading("Velocity", "velocity", 3),
    "water_pressure_drop_Pa": Heading("Drop", "pressure_drop", 3),
    "pumping_power_W": Heading("Pumping", "pump_power", 3),
    "approach_K": Heading("Approach", "difference", 3),
    "overall_htc_W_m2K": Heading("U", "htc"),
    "shell_htc_W_m2K": Heading("Shell h", "htc"),
    "water_htc_W_m2K": Heading("Water h", "htc"),
    "subcooling_K": Heading("Subcooling", "difference", 3),
    "wetted_fraction": Heading("Wetted", "percent", 3),
    "least_wet_feed_ratio": Heading("Least wet feed ratio", "number"),
    "cop": Heading("COP", "number"),
    "kw_per_ton": Heading("kW/ton", "number", 3),
    "power_W": Heading("Power", "electric_power"),
    "cooling_capacity_W": Heading("Cooling", "cooling"),
    "heat_rejected_W": Heading("Rejected", "power"),
    "evaporating_temperature_C": Heading("Evaporating", "celsius"),
    "condensing_temperature_C": Heading("Condensing", "celsius"),
    "tube_cost": Heading("Tube cost", "money"),
    "annual_energy_kWh": Heading("kWh a year", "money"),
    "lifetime_cost": Heading("Lifetime cost", "money"),
}
# The column heading for each measure of the amount of tube, by which a study can rank its designs.
MEASURE_HEADINGS = {
    "length": Heading("Total", "length"),
    "mass": Heading("Mass", "mass", 3),
    "cost": Heading("Cost", "number", 3),
}


def is_withheld(key: str, results: Sequence[object]) -> bool:
    """Whether a table has no use for this column, because every result's bundle is assumed and has no such figure."""
    return bool(results) and all(getattr(each, "assumed", ()) and getattr(each, key) is None for each in results)


def describe_amount_of_tube(measure: Measure, amount: float) -> str:
    """The end of a sentence about a bundle, such as "weighs 900 kg"."""
    if measure == "length":
        return format_message("comes to {} of tube", format_quantity(amount, "length"))
    if measure == "mass":
        return format_message("weighs {}", format_quantity(amount, "mass"))
    return format_message("costs {}", format_quantity(amount, "number"))


def format_difference(value: float | None, reference: float | None, decimals: int = 0) -> str | None:
    """The value less the reference, always with a sign, or None if either is missing."""
    if value is None or reference is None:
        return None
    difference = round(value - reference, decimals) + 0.0  # Adding zero turns -0.0 into 0.0.
    return f"{difference:+,.{decimals}f}"
