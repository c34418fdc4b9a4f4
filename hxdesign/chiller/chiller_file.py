"""From a document to a checked Chiller, each of whose sides is a checked case."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from hxdesign.case.document import SIDES, Document
from hxdesign.case.faults import UNREAD, RuleViolation, apply_rules, validate
from hxdesign.case.fields import Flow
from hxdesign.case.load import is_chiller, refuse, says_chiller
from hxdesign.case.model import Case, varied
from hxdesign.case.rules import at
from hxdesign.case.trade_values import SpecificFlow
from hxdesign.case.yaml_text import read_document
from hxdesign.chiller.chiller_model import ANY_TUBE, Chiller, Saturated
from hxdesign.exchangers.cases import TYPE, TYPES, build_case
from hxdesign.support.errors import Fault, InputError

# What the chiller supplies to a side, or has no use for
_FROM_THE_CYCLE = (
    *("duty", "cooling_capacity", "cop", "kw_per_ton", "compressor_power", "margin"),
    *(f"refrigerant.{key}" for key in ("saturation_temperature", "saturation_pressure", "approach", "flow")),
    *(f"refrigerant.{key}" for key in ("inlet_temperature", "superheat", "inlet_quality", "liquid_temperature")),
)
_WATER = (
    ("inlet_temperature",),
    ("outlet_temperature",),
    ("flow", "velocity"),
    ("temperature_rise", "temperature_drop"),
)


def _flattened(section: Mapping[str, Any], above: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in section.items():
        yield from _flattened(value, f"{above}{key}.") if isinstance(value, Mapping) else [(f"{above}{key}", value)]


def _as_written(document: Document, side: str) -> Document:
    """A side's own sections; or the case that it names, without its job and with any changes."""
    written = document.get([side])
    if not isinstance(written, str | dict):
        raise InputError(
            document.fault((side,), "must be the sections of a case, the path of one, or a saturation_temperature.")
        )
    changes = {"case": written} if isinstance(written, str) else dict(written)
    if (path := changes.pop("case", None)) is None:
        return document.part(side)
    named = read_document(document.folder / str(path)).with_values(dict.fromkeys(_FROM_THE_CYCLE))
    if all(named.get(["water", key]) for key in ("flow", "inlet_temperature", "outlet_temperature")):
        named = named.with_values({f"water.{'outlet' if side == 'condenser' else 'inlet'}_temperature": None})
    if is_chiller(named):
        raise InputError(document.fault((side,), "names a whole chiller. Give the path of one exchanger's case."))
    return named.with_values({"refrigerant.fluid": None, "name": None}).with_values(dict(_flattened(changes)), side)


def _objections(written: Document, side: str, fluid: object) -> Iterator[RuleViolation]:
    for key in _FROM_THE_CYCLE:
        if written.get(key.split(".")) is not None:
            yield at(key, "does not apply to a side of a chiller, whose cycle sets its job. Remove it.")
    if written.get(["saturation_temperature"]) is not None:
        whole = f'--set "{side}={{saturation_temperature: {written.get(["saturation_temperature"])}}}"'
        yield at("saturation_temperature", f"stands for a whole side. Remove the side's other keys, as {whole} does.")
    if written.get(["refrigerant", "fluid"]) not in (None, fluid):
        yield at("refrigerant.fluid", "is the chiller's, on both sides. Remove it here.")
    given = [key for keys in _WATER for key in keys if written.get(["water", key]) is not None]
    if len(given) != 2 or not {"inlet_temperature", "outlet_temperature"}.intersection(given):
        has = ", ".join(given) or "none"
        yield at(
            "water",
            f"needs one temperature, and the flow or the other temperature; the cycle gives the duty. It has {has}.",
        )
    kind = written.get(["type"])
    if kind is None and side == "evaporator":
        yield at("type", "is missing. Add flooded_evaporator or falling_film_evaporator.")
    try:
        if kind and TYPES[TYPE.read(kind)].is_condenser != (side == "condenser"):
            yield at("type", f"a {kind} cannot be the chiller's {side}. Swap the sides.")
    except ValueError as error:
        yield at("type", str(error))


