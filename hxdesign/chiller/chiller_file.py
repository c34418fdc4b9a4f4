"""Build a checked Chiller from a document. Each side that has tubes becomes a checked Case."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from hxdesign.case.document import SIDES, Document
from hxdesign.case.faults import UNREAD, RuleViolation, apply_rules, validate
from hxdesign.case.fields import Flow
from hxdesign.case.load import error_at_key, is_chiller, says_chiller, to_document
from hxdesign.case.model import Case, with_si_values
from hxdesign.case.rated_section import PRESSURE_DROP, RATED, has_rated_section, with_rated_machine_pinned
from hxdesign.case.rules import violation_at
from hxdesign.case.trade_values import SpecificFlow
from hxdesign.case.yaml_text import read_document
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller, Saturated
from hxdesign.chiller.compressor import compressor_violations
from hxdesign.chiller.design_point import SideBuilder, design_balance
from hxdesign.chiller.sides import SATURATION_KEYS, Demand, Side, SizedSide, refuse_unsized, saturation_key
from hxdesign.exchangers.cases import TYPE, TYPES, build_case
from hxdesign.solve.results.withheld import assumed_sizes
from hxdesign.support.errors import Fault, InputError

# A side may not have these keys, since the cycle either supplies them or has no use for them.
_KEYS_SET_BY_CYCLE = (
    "duty",
    "cooling_capacity",
    "cop",
    "kw_per_ton",
    "compressor_power",
    "margin",
    "refrigerant.flow",
    "refrigerant.inlet_temperature",
    "refrigerant.superheat",
    "refrigerant.inlet_quality",
    "refrigerant.liquid_temperature",
)
_COUNT_KEYS = ("bundle.count", "bundle.tubes_per_row", "bundle.tubes_per_pass")
# A side gives exactly two of these, and at least one of the two is a temperature.
_WATER_TEMPERATURE_KEYS = ("inlet_temperature", "outlet_temperature")
_WATER_KEYS = (*_WATER_TEMPERATURE_KEYS, "flow", "velocity", "temperature_rise", "temperature_drop")

_ONLY_ASSUMED = (
    "cannot be changed, since this side's bundle is only assumed from its rated point. "
    "Give the side its tube, count and length, with the data sheet's point in its rated section."
)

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
    liquid_key = ("refrigerant", "liquid_temperature")
    if side == "condenser" and document.get(liquid_key) is not None:
        message = (
            "cannot be fixed in a chiller, because the condensing temperature changes with the load. Give "
            "refrigerant.subcooling instead."
        )
        raise InputError(document.fault(liquid_key, message))
    document = document.with_values(dict.fromkeys((*_KEYS_SET_BY_CYCLE, *SATURATION_KEYS)))
    water_fixes_duty = all(document.get(["water", key]) for key in ("flow", *_WATER_TEMPERATURE_KEYS))
    if water_fixes_duty:
        dropped = "water.outlet_temperature" if side == "condenser" else "water.inlet_temperature"
        return document.with_values({dropped: None})
    return document


def _has(written: Document, key: str) -> bool:
    return written.get(key.split(".")) is not None


def _saturation_keys(written: Document) -> list[str]:
    return [key for key in SATURATION_KEYS if _has(written, key)]


def _has_tube_and_length(written: Document) -> bool:
    return all(_has(written, key) or _has(written, f"{RATED}.{key}") for key in ("bundle.tube", "bundle.length"))


def _is_own_rated_point(written: Document) -> bool:
    """Tell whether a side is known only by the case's own point, with too little of its bundle to be sized."""
    return bool(_saturation_keys(written)) and not _has_tube_and_length(written) and not has_rated_section(written)


def _saturation_violations(written: Document) -> Iterator[RuleViolation]:
    keys = _saturation_keys(written)
    if not keys or _is_own_rated_point(written):
        return
    if not _has_tube_and_length(written):
        yield violation_at(keys[0], "follows from this side's rated point. Remove it, or remove the rated section.")
    elif not has_rated_section(written) and any(_has(written, key) for key in _COUNT_KEYS):
        yield violation_at(
            keys[0],
            "does not apply to a side whose whole bundle is given. Remove it to rate this bundle, remove the count "
            "to size it, or give the data sheet's point in the side's rated section.",
        )


