"""The kinds of value that a key can hold, as pydantic validators that end in SI."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

from pydantic import BaseModel, ConfigDict, PlainValidator, WithJsonSchema, model_validator

from hxdesign.support.display import format_quantity
from hxdesign.support.errors import quoted, suggest
from hxdesign.support.io.numbers import split_number
from hxdesign.support.io.units import KINDS, read_quantity
from hxdesign.support.spelling import normalise_name


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _blank_means_absent(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}
        return data


@dataclass(frozen=True, eq=False)
class Reader:
    """Annotated metadata: how a value is read, and how the JSON Schema describes it."""

    read: Callable[[Any], Any]
    schema: dict[str, Any]

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return PlainValidator(self.read).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return WithJsonSchema(self.schema).__get_pydantic_json_schema__(schema, handler)


def _within(number: float, typed: object, low: float, high: float, shown_as: str) -> float:
    if not low - 1e-12 * abs(low) <= number <= high + 1e-12 * abs(high):
        limits = f"{format_quantity(low, shown_as, 6)} to {format_quantity(high, shown_as, 6)}"
        raise ValueError(f"{quoted(typed)} is outside the accepted range, {limits}. Check the number and any unit.")
    return number


def _unit_schema(kind: str) -> dict[str, Any]:
    return {"type": "string", "examples": [KINDS[kind].examples.replace(" or ", ", ").split(", ")[0]]}


def quantity(kind: str, low: float, high: float, shown_as: str | None = None) -> Reader:
    def read(value: object) -> float:
        return _within(read_quantity(value, kind)[1], value, low, high, shown_as or kind)

    return Reader(read, _unit_schema(kind))


def _plain_number(value: object, allowed_units: Iterable[str] = ()) -> tuple[float, str]:
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise ValueError("must be a number.")
    number, rest = split_number(str(value))
    if rest and rest not in allowed_units:
        raise ValueError(f"{quoted(value)} must be a plain number. Remove {quoted(rest)}.")
    return number, rest


def number(low: float, high: float) -> Reader:
    return Reader(
        lambda value: _within(_plain_number(value)[0], value, low, high, "number"), {"type": ["number", "string"]}
    )


def _fins_per_inch(value: object) -> float:
    if isinstance(value, str):
        value = re.sub(r"(?i)(fpi|(fins?)? ?(/|per) ?in(ch)?)\.?$", "", value.strip()[:200])
    return _within(_plain_number(value)[0], value, 0.6, 200, "number")


FINS_PER_INCH = Reader(_fins_per_inch, {"type": ["number", "string"]})


def whole(low: int, high: int) -> Reader:
    def read(value: object) -> int:
        if isinstance(value, str) and value[-4:-3] == "." and value[-3:].isdigit():
            raise ValueError(f"{quoted(value)} is ambiguous. Write a whole number with no separators.")
        # A count has no decimals, so here a comma can only group thousands.
        grouped = isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2},\d{3}", value.strip())
        count = _plain_number(str(value).replace(",", "") if grouped else value)[0]
        if count != int(count):
            raise ValueError(f"{quoted(value)} must be a whole number.")
        if not low <= count <= high:
            raise ValueError(f"{quoted(value)} is outside the limits. Give a number from {low} to {high}.")
        return int(count)

    return Reader(read, {"type": "integer", "minimum": low, "maximum": high})


def read_fraction(value: object, high: float = 1.0) -> float:
    share, percent = _plain_number(value, ["%"])
    if not percent and 1 < share <= 100:
        raise ValueError(f"{quoted(value)} is more than the whole. Write {share:g} % or {share / 100:g}.")
    return _within(share / 100 if percent else share, value, 0.0, high, "percent")


def fraction(high: float = 1.0) -> Reader:
    return Reader(lambda value: read_fraction(value, high), {"type": ["number", "string"], "examples": ["30 %"]})


def _text(value: object) -> str:
    if not isinstance(value, str | int | float):
        raise ValueError("must be text. If it holds brackets or a colon, put it in quotes.")
    # Control characters would drive a terminal, and lone surrogates cannot be written to any file.
    return "".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in str(value)).strip()


TEXT = Reader(_text, {"type": ["string", "number"]})


def named(resolve: Callable[[str], str], examples: Iterable[str]) -> Reader:
    return Reader(lambda value: resolve(_text(value)), {"type": "string", "examples": list(examples)})


def choice(names: Iterable[str], aliases: Mapping[str, str] | None = None) -> Reader:
    options = list(names)
    spellings = {normalise_name(name): name for name in options} | {
        normalise_name(a): name for a, name in (aliases or {}).items()
    }

    def read(value: object) -> str:
        if normalise_name(_text(value)) not in spellings:
            raise ValueError(f"unknown choice {quoted(value)}. {suggest(str(value), options)}")
        return spellings[normalise_name(_text(value))]

    return Reader(read, {"enum": [*options, *(aliases or {})]})


class Flow(NamedTuple):
    """kg/s, or m3/s at the inlet."""

    value: float
    by_volume: bool


def _flow(value: object) -> Flow:
    kind, amount = read_quantity(value, "volume_flow", "mass_flow")
    scale = 1e-3 if kind == "volume_flow" else 1.0
    return Flow(_within(amount, value, 1e-4 * scale, 1e6 * scale, kind), kind == "volume_flow")


FLOW = Reader(_flow, _unit_schema("volume_flow"))


class Height(NamedTuple):
    """A height: in m, or as a share of a whole."""

    value: float
    relative: bool

    def of(self, whole: float) -> float:
        return self.value * whole if self.relative else self.value


def level(whole: str, least: float, most_share: float) -> Reader:
    def read(value: object) -> Height:
        if str(value).endswith("%"):
            return Height(_within(read_fraction(value, most_share), value, least, most_share, "percent"), True)
        number, unit = split_number(str(value))
        if not unit and number:
            raise ValueError(f"{quoted(value)} has no unit. Write it like 300 mm, or like 30 % of {whole}.")
        return Height(_within(number and read_quantity(value, "length")[1], value, least, 20.0, "length"), False)

    return Reader(read, {"type": ["string", "number"], "examples": ["300 mm", "30 %"]})


def _shell_sizes(value: object) -> str | tuple[float, ...]:
    if isinstance(value, list | tuple) and value:
        return tuple(map(quantity("length", 5e-3, 100).read, value))
    if str(value).lower() not in ("standard", "exact"):
        raise ValueError("must be standard, exact, or a list of bores such as [500 mm, 600 mm].")
    return str(value).lower()


SHELL_SIZES = Reader(_shell_sizes, {"anyOf": [{"enum": ["standard", "exact"]}, {"type": "array"}]})

TEMPERATURE = quantity("temperature", 173.15, 673.15)
DIAMETER = quantity("length", 2e-3, 0.2, "diameter")
FLUX = quantity("flux", 1.0, 1e8)
HTC = quantity("htc", 1.0, 1e12)
