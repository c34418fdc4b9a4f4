"""The kinds of value that a key can hold.

Each kind is a ``Reader``, which a model attaches to a field as ``Annotated[float, quantity("length", 0.01, 1000)]``.
A reader turns what the user typed into an SI value, or raises a ValueError whose text is shown to the user.
"""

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

MAX_MATCHED_LENGTH = 200  # Text is cut to this length before a regular expression sees it, to bound the time taken.
NOMINAL_WATER_DENSITY = 1e3  # In kg/m3. It puts volume flows on the scale of mass flows, for range checks only.
_RANGE_TOLERANCE = 1e-12  # A limit that is typed in other units must not be refused for its rounding error.
_MASS_FLOW_RANGE = (1e-4, 1e6)  # In kg/s.
_FINS_PER_INCH_RANGE = (0.6, 200)
_MAX_HEIGHT = 20.0  # In m.
_JOINERS = "\u200c\u200d"  # These are not printable, but Persian and Indic scripts need them.


# The base of every model. It has no docstring, because pydantic would show that in the schema.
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


def _check_range(number: float, typed: object, low: float, high: float, shown_as: str) -> float:
    if not low - _RANGE_TOLERANCE * abs(low) <= number <= high + _RANGE_TOLERANCE * abs(high):
        limits = f"{format_quantity(low, shown_as, 6)} to {format_quantity(high, shown_as, 6)}"
        raise ValueError(f"{quoted(typed)} is outside the accepted range, {limits}. Check the number and any unit.")
    return number


def _unit_schema(kind: str) -> dict[str, Any]:
    first_example = KINDS[kind].examples.replace(" or ", ", ").split(", ")[0]
    return {"type": "string", "examples": [first_example]}


def quantity(kind: str, low: float, high: float, shown_as: str | None = None) -> Reader:
    """A number with a unit, from ``low`` to ``high`` in SI. Messages give the limits in the unit of ``shown_as``."""

    def read(value: object) -> float:
        return _check_range(read_quantity(value, kind)[1], value, low, high, shown_as or kind)

    return Reader(read, _unit_schema(kind))


def _plain_number(value: object, allowed_units: Iterable[str] = ()) -> tuple[float, str]:
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise ValueError("must be a number.")
    number, rest = split_number(str(value))
    if rest and rest not in allowed_units:
        raise ValueError(f"{quoted(value)} must be a plain number. Remove {quoted(rest)}.")
    return number, rest


def number(low: float, high: float) -> Reader:
    """A number with no unit."""

    def read(value: object) -> float:
        return _check_range(_plain_number(value)[0], value, low, high, "number")

    return Reader(read, {"type": ["number", "string"]})


def _read_fins_per_inch(value: object) -> float:
    if isinstance(value, str):
        value = re.sub(r"(?i)(fpi|(fins?)? ?(/|per) ?in(ch)?)\.?$", "", value.strip()[:MAX_MATCHED_LENGTH])
    return _check_range(_plain_number(value)[0], value, *_FINS_PER_INCH_RANGE, "number")


FINS_PER_INCH = Reader(_read_fins_per_inch, {"type": ["number", "string"]})


def _read_helix_degrees(value: object) -> float:
    degrees, _ = _plain_number(value, ("deg", "degree", "degrees", "°"))
    return _check_range(degrees, value, 2, 90, "number")


HELIX_DEGREES = Reader(_read_helix_degrees, {"type": ["number", "string"]})


def whole(low: int, high: int) -> Reader:
    """A whole number."""

    def read(value: object) -> int:
        # In much of Europe, 1.200 means twelve hundred.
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
    """Read a fraction that is written like ``0.3`` or like ``30 %``."""
    amount, percent_sign = _plain_number(value, ["%"])
    if percent_sign:
        amount /= 100
    elif 1 < amount <= 100:
        raise ValueError(
            f"{quoted(value)} is more than the whole, since a plain number is read as a fraction of 1. Write "
            f"{amount:g} % or {amount / 100:g}."
        )
    return _check_range(amount, value, 0.0, high, "percent")


