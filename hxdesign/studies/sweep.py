"""Solve a case at many points."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from hxdesign.case.document import Document
from hxdesign.case.fields import TEXT, Section
from hxdesign.case.load import read_fields
from hxdesign.case.model import Bundle, Case, Limits, Refrigerant, Shell, Water
from hxdesign.case.settings import MAX_VALUES, read_list, split_setting, typed_value
from hxdesign.case.spreadsheet import Column, Record, Spreadsheet, read_spreadsheet
from hxdesign.case.synonyms import own_key
from hxdesign.exchangers.cases import TYPE, build_case
from hxdesign.results.result import Result
from hxdesign.solve.unknowns import found_keys, solve
from hxdesign.support.errors import Fault, InputError, NoSolutionError
from hxdesign.support.threads import in_order
from hxdesign.tubes import squeezed

_MOST_FAULTS = 20


class Axis(NamedTuple):
    """Keys that change together, and their values as typed. A blank keeps the case's own."""

    keys: tuple[str, ...]
    values: list[tuple[str, ...]]
    origin: str
    lines: Sequence[int] = ()


class Outcome(NamedTuple):
    point: dict[str, str]
    result: Result | None
    reason: str = ""
    faults: tuple[Fault, ...] = ()
    found: tuple[str, ...] = ()  # the JSON keys of what the case left open, the chief one first


class Sweep(NamedTuple):
    name: str
    axes: Sequence[Axis]
    outcomes: Iterator[Outcome]  # solved as they are taken


def varied(text: str) -> Axis:
    key, values = split_setting(text, "--vary")
    return Axis((key,), [(value,) for value in read_list(values, key, "--vary")], "--vary")


_SECTIONS: dict[str, type[Section]] = {
    "refrigerant": Refrigerant,
    "water": Water,
    "bundle": Bundle,
    "shell": Shell,
    "limits": Limits,
}


def _is_key(heading: str) -> bool:
    section, *rest = own_key(heading.split("."))
    return " " not in heading and section in Case.model_fields and bool(rest) == (section in _SECTIONS)


def _near_misses(sheet: Spreadsheet, unused: Sequence[Column]) -> Iterator[Fault]:
    keys = [
        "duty",
        "cooling_capacity",
        *(f"{name}.{key}" for name, section in _SECTIONS.items() for key in section.model_fields),
    ]
    for column in unused:
        if meant := [key for key in keys if squeezed(column.name) in (squeezed(key), squeezed(key.rpartition(".")[2]))]:
            message = f"is not a key. Did you mean {' or '.join(meant)}? Rename the column, or remove it."
            yield Fault(message, column.name, sheet.file, sheet.header_line)


def _cell(sheet: Spreadsheet, column: Column, record: Record) -> str:
    text = record.text(column)
    try:
        number, unit = sheet.number(text)
    except ValueError as error:
        if text and column.unit:
            raise InputError(Fault(str(error), column.name, sheet.file, record.line)) from None
        return text
    if not column.unit and sheet.decimal_mark != ",":
        return text
    return text if unit and "," not in text else f"{number:.15g} {unit or column.unit.strip('-')}".strip()


def listed(path: Path, tell: Callable[[str], None]) -> Axis:
    """The points of a CSV whose headings are keys. ``tell`` hears of the headings that are not."""
    sheet = read_spreadsheet(path, _is_key, "Head each column with a key of the case, such as `water.flow [m3/h]`.")
    # A dotted heading is meant as a key, so a slip in it is a fault and not an extra column.
    columns = [
        column
        for column in sheet.columns
        if _is_key(column.name) or ("." in column.name.strip(".") and " " not in column.name)
    ]
    unused = [column for column in sheet.columns if column not in columns and column.name]
    if faults := list(_near_misses(sheet, unused)):
        raise InputError(*faults)
    if long := [record.line for record in sheet.records if sheet.overflows(record)]:
        raise InputError(
            Fault("has more cells than headings. Are there decimal commas?", file=sheet.file, line=long[0])
        )
    values = [tuple(_cell(sheet, column, record) for column in columns) for record in sheet.records]
    if unused:
        tell(f"Not keys of a case, so not used: {', '.join(column.name for column in unused)}")
    return Axis(tuple(column.name for column in columns), values, sheet.file, [record.line for record in sheet.records])


def _values(point: Iterable[tuple[str, str]], origin: str) -> dict[str, Any]:
    return {key: typed_value(key, text, origin) for key, text in point if text}


def _check(document: Document, axes: Sequence[Axis]) -> None:
    """Refuse a value that cannot be read at all, before any work."""
    keys = [key for axis in axes for key in axis.keys]
    names = [own_key(key.split(".")) for key in keys]
    if not keys:
        raise InputError(Fault('nothing is varied. Add --vary, such as --vary "bundle.passes=1,2,3", or --points.'))
    if repeated := [key for key in keys if names.count(own_key(key.split("."))) > 1]:
        raise InputError(Fault("is varied twice. Give all its values at once.", repeated[0]))
    if point_count(axes) > MAX_VALUES:
        raise InputError(Fault(f"{point_count(axes)} points are past the limit of {MAX_VALUES}. Use fewer values."))
    start = document
    for axis in axes:
        start = start.with_values(_values(zip(axis.keys, axis.values[0], strict=True), axis.origin), axis.origin)
    faults: dict[tuple[str, str], Fault] = {}
    for axis in axes:
        for index, values in enumerate(axis.values):
            changed = start.with_values(_values(zip(axis.keys, values, strict=True), axis.origin), axis.origin)
            for fault in read_fields(changed, TYPE)[1]:
                line = axis.lines[index] if axis.lines and fault.file == axis.origin else fault.line
                faults.setdefault((fault.key, str(line)), fault._replace(line=line))
            if len(faults) >= _MOST_FAULTS:
                break
    if faults:
        raise InputError(*faults.values())


def tubes_named(axes: Sequence[Axis]) -> set[str]:
    named = (
        (key, value) for axis in axes for values in axis.values for key, value in zip(axis.keys, values, strict=True)
    )
    return {value for key, value in named if key.endswith(("tube", "base"))}


def point_count(axes: Sequence[Axis]) -> int:
    return math.prod(len(axis.values) for axis in axes)


def sweep(document: Document, axes: Sequence[Axis], threads: int | None = None) -> Sweep:
    name = document.get(["name"])
    return Sweep(TEXT.read(name) if isinstance(name, str) else "", axes, _outcomes(document, axes, threads))


def _outcomes(document: Document, axes: Sequence[Axis], threads: int | None) -> Iterator[Outcome]:
    """Every combination of the axes, the last changing fastest. Raises InputError if no point is a valid case."""
    _check(document, axes)
    keys = [key for axis in axes for key in axis.keys]

    def work(combination: tuple[tuple[str, ...], ...]) -> Outcome:
        point = dict(zip(keys, (value for values in combination for value in values), strict=True))
        try:
            case = build_case(document.with_values(_values(point.items(), "--vary"), "--vary"))
            return Outcome(point, solve(case).result, found=found_keys(case))
        except NoSolutionError as error:
            return Outcome(point, None, error.reason)
        except InputError as error:
            return Outcome(
                point, None, " ".join(f"{fault.key}: {fault.message}" for fault in error.faults), error.faults
            )

    outcomes = in_order(work, product(*(axis.values for axis in axes)), point_count(axes), "Sweeping", threads)
    refused = []
    for outcome in outcomes:
        refused.append(outcome)
        if not outcome.faults:
            yield from refused
            yield from outcomes
            return
    raise InputError(*refused[0].faults)
