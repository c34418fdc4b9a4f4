"""Merges a user's tube keys with those of a base tube, and drops whatever of the base they contradict.

For example, a new bore drops the base's wall thickness, and a new boiling curve drops the base's tested range.
Throughout, ``base`` holds the base tube's keys and ``own`` holds the user's. Nothing is validated yet, so a value
that cannot be read is passed on, to be refused later with its line number.
"""

import math
from collections.abc import Mapping
from typing import Any

from hxdesign.case import fields
from hxdesign.case.document import Document
from hxdesign.case.tubes.catalogue import MATERIALS
from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import MATERIAL
from hxdesign.support.spelling import normalise_name

Keys = Mapping[str, Any]

_SHELL_SECTIONS = ("condensing", "boiling")
# These readers only compare values, so their ranges are wide.
_NUMBER = fields.number(-1e12, 1e12)
_LENGTH = fields.quantity("length", 1e-6, 10, "diameter")
_CONDUCTIVITY = fields.quantity("conductivity", 0.1, 1e9)
_SAME_METAL_FACTOR = 2.0  # The conductivities of one metal's grades lie within this factor of each other.

_ROW_EFFECT_KEYS = ("c", "d", "e", "row_exponent", "min_htc", "max_film_reynolds")
_BORE_TEST_KEYS = ("friction_multiplier", "inside_scatter", "reynolds_range")
_SHELL_TEST_KEYS = ("flux_range", "scatter")
_METHOD_KEYS = ("method", "alternatives")
_COEFFICIENT_KEYS = ("model", "a", "b", "curve", "htc")
_GEOMETRY_KEYS = ("outside_diameter", "root_diameter", "fins", "material", "conductivity")

# A new value for a key on the left drops the base's keys on the right, within the same section.
# The keys a to e are the constants of a condensing fit; see FitConstants.
_CONTRADICTS = {
    "material": ("conductivity", "mass_per_length"),
    "inside_multiplier": ("sieder_tate_constant", "inside_model", "ribs", *_BORE_TEST_KEYS),
    "sieder_tate_constant": ("inside_multiplier", "ribs", *_BORE_TEST_KEYS),
    "ribs": ("inside_multiplier", "sieder_tate_constant", "inside_model", *_BORE_TEST_KEYS),
    "friction_factor": ("friction_multiplier",),
    **dict.fromkeys(("outside_diameter", "root_diameter", "fins"), ("mass_per_length",)),
    "inside_diameter": ("wall_thickness", "gauge", "mass_per_length"),
    "wall_thickness": ("inside_diameter", "gauge", "mass_per_length"),
    "gauge": ("inside_diameter", "wall_thickness", "mass_per_length"),
    "pitch": ("per_inch",),
    "per_inch": ("pitch",),
    **dict.fromkeys(("a", "b"), ("curve", "min_htc", *_METHOD_KEYS, *_SHELL_TEST_KEYS)),
    "c": ("row_exponent", "min_htc", "max_film_reynolds", "scatter", *_METHOD_KEYS),
    **dict.fromkeys(("d", "e"), _METHOD_KEYS),
    "row_exponent": ("c", "d", "e", "min_htc", "max_film_reynolds", *_METHOD_KEYS),
    "htc": _SHELL_TEST_KEYS,
    "curve": ("other_fluids", "max_film_reynolds", "film_only", *_SHELL_TEST_KEYS),
    "fluid": ("other_fluids",),
}


def _read_or_none(reader: fields.Reader, value: Any) -> Any:
    try:
        return None if value is None else reader.read(value)
    except ValueError:
        return None


def _is_same_value(first: Any, second: Any) -> bool:
    """Tell whether two values mean the same, whatever their units or spelling."""
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return all(_is_same_value(first.get(key), second.get(key)) for key in {*first, *second})
    if not all(isinstance(value, str | int | float) for value in (first, second)):
        return type(first) is type(second) and bool(first == second)
    for reader in (_NUMBER, _LENGTH):
        first_number = _read_or_none(reader, first)
        second_number = _read_or_none(reader, second)
        if first_number is not None and second_number is not None:
            return math.isclose(first_number, second_number)
    if metal := _read_or_none(MATERIAL, first):
        return bool(metal == _read_or_none(MATERIAL, second))
    if str(first)[:1].isalpha():  # Only names are normalised, because that would strip the point from a number.
        return normalise_name(str(first)) == normalise_name(str(second))
    return str(first) == str(second)


