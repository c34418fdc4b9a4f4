"""Validates a document so that every fault is reported at once, each with advice on how to mend it.

Pydantic gives no model if any key is faulty. The rules between keys should still run, so ``validate`` then builds
a partial model in which each faulty value is ``UNREAD``. ``apply_rules`` abandons a rule that uses such a value.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NoReturn, TypeVar, get_args

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from hxdesign.case.document import Document, Key, dotted
from hxdesign.case.fields import Section
from hxdesign.case.synonyms import HINTS_FOR_WRONG_KEYS
from hxdesign.support.errors import Fault, intended_name_for, suggest

Model = TypeVar("Model", bound=Section)
RuleViolation = tuple[Key, str]  # The key at fault, and the message.

_MAX_REPORTED_ERRORS = 100  # A file that is no case at all could have thousands.
# These names mean something different in each section, so the user is never told to move them.
_GENERIC_NAMES = ("name", "type", "format", "temperature")


class _UnreadError(Exception):
    """A rule used a value that could not be read."""


class _Unread:
    """Stands in for a faulty value. Any use of it raises _UnreadError, except a test such as ``is None``."""

    def _stop(self, *_: object) -> NoReturn:
        raise _UnreadError

    def __getattr__(self, name: str) -> NoReturn:
        raise (AttributeError if name.startswith("_") else _UnreadError)(name)

    __bool__ = __eq__ = __hash__ = __lt__ = __le__ = __gt__ = __ge__ = __float__ = __iter__ = __len__ = _stop
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __pow__ = _stop
    __format__ = __getitem__ = __contains__ = _stop


UNREAD: Any = _Unread()


def _section_class(annotation: Any) -> type[Section] | None:
    """Find the Section class in a type such as ``Fins | None`` or ``tuple[CurvePoint, ...]``."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    for argument in get_args(annotation):
        if section := _section_class(argument):
            return section
    return None


def _partial_model(model: type[Model], data: Mapping[str, Any]) -> Model:
    """Build a model from the values that can be read, with UNREAD in place of the others."""
    values = {}
    misspelt = {intended_name_for(str(name), model.model_fields) for name in data if name not in model.model_fields}
    for name, field in model.model_fields.items():
        value = data.get(name)
        if value is None:
            if field.is_required() or name in misspelt:
                values[name] = UNREAD
            continue
        try:
            values[name] = TypeAdapter(field.rebuild_annotation()).validate_python(value)
        except ValidationError:
            section = _section_class(field.annotation)
            is_section = section in (field.annotation, *get_args(field.annotation)) and isinstance(value, Mapping)
            values[name] = _partial_model(section, value) if section and is_section else UNREAD
    return model.model_construct(**values)


def _model_at(model: type[Section], key: Key) -> type[Section]:
    """Return the model of the innermost section that a key lies in or names."""
    for part in key:
        if isinstance(part, str) and part in model.model_fields:
            model = _section_class(model.model_fields[part].annotation) or model
    return model


def _places_for_misplaced_key(model: type[Section], key: Key) -> list[str]:
    """List where a key would be valid if it were indented less or more.

    Neighbouring sections are not searched, because the same name means another thing there.
    """
    section = key[:-1]
    name = key[-1]
    if name in _GENERIC_NAMES:
        return []
    outer_sections = [section[:end] for end in reversed(range(len(section)))]
    inner_sections = [
        (*section, part)
        for part, field in _model_at(model, section).model_fields.items()
        if _section_class(field.annotation) and part != "lower_tube"
    ]
    places = [
        dotted((*candidate, name))
        for candidate in (*outer_sections, *inner_sections)
        if name in _model_at(model, candidate).model_fields
    ]
    # A key that both streams have, such as flow, is most often meant for the water.
    return sorted(places, key=lambda place: not place.startswith("water"))


def _unknown_key_message(model: type[Section], key: Key, section: str) -> str:
    name = str(key[-1])
    if name[:1].isdigit():
        return (
            "is not a key. Inside { }, a decimal comma splits the value in two. Use a decimal point, or put the "
            "value in quotes."
        )
    if ":" in name:
        return "is not a key. Put a space after the colon."
    if meant := HINTS_FOR_WRONG_KEYS.get(".".join(map(str, key[-2:]))):
        return f"is not a key. Write it as {meant}."
    places = [f"{section}.{place}".lstrip(".") for place in _places_for_misplaced_key(model, key)]
    if places:
        ending = ", whichever is meant" if len(places) > 1 else ""
        return f"is not a key here. Move it to {' or '.join(places)}{ending}."
    return f"unknown key. {suggest(name, _model_at(model, key[:-1]).model_fields)}"


def _error_message(model: type[Section], error: ErrorDetails, section: str) -> str:
    """Put one of pydantic's errors into words for the user."""
    kind = error["type"]
    key = error["loc"]
    if kind == "value_error":
        return str(error["ctx"]["error"])
    if kind in ("extra_forbidden", "invalid_key"):
        return _unknown_key_message(model, key, section)
    if kind == "missing":
        return "is missing. Add it."
    if kind in ("model_type", "dict_type"):
        keys = ", ".join(_model_at(model, key).model_fields)
        return f"must be a section of indented `key: value` lines, with a space after each colon. Its keys are {keys}."
    if kind == "tuple_type":
        return "must be a list, written like [10, 12, 10]."
    return f"{error['msg'].replace('Input should', 'must').replace('Tuple', 'the list')}."


def _without_repeats(model: type[Section], errors: list[ErrorDetails]) -> list[ErrorDetails]:
    """Drop the errors that only follow from other errors."""
    # Pydantic leaves faulty items out of a list, and may then complain that the list is too short.
    parents_of_faults = {error["loc"][:-1] for error in errors}
    errors = [error for error in errors if not (error["type"] == "too_short" and error["loc"] in parents_of_faults)]
    errors = errors[:_MAX_REPORTED_ERRORS]

    # A misspelt key is one fault, and is not reported as a missing key as well.
    intended_keys = set()
    for error in errors:
        if error["type"] == "extra_forbidden":
            section = error["loc"][:-1]
            intended_name = intended_name_for(str(error["loc"][-1]), _model_at(model, section).model_fields)
            intended_keys.add((*section, intended_name))
    return [error for error in errors if not (error["type"] == "missing" and error["loc"] in intended_keys)]


def validate(model: type[Model], document: Document) -> tuple[Model, list[Fault]]:
    """Return the model and its faults. If there are faults, the model is partial and fit only for ``apply_rules``."""
    try:
        return model.model_validate(document.data), []
    except ValidationError as failure:
        # Whoever put UNREAD into the document has reported that fault already.
        errors = [error for error in failure.errors() if error["input"] is not UNREAD]
    faults = []
    for error in _without_repeats(model, errors):
        key = tuple(part for part in error["loc"] if part != "[key]")  # Pydantic marks a dict's faulty key so.
        faults.append(document.fault(key, _error_message(model, error, document.section)))
    return _partial_model(model, document.data), faults


def apply_rules(rules: Iterable[Callable[[Any], Iterable[RuleViolation]]], subject: object) -> list[RuleViolation]:
    """Collect the violations of every rule. A rule stops early if it uses a value that could not be read."""
    violations = []
    for rule in rules:
        with suppress(_UnreadError):
            # They are added one at a time, to keep those found before the rule stops.
            for violation in rule(subject):
                violations.append(violation)
    return violations
