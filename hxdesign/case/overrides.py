"""Values typed on the command line: KEY=VALUE, and the lists and ranges of a sweep."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from hxdesign.case.tubes.tube_files import tube_path
from hxdesign.case.yaml_text import parse_value
from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.support.io.numbers import split_number

MAX_VALUES = 1_000_000
_RANGE = re.compile(r"(.+?)\.\.(.+?)(?::\s*(\d{1,9})|\s+step\s+(.+))?")
_PATHS = ("tube", "lower_tube", "base", "evaporator", "condenser", "case")


def from_here(reference: Any) -> Any:
    """A file typed on the command line is looked for in the working folder first."""
    path = tube_path(reference, Path.cwd()) if isinstance(reference, str) else None
    return str(path) if path else reference


def split_setting(text: str, origin: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not value.strip():
        cure = 'Write KEY=VALUE, such as water.flow="500 m3/h"; KEY=null removes a key.'
        raise InputError(Fault(f"{quoted(text)} has no value. {cure}", file=origin))
    return key.strip(), value.strip()


def typed_value(key: str, text: str, origin: str) -> Any:
    value = parse_value(text, origin)
    return from_here(value) if key.rpartition(".")[2] in _PATHS else value


def read_settings(texts: Iterable[str], origin: str = "--set") -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for key, text in (split_setting(text, origin) for text in texts):
        settings.pop(key, None)  # the last one counts, and in its own turn
        settings[key] = typed_value(key, text, origin)
    return settings


def read_list(text: str, key: str, origin: str) -> list[str]:
    """``A,B,C`` (or ``A;B;C``), ``A..B:POINTS`` or ``A..B step S``. A unit on the last value alone serves them all."""
    try:
        if (match := _RANGE.fullmatch(text.strip())) and re.match(r"[+-]?\.?\d", text.strip()):
            return _range(*match.groups())
    except ValueError as error:
        raise InputError(Fault(str(error), key, origin)) from None
    if re.fullmatch(r"\s*[\d.]+ *(-|to|:) *[\d.]+[^/,;]*(/[A-Za-z]+)?", text):
        raise InputError(Fault(f"{quoted(text)} is not a range. Write it like 400..500 step 20.", key, origin))
    if ";" not in text and _commas_may_be_in_numbers(text):
        cure = "Part the values with semicolons, or put a space after each comma between them."
        raise InputError(Fault(f"in {quoted(text)} a comma may belong to a number. {cure}", key, origin))
    items = [item.strip() for item in text.split(";" if ";" in text else ",")]
    if not all(items):
        raise InputError(Fault(f"{quoted(text)} has an empty value. Write it like 1,2,3.", key, origin))
    try:
        units = [split_number(item)[1] for item in items]
    except ValueError:
        return items
    return items if any(units[:-1]) else [*(f"{item} {units[-1]}".strip() for item in items[:-1]), items[-1]]


def _commas_may_be_in_numbers(text: str) -> bool:
    """As in 1,800 or 0,044 or 30,5 degC or 28,5,30,5."""
    pieces = re.split(r"[^\d,]", text.strip().lstrip("+-"))[0].split(",")
    if re.search(r"\d,0\d|(?<![\d.])[1-9],\d{3}(?![\d.])", text) or len(set(pieces)) < len(pieces):
        return True
    if text.count(",") != 1 or len(pieces) != 2 or not all(pieces):
        return False
    whole, rest = pieces
    return (len(whole) < 3 and len(rest) == 3) or (len(rest) < len(whole) and "." not in text)


def _range(first: str, last: str, points: str | None, step: str | None) -> list[str]:
    (start, start_unit), (stop, stop_unit) = split_number(first), split_number(last)
    stride, step_unit = split_number(step or "1")
    units = {start_unit, stop_unit, step_unit} - {""}
    if len(units) > 1:
        raise ValueError("mixes units. Write the whole range in one unit.")
    if points:
        count, stride = int(points), (stop - start) / max(1, int(points) - 1)
    elif step or (not units and start == int(start) and stop == int(stop)):
        stride = abs(stride) if stop >= start else -abs(stride)
        count = int(min(2 * MAX_VALUES, (stop - start) / stride + 1e-9)) + 1 if stride else 0
    else:
        raise ValueError("needs its spacing. Write it like 30..35 degC:6 for six points, or 30..35 step 1 degC.")
    if not (2 if points else 1) <= count <= MAX_VALUES:
        raise ValueError(f"must have from 2 to {MAX_VALUES} points. Change its spacing.")
    unit = units.pop() if units else ""
    return [f"{round(start + index * stride, 12):.12g} {unit}".strip() for index in range(count)]
