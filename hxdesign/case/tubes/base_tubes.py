"""A user's keys laid over a base tube, less whatever of the base they contradict.

Nothing here is validated yet: a value that cannot be read is passed on, to be refused with its line.
"""

import math
from collections.abc import Mapping
from typing import Any

from hxdesign.case import fields as f
from hxdesign.case.document import Document
from hxdesign.case.tubes.catalogue import MATERIALS
from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import MATERIAL
from hxdesign.support.spelling import normalise_name

Keys = Mapping[str, Any]

_SIDES = ("condensing", "boiling")
_NUMBER = f.number(-1e12, 1e12)
_LENGTH = f.quantity("length", 1e-6, 10, "diameter")
_CONDUCTIVITY = f.quantity("conductivity", 0.1, 1e9)
_SAME_METAL = 2.0  # the conductivities of one metal's grades are within this factor

_BORE_TESTS = ("friction_multiplier", "inside_scatter", "reynolds_range")
_LAW_TESTS = ("flux_range", "scatter")
_METHODS = ("method", "alternatives")
_LEVEL = ("model", "a", "b", "curve", "htc")
_GEOMETRY = ("outside_diameter", "root_diameter", "fins", "material", "conductivity")

# A new value of the first key drops the base's others in that section.
_DISPLACES = {
    "material": ("conductivity", "mass_per_length"),
    "inside_multiplier": ("sieder_tate_constant", "inside_model", *_BORE_TESTS),
    "sieder_tate_constant": ("inside_multiplier", *_BORE_TESTS),
    **dict.fromkeys(("outside_diameter", "root_diameter", "fins"), ("mass_per_length",)),
    "inside_diameter": ("wall_thickness", "gauge", "mass_per_length"),
    "wall_thickness": ("inside_diameter", "gauge", "mass_per_length"),
    "gauge": ("inside_diameter", "wall_thickness", "mass_per_length"),
    "pitch": ("per_inch",),
    "per_inch": ("pitch",),
    **dict.fromkeys("ab", (*_METHODS, *_LAW_TESTS)),
    "c": ("row_exponent", "max_film_reynolds", "scatter", *_METHODS),
    **dict.fromkeys("de", _METHODS),
    "row_exponent": ("c", "d", "e", "max_film_reynolds", *_METHODS),
    "htc": _LAW_TESTS,
    "curve": ("other_fluids", "max_film_reynolds", "film_only", *_LAW_TESTS),
    "fluid": ("other_fluids",),
}


def _read(reader: f.Reader, value: Any) -> Any:
    try:
        return None if value is None else reader.read(value)
    except ValueError:
        return None


def _same(first: Any, second: Any) -> bool:
    """Whether two values are one, however they are spelt."""
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return all(_same(first.get(key), second.get(key)) for key in {*first, *second})
    if not all(isinstance(value, str | int | float) for value in (first, second)):
        return bool(first == second) if type(first) is type(second) else False
    for reader in (_NUMBER, _LENGTH):
        if None not in (numbers := (_read(reader, first), _read(reader, second))):
            return math.isclose(*numbers)
    if metal := _read(MATERIAL, first):
        return bool(metal == _read(MATERIAL, second))
    names = str(first), str(second)
    return names[0] == names[1] or (names[0][:1].isalpha() and normalise_name(names[0]) == normalise_name(names[1]))


def _changed(base: Keys, own: Keys) -> set[str]:
    """A key that only repeats the base contradicts nothing."""
    return {
        key
        for key, value in own.items()
        if (
            _changed(base[key], value)
            if isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
            else not _same(base.get(key), value)
        )
    }


def _section(tube: Keys, name: str) -> Keys:
    return section if isinstance(section := tube.get(name), Mapping) else {}


def _displaced(base: Keys, own: Keys) -> set[str]:
    changed = _changed(base, own)
    keys = {other for key in changed for other in _DISPLACES.get(key, ())}
    is_own_fit = "curve" in changed or (changed & {"a", "b"} and own.get("a") and own.get("b"))
    if is_own_fit and not (own.get("fluid") or own.get("temperature")):
        keys |= {"fluid", "temperature"}
    if (_read(_LENGTH, own.get("tip_thickness")) or 0) > (_read(_LENGTH, base.get("root_thickness")) or math.inf):
        keys.add("root_thickness")
    metal, conductivity = _read(MATERIAL, base.get("material")), _read(_CONDUCTIVITY, own.get("conductivity"))
    if metal and conductivity and not 1 / _SAME_METAL < conductivity / MATERIALS[metal].conductivity < _SAME_METAL:
        keys |= {"material", "mass_per_length"}
    return keys


