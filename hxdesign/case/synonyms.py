"""The trade's words for the keys, and which keys give the same quantity in another form."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from hxdesign.physics.process import Process

_WORDS = {"temp": "temperature", "dia": "diameter", "diam": "diameter", "sat": "saturation", "vapor": "vapour"}
_WORDS |= {"maximum": "max", "minimum": "min", "fpi": "per_inch", "no": "number", "num": "number", "gage": "gauge"}
_TUBE = {
    "outside_diameter": "od outer_diameter",
    "inside_diameter": "id inner_diameter bore",
    "wall_thickness": "wall",
    "gauge": "bwg",
    "conductivity": "thermal_conductivity",
}
# By section: each key, and its other names.
SYNONYMS: dict[str, dict[str, str]] = {
    "": {
        "duty": "heat_duty heat_load heat_rejection heat_rejected",
        "cooling_capacity": "refrigeration_capacity cooling_load",
        "compressor_power": "power_input",
    },
    "refrigerant": {
        "saturation_temperature": "condensing_temperature evaporating_temperature evaporation_temperature",
        "saturation_pressure": "condensing_pressure evaporating_pressure evaporation_pressure",
        "inlet_temperature": "discharge_temperature",
        "flow": "mass_flow flow_rate",
        "approach": "approach_temperature",
        "fouling": "fouling_factor",
    },
    "water": {
        "inlet_temperature": "entering_temperature ewt",
        "outlet_temperature": "leaving_temperature lwt",
        "flow": "flow_rate flowrate mass_flow volume_flow",
        "fouling": "fouling_factor fouling_resistance fouling_allowance",
        "cleanliness": "cleanliness_factor",
    },
    "bundle": {
        "count": "tube_count number_of_tubes",
        "length": "tube_length",
        "passes": "number_of_passes water_passes tube_passes",
        "pitch": "tube_pitch",
    },
    "limits": {
        "water_velocity": "max_water_velocity max_velocity",
        "min_water_velocity": "min_velocity",
        "water_pressure_drop": "max_water_pressure_drop max_pressure_drop",
        "length": "max_length",
        "shell_diameter": "max_shell_diameter",
    },
    "tube": _TUBE,
    "lower_tube": _TUBE,
    "compressor": {
        "efficiency": "isentropic_efficiency",
        "part_load_efficiencies": "part_load_efficiency efficiencies part_load",
    },
    "economics": {"hours": "hours_per_year", "electricity": "electricity_price", "tube": "tube_price"},
    **{section: {} for section in ("shell", "fins")},
}
# Keys that people try, which are in another section or could mean two things.
MEANT = {
    **dict.fromkeys(
        ("capacity", "load", "tons"),
        "cooling_capacity for what the chiller cools, or duty for the heat through these tubes",
    ),
    **dict.fromkeys(("refrigerant.name", "refrigerant.type"), "refrigerant.fluid"),
    **dict.fromkeys(("shell.diameter", "shell.inside_diameter", "shell.bore", "shell.id"), "bundle.shell_diameter"),
    **dict.fromkeys(("water.delta_t", "water.range"), "water.temperature_rise or water.temperature_drop"),
    **dict.fromkeys(("water.pressure_drop", "limits.pressure_drop"), "limits.water_pressure_drop, which is a maximum"),
    "limits.velocity": "limits.water_velocity for a maximum, or limits.min_water_velocity for a minimum",
    "water.passes": "bundle.passes",
    "water.approach": "refrigerant.approach",
    "tube.type": "bundle.tube.base",
    "tube.per_inch": "bundle.tube.fins.per_inch",
}
# The first words of names that only one side of a chiller has.
ONE_SIDED = {Process.CONDENSING: ("condensing_", "heat_reject", "discharge_"), Process.BOILING: ("evaporat",)}

_POWERS = ("cop", "kw_per_ton", "compressor_power")
_RISES = ("water.temperature_rise", "water.temperature_drop")
# Setting one key of a group replaces the others, and removing the first removes those that stand for it.
_GROUPS = (
    ("duty", *_POWERS, "refrigerant.flow"),
    ("refrigerant.saturation_temperature", "refrigerant.approach", "refrigerant.saturation_pressure"),
    ("refrigerant.inlet_quality", "refrigerant.liquid_temperature"),
    ("compressor.efficiency", "compressor.cop", "compressor.kw_per_ton"),
    ("water.flow", "water.velocity"),
    ("water.fouling", "water.cleanliness"),
    *(
        tuple(f"bundle.{tube}.{key}" for key in ("inside_diameter", "wall_thickness", "gauge"))
        for tube in ("tube", "lower_tube")
    ),
)


@lru_cache(maxsize=1024)
def own_name(section: str, typed: str) -> str:
    """Our name for a key, whatever its case, separators or abbreviations."""
    section = "" if section in ("condenser", "evaporator") else section  # a chiller's sides are cases
    if section not in SYNONYMS or len(typed) > 60 or not re.fullmatch(r"[A-Za-z][\w /-]*", typed):
        return typed
    name = "_".join(_WORDS.get(word, word) for word in re.split(r"[ _-]+", typed.lower().replace("/", " per ")))
    return next((key for key, others in SYNONYMS[section].items() if name in others.split()), name)


def own_key(parts: Collection[str]) -> tuple[str, ...]:
    key: tuple[str, ...] = ()
    for part in parts:
        key = (*key, own_name(key[-1] if key else "", part))
    return key


def displaced(values: Mapping[str, Any], present: Collection[str]) -> set[str]:
    """Which of the keys ``present`` give way to these new values."""
    given = {key for key, value in values.items() if value is not None}
    keys: set[str] = set()
    for group in _GROUPS:
        if given.intersection(group):
            keys.update(group)
        elif group[0] in values:
            keys.update(key for key in group if key != "refrigerant.saturation_pressure")
    if "cooling_capacity" in given:
        keys |= {"duty", "refrigerant.flow"}
    # Beside a compressor or a duty, the capacity is what a flow per ton refers to.
    if keys & {"duty"} and "cooling_capacity" not in given and not {"duty", *_POWERS} & {*present, *given - {"duty"}}:
        keys.add("cooling_capacity")
    ends = ["water.outlet_temperature", "water.inlet_temperature"]
    has_both = all(values.get(end, end in present) for end in ends)
    if given.intersection(_RISES) and has_both:
        keys.add(min(ends, key=given.__contains__))
    elif has_both or (ends[0] in values and ends[0] not in present):
        keys.update(_RISES if values.keys() & ends else ())
    return {key for key in keys if key in present and key not in values}


ALTERNATIVES = (
    *(key for group in _GROUPS for key in group),
    *(*_RISES, "cooling_capacity", "water.inlet_temperature", "water.outlet_temperature"),
)
