"""Validation that finds every fault at once, each with its cure."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NoReturn, TypeVar, get_args

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from hxdesign.case.document import Document, Key, dotted
from hxdesign.case.fields import Section
from hxdesign.case.synonyms import MEANT
from hxdesign.support.errors import Fault, nearest, suggest

Model = TypeVar("Model", bound=Section)
RuleViolation = tuple[Key, str]


class _UnreadError(Exception):
    pass


class _Unread:
    """A value that was given but is faulty. A rule that uses it is dropped; one may still see that it is there."""

    def _stop(self, *_: object) -> NoReturn:
        raise _UnreadError

    def __getattr__(self, name: str) -> NoReturn:
        raise (AttributeError if name.startswith("_") else _UnreadError)(name)

    __bool__ = __eq__ = __hash__ = __lt__ = __le__ = __gt__ = __ge__ = __float__ = __iter__ = __len__ = _stop
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __pow__ = _stop
    __format__ = __getitem__ = __contains__ = _stop


UNREAD: Any = _Unread()


def _section_in(annotation: Any) -> type[Section] | None:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def _salvage(model: type[Model], data: Mapping[str, Any]) -> Model:
    """As much of a faulty section as can be read."""
    values = {}
    misspelt = {nearest(str(name), model.model_fields) for name in data if name not in model.model_fields}
    for name, field in model.model_fields.items():
        value = data.get(name)
        if value is None:
            if field.is_required() or name in misspelt:
                values[name] = UNREAD
            continue
        try:
            values[name] = TypeAdapter(field.rebuild_annotation()).validate_python(value)
        except ValidationError:
            section = _section_in(field.annotation)
            is_section = section in (field.annotation, *get_args(field.annotation)) and isinstance(value, Mapping)
            values[name] = _salvage(section, value) if section and is_section else UNREAD
    return model.model_construct(**values)


def _model_at(model: type[Section], key: Key) -> type[Section]:
    for part in key:
        if isinstance(part, str) and part in model.model_fields:
            model = _section_in(model.model_fields[part].annotation) or model
    return model


def _homes(model: type[Section], key: Key) -> list[str]:
    """Where a key belongs that only its indentation has misplaced. In another section it would mean another thing."""
    above, name = key[:-1], key[-1]
    below = [
        (*above, part) for part, field in _model_at(model, above).model_fields.items() if _section_in(field.annotation)
    ]
    sections = [*(above[:end] for end in reversed(range(len(above)))), *below]
    homes = [
        dotted((*each, name))
        for each in sections
        if name in _model_at(model, each).model_fields and "lower_tube" not in each[len(above) :]
    ]
    return (
        []
        if name in ("name", "type", "format", "temperature")
        else sorted(homes, key=lambda home: not home.startswith("water"))
    )


def _unknown_key(model: type[Section], key: Key, section: str) -> str:
    name = str(key[-1])
    if name[:1].isdigit():
        return "is not a key. Inside { }, a decimal comma splits the value: use a point, or quote the value."
    if ":" in name:
        return "is not a key. Put a space after the colon."
    if meant := MEANT.get(".".join(map(str, key[-2:]))):
        return f"is not a key. Write it as {meant}."
    if homes := [f"{section}.{home}".lstrip(".") for home in _homes(model, key)]:
        return f"is not a key here. Move it to {' or '.join(homes)}{', whichever is meant' * (len(homes) > 1)}."
    return f"unknown key. {suggest(name, _model_at(model, key[:-1]).model_fields)}"


def _message(model: type[Section], error: ErrorDetails, section: str) -> str:
    kind, key = error["type"], error["loc"]
    if kind == "value_error":
        return str(error["ctx"]["error"])
    if kind in ("extra_forbidden", "invalid_key"):
        return _unknown_key(model, key, section)
    if kind == "missing":
        return "is missing. Add it."
    if kind in ("model_type", "dict_type"):
        keys = ", ".join(_model_at(model, key).model_fields)
        return f"must be a section of indented `key: value` lines, with a space after each colon. Its keys: {keys}."
    if kind == "tuple_type":
        return "must be a list, written like [10, 12, 10]."
    return f"{error['msg'].replace('Input should', 'must').replace('Tuple', 'the list')}."


def validate(model: type[Model], document: Document) -> tuple[Model, list[Fault]]:
    """The model and no faults; or the faults, and a partial model that is fit only for ``apply_rules``."""
    try:
        return model.model_validate(document.data), []
    except ValidationError as failure:
        errors = [error for error in failure.errors() if error["input"] is not UNREAD]
    # A list is too short only by the items that have faults of their own.
    errors = [e for e in errors if e["type"] != "too_short" or all(other["loc"][:-1] != e["loc"] for other in errors)]
    # A misspelt key is one fault, not also a missing key.
    misspelt = {
        (*key[:-1], nearest(str(key[-1]), _model_at(model, key[:-1]).model_fields))
        for key in (error["loc"] for error in errors[:100] if error["type"] == "extra_forbidden")
    }
    faults = [
        document.fault(
            tuple(part for part in error["loc"] if part != "[key]"), _message(model, error, document.section)
        )
        for error in errors[:100]
        if not (error["type"] == "missing" and error["loc"] in misspelt)
    ]
    return _salvage(model, document.data), faults


def apply_rules(rules: Iterable[Callable[[Any], Iterable[RuleViolation]]], subject: object) -> list[RuleViolation]:
    rule_violations = []
    for rule in rules:
        with suppress(_UnreadError):
            for objection in rule(subject):
                rule_violations.append(objection)  # one at a time, to keep those made before an unread value
    return rule_violations