def _changed_keys(base: Keys, own: Keys) -> set[str]:
    """Return the user's keys that differ from the base. A key that only repeats the base contradicts nothing."""
    changed = set()
    for key, value in own.items():
        if isinstance(value, Mapping) and isinstance(base.get(key), Mapping):
            if _changed_keys(base[key], value):
                changed.add(key)
        elif not _is_same_value(base.get(key), value):
            changed.add(key)
    return changed


def _section(tube: Keys, name: str) -> Keys:
    section = tube.get(name)
    return section if isinstance(section, Mapping) else {}


def _is_another_metal(base: Keys, own: Keys) -> bool:
    """Tell whether the user's conductivity is too far from that of the base's material to be the same metal."""
    metal = _read_or_none(MATERIAL, base.get("material"))
    conductivity = _read_or_none(_CONDUCTIVITY, own.get("conductivity"))
    if not metal or not conductivity:
        return False
    return not 1 / _SAME_METAL_FACTOR < conductivity / MATERIALS[metal].conductivity < _SAME_METAL_FACTOR


def _contradicted_keys(base: Keys, own: Keys) -> set[str]:
    """Return the keys of one section of the base that the user's keys make untrue."""
    changed = _changed_keys(base, own)
    keys = {other for key in changed for other in _CONTRADICTS.get(key, ())}

    # The user's own fit was not measured under the base's test conditions.
    is_own_fit = "curve" in changed or (changed & {"a", "b"} and own.get("a") and own.get("b"))
    if is_own_fit and not (own.get("fluid") or own.get("temperature")):
        keys |= {"fluid", "temperature", "pressure_exponent"}

    tip_thickness = _read_or_none(_LENGTH, own.get("tip_thickness"))
    root_thickness = _read_or_none(_LENGTH, base.get("root_thickness"))
    if tip_thickness and root_thickness and tip_thickness > root_thickness:
        keys.add("root_thickness")

    if _is_another_metal(base, own):
        keys |= {"material", "mass_per_length"}
    return keys


def _merge_section(base: Keys, own: Keys) -> dict[str, Any]:
    """Merge one section of a tube, and the sections inside it."""
    if "model" in base and own.get("model") and not _is_same_value(own["model"], base["model"]):
        return dict(own)  # Nothing of one model applies to another.
    contradicted = _contradicted_keys(base, own)
    if "method" in contradicted:
        # The constants that are kept must be those of the method that the base had chosen.
        chosen_constants = _section(_section(base, "alternatives"), str(base.get("method")))
        base = {**base, **chosen_constants}
    merged = {key: value for key, value in base.items() if key not in contradicted}
    for key, value in own.items():
        if isinstance(value, Mapping) and isinstance(merged.get(key), Mapping):
            merged[key] = _merge_section(merged[key], value)
        else:
            merged[key] = value
    _keep_row_effect(base, own, merged)
    return merged


def _keep_row_effect(base: Keys, own: Keys, merged: dict[str, Any]) -> None:
    """Scale c with a new a, so that the row effect c/a is kept. Without it a deep bundle would be overrated."""
    old_a = _read_or_none(_NUMBER, base.get("a"))
    new_a = _read_or_none(_NUMBER, own.get("a"))
    old_c = _read_or_none(_NUMBER, merged.get("c"))
    if old_a and new_a and old_c and old_a != new_a and "c" not in own:
        merged["c"] = old_c * new_a / old_a


def _update_root_diameter(base: Keys, own: Keys, merged: dict[str, Any]) -> None:
    """Make the base's root diameter follow a new fin height or outside diameter."""
    if "root_diameter" in own:
        return
    if "height" in _changed_keys(_section(base, "fins"), _section(own, "fins")):
        merged.pop("root_diameter", None)
        return
    old_outside = _read_or_none(_LENGTH, base.get("outside_diameter"))
    new_outside = _read_or_none(_LENGTH, own.get("outside_diameter"))
    old_root = _read_or_none(_LENGTH, base.get("root_diameter"))
    if old_outside and new_outside and old_root and "outside_diameter" in _changed_keys(base, own):
        new_root = new_outside - (old_outside - old_root)  # The enhanced surface keeps its depth.
        merged["root_diameter"] = f"{new_root!r} m" if new_root > 0 else None


def _drop_models_of_old_geometry(base: Keys, own: Keys, merged: dict[str, Any]) -> None:
    own_condensing = _section(own, "condensing")
    condensing = _section(merged, "condensing")
    has_new_geometry = not _changed_keys(base, own).isdisjoint(_GEOMETRY_KEYS)
    if has_new_geometry and condensing and "fin_efficiency" not in own_condensing:
        merged["condensing"] = {key: value for key, value in condensing.items() if key != "fin_efficiency"}
    base_model = CONDENSING.get(str(_section(base, "condensing").get("model")))
    if own.get("fins") and base_model and base_model.for_plain_tubes and not own_condensing.get("model"):
        # The user has put fins on a plain tube, so the plain tube's models no longer describe it.
        merged["condensing"] = own.get("condensing")
        merged["boiling"] = merged.get("boiling") if own.get("boiling") else None


