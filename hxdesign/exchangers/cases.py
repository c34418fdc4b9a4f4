"""List the types of exchanger, and load a case with the checks that depend on its type.

The ``case`` package knows nothing of the types, so this is where a case is finally accepted or refused.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from hxdesign.case.document import Document
from hxdesign.case.faults import RuleViolation, apply_rules
from hxdesign.case.fields import choice
from hxdesign.case.input_forms import first_guess, has_indirect_inputs
from hxdesign.case.load import Source, is_chiller, read_fields, to_document
from hxdesign.case.model import MAX_CELLS, MAX_TUBES, Case, LoadedFile
from hxdesign.case.rated_section import has_rated_section
from hxdesign.case.rules import RULES, RULES_BY_PURPOSE, Purpose, is_given, violation_at
from hxdesign.case.synonyms import ONE_SIDED_PREFIXES
from hxdesign.case.tubes.catalogue import catalogue
from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.case.tubes.tube_rules import TUBE_RULES
from hxdesign.exchangers.condenser import Condenser
from hxdesign.exchangers.falling_film import FallingFilm
from hxdesign.exchangers.flooded import Flooded
from hxdesign.exchangers.interface import ExchangerType
from hxdesign.exchangers.rated_case import build_rated_case
from hxdesign.support.errors import Fault, InputError

TYPES: dict[str, ExchangerType] = {each.name: each for each in (Condenser(), Flooded(), FallingFilm())}
# Reads the value of a case's ``type`` key, which may be a full name or a short one.
TYPE = choice(TYPES, {each.short_name: name for name, each in TYPES.items() if each.short_name != name})
# The case keys that only some types of exchanger accept.
TYPE_SPECIFIC_KEYS = tuple(dict.fromkeys(key for each in TYPES.values() for key in each.keys))
_NOT_FOR_A_CHILLER = (
    "this takes one exchanger, not a chiller. For a chiller, use size, rate, partload, compare, sweep or report, or "
    "use optimise to find its tube counts."
)


def type_of(case: Case) -> ExchangerType:
    """Return the case's type of exchanger. A case made in Python may spell it in any accepted way."""
    return TYPES.get(case.type) or TYPES[TYPE.read(case.type)]


def usable_tubes(exchanger_type: ExchangerType) -> list[str]:
    """Return the names of the catalogue's tubes that have a shell-side law for this type of exchanger."""
    return [name for name in catalogue() if exchanger_type.law(catalogue_tube(name))]


def _check_keys_suit_type(case: Case) -> Iterator[RuleViolation]:
    exchanger_type = type_of(case)
    for key in TYPE_SPECIFIC_KEYS:
        if key not in exchanger_type.keys and is_given(case, key):
            owners = " or ".join(name for name, other in TYPES.items() if key in other.keys)
            yield violation_at(key, f"does not apply to a {case.type}, only to a {owners}. Remove it.")


def _check_tubes_have_laws(case: Case) -> Iterator[RuleViolation]:
    exchanger_type = type_of(case)
    for key, tube in zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False):
        if exchanger_type.law(tube) is None:
            remedy = f"Use one of {', '.join(usable_tubes(exchanger_type))}, or give the tube a model of its own."
            yield violation_at(key, f"{tube.name} has no {exchanger_type.data} data. {remedy}")


def _check_cell_count(case: Case) -> Iterator[RuleViolation]:
    segments = case.bundle.segments or type_of(case).segments
    count = case.bundle.given_count or 0
    # A count above MAX_TUBES is refused elsewhere, and needs no second message.
    if count <= MAX_TUBES and count * segments > MAX_CELLS:
        yield violation_at(
            "bundle.segments",
            f"the number of tubes times the number of segments is past the limit of {MAX_CELLS}. Use fewer segments.",
        )


def _check_rules_of_type(case: Case) -> Iterable[RuleViolation]:
    return type_of(case).rule_violations(case)


_RULES: tuple[Callable[[Case], Iterable[RuleViolation]], ...] = (
    _check_keys_suit_type,
    _check_rules_of_type,
    _check_tubes_have_laws,
    _check_cell_count,
    *RULES,
)


def load_case(source: Source, overrides: Mapping[str, Any] | None = None) -> Case:
    return build_case(to_document(source).with_values(overrides or {}, "overrides"))


def _check_spellings_suit_type(document: Document, case: Case) -> Iterator[RuleViolation]:
    """Refuse a key that was typed under a name which belongs to the other exchanger of a chiller."""
    for key, typed in document.spellings.items():
        if document.get(key) is None:
            continue
        other_exchangers_prefixes = ONE_SIDED_PREFIXES[type_of(case).process.opposite]
        if typed.lower().replace(" ", "_").startswith(other_exchangers_prefixes):
            yield key, f"belongs to the chiller's other exchanger, and not to a {case.type}. Remove it."


def build_case(document: Document, purpose: Purpose | None = None) -> Case:
    """Read and check a document as one exchanger's case. Raise InputError with every fault that is found.

    With a ``purpose``, the case must also give all that this job needs.
    """
    if is_chiller(document):
        raise InputError(document.fault(("type",), _NOT_FOR_A_CHILLER))
    if has_rated_section(document):
        return _build_with_rated_point(document, purpose)
    case, faults = read_fields(document, TYPE)
    rules = list(_RULES)
    if purpose:
        rules.extend(RULES_BY_PURPOSE[purpose])
    rules.append(partial(_check_spellings_suit_type, document))
    faults += [document.fault(*violation) for violation in apply_rules(rules, case)]
    if faults:
        # Faults in the case's own file come first, in the order of their lines.
        raise InputError(*sorted(faults, key=lambda fault: (fault.file != document.file, fault.line or 0)))
    case._document = document
    case._is_checked = True
    if has_indirect_inputs(case) and (case.bundle.given_count or not case.water.velocity):
        # The guess is not needed yet, but making it refuses quantities that contradict each other.
        first_guess(case, type_of(case).process)
    return case


def _build_with_rated_point(document: Document, purpose: Purpose | None) -> Case:
    try:
        exchanger_type = TYPES[TYPE.read(document.get(["type"]) or "")]
    except ValueError as error:
        raise InputError(document.fault(("type",), str(error))) from None
    case = build_rated_case(document, exchanger_type, build_case)
    case._document = document
    case._is_checked = True
    if purpose:
        require(case, purpose)
    return case


def _check_type_and_tubes(case: Case) -> Iterator[RuleViolation]:
    """Check, in a case that was made in Python, what reading a file would have checked before the rules."""
    try:
        type_of(case)
    except ValueError as error:
        yield violation_at("type", str(error))
    for name, tube in zip(("tube", "lower_tube"), case.bundle.tubes, strict=False):
        for key, message in apply_rules(TUBE_RULES, tube):
            yield ("bundle", name, *key), message


def require(case: Case, purpose: Purpose) -> None:
    """Refuse a case that lacks what this job needs, or that was made in Python and breaks the rules."""
    if isinstance(case, LoadedFile) and not isinstance(case, Case):
        raise InputError(Fault(_NOT_FOR_A_CHILLER, "type"))
    if not isinstance(case, Case):
        raise InputError(Fault(f"a {type(case).__name__} is not a case. Pass it through hxdesign.load_case first."))
    violations: list[RuleViolation] = []
    if not case._is_checked:
        violations += _check_type_and_tubes(case)
        if not violations:  # The other rules rely on a valid type and valid tubes.
            violations += apply_rules(_RULES, case)
    violations += apply_rules(RULES_BY_PURPOSE[purpose], case)
    if violations:
        document = case._document or Document({})
        raise InputError(*(document.fault(*violation) for violation in violations))
