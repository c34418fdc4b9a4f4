"""Build a checked Chiller from a document. Each side that has tubes becomes a checked Case."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from hxdesign.case.document import SIDES, Document
from hxdesign.case.faults import UNREAD, RuleViolation, apply_rules, validate
from hxdesign.case.fields import Flow
from hxdesign.case.load import error_at_key, is_chiller, says_chiller
from hxdesign.case.model import Case, with_si_values
from hxdesign.case.rules import violation_at
from hxdesign.case.trade_values import SpecificFlow
from hxdesign.case.yaml_text import read_document
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller, Saturated
from hxdesign.exchangers.cases import TYPE, TYPES, build_case
from hxdesign.support.errors import Fault, InputError

# A side may not have these keys, since the cycle either supplies them or has no use for them.
_KEYS_SET_BY_CYCLE = (
    "duty",
    "cooling_capacity",
    "cop",
    "kw_per_ton",
    "compressor_power",
    "margin",
    "refrigerant.saturation_temperature",
    "refrigerant.saturation_pressure",
    "refrigerant.approach",
    "refrigerant.flow",
    "refrigerant.inlet_temperature",
    "refrigerant.superheat",
    "refrigerant.inlet_quality",
    "refrigerant.liquid_temperature",
)
# A side gives exactly two of these, and at least one of the two is a temperature.
_WATER_TEMPERATURE_KEYS = ("inlet_temperature", "outlet_temperature")
_WATER_KEYS = (*_WATER_TEMPERATURE_KEYS, "flow", "velocity", "temperature_rise", "temperature_drop")

# A condenser's case needs a COP beside its cooling capacity to be valid. The cycle replaces both.
_PLACEHOLDER_COP = 5
# With this in place of a capacity that cannot be read, the sides can still be checked for their own faults.
_PLACEHOLDER_CAPACITY = 1e6  # W


def _dotted_items(section: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in section.items():
        if isinstance(value, Mapping):
            yield from _dotted_items(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _side_document(document: Document, side: str) -> Document:
    """Return a side's own sections, or else the case file that it names with the side's changes applied."""
    written = document.get([side])
    if not isinstance(written, str | dict):
        raise InputError(
            document.fault((side,), "must be the sections of a case, the path of one, or a saturation_temperature.")
        )
    changes = {"case": written} if isinstance(written, str) else dict(written)
    path = changes.pop("case", None)
    if path is None:
        return document.part(side)
    named = _without_own_job(read_document(document.folder / str(path)), side)
    if is_chiller(named):
        raise InputError(document.fault((side,), "names a whole chiller. Give the path of one exchanger's case."))
    named = named.with_values({"refrigerant.fluid": None, "name": None})
    return named.with_values(dict(_dotted_items(changes)), side)


def _without_own_job(document: Document, side: str) -> Document:
    """Remove whatever fixes the duty or the saturation temperature in one exchanger's case."""
    document = document.with_values(dict.fromkeys(_KEYS_SET_BY_CYCLE))
    water_fixes_duty = all(document.get(["water", key]) for key in ("flow", *_WATER_TEMPERATURE_KEYS))
    if water_fixes_duty:
        dropped = "water.outlet_temperature" if side == "condenser" else "water.inlet_temperature"
        return document.with_values({dropped: None})
    return document


def _side_violations(written: Document, side: str, fluid: object) -> Iterator[RuleViolation]:
    for key in _KEYS_SET_BY_CYCLE:
        if written.get(key.split(".")) is not None:
            yield violation_at(key, "does not apply to a side of a chiller, whose cycle sets its job. Remove it.")
    temperature = written.get(["saturation_temperature"])
    if temperature is not None:
        option = f'--set "{side}={{saturation_temperature: {temperature}}}"'
        yield violation_at(
            "saturation_temperature", f"stands for a whole side. Remove the side's other keys, as {option} does."
        )
    if written.get(["refrigerant", "fluid"]) not in (None, fluid):
        yield violation_at("refrigerant.fluid", "is the chiller's, on both sides. Remove it here.")
    yield from _water_violations(written)
    yield from _type_violations(written, side)


def _water_violations(written: Document) -> Iterator[RuleViolation]:
    given = [key for key in _WATER_KEYS if written.get(["water", key]) is not None]
    has_temperature = any(key in given for key in _WATER_TEMPERATURE_KEYS)
    if len(given) != 2 or not has_temperature:
        listed = ", ".join(given) or "none"
        yield violation_at(
            "water",
            f"needs one temperature, and the flow or the other temperature; the cycle gives the duty. It has {listed}.",
        )


def _type_violations(written: Document, side: str) -> Iterator[RuleViolation]:
    type_name = written.get(["type"])
    if type_name is None and side == "evaporator":
        yield violation_at("type", "is missing. Add flooded_evaporator or falling_film_evaporator.")
    try:
        if type_name and TYPES[TYPE.read(type_name)].is_condenser != (side == "condenser"):
            yield violation_at("type", f"a {type_name} cannot be the chiller's {side}. Swap the sides.")
    except ValueError as error:
        yield violation_at("type", str(error))