def _update_surface(base: Keys, own: Keys, merged: dict[str, Any]) -> None:
    """Drop the base's row effect under another surface, and its surface if the user replaces its law."""
    own_condensing = _section(own, "condensing")
    if own.get("surface"):
        if base.get("surface") and "surface" in _changed_keys(base, own) and _section(merged, "condensing"):
            dropped = {*_ROW_EFFECT_KEYS, *_METHOD_KEYS, "flow_map"} - set(own_condensing)
            merged["condensing"] = {key: value for key, value in merged["condensing"].items() if key not in dropped}
        return
    has_new_model = not _is_same_value(
        _section(base, "condensing").get("model"), _section(merged, "condensing").get("model")
    )
    removes_row_effect = any(key in own_condensing and own_condensing[key] is None for key in ("c", "row_exponent"))
    if has_new_model or removes_row_effect:
        merged.pop("surface", None)


def _has_same_coefficient(base: Keys, merged: Keys, side: str) -> bool:
    """Tell whether a single tube's condensing or boiling coefficient is still the base's."""
    before = _section(base, side)
    after = _section(merged, side)
    return all(_is_same_value(before.get(key), after.get(key)) for key in _COEFFICIENT_KEYS)


def _value_at(tube: Keys, dotted_key: str) -> Any:
    return Document(dict(tube)).get(dotted_key.split("."))


def _source_still_applies(key: str, source: Any, base: Keys, own: Keys, merged: Keys) -> bool:
    if key in _SHELL_SECTIONS:
        return _has_same_coefficient(base, merged, key)
    base_value = _value_at(base, key)
    if not _is_same_value(base_value, _value_at(merged, key)):
        return False
    if _value_at(own, key) is not None:
        # A user who types in the value of an estimate vouches for it, so it is no longer warned of.
        return not (isinstance(source, Mapping) and source.get("status") == "estimated")
    side = key.partition(".")[0]
    if base_value is None and side in _SHELL_SECTIONS and not _has_same_coefficient(base, merged, side):
        return False  # The source describes a fit that has been replaced.
    return key not in _contradicted_keys(base, own)


def _inherited_sources(base: Keys, own: Keys, merged: Keys) -> dict[str, Any]:
    """Return the base's sources that still apply, and mark as estimated whatever is now used beyond its tests."""
    sources = {
        key: source
        for key, source in _section(base, "sources").items()
        if _source_still_applies(str(key), source, base, own, merged)
    }
    base_name = base.get("name")
    changed = _changed_keys(base, own)
    new_geometry = [key for key in _GEOMETRY_KEYS if key in changed and own[key] is not None]
    for side in _SHELL_SECTIONS:
        if new_geometry and side in sources and _section(merged, side).get("model") == "fit":
            note = f"the fit of {base_name} is kept as measured; it does not follow the new {', '.join(new_geometry)}"
            sources[f"{side}.model"] = {"status": "estimated", "source": note}
    inherits_row_effect = _section(merged, "condensing").get("c") and "c" not in _section(own, "condensing")
    if inherits_row_effect and not _has_same_coefficient(base, merged, "condensing"):
        sources["condensing.c"] = {"status": "estimated", "source": f"c/a is that of {base_name}"}
    return sources


def merge_with_base(base: Keys, own: Keys) -> dict[str, Any]:
    """Return the keys of the tube that the user's keys and the base describe together."""
    merged = _merge_section(base, own)
    _update_root_diameter(base, own, merged)
    _drop_models_of_old_geometry(base, own, merged)
    _update_surface(base, own, merged)
    has_own_coefficient = any(
        own.get(side) and not _has_same_coefficient(base, merged, side) for side in _SHELL_SECTIONS
    )
    if has_own_coefficient and "htc_factor" not in own:
        merged.pop("htc_factor", None)
    is_another_tube = bool(_changed_keys(base, own) - {"base", "name", "format", "sources"})
    if is_another_tube and "description" not in own:
        merged.pop("description", None)
    own_sources = own.get("sources") or {}
    if isinstance(own_sources, Mapping):
        merged["sources"] = _inherited_sources(base, own, merged) | dict(own_sources)
    if own.get("name") is None and len(own) > 1:  # The user gave more than the key "base".
        merged["name"] = f"{base.get('name')} (modified)"
    return merged
