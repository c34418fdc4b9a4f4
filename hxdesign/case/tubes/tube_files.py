"""Builds a Tube from a catalogue name, the path of a tube file, or keys written in a case."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from hxdesign.case.document import Document, Key
from hxdesign.case.faults import UNREAD, apply_rules, validate
from hxdesign.case.fields import DIAMETER
from hxdesign.case.trade_values import GAUGE, GAUGE_WALLS
from hxdesign.case.tubes.base_tubes import merge_with_base
from hxdesign.case.tubes.catalogue import catalogue, catalogue_name
from hxdesign.case.tubes.short_forms import with_short_forms_expanded, with_usual_fins
from hxdesign.case.tubes.supplier_data import (
    lacks_row_effect,
    with_bore_constants,
    with_implied_keys,
    with_row_effect_of_surface,
)
from hxdesign.case.tubes.tube import SMALL_LENGTH, Tube
from hxdesign.case.tubes.tube_rules import TUBE_RULES
from hxdesign.case.yaml_text import read_document
from hxdesign.support.errors import InputError, quoted, suggest

_USUAL_3D_TUBE = "3d-43"  # Its row effect is the mean of those that were measured on 3D tubes.
_MAX_BASES = 8  # A longer chain of bases is taken to be a circle.
_MIN_BORE = 2e-3  # In m. It is the smallest diameter that a tube's keys accept.


@cache
def _catalogue_document(name: str) -> Document:
    return replace(read_document(catalogue()[name]), file=f"catalogue tube {name}", places={})


@cache
def catalogue_tube(name: str) -> Tube:
    return Tube.model_validate(_catalogue_document(name).data)


def tube_path(reference: str, folder: Path) -> Path | None:
    """The file that a reference names, unless it names a catalogue tube or nothing."""
    if catalogue_name(reference):
        return None
    for spelling in (reference, reference.replace("\\", "/")):  # The case may have been written on Windows.
        try:
            path = folder / Path(spelling).expanduser()
            if path.is_file():
                return path
        except (OSError, RuntimeError, ValueError):
            continue
    return None


def _open_tube_document(reference: object, holder: Document, key: Key) -> Document:
    """Open the catalogue tube or tube file that ``reference`` names. It was written at ``key`` in ``holder``."""
    if isinstance(reference, Path):
        reference = str(reference)
    if not isinstance(reference, str):
        raise InputError(holder.fault(key, "must be a catalogue name, the path of a tube file, or a tube's own keys."))
    if name := catalogue_name(reference):
        return _catalogue_document(name)
    if path := tube_path(reference, holder.folder):
        document = read_document(path)
        return replace(document, data={"name": path.stem} | document.data)
    if "." in reference or "/" in reference:
        message = f"there is no tube file {quoted(reference)}. A relative path starts from {holder.folder}."
    else:
        message = (
            f"unknown tube {quoted(reference)}. {suggest(reference, catalogue())} You can also give the path of a "
            "tube file."
        )
    raise InputError(holder.fault(key, message))


def _with_base(document: Document, depth: int = 0) -> Document:
    """Merge a tube with its base, which may have a base of its own."""
    own = with_implied_keys(with_short_forms_expanded(document.data))
    if own.get("base") is None:
        return replace(document, data=own)
    if depth == _MAX_BASES:
        raise InputError(
            document.fault(
                ("base",), "the tube files are based on each other in a circle. Remove `base` from one of them."
            )
        )
    base = _with_base(_open_tube_document(own["base"], document, ("base",)), depth + 1)
    merged = merge_with_base(base.data, own)
    places = {key: place for key, place in base.places.items() if key} | dict(document.places)
    return replace(document, data=merged, places=places, faults=document.faults + base.faults)


def _with_default_models(data: dict[str, Any]) -> dict[str, Any]:
    """Choose the models of a tube that names none: Beatty and Katz with fins, or those of the plain tube."""
    condensing = data.get("condensing") or {}
    if not isinstance(condensing, Mapping) or condensing.get("model"):
        return data
    if data.get("fins"):
        return data | {"condensing": {**condensing, "model": "beatty_katz"}}
    if not data.get("boiling") and data.get("root_diameter") in (None, data.get("outside_diameter")):
        plain = _catalogue_document("plain").data
        return data | {"condensing": {**plain["condensing"], **condensing}, "boiling": plain["boiling"]}
    return data


def _root_diameter(data: dict[str, Any]) -> float:
    if data.get("root_diameter"):
        return float(DIAMETER.read(data["root_diameter"]))
    diameter: float = DIAMETER.read(data.get("outside_diameter"))
    fins = data.get("fins")
    if isinstance(fins, Mapping):
        diameter -= 2 * SMALL_LENGTH.read(fins.get("height"))
    return diameter


def _with_bore(data: dict[str, Any]) -> dict[str, Any]:
    """Fill in the inside diameter, if the wall thickness or the gauge is given in its place."""
    wall = data.get("wall_thickness")
    gauge = data.get("gauge")
    if data.get("inside_diameter") is not None or (wall is None and gauge is None):
        return data
    try:
        thickness = GAUGE_WALLS[GAUGE.read(gauge)] if wall is None else SMALL_LENGTH.read(wall)
        bore = _root_diameter(data) - 2 * thickness
    except ValueError:
        return data | {"inside_diameter": UNREAD}  # The faulty key is reported when the tube is validated.
    # A wall that is too thick should be reported as such, and not as a bore that the user never typed.
    return data | {"inside_diameter": f"{max(_MIN_BORE, bore)!r} m"}


def resolve_tube(holder: Document, key: Key) -> Tube:
    """The tube that a key of a document names or describes."""
    value = holder.get(key)
    if isinstance(value, Tube):
        return value
    if isinstance(value, str) and (name := catalogue_name(value)):
        return catalogue_tube(name)
    if isinstance(value, Mapping):
        places = {inner[len(key) :]: place for inner, place in holder.places.items() if inner[: len(key)] == key}
        own = Document(dict(value), holder.file, holder.folder, places)
    else:
        own = _open_tube_document(value, holder, key)
    document = _with_base(own)
    document = replace(document, data=_with_bore(_with_default_models(with_usual_fins(document.data))))
    tube, faults = validate(Tube, document)
    faults += [document.fault(*violation) for violation in apply_rules(TUBE_RULES, tube)]
    if isinstance(value, Mapping):
        prefix = ".".join(map(str, key))
        faults = [fault._replace(key=f"{prefix}.{fault.key}".rstrip(".")) for fault in faults]
    if faults or document.faults:
        raise InputError(*document.faults, *faults)
    tube = with_bore_constants(tube)
    if tube.surface and tube.condensing and lacks_row_effect(tube.condensing):
        usual_3d = catalogue_tube(_USUAL_3D_TUBE).condensing
        assert usual_3d
        tube = with_row_effect_of_surface(tube, usual_3d)
    return tube
