"""The points of a sweep, as typed: lists and ranges of values, and tables of points."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from hxdesign.case.document import SIDES
from hxdesign.case.fields import Section
from hxdesign.case.model import Bundle, Case, Limits, Refrigerant, Shell, Water
from hxdesign.case.overrides import read_list, split_setting
from hxdesign.case.synonyms import own_key
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.io.spreadsheet import Column, Record, Spreadsheet, read_spreadsheet
from hxdesign.support.spelling import normalise_name


class Axis(NamedTuple):
    """Keys that change together, and their values as typed. A blank keeps the case's own."""

    keys: tuple[str, ...]
    values: list[tuple[str, ...]]
    origin: str
    lines: Sequence[int] = ()


def _varied(text: str) -> Axis:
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
    if section in (*SIDES, "compressor", "economics"):
        return " " not in heading and bool(rest)
    return " " not in heading and section in Case.model_fields and bool(rest) == (section in _SECTIONS)


def _near_misses(sheet: Spreadsheet, unused: Sequence[Column]) -> Iterator[Fault]:
    keys = [
        "duty",
        "cooling_capacity",
        *(f"{name}.{key}" for name, section in _SECTIONS.items() for key in section.model_fields),
    ]
    for column in unused:
        if meant := [
            key
            for key in keys
            if normalise_name(column.name) in (normalise_name(key), normalise_name(key.rpartition(".")[2]))
        ]:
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


def point_count(axes: Sequence[Axis]) -> int:
    return math.prod(len(axis.values) for axis in axes)


def typed_values(values: str | Iterable[object], key: str, origin: str) -> list[str]:
    """From text as the command line takes it, or from the values themselves."""
    if isinstance(values, str):
        return read_list(values, key, origin)
    typed = [str(value) for value in values] if isinstance(values, Iterable) else [str(values)]
    if not typed:
        raise InputError(Fault("has no values. Give one or more.", key, origin))
    return typed


def grid(vary: Mapping[str, str | Iterable[object]] | Iterable[str]) -> list[Axis]:
    """From a mapping, or from texts of the form KEY=VALUES."""
    if not isinstance(vary, Mapping):
        return [_varied(text) for text in ([vary] if isinstance(vary, str) else vary)]
    return [Axis((key,), [(text,) for text in typed_values(each, key, "vary")], "vary") for key, each in vary.items()]


def zipped(points: str | PathLike[str] | Mapping[str, str | Iterable[object]], tell: Callable[[str], None]) -> Axis:
    if isinstance(points, str | PathLike):
        return listed(Path(points), tell)
    columns = [typed_values(each, key, "points") for key, each in points.items()]
    if len({len(column) for column in columns}) != 1:
        raise InputError(Fault("needs as many values under each key as under the others.", "points"))
    return Axis(tuple(key for key, _ in points.items()), list(zip(*columns, strict=True)), "points")