def _side_violations(written: Document, side: str, fluid: object) -> Iterator[RuleViolation]:
    yield from _saturation_violations(written)
    is_to_be_sized = bool(_saturation_keys(written)) and _has_tube_and_length(written)
    for key in _KEYS_SET_BY_CYCLE:
        if _has(written, key) and not (key == "margin" and is_to_be_sized):
            yield violation_at(
                key,
                "does not apply to a side of a chiller, whose cycle sets its job (the duty and the state of the "
                "entering refrigerant). Remove it.",
            )
    temperature = written.get(["saturation_temperature"])
    if temperature is not None:
        option = f'--set "{side}={{saturation_temperature: {temperature}}}"'
        yield violation_at(
            "saturation_temperature",
            "stands for a whole side when it is written here, in place of its water and bundle. Move it under "
            f"{side}.refrigerant to keep the water, or remove the side's other keys, as {option} does.",
        )
    if written.get(["refrigerant", "fluid"]) not in (None, fluid):
        yield violation_at(
            "refrigerant.fluid", "is set once for the whole chiller, in its own refrigerant section. Remove it here."
        )
    yield from _water_violations(written)
    yield from _type_violations(written, side)


def _water_violations(written: Document) -> Iterator[RuleViolation]:
    given = [key for key in _WATER_KEYS if written.get(["water", key]) is not None]
    has_temperature = any(key in given for key in _WATER_TEMPERATURE_KEYS)
    if len(given) != 2 or not has_temperature:
        listed = ", ".join(given) or "none"
        yield violation_at(
            "water",
            "needs exactly two values, since the cycle gives the duty. Give one water temperature, and either the "
            f"flow or the second temperature. It has {listed}.",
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
    """Build a side for a study that changes its bundle, which must therefore be known."""
    case = _side_case(document, capacity)
    refuse_unsized(case)
    if assumed := assumed_sizes(case):
        raise InputError(document.fault(tuple(assumed[0].split(".")), _ONLY_ASSUMED))
    return case


def _side_case(document: Document, capacity: float) -> Case:
    """Build the case of one side. Its duty is the chiller's capacity until the cycle gives the true one."""
    case = build_case(document)
    for key in assumed_sizes(case):
        if _has(document, key):
            raise InputError(document.fault(tuple(key.split(".")), _ONLY_ASSUMED))
    # A study that starts from this document changes the side's bundle, and not the one that was rated.
    case._document = with_rated_machine_pinned(document)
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
        faults.append(written.fault(("subcooling",), "applies only to a condenser. Remove it."))
    if faults:
        raise InputError(*faults)
    return saturated


def _build_side(document: Document, side: str, capacity: float) -> Case | Saturated:
    written = _side_document(document, side)
    if not (any(_has(written, key) for key in ("bundle", "water", RATED)) or _saturation_keys(written)):
        return _build_saturated_side(written, side)
    fluid = document.get(["refrigerant", "fluid"])
    faults = [written.fault(*violation) for violation in _side_violations(written, side, fluid)]
    if faults:
        raise InputError(*faults)
    job = {"type": written.get(["type"]) or side, "refrigerant.fluid": fluid, "cooling_capacity": f"{capacity!r} W"}
    if side == "condenser":
        job["cop"] = _PLACEHOLDER_COP
    if _is_own_rated_point(written):
        return _side_at_own_point(written.with_values(job), capacity)
    return _side_case(written.with_values(job), capacity)


def _side_at_own_point(written: Document, capacity: float) -> Case:
    """Check a side that is its own rated point. The case that comes back still has its saturation temperature."""
    demand = Demand(capacity * (1 + 1 / _PLACEHOLDER_COP) if _has(written, "cop") else capacity, quality=1.0)
    point = _with_rated_point(written, capacity, demand)
    case = _data_sheet_case(point, capacity)
    assert case.rated
    given = {key: getattr(case.rated.case.refrigerant, key.removeprefix("refrigerant.")) for key in SATURATION_KEYS}
    checked = with_si_values(case, given)
    checked._document = written
    return checked


def _with_rated_point(written: Document, capacity: float, demand: Demand) -> Document:
    """Return a side whose approach and water, at this demand, have become its `rated` section."""
    refrigerant = {key.removeprefix("refrigerant."): written.get(key.split(".")) for key in _saturation_keys(written)}
    if demand.superheat:
        refrigerant["superheat"] = f"{float(demand.superheat)!r} K"
    if demand.quality < 1:
        refrigerant["inlet_quality"] = repr(float(demand.quality))
    point = {"cooling_capacity": f"{capacity!r} W", "refrigerant": refrigerant, "water": written.get(["water"])}
    if _has(written, "cop"):  # Only a condenser has one.
        point["compressor_power"] = f"{float(demand.duty - capacity)!r} W"
    moved = written.with_values(dict.fromkeys(SATURATION_KEYS) | {RATED: point})
    places = {(RATED, *key): place for key, place in written.places.items()}
    return replace(moved, data=_without_pressure_drop(moved.data), places={**moved.places, **places})


def _without_pressure_drop(side: dict[str, Any]) -> dict[str, Any]:
    """Only a rated point has this key. A key that is set to None would stay, and be refused as unknown."""
    section, name = PRESSURE_DROP.split(".")
    return side | {section: {key: value for key, value in side[section].items() if key != name}}


def _data_sheet_case(document: Document, capacity: float) -> Case:
    """Build a side with the rated section that was made for it. Its faults name the keys as the user wrote them."""
    try:
        return _side_case(document, capacity)
    except InputError as error:
        raise _as_written(error) from None


def _as_written(error: InputError) -> InputError:
    return InputError(*(fault._replace(key=fault.key.replace(f".{RATED}.", ".")) for fault in error.faults))


def _with_own_points_rated(chiller: Chiller, document: Document) -> Chiller:
    """Solve the design point, and make it the rated point of each side that is known only by it."""
    capacity = chiller.cooling_capacity

    def rated_at(written: Document, demand: Demand) -> Side:
        return Side.rated(_side_case(_with_rated_point(written, capacity, demand), capacity), demand)

    own_points = _sides_at_own_point(document)
    if not own_points:
        return chiller
    builders: dict[str, SideBuilder] = {}
    for name, case in chiller.sides.items():
        if not isinstance(case, Case):
            continue
        if name in own_points:
            builders[name] = partial(rated_at, to_document(case))
        elif saturation_key(case):
            builders[name] = partial(SizedSide.of, case)
    try:
        bundles = design_balance(chiller, builders).bundles
    except InputError as error:
        raise _as_written(error) from None
    return chiller.model_copy(update={name: bundles[name].case for name in own_points})


def _sides_at_own_point(document: Document) -> list[str]:
    return [side for side in SIDES if _is_own_rated_point(_side_document(document, side))]


def refuse_varying_a_data_sheet(document: Document, varied_keys: Iterable[str]) -> None:
    """Refuse to vary the approach, or its equivalent, of a side that is known only by the case's own point."""
    for key in varied_keys:
        side, _, name = key.partition(".")
        if side in SIDES and name in SATURATION_KEYS and _is_own_rated_point(_side_document(document, side)):
            message = (
                f"cannot be varied, because the case's value describes this machine's {side}, and a sweep calculates "
                "it at every other point. Vary the load or the water instead. To see a machine with another value, "
                f"run `hxdesign rate` with --set {key}=VALUE."
            )
            raise InputError(Fault(message, key))


def with_rated_sides_pinned(document: Document) -> Document:
    """Return a chiller whose load, water and bundles can be changed while each side's rated point stays as it is.

    Otherwise every changed case would be its own rated point, and would have the data sheet's approach.
    """
    written = {side: _side_document(document, side) for side in SIDES if document.get([side]) is not None}
    names = [side for side, each in written.items() if _is_own_rated_point(each) or has_rated_section(each)]
    if not names:
        return document
    chiller = build_chiller(document)
    for name in names:
        document = document.with_values({f"{name}.{RATED}": to_document(getattr(chiller, name)).get([RATED])})
        if _is_own_rated_point(written[name]):
            document = document.with_values({f"{name}.{key}": None for key in SATURATION_KEYS})
            if document.get([name, "water"]):
                document = replace(document, data=document.data | {name: _without_pressure_drop(document.data[name])})
    return document


def _price_violations(chiller: Chiller) -> Iterator[RuleViolation]:
    cases = [side for side in chiller.sides.values() if isinstance(side, Case)]
    if chiller.economics and any(assumed_sizes(case) for case in cases):
        message = "cannot price a bundle that is only assumed. Give each side's tube, count and length, or remove this."
        yield violation_at("economics", message)
        return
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
    for violation in apply_rules((compressor_violations, _price_violations), chiller):
        faults.append(document.fault(*violation))
    if faults:
        raise InputError(*faults)
    chiller = _with_own_points_rated(chiller, document)
    chiller._document = document
    chiller._is_checked = True
    return chiller


def build_case_or_chiller(document: Document) -> Case | Chiller:
    """Build a chiller or a single exchanger, whichever the document describes."""
    return build_chiller(document) if is_chiller(document) else build_case(document)


def require_loaded(chiller: Chiller) -> None:
    if not chiller._is_checked:
        raise InputError(
            Fault(
                "this Chiller did not come from load_case. To change a loaded chiller, call load_case(case, overrides)."
            )
        )


def require_bundles(chiller: Chiller, alternative: str = "find it with `hxdesign optimise`") -> None:
    """Raise InputError unless every side with tubes has both a count and a length, or a rated point."""
    faults: list[Fault] = []
    for side in chiller.sides.values():
        if not isinstance(side, Case):
            continue
        refuse_unsized(side)
        if side.rated:
            continue
        for key, value in (("bundle.count", side.bundle.given_count), ("bundle.length", side.bundle.length)):
            if value is None:
                faults += error_at_key(side, key, f"is missing. Add it, or {alternative}.").faults
    if faults:
        raise InputError(*faults)