def build_side_case(document: Document, capacity: float) -> Case:
    """Build the case of one side. Its duty is the chiller's capacity until the cycle gives the true one."""
    case = build_case(document)
    values: dict[str, Any] = {"cooling_capacity": None, "cop": None, "duty": capacity}
    flow = case.water.flow
    if isinstance(flow, SpecificFlow):
        # A flow per ton refers to the cooling capacity, so it must not follow the side's duty.
        values["water.flow"] = Flow(flow.value * capacity, flow.by_volume)
    return with_si_values(case, values)


def _build_saturated_side(written: Document, side: str) -> Saturated:
    data = {key: value for key, value in written.data.items() if value is not None or key == "saturation_temperature"}
    saturated, faults = validate(Saturated, replace(written, data=data))
    if side == "evaporator" and "subcooling" in data:
        faults.append(written.fault(("subcooling",), "is a condenser's. Remove it."))
    if faults:
        raise InputError(*faults)
    return saturated


def _build_side(document: Document, side: str, capacity: float) -> Case | Saturated:
    written = _side_document(document, side)
    if written.get(["bundle"]) is None and written.get(["water"]) is None:
        return _build_saturated_side(written, side)
    fluid = document.get(["refrigerant", "fluid"])
    faults = [written.fault(*violation) for violation in _side_violations(written, side, fluid)]
    if faults:
        raise InputError(*faults)
    job = {"type": written.get(["type"]) or side, "refrigerant.fluid": fluid, "cooling_capacity": f"{capacity!r} W"}
    if side == "condenser":
        job["cop"] = _PLACEHOLDER_COP
    return build_side_case(written.with_values(job), capacity)


def _compressor_violations(chiller: Chiller) -> Iterator[RuleViolation]:
    given = [key for key in ("efficiency", "cop", "kw_per_ton") if getattr(chiller.compressor, key) is not None]
    if len(given) > 1:
        yield violation_at(
            f"compressor.{given[1]}", f"cannot be given together with compressor.{given[0]}. Remove one."
        )
    if not given and not chiller.compressor.part_load_efficiencies:
        yield violation_at("compressor", "needs its efficiency, or the cop or kw_per_ton at this point. Add one.")


def _price_violations(chiller: Chiller) -> Iterator[RuleViolation]:
    cases = [side for side in chiller.sides.values() if isinstance(side, Case)]
    for name in dict.fromkeys(tube.name for case in cases for tube in case.bundle.tubes):
        if chiller.economics and not chiller.economics.tube.keys() & {name, ANY_TUBE}:
            yield violation_at("economics.tube", f"has no price for {name}. Add one.")


def _misplaced_sections(document: Document) -> Iterator[Fault]:
    """Find the sections of an exchanger that were written at the top of a chiller."""
    for name in ("water", "bundle", "shell", "limits"):
        section = document.get([name])
        if isinstance(section, dict):
            key = (name, next(iter(section))) if section else (name,)
            right_keys = " or ".join(".".join((side, *map(str, key))) for side in SIDES)
            yield document.fault(key, f"belongs to one side. Write it as {right_keys}.")


def build_chiller(document: Document) -> Chiller:
    """Check a chiller's document and build it. Raises InputError with all the faults that it finds."""
    misplaced = list(_misplaced_sections(document))
    if misplaced:
        raise InputError(*misplaced)
    top_level, faults = validate(Chiller, document)
    if document.get(["type"]) is not None and not says_chiller(document):
        faults.append(document.fault(("type",), "must be chiller, since the case has an evaporator and a condenser."))

    sides: dict[str, Any] = dict.fromkeys(SIDES, UNREAD)
    has_valid_fluid = not any(fault.key.startswith("refrigerant") for fault in faults)
    capacity = _PLACEHOLDER_CAPACITY if top_level.cooling_capacity is UNREAD else top_level.cooling_capacity
    for side in SIDES:
        if has_valid_fluid and document.get([side]) is not None:
            try:
                sides[side] = _build_side(document, side, capacity)
            except InputError as error:
                faults += error.faults

    chiller = top_level.model_copy(update=sides | {"type": "chiller"})
    faults += document.faults
    for violation in apply_rules((_compressor_violations, _price_violations), chiller):
        faults.append(document.fault(*violation))
    if faults:
        raise InputError(*faults)
    chiller._document = document
    chiller._is_checked = True
    return chiller


def build_case_or_chiller(document: Document) -> Case | Chiller:
    """Build a chiller or a single exchanger, whichever the document describes."""
    return build_chiller(document) if is_chiller(document) else build_case(document)


def require_loaded(chiller: Chiller) -> None:
    if not chiller._is_checked:
        raise InputError(Fault("this Chiller did not come from load_case. Vary one with load_case(case, overrides)."))


def require_bundles(chiller: Chiller, alternative: str = "find it with `hxdesign optimise`") -> None:
    """Raise InputError unless every side with tubes has both a count and a length."""
    faults: list[Fault] = []
    for side in chiller.sides.values():
        if not isinstance(side, Case):
            continue
        for key, value in (("bundle.count", side.bundle.given_count), ("bundle.length", side.bundle.length)):
            if value is None:
                faults += error_at_key(side, key, f"is missing. Add it, or {alternative}.").faults
    if faults:
        raise InputError(*faults)