def fraction(high: float = 1.0) -> Reader:
    return Reader(lambda value: read_fraction(value, high), {"type": ["number", "string"], "examples": ["30 %"]})


def _read_text(value: object) -> str:
    if not isinstance(value, str | int | float):
        raise ValueError("must be text. If it holds brackets or a colon, put it in quotes.")
    # Control characters would drive a terminal, and lone surrogates cannot be written to any file.
    return "".join(char if char.isprintable() or char in _JOINERS else " " for char in str(value)).strip()


TEXT = Reader(_read_text, {"type": ["string", "number"]})


def named(resolve: Callable[[str], str], examples: Iterable[str]) -> Reader:
    """A name that ``resolve`` turns into its standard spelling, or refuses with a ValueError."""
    return Reader(lambda value: resolve(_read_text(value)), {"type": "string", "examples": list(examples)})


def choice(names: Iterable[str], aliases: Mapping[str, str] | None = None) -> Reader:
    """One of a list of names, in any letter case. ``aliases`` maps other accepted words to those names."""
    options = list(names)
    aliases = aliases or {}
    spellings = {normalise_name(name): name for name in options}
    spellings |= {normalise_name(alias): name for alias, name in aliases.items()}

    def read(value: object) -> str:
        spelling = normalise_name(_read_text(value))
        if spelling not in spellings:
            raise ValueError(f"unknown choice {quoted(value)}. {suggest(str(value), options)}")
        return spellings[spelling]

    return Reader(read, {"enum": [*options, *aliases]})


class Flow(NamedTuple):
    """kg/s, or m3/s at the inlet."""

    value: float
    by_volume: bool


def _read_flow(value: object) -> Flow:
    kind, amount = read_quantity(value, "volume_flow", "mass_flow")
    by_volume = kind == "volume_flow"
    low, high = _MASS_FLOW_RANGE
    if by_volume:
        low /= NOMINAL_WATER_DENSITY
        high /= NOMINAL_WATER_DENSITY
    return Flow(_check_range(amount, value, low, high, kind), by_volume)


FLOW = Reader(_read_flow, _unit_schema("volume_flow"))


class Height(NamedTuple):
    """A height: in m, or as a share of a whole."""

    value: float
    relative: bool

    def of(self, whole: float) -> float:
        """Return the height in m, given the height in m that a relative one refers to."""
        return self.value * whole if self.relative else self.value


def level(reference_name: str, minimum: float, max_fraction: float) -> Reader:
    """A Height, typed as a length or as a percentage of what ``reference_name`` names.

    ``minimum`` applies to both forms: as a length in m, and as a fraction.
    """

    def read(value: object) -> Height:
        if str(value).endswith("%"):
            part = read_fraction(value, max_fraction)
            return Height(_check_range(part, value, minimum, max_fraction, "percent"), relative=True)
        height, unit = split_number(str(value))
        if height != 0:  # A zero needs no unit.
            if not unit:
                raise ValueError(
                    f"{quoted(value)} has no unit. Write it like 300 mm, or like 30 % of {reference_name}."
                )
            _, height = read_quantity(value, "length")
        return Height(_check_range(height, value, minimum, _MAX_HEIGHT, "length"), relative=False)

    return Reader(read, {"type": ["string", "number"], "examples": ["300 mm", "30 %"]})


SHELL_DIAMETER = quantity("length", 5e-3, 100)


def _read_shell_sizes(value: object) -> str | tuple[float, ...]:
    if isinstance(value, list | tuple) and value:
        return tuple(map(SHELL_DIAMETER.read, value))
    if str(value).lower() not in ("standard", "exact"):
        raise ValueError("must be standard, exact, or a list of bores such as [500 mm, 600 mm].")
    return str(value).lower()


SHELL_SIZES = Reader(_read_shell_sizes, {"anyOf": [{"enum": ["standard", "exact"]}, {"type": "array"}]})

TEMPERATURE = quantity("temperature", 173.15, 673.15)
DIAMETER = quantity("length", 2e-3, 0.2, "diameter")
FLUX = quantity("flux", 1.0, 1e8)
HTC = quantity("htc", 1.0, 1e12)