def _merged(base: Keys, own: Keys) -> dict[str, Any]:
    if "model" in base and not _same(own.get("model") or base["model"], base["model"]):
        return dict(own)
    displaced = _displaced(base, own)
    if "method" in displaced:  # what is kept of the fit is that of the base's chosen method
        base = {**base, **_section(_section(base, "alternatives"), str(base.get("method")))}
    merged = {key: value for key, value in base.items() if key not in displaced}
    for key, value in own.items():
        both = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = _merged(merged[key], value) if both else value
    old, new, slope = (_read(_NUMBER, value) for value in (base.get("a"), own.get("a"), merged.get("c")))
    if old and new and slope and old != new and "c" not in own:
        # The row effect is c/a. To drop it would flatter a deep bundle.
        merged["c"] = slope * new / old
    return merged


def _follow_geometry(base: Keys, own: Keys, merged: dict[str, Any]) -> None:
    changed = _changed(base, own)
    if "root_diameter" not in own:
        sizes = (base.get("outside_diameter"), own.get("outside_diameter"), base.get("root_diameter"))
        old, new, root = (_read(_LENGTH, size) for size in sizes)
        if "height" in _changed(_section(base, "fins"), _section(own, "fins")):
            merged.pop("root_diameter", None)
        elif "outside_diameter" in changed and old and new and root:  # the surface keeps its depth
            merged["root_diameter"] = f"{new - (old - root)!r} m" if new > old - root else None
    condensing = _section(merged, "condensing")
    if changed & {*_GEOMETRY} and condensing and "fin_efficiency" not in _section(own, "condensing"):
        merged["condensing"] = {key: value for key, value in condensing.items() if key != "fin_efficiency"}
    law = CONDENSING.get(str(_section(base, "condensing").get("model")))
    if own.get("fins") and law and law.for_plain_tubes and not _section(own, "condensing").get("model"):
        # Fins on a plain tube: its plain-tube laws no longer describe it.
        merged["condensing"] = own.get("condensing")
        merged["boiling"] = merged.get("boiling") if own.get("boiling") else None


def _has_same_law(base: Keys, merged: Keys, side: str) -> bool:
    return all(_same(_section(base, side).get(key), _section(merged, side).get(key)) for key in _LEVEL)


def _inherited_sources(base: Keys, own: Keys, merged: Keys) -> dict[str, Any]:
    """The base's sources for whatever is still the base's, and a word on what is carried beyond its tests."""
    kept, displaced, name = {}, _displaced(base, own), base.get("name")
    for key, source in _section(base, "sources").items():
        mine, before, after = (Document(dict(data)).get(str(key).split(".")) for data in (own, base, merged))
        if key in _SIDES:
            holds = _has_same_law(base, merged, key)
        elif mine is None:
            side = str(key).partition(".")[0]
            is_of_old_law = before is None and side in _SIDES and not _has_same_law(base, merged, side)
            holds = _same(before, after) and key not in displaced and not is_of_old_law
        else:  # a user who types an estimate vouches for it
            holds = _same(before, after) and not (isinstance(source, Mapping) and source.get("status") == "estimated")
        if holds:
            kept[key] = source
    changed = [key for key in _GEOMETRY if key in _changed(base, own) and own[key] is not None]
    for side in _SIDES:
        if changed and side in kept and _section(merged, side).get("model") == "fit":
            note = f"the fit of {name} is kept as measured; it does not follow the new {', '.join(changed)}"
            kept[f"{side}.model"] = {"status": "estimated", "source": note}
    borrows_rows = _section(merged, "condensing").get("c") and "c" not in _section(own, "condensing")
    if borrows_rows and not _has_same_law(base, merged, "condensing"):
        kept["condensing.c"] = {"status": "estimated", "source": f"c/a is that of {name}"}
    return kept


def merge_with_base(base: Keys, own: Keys) -> dict[str, Any]:
    merged = _merged(base, own)
    _follow_geometry(base, own, merged)
    has_own_law = any(own.get(side) and not _has_same_law(base, merged, side) for side in _SIDES)
    if has_own_law and "htc_factor" not in own:
        merged.pop("htc_factor", None)
    if "description" not in own and _changed(base, own) - {"base", "name", "format", "sources"}:
        merged.pop("description", None)
    if isinstance(sources := own.get("sources") or {}, Mapping):
        merged["sources"] = _inherited_sources(base, own, merged) | dict(sources)
    if own.get("name") is None and len(own) > 1:
        merged["name"] = f"{base.get('name')} (modified)"
    return merged
