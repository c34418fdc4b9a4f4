"""Values typed on the command line: KEY=VALUE, and the lists and ranges of a sweep."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from hxdesign.case.tubes.tube_files import tube_path
from hxdesign.case.yaml_text import parse_value
from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.support.io.numbers import split_number

MAX_VALUES = 1_000_000  # The most points in one range.
_STEP_TOLERANCE = 1e-9  # In steps. It keeps rounding error from dropping the last point of a range.

# The groups are the first value, the last value, and either the number of points or the step.
_RANGE = re.compile(r"(.+?)\.\.(.+?)(?::\s*(\d{1,9})|\s+step\s+(.+))?")
_STARTS_WITH_NUMBER = re.compile(r"[+-]?\.?\d")  # This tells a range from a path such as ../a.yaml.
_MISWRITTEN_RANGE = re.compile(r"\s*[\d.]+ *(-|to|:) *[\d.]+[^/,;]*(/[A-Za-z]+)?")  # Such as 400-500 or 4 to 5.
_COMMA_INSIDE_NUMBER = re.compile(r"\d,0\d|(?<![\d.])[1-9],\d{3}(?![\d.])")  # Such as 0,044 or 1,800.
_KEYS_WITH_PATHS = ("tube", "lower_tube", "base", "evaporator", "condenser", "case")


def resolve_in_working_folder(reference: Any) -> Any:
    """Make a path absolute if it names a file in the working folder. Return anything else unchanged."""
    path = tube_path(reference, Path.cwd()) if isinstance(reference, str) else None
    return str(path) if path else reference


def split_setting(text: str, origin: str) -> tuple[str, str]:
    """Split ``KEY=VALUE``. ``origin`` is the option that it was typed after, for messages."""
    key, equals, value = text.partition("=")
    if not equals or not value.strip():
        cure = 'Write KEY=VALUE, such as water.flow="500 m3/h". To remove a key, write KEY=null.'
        raise InputError(Fault(f"{quoted(text)} has no value. {cure}", file=origin))
    return key.strip(), value.strip()


def typed_value(key: str, text: str, origin: str) -> Any:
    value = parse_value(text, origin)
    return resolve_in_working_folder(value) if key.rpartition(".")[2] in _KEYS_WITH_PATHS else value


def read_settings(texts: Iterable[str], origin: str = "--set") -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for key, text in (split_setting(text, origin) for text in texts):
        settings.pop(key, None)  # A repeated key takes the position of its last use, as well as the value.
        settings[key] = typed_value(key, text, origin)
    return settings


def read_list(text: str, key: str, origin: str) -> list[str]:
    """Expand ``A,B,C``, ``A;B;C``, ``A..B:POINTS`` or ``A..B step S`` into the text of each value."""
    range_match = _RANGE.fullmatch(text.strip())
    if range_match and _STARTS_WITH_NUMBER.match(text.strip()):
        try:
            return _expand_range(*range_match.groups())
        except ValueError as error:
            raise InputError(Fault(str(error), key, origin)) from None
    if _MISWRITTEN_RANGE.fullmatch(text):
        raise InputError(Fault(f"{quoted(text)} is not a range. Write it like 400..500 step 20.", key, origin))
    separator = ";" if ";" in text else ","
    if separator == "," and _commas_may_be_in_numbers(text):
        cure = "Separate the values with semicolons, or put a space after each comma between them."
        raise InputError(Fault(f"in {quoted(text)} a comma may belong to a number. {cure}", key, origin))
    items = [item.strip() for item in text.split(separator)]
    if not all(items):
        raise InputError(Fault(f"{quoted(text)} has an empty value. Write it like 1,2,3.", key, origin))
    return _with_shared_unit(items)


def _with_shared_unit(items: list[str]) -> list[str]:
    """If only the last value has a unit, give that unit to all of them."""
    try:
        *other_units, last_unit = [split_number(item)[1] for item in items]
    except ValueError:
        return items  # They are names, not numbers.
    if any(other_units):
        return items
    return [f"{item} {last_unit}".strip() for item in items[:-1]] + items[-1:]


def _commas_may_be_in_numbers(text: str) -> bool:
    """Tell whether a comma may be a decimal mark or may group thousands, and not separate two values."""
    if _COMMA_INSIDE_NUMBER.search(text):
        return True
    leading_digits_and_commas = re.split(r"[^\d,]", text.strip().lstrip("+-"))[0]
    pieces = leading_digits_and_commas.split(",")
    if len(set(pieces)) < len(pieces):  # Nobody lists a value twice, so 28,5,30,5 means 28.5 and 30.5.
        return True
    if text.count(",") != 1 or len(pieces) != 2 or not all(pieces):
        return False
    before, after = pieces
    looks_like_thousands = len(before) < 3 and len(after) == 3  # Such as 12,500.
    looks_like_decimal = len(after) < len(before) and "." not in text  # Such as 30,5.
    return looks_like_thousands or looks_like_decimal


def _expand_range(first: str, last: str, points: str | None, step_text: str | None) -> list[str]:
    start, start_unit = split_number(first)
    stop, stop_unit = split_number(last)
    step, step_unit = split_number(step_text or "1")
    units = {start_unit, stop_unit, step_unit} - {""}
    if len(units) > 1:
        raise ValueError("mixes units. Write the whole range in one unit.")
    is_whole_numbers = not units and start == int(start) and stop == int(stop)
    if points:
        count = int(points)
        step = (stop - start) / max(1, count - 1)
    elif step_text or is_whole_numbers:
        step = abs(step) if stop >= start else -abs(step)
        count = _count_points(stop - start, step)
    else:
        raise ValueError("needs its spacing. Write it like 30..35 degC:6 for six points, or 30..35 step 1 degC.")
    fewest = 2 if points else 1
    if not fewest <= count <= MAX_VALUES:
        raise ValueError(f"must have from 2 to {MAX_VALUES} points. Change its spacing.")
    unit = units.pop() if units else ""
    # Rounding to twelve digits hides the noise in sums such as 0.1 + 0.2.
    return [f"{round(start + index * step, 12):.12g} {unit}".strip() for index in range(count)]


def _count_points(span: float, step: float) -> int:
    if step == 0:
        return 0
    # A tiny step can make the quotient infinite, which int() refuses. Any count past the limit will do.
    return int(min(MAX_VALUES, span / step + _STEP_TOLERANCE)) + 1
