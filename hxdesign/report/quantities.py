"""How the JSON's numbers are named and shown to people."""

from hxdesign.report.content import Heading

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
}
