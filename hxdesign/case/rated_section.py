"""The `rated` section of a case: one point of the maker's data sheet, or one test of the healthy machine.

The section is read as a whole case of its own, which takes the bundle and the fluids from the case round it.
"""

from dataclasses import replace
from typing import Any

from hxdesign.case.document import Document
from hxdesign.case.model import Bundle, Shell
from hxdesign.support.errors import InputError

RATED = "rated"
PRESSURE_DROP = "water.pressure_drop"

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
        ("inlet_quality", "liquid_temperature", "superheat", "subcooling"),
        ("liquid_level",),
        ("circulation_ratio",),
        ("htc_factor",),
    ),
    "water": (("fluid", "mass_fraction", "volume_fraction"), ("entry",), ("nozzle_diameter",)),
}


def has_rated_section(document: Document) -> bool:
    return document.get([RATED]) is not None


def _section(document: Document, *key: str) -> dict[str, Any]:
    value = document.get(key)
    if value is None:
        return {}
    if not isinstance(value, dict):
        raise InputError(document.fault(key, "must be a section, with its keys indented under it."))
    return value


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
        rated[name] = {key: document.get([name, key]) for key in shared} | own
    for name, keys in _HARDWARE_KEYS.items():
        # The rated machine was new, so none of its tubes were plugged.
        shared_hardware = dict.fromkeys(keys) | _section(document, name) | {"plugged_tubes": None}
        rated[name] = {key: value for key, value in shared_hardware.items() if key in keys}
        rated[name] |= _section(document, RATED, name)
    return rated


def rated_document(document: Document) -> Document:
    """Return the rated point as a case, whose faults name the keys under `rated`."""
    data = _completed(document) | {"type": document.get(["type"])}
    return replace(document.part(RATED), data=data, section=document.as_typed((RATED,)))


def with_rated_machine_pinned(document: Document) -> Document:
    """Return a document in which the case can be changed while the rated point stays that of the present machine.

    Otherwise a study that changed the count, say, would find the factor again for each count, and see no effect.
    """
    if not has_rated_section(document):
        return document
    return replace(document, data=document.data | {RATED: _completed(document)})
