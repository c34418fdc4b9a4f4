"""The other names that users may type for a key, and which keys replace each other when one is set."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from hxdesign.physics.process import Process

_MAX_NAME_LENGTH = 60  # Longer text cannot be a key, and is left as typed.
# Abbreviations and other spellings of the single words within a key.
_WORD_VARIANTS = {
    "temp": "temperature",
    "dia": "diameter",
    "diam": "diameter",
    "sat": "saturation",
    "vapor": "vapour",
    "maximum": "max",
    "minimum": "min",
    "fpi": "per_inch",
    "no": "number",
    "num": "number",
    "gage": "gauge",
}
_TUBE_SYNONYMS = {
    "outside_diameter": "od outer_diameter",
    "inside_diameter": "id inner_diameter bore",
    "wall_thickness": "wall",
    "gauge": "bwg",
    "conductivity": "thermal_conductivity",
}
# For each section, this maps a key to its synonyms, separated by spaces. The top level of a case is "".
SYNONYMS: dict[str, dict[str, str]] = {
    "": {
        "duty": "heat_duty heat_load heat_rejection heat_rejected",
        "cooling_capacity": "refrigeration_capacity cooling_load",
        "compressor_power": "power_input",
        "heat_rejection_factor": "hrf heat_rejection_ratio",
    },
    "refrigerant": {
        "saturation_temperature": "condensing_temperature evaporating_temperature evaporation_temperature sct sst",
        "saturation_pressure": "condensing_pressure evaporating_pressure evaporation_pressure pressure",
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
    "tube": _TUBE_SYNONYMS,
    "lower_tube": _TUBE_SYNONYMS,
    "compressor": {
        "efficiency": "isentropic_efficiency",
        "part_load_efficiencies": "part_load_efficiency efficiencies part_load",
    },
    "economics": {"hours": "hours_per_year", "electricity": "electricity_price", "tube": "tube_price"},
    # These have no synonyms, but are listed so that letter case and abbreviations are still accepted in them.
    "shell": {},
    "fins": {},
}
# Keys that people try, which are in another section or could mean two things.
HINTS_FOR_WRONG_KEYS = {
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
ONE_SIDED_PREFIXES = {
    Process.CONDENSING: ("condensing_", "heat_reject", "discharge_", "sct"),
    Process.BOILING: ("evaporat", "sst"),
}

# Each of these gives a condenser's duty from the cooling capacity.
COMPRESSOR_KEYS = ("cop", "kw_per_ton", "compressor_power", "eer", "heat_rejection_factor")
_LIQUID_KEYS = {"refrigerant.subcooling", "refrigerant.liquid_temperature"}
_RISE_KEYS = ("water.temperature_rise", "water.temperature_drop")
_INLET = "water.inlet_temperature"
_OUTLET = "water.outlet_temperature"
# The keys of a group give one quantity in different forms. Setting any of them replaces the others, and removing
# the first removes the others too.
_ALTERNATIVE_GROUPS = (
    ("duty", *COMPRESSOR_KEYS, "refrigerant.flow"),
    ("refrigerant.saturation_temperature", "refrigerant.approach", "refrigerant.saturation_pressure"),
    ("refrigerant.inlet_quality", "refrigerant.liquid_temperature"),
    ("compressor.efficiency", "compressor.cop", "compressor.kw_per_ton", "compressor.eer", "compressor.power"),
    ("compressor.iplv", "compressor.part_load_kw_per_ton", "compressor.part_load_efficiencies"),
    ("water.flow", "water.velocity"),
    ("water.fouling", "water.cleanliness"),
    *(
        tuple(f"bundle.{tube}.{key}" for key in ("inside_diameter", "wall_thickness", "gauge"))
        for tube in ("tube", "lower_tube")
    ),
)


# These are all the keys that setting another key can remove.
ALTERNATIVES = (
    *(key for group in _ALTERNATIVE_GROUPS for key in group),
    *_RISE_KEYS,
    "cooling_capacity",
    "refrigerant.subcooling",
    _INLET,
    _OUTLET,
)


@lru_cache(maxsize=1024)
def standard_name(section: str, typed: str) -> str:
    """Return the standard name of a key, whatever letter case, separators, abbreviations or synonym it was typed in."""
    if section in ("condenser", "evaporator", "rated"):
        section = ""  # Each side of a chiller is a whole case, and a rated point has a case's keys.
    if section not in SYNONYMS or len(typed) > _MAX_NAME_LENGTH or not re.fullmatch(r"[A-Za-z][\w /-]*", typed):
        return typed
    words = re.split(r"[ _-]+", typed.lower().replace("/", " per "))
    name = "_".join(_WORD_VARIANTS.get(word, word) for word in words)
    for key, synonyms in SYNONYMS[section].items():
        if name in synonyms.split():
            return key
    return name


def standard_key(parts: Collection[str]) -> tuple[str, ...]:
    """Return the standard name of each part of a dotted key."""
    names = []
    section = ""
    for part in parts:
        section = standard_name(section, part)
        names.append(section)
    return tuple(names)


def _replaced_water_temperatures(values: Mapping[str, Any], given: set[str], present: Collection[str]) -> set[str]:
    """Only two of the inlet, the outlet and the rise can stand together. Return those that must give way."""
    will_have_both = all(values.get(key, key in present) for key in (_OUTLET, _INLET))
    if will_have_both and given.intersection(_RISE_KEYS):
        only_outlet_is_new = _OUTLET in given and _INLET not in given
        return {_INLET} if only_outlet_is_new else {_OUTLET}
    changes_a_temperature = _INLET in values or _OUTLET in values
    rise_stood_for_outlet = _OUTLET in values and _OUTLET not in present
    if (will_have_both and changes_a_temperature) or rise_stood_for_outlet:
        return set(_RISE_KEYS)
    return set()


def keys_replaced_by(values: Mapping[str, Any], present: Collection[str]) -> set[str]:
    """Return those of the keys ``present`` that must be removed when these values are set. None removes a key."""
    given = {key for key, value in values.items() if value is not None}
    replaced: set[str] = set()
    for group in _ALTERNATIVE_GROUPS:
        if given.intersection(group):
            replaced.update(group)
        elif group[0] in values:
            replaced.update(key for key in group if key != "refrigerant.saturation_pressure")

    if given & _LIQUID_KEYS:
        replaced |= _LIQUID_KEYS
    if "cooling_capacity" in given:
        replaced |= {"duty", "refrigerant.flow"}
    elif "duty" in replaced:
        # Beside a duty or a compressor's key the capacity stays, because a flow per ton refers to it.
        other_keys = set(present) | (given - {"duty"})
        if other_keys.isdisjoint(("duty", *COMPRESSOR_KEYS)):
            replaced.add("cooling_capacity")

    replaced |= _replaced_water_temperatures(values, given, present)
    return {key for key in replaced if key in present and key not in values}
