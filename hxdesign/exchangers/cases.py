"""The types of exchanger, and a case checked against its own."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from hxdesign.case.document import Document
from hxdesign.case.faults import RuleViolation, apply_rules
from hxdesign.case.fields import choice
from hxdesign.case.input_forms import first_guess, has_other_forms
from hxdesign.case.load import Source, document_of, is_chiller, read_fields
from hxdesign.case.model import MAX_CELLS, MAX_TUBES, Case, Loaded
from hxdesign.case.rules import NEEDS, RULES, Purpose, at, is_given
from hxdesign.case.synonyms import ONE_SIDED
from hxdesign.case.tubes.catalogue import catalogue
from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.case.tubes.tube_rules import TUBE_RULES
from hxdesign.exchangers.condenser import Condenser
from hxdesign.exchangers.falling_film import FallingFilm
from hxdesign.exchangers.flooded import Flooded
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.support.errors import Fault, InputError

TYPES: dict[str, ExchangerType] = {each.name: each for each in (Condenser(), Flooded(), FallingFilm())}
TYPE = choice(TYPES, {each.short_name: name for name, each in TYPES.items() if each.short_name != name})
OWN_KEYS = tuple(dict.fromkeys(key for each in TYPES.values() for key in each.keys))
_ONE_EXCHANGER = (
    "this takes one exchanger, not a chiller. A chiller has rate, partload, compare, sweep and report, and optimise "
    "finds its tube counts."
)


def type_of(case: Case) -> ExchangerType:
    return TYPES.get(case.type) or TYPES[TYPE.read(case.type)]


def usable_tubes(exchanger_type: ExchangerType) -> list[str]:
    return [name for name in catalogue() if exchanger_type.law(catalogue_tube(name))]


def _suits_its_type(case: Case) -> Iterator[RuleViolation]:
    exchanger_type = type_of(case)
    for key in OWN_KEYS:
        if key not in exchanger_type.keys and is_given(case, key):
            owners = " or ".join(name for name, other in TYPES.items() if key in other.keys)
            yield at(key, f"does not apply to a {case.type}, only to a {owners}. Remove it.")


def _has_laws(case: Case) -> Iterator[RuleViolation]:
    exchanger_type = type_of(case)
    for key, tube in zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False):
        if exchanger_type.law(tube) is None:
            cure = f"Use one of {', '.join(usable_tubes(exchanger_type))}, or give the tube a model of its own."
            yield at(key, f"{tube.name} has no {exchanger_type.data} data. {cure}")


def _cells(case: Case) -> Iterator[RuleViolation]:
    if MAX_CELLS / (case.bundle.segments or type_of(case).segments) < (case.bundle.given_count or 0) <= MAX_TUBES:
        yield at("bundle.segments", f"tubes x segments is past the limit of {MAX_CELLS}. Use fewer segments.")


_RULES: tuple[Callable[[Case], Iterable[RuleViolation]], ...] = (
    _suits_its_type,
    lambda case: type_of(case).rule_violations(case),
    _has_laws,
    _cells,
    *RULES,
)


def load_case(source: Source, overrides: Mapping[str, Any] | None = None) -> Case:
    return build_case(document_of(source).with_values(overrides or {}, "overrides"))


def _one_sided(document: Document, case: Case) -> Iterator[RuleViolation]:
    for key, typed in document.spellings.items():
        if document.get(key) is not None and typed.lower().replace(" ", "_").startswith(
            ONE_SIDED[type_of(case).process.opposite]
        ):
            yield key, f"is the other exchanger's, not a {case.type}'s. Remove it."


def build_case(document: Document, purpose: Purpose | None = None) -> Case:
    if is_chiller(document):
        raise InputError(document.fault(("type",), _ONE_EXCHANGER))
    case, faults = read_fields(document, TYPE)
    rules = [*_RULES, *(NEEDS[purpose] if purpose else ())]
    rules.append(partial(_one_sided, document))
    faults += [document.fault(*objection) for objection in apply_rules(rules, case)]
    if faults:
        raise InputError(*sorted(faults, key=lambda fault: (fault.file != document.file, fault.line or 0)))
    case._document, case._is_checked = document, True
    if has_other_forms(case) and (case.bundle.given_count or not case.water.velocity):
        first_guess(case, type_of(case).process)  # which refuses quantities that contradict each other
    return case


def _made_by_hand(case: Case) -> Iterator[RuleViolation]:
    """What reading a file would have checked before the rules."""
    try:
        type_of(case)
    except ValueError as error:
        yield at("type", str(error))
    for name, tube in zip(("tube", "lower_tube"), case.bundle.tubes, strict=False):
        yield from ((("bundle", name, *key), message) for key, message in apply_rules(TUBE_RULES, tube))


def require(case: Case, purpose: Purpose) -> None:
    """Refuse a case that lacks what this job needs, or that was made by hand and breaks the rules."""
    if isinstance(case, Loaded) and not isinstance(case, Case):
        raise InputError(Fault(_ONE_EXCHANGER, "type"))
    if not isinstance(case, Case):
        raise InputError(Fault(f"a {type(case).__name__} is not a case. Pass it through hxdesign.load_case first."))
    rule_violations = [] if case._is_checked else [*_made_by_hand(case)] or apply_rules(_RULES, case)
    if rule_violations := rule_violations + apply_rules(NEEDS[purpose], case):
        raise InputError(*((case._document or Document({})).fault(*objection) for objection in rule_violations))
