"""The `rated` section of a case: one point of the maker's data sheet, or one test of the healthy machine.

The section is read as a whole case of its own, which takes the bundle and the fluids from the case round it.
"""

from dataclasses import replace
from typing import Any

from hxdesign.case.document import TUBE_KEYS, Document
from hxdesign.case.model import Bundle, Shell
from hxdesign.support.errors import InputError

RATED = "rated"
PRESSURE_DROP = "water.pressure_drop"
RATED_TUBE_KEYS = tuple((RATED, *key) for key in TUBE_KEYS)

_OPERATING_KEYS = (
    *("duty", "cooling_capacity", "cop", "eer", "kw_per_ton", "compressor_power", "heat_rejection_factor"),
    *("refrigerant", "water"),
)
_HARDWARE_KEYS = {"bundle": tuple(Bundle.model_fields), "shell": tuple(Shell.model_fields)}
# The rated point takes each of these groups from the case, unless it gives a key of that group itself.
_SHARED_GROUPS = {
    "refrigerant": (
        ("fluid", "properties"),
        ("feed_ratio", "film_reynolds"),
        ("inlet_quality", "liquid_temperature", "subcooling"),
        ("superheat", "inlet_temperature"),
        ("liquid_level",),
        ("circulation_ratio",),
    ),
    "water": (("fluid", "mass_fraction", "volume_fraction"), ("entry",), ("nozzle_diameter",)),
}
# The vapour's temperature at another saturation temperature says nothing of the rated point.
_NEVER_SHARED = ("inlet_temperature",)
# Each of these groups describes one feature of the hardware, so it is taken whole from the case or from `rated`.
_HARDWARE_GROUPS = (
    ("count", "tubes_per_row", "tubes_per_pass"),
    ("pitch", "horizontal_pitch", "vertical_pitch"),
    ("subcooler_velocity", "subcooler_baffle_spacing"),
    ("shell_diameter", "sizes"),
)
# The solver gives these to the case, since they depend on whether it is rated or sized.
_HELD_BY_THE_SOLVER = (
    *("count", "length", "shell_diameter", "subcooler_tubes", "subcooler_velocity", "subcooler_baffle_spacing"),
    *("vapour_nozzle", "plugged_tubes"),
)


def has_rated_section(document: Document) -> bool:
    return document.get([RATED]) is not None


def _section(document: Document, *key: str) -> dict[str, Any]:
    value = document.get(key)
    if value is None:
        return {}
    if not isinstance(value, dict):
        raise InputError(document.fault(key, "must be a section, with its keys indented under it."))
    return value


def _keys_settled_by(section: dict[str, Any]) -> set[str]:
    """Return a hardware section's keys, with those that describe the same features in another way."""
    return set(section).union(*(group for group in _HARDWARE_GROUPS if section.keys() & set(group)))


def hardware_from_rated(document: Document) -> dict[str, Any]:
    """Return, by dotted key, what only `rated` says of the hardware. The case is the same machine, so it has that."""
    values = {}
    for name, keys in _HARDWARE_KEYS.items():
        settled = {*_keys_settled_by(_section(document, name)), *_HELD_BY_THE_SOLVER}
        for key, value in _section(document, RATED, name).items():
            if key in keys and key not in settled and value is not None:
                values[f"{name}.{key}"] = value
    return values


def without_rated_section(document: Document) -> Document:
    return replace(document, data={key: value for key, value in document.data.items() if key != RATED})


def _completed(document: Document) -> dict[str, Any]:
    """Return the rated section with all that it takes from the case. A key that neither gives is there as None."""
    rated = dict(_section(document, RATED))
    for name in rated:
        if name not in (*_OPERATING_KEYS, *_HARDWARE_KEYS, "name"):
            message = f"is not a key of a rated point, which takes {', '.join(_OPERATING_KEYS)}."
            raise InputError(document.fault((RATED, name), message))
    for name, groups in _SHARED_GROUPS.items():
        own = _section(document, RATED, name)
        shared = [key for group in groups if not own.keys() & set(group) for key in group]
        rated[name] = {key: document.get([name, key]) for key in shared if key not in _NEVER_SHARED} | own
    for name, keys in _HARDWARE_KEYS.items():
        own = _section(document, RATED, name)
        # The rated machine was new, so none of its tubes were plugged.
        settled = {*_keys_settled_by(own), "plugged_tubes"}
        rated[name] = {key: None if key in settled else document.get([name, key]) for key in keys} | own
    return rated


def rated_document(document: Document) -> Document:
    """Return the rated point as a case, whose faults name the keys under `rated`."""
    data = _completed(document) | {"type": document.get(["type"])}
    return replace(document.part(RATED), data=data, section=document.as_typed((RATED,)))


def without_pressure_drop(rated: Document) -> Document:
    """Return a rated point without the one key that a case does not have."""
    water = {key: value for key, value in rated.data["water"].items() if key != "pressure_drop"}
    return replace(rated, data=rated.data | {"water": water})


def with_rated_machine_pinned(document: Document) -> Document:
    """Return a document in which the case can be changed while the rated point stays that of the present machine.

    Otherwise a study that changed the count, say, would find the factor again for each count, and see no effect.
    """
    if not has_rated_section(document):
        return document
    return replace(document, data=document.data | {RATED: _completed(document)})
