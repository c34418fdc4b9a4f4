"""The --column option: reading it, finding the column that it names, and suggesting it in a message."""

import re
from collections.abc import Iterable

from hxdesign.measurements import runs
from hxdesign.measurements.plant.log_headings import APPROACH, DATE, POWER, RUNNING, TIME, parse_heading
from hxdesign.measurements.runs import DUTY, FLOW, INLET, OUTLET, PRESSURE, SATURATION, VELOCITY
from hxdesign.support.errors import Fault, InputError, Option, quoted, suggest
from hxdesign.support.io.cells import Column
from hxdesign.support.spelling import normalise_name

KEYS = (TIME, DATE, INLET, OUTLET, SATURATION, PRESSURE, APPROACH, FLOW, VELOCITY, DUTY, POWER, RUNNING)


def _read_key(typed: str) -> str:
    key = runs.name_of(typed) or normalise_name(typed)
    if key not in KEYS:
        raise InputError(Fault(f"{quoted(typed)} is not a column of a log. {suggest(typed, KEYS)}", "--column"))
    return key


def columns_by_key(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Check pairs of a key and a heading as the user typed them, and take any quotes off the headings."""
    columns: dict[str, str] = {}
    for typed, heading in pairs:
        key = _read_key(typed)
        if key in columns:
            raise InputError(Fault(f"{key} is given twice. Keep one.", "--column"))
        heading = " ".join(heading.split())
        is_quoted = re.fullmatch(r"\".*\"|'.*'|“.*”", heading)
        columns[key] = heading[1:-1] if is_quoted else heading
    if columns.get(APPROACH) and (columns.get(SATURATION) or columns.get(PRESSURE)):
        message = f"{APPROACH} stands in for {SATURATION} and {PRESSURE}. Name it or them, but not both."
        raise InputError(Fault(message, "--column"))
    return columns


def matching_headings(typed: str, headings: list[Column]) -> list[Column]:
    """The columns that a typed heading may mean. A unit that was typed replaces the column's own."""
    if exact := [heading for heading in headings if heading.text.casefold() == typed.casefold()]:
        return exact
    if by_number := re.fullmatch(r"#(\d{1,5}) ?(?:\[(.*)\])?", typed):
        position = int(by_number[1]) - 1
        return [each._replace(unit=by_number[2] or each.unit) for each in headings if each.position == position]
    parsed = parse_heading(0, typed)
    # What looks like a unit may be a part of the name, so the whole text is tried as well.
    for name, unit in ((parsed.name, parsed.unit), (typed, "")):
        if not normalise_name(name):
            continue
        same_text = [each for each in headings if each.text.casefold() == name.casefold()]
        same_name = [each for each in headings if normalise_name(each.name) == normalise_name(name)]
        same_name_and_unit = [each for each in same_name if each.unit == unit]
        if found := same_text or same_name_and_unit or same_name:
            return [heading._replace(unit=unit or heading.unit) for heading in found]
    return []


def suggest_option(key: str, heading: Column, headings: list[Column], unit: str = "") -> Option:
    """The option to type for this column. It gives the column's number if the name is not unique or not shell-safe."""
    unit_suffix = f" [{unit}]" if unit else ""
    names = [heading.name, heading.text] if unit else [heading.text]
    for name in names:
        typed = name + unit_suffix
        is_shell_safe = typed.isprintable() and not re.search(r'["$`\\!]', typed)
        if is_shell_safe and [each.position for each in matching_headings(typed, headings)] == [heading.position]:
            return Option("--column", f"{key}={typed}")
    return Option("--column", f"{key}=#{heading.position + 1}{unit_suffix}")
