"""Read a case that has a `rated` section, and assume a usual tube and feed where it gives none."""

from collections.abc import Callable
from typing import Any

from hxdesign.case.document import Document
from hxdesign.case.load import value_reader
from hxdesign.case.model import Case, RatedPoint, operating_quantities
from hxdesign.case.rated_section import (
    PRESSURE_DROP,
    RATED,
    hardware_from_rated,
    rated_document,
    without_pressure_drop,
    without_rated_section,
)
from hxdesign.case.rules import SATURATION
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.physics.fluids import lookup, tables
from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.errors import Fault, InputError

_LOW_PRESSURE = 150e3  # Pa at _CHILLED; R123 and R1233zd(E) are below it, and R1234ze(E) is above
_CHILLED = ZERO_CELSIUS + 5
_WETTING_FILM = 1500  # a film Reynolds number that keeps a usual bank wet


def usual_tube(exchanger_type: ExchangerType, fluid: str) -> str:
    if fluid == "ammonia":
        return "plain-steel"
    if fluid == "water":
        return "plain"
    if exchanger_type.is_condenser:
        return "turbo-csl"
    table = tables.refrigerant_table(fluid)
    is_low_pressure = lookup.saturation_in_python(table, max(_CHILLED, table.lowest)).pressure < _LOW_PRESSURE
    return "turbo-bii-lp" if is_low_pressure else "turbo-bii-hp"


def _assumed_values(document: Document, exchanger_type: ExchangerType, tube_for: Document) -> dict[str, Any]:
    """Return the keys that a document needs before it can be read. The count and the length are found later."""
    values: dict[str, Any] = {}
    if document.get(["bundle", "tube"]) is None:
        try:
            fluid = value_reader("refrigerant.fluid")(tube_for.get(["refrigerant", "fluid"]))
        except ValueError:  # which is reported when the case is read
            fluid = "water"
        values["bundle.tube"] = usual_tube(exchanger_type, fluid)
    has_feed = any(document.get(["refrigerant", key]) is not None for key in ("feed_ratio", "film_reynolds"))
    if "refrigerant.feed_ratio" in exchanger_type.keys and not has_feed:
        values["refrigerant.film_reynolds"] = _WETTING_FILM
    return values


def build_rated_case(document: Document, exchanger_type: ExchangerType, build: Callable[[Document], Case]) -> Case:
    """Return the case with its rated point. ``build`` reads and checks a document that has no `rated` section."""
    rated = rated_document(document)
    inherited = hardware_from_rated(document)
    own = without_rated_section(document).with_values(inherited)
    try:
        case = build(own.with_values(_assumed_values(own, exchanger_type, rated)))
    except InputError as error:
        raise InputError(*(_where_typed(fault, document, inherited) for fault in error.faults)) from None
    assumed = _assumed_values(rated, exchanger_type, rated)
    drop = _pressure_drop(rated)
    rated_case = build(without_pressure_drop(rated).with_values(assumed))
    _require_whole_point(rated, rated_case)
    missing = {"bundle.count": rated_case.bundle.given_count is None, "bundle.length": rated_case.bundle.length is None}
    assumed_keys = [*assumed, *(key for key, is_missing in missing.items() if is_missing)]
    _require_count_where_needed(rated, rated_case)
    if missing["bundle.count"]:
        _require_count_where_needed(own, case)
    return case.model_copy(update={"rated": RatedPoint(rated_case, drop, tuple(assumed_keys))})


def _where_typed(fault: Fault, document: Document, inherited: dict[str, Any]) -> Fault:
    """Move a fault to the rated section if the case took the faulty key from there."""
    key = tuple(fault.key.removeprefix(f"{document.section}.").split("."))
    if ".".join(key[:2]) in inherited:
        return document.fault((RATED, *key), fault.message)
    return fault


def _pressure_drop(rated: Document) -> float | None:
    key = tuple(PRESSURE_DROP.split("."))
    if rated.get(key) is None:
        return None
    try:
        drop: float = value_reader("limits.water_pressure_drop")(rated.get(key))
    except ValueError as error:
        message = error.errors()[0]["msg"].removeprefix("Value error, ")  # type: ignore[attr-defined]
        raise InputError(rated.fault(key, message)) from None
    return drop


def _require_whole_point(rated: Document, case: Case) -> None:
    quantities = operating_quantities(case)
    if not quantities[SATURATION]:
        message = "is missing. A rated point needs the saturation temperature, its pressure or the approach. Add one."
        raise InputError(rated.fault(tuple(SATURATION.split(".")), message))
    if sum(quantities.values()) < len(quantities) - 1:
        absent = " or ".join(name for name, is_given in quantities.items() if not is_given)
        raise InputError(rated.fault((), f"is not a whole operating point, which has four quantities. Add {absent}."))


def _require_count_where_needed(document: Document, case: Case) -> None:
    """Refuse the keys that mean nothing in a bundle whose count is assumed."""
    if case.bundle.given_count:
        return
    is_plugged_by_number = type(case.bundle.plugged_tubes) is int and case.bundle.plugged_tubes > 0
    for key, value, cure in (
        (("water", "velocity"), case.water.velocity, "give the flow"),
        (("bundle", "plugged_tubes"), is_plugged_by_number, "give a percentage"),
        (("bundle", "subcooler_tubes"), case.bundle.subcooler_tubes, "give the subcooling"),
    ):
        if value:
            raise InputError(document.fault(key, f"needs the machine's count of tubes. Add bundle.count, or {cure}."))