def side_case(document: Document, capacity: float) -> Case:
    """From the document of a side. Its duty is a stand-in until the cycle gives it."""
    case = build_case(document)
    flow = case.water.flow
    values = {"cooling_capacity": None, "cop": None, "duty": capacity}
    return varied(
        case,
        values
        | ({"water.flow": Flow(flow.value * capacity, flow.by_volume)} if isinstance(flow, SpecificFlow) else {}),
    )


def _side(document: Document, side: str, capacity: float) -> Case | Saturated:
    written, fluid = _as_written(document, side), document.get(["refrigerant", "fluid"])
    if written.get(["bundle"]) is None and written.get(["water"]) is None:
        data = {
            key: value for key, value in written.data.items() if value is not None or key == "saturation_temperature"
        }
        saturated, faults = validate(Saturated, replace(written, data=data))
        if side == "evaporator" and "subcooling" in data:
            faults.append(written.fault(("subcooling",), "is a condenser's. Remove it."))
        if faults:
            raise InputError(*faults)
        return saturated
    if faults := [written.fault(*objection) for objection in _objections(written, side, fluid)]:
        raise InputError(*faults)
    job = {"type": written.get(["type"]) or side, "refrigerant.fluid": fluid, "cooling_capacity": f"{capacity!r} W"}
    return side_case(written.with_values(job | ({"cop": 5} if side == "condenser" else {})), capacity)


def _compressor(chiller: Chiller) -> Iterator[RuleViolation]:
    given = [key for key in ("efficiency", "cop", "kw_per_ton") if getattr(chiller.compressor, key) is not None]
    if len(given) > 1:
        yield at(f"compressor.{given[1]}", f"cannot be given together with compressor.{given[0]}. Remove one.")
    if not given and not chiller.compressor.part_load_efficiencies:
        yield at("compressor", "needs its efficiency, or the cop or kw_per_ton at this point. Add one.")


def _prices(chiller: Chiller) -> Iterator[RuleViolation]:
    cases = [side for side in chiller.sides.values() if isinstance(side, Case)]
    for name in dict.fromkeys(tube.name for case in cases for tube in case.bundle.tubes):
        if chiller.economics and not chiller.economics.tube.keys() & {name, ANY_TUBE}:
            yield at("economics.tube", f"has no price for {name}. Add one.")


def _strays(document: Document) -> Iterator[Fault]:
    """Sections of an exchanger, at the top of a chiller."""
    for name in ("water", "bundle", "shell", "limits"):
        if isinstance(section := document.get([name]), dict):
            key = (name, *list(section)[:1])
            homes = " or ".join(".".join((side, *map(str, key))) for side in SIDES)
            yield document.fault(key, f"belongs to one side. Write it as {homes}.")


def build_chiller(document: Document) -> Chiller:
    if strays := list(_strays(document)):
        raise InputError(*strays)
    head, faults = validate(Chiller, document)
    if document.get(["type"]) is not None and not says_chiller(document):
        faults.append(document.fault(("type",), "must be chiller, since the case has an evaporator and a condenser."))
    sides: dict[str, Any] = dict.fromkeys(SIDES, UNREAD)
    if not any(fault.key.startswith("refrigerant") for fault in faults):
        for side in (side for side in SIDES if document.get([side]) is not None):
            try:
                sides[side] = _side(document, side, 1e6 if head.cooling_capacity is UNREAD else head.cooling_capacity)
            except InputError as error:
                faults += error.faults
    chiller = head.model_copy(update=sides | {"type": "chiller"})
    faults += [*document.faults, *(document.fault(*each) for each in apply_rules((_compressor, _prices), chiller))]
    if faults:
        raise InputError(*faults)
    chiller._document, chiller._is_checked = document, True
    return chiller


def build_either(document: Document) -> Case | Chiller:
    return build_chiller(document) if is_chiller(document) else build_case(document)


def require_loaded(chiller: Chiller) -> None:
    if not chiller._is_checked:
        raise InputError(Fault("this Chiller did not come from load_case. Vary one with load_case(case, overrides)."))


def require_bundles(chiller: Chiller, cure: str = "find it with `hxdesign optimise`") -> None:
    faults = [
        fault
        for side in chiller.sides.values()
        if isinstance(side, Case)
        for key, value in (("bundle.count", side.bundle.given_count), ("bundle.length", side.bundle.length))
        if value is None
        for fault in refuse(side, key, f"is missing. Add it, or {cure}.").faults
    ]
    if faults:
        raise InputError(*faults)
