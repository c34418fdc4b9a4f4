"""Read the points of a sweep from lists, ranges and tables. The values stay as text until a point is solved."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from hxdesign.case.document import SIDES
from hxdesign.case.fields import Section
from hxdesign.case.model import Bundle, Case, Limits, Refrigerant, Shell, Water
from hxdesign.case.overrides import read_list, split_setting
from hxdesign.case.synonyms import standard_key
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.io.cells import Column, Record
from hxdesign.support.io.spreadsheet import Spreadsheet, read_spreadsheet
from hxdesign.support.spelling import normalise_name


class Axis(NamedTuple):
    """Keys that change together, and their values as typed. A blank keeps the case's own."""

    keys: tuple[str, ...]
    values: list[tuple[str, ...]]
    origin: str  # The option or file that gave the values, for error messages.
    lines: Sequence[int] = ()  # The line of each value, if they came from a file.


def _read_vary_option(text: str) -> Axis:
    key, values = split_setting(text, "--vary")
    return Axis((key,), [(value,) for value in read_list(values, key, "--vary")], "--vary")


_SECTIONS: dict[str, type[Section]] = {
    "refrigerant": Refrigerant,
    "water": Water,
    "bundle": Bundle,
    "shell": Shell,
    "limits": Limits,
}


_CHILLER_SECTIONS = (*SIDES, "compressor", "economics")


def _is_key(heading: str) -> bool:
    """Tell whether a heading has the form of a key of a case. The key itself is checked later."""
    section, *subkeys = standard_key(heading.split("."))
    if " " in heading:
        return False
    if section in _CHILLER_SECTIONS or section in _SECTIONS:
        return bool(subkeys)
    return section in Case.model_fields and not subkeys


def is_meant_as_key(heading: str) -> bool:
    """A dotted heading is meant as a key, so a typo in it is a fault and not an extra column."""
    is_dotted = "." in heading.strip(".") and " " not in heading
    return _is_key(heading) or is_dotted


def _misnamed_columns(sheet: Spreadsheet, unused: Sequence[Column]) -> Iterator[Fault]:
    """Find headings such as "Mass fraction", which name a key without spelling it."""
    keys = ["duty", "cooling_capacity"]
    for name, section in _SECTIONS.items():
        keys += [f"{name}.{key}" for key in section.model_fields]
    for column in unused:
        heading = normalise_name(column.name)
        likely_keys = [key for key in keys if heading in (normalise_name(key), normalise_name(key.split(".")[-1]))]
        if likely_keys:
            message = f"is not a key. Did you mean {' or '.join(likely_keys)}? Rename the column, or remove it."
            yield Fault(message, column.name, sheet.file, sheet.header_line)


def cell_as_setting(sheet: Spreadsheet, column: Column, record: Record) -> str:
    """Write a cell as it would be typed after --set: with a decimal point, and with its column's unit."""
    text = record.text(column)
    try:
        number, cell_unit = sheet.number(text)
    except ValueError as error:
        if text and column.unit:
            raise InputError(Fault(str(error), column.name, sheet.file, record.line)) from None
        return text
    if not column.unit and sheet.decimal_mark != ",":
        return text
    if cell_unit and "," not in text:
        return text
    # A column headed [-] has no unit.
    unit = cell_unit or column.unit.strip("-")
    return f"{number:.15g} {unit}".strip()


def refuse_surplus_cells(sheet: Spreadsheet) -> None:
    for record in sheet.records:
        if sheet.overflows(record):
            message = "has more cells than headings. Are there decimal commas?"
            raise InputError(Fault(message, file=sheet.file, line=record.line))


def read_points_file(path: Path, notify: Callable[[str], None]) -> Axis:
    """Read one point from each row of a CSV file whose headings are keys. ``notify`` is told of other headings."""
    sheet = read_spreadsheet(path, _is_key, "Head each column with a key of the case, such as `water.flow [m3/h]`.")
    columns = [column for column in sheet.columns if is_meant_as_key(column.name)]
    unused = [column for column in sheet.columns if column not in columns and column.name]
    faults = list(_misnamed_columns(sheet, unused))
    if faults:
        raise InputError(*faults)
    refuse_surplus_cells(sheet)
    values = [tuple(cell_as_setting(sheet, column, record) for column in columns) for record in sheet.records]
    if unused:
        notify(
            f"These columns are not keys of a case, so they are not used: {', '.join(column.name for column in unused)}"
        )
    return Axis(
        keys=tuple(column.name for column in columns),
        values=values,
        origin=sheet.file,
        lines=[record.line for record in sheet.records],
    )


def point_count(axes: Sequence[Axis]) -> int:
    return math.prod(len(axis.values) for axis in axes)


def typed_values(values: str | Iterable[object], key: str, origin: str) -> list[str]:
    """Return each value as text. ``values`` is a list or range as on the command line, or the values themselves."""
    if isinstance(values, str):
        return read_list(values, key, origin)
    typed = [str(value) for value in values] if isinstance(values, Iterable) else [str(values)]
    if not typed:
        raise InputError(Fault("has no values. Give one or more.", key, origin))
    return typed


def grid(vary: Mapping[str, str | Iterable[object]] | Iterable[str]) -> list[Axis]:
    """Make one axis for each key, from a mapping or from texts of the form KEY=VALUES."""
    if isinstance(vary, str):
        return [_read_vary_option(vary)]
    if not isinstance(vary, Mapping):
        return [_read_vary_option(text) for text in vary]
    axes = []
    for key, values in vary.items():
        texts = typed_values(values, key, "vary")
        axes.append(Axis((key,), [(text,) for text in texts], "vary"))
    return axes


def zipped(points: str | PathLike[str] | Mapping[str, str | Iterable[object]], notify: Callable[[str], None]) -> Axis:
    """Make one axis whose keys all change together, from a CSV file or from a mapping of equally long columns."""
    if isinstance(points, str | PathLike):
        return read_points_file(Path(points), notify)
    columns = [typed_values(values, key, "points") for key, values in points.items()]
    if len({len(column) for column in columns}) != 1:
        raise InputError(Fault("needs as many values under each key as under the others.", "points"))
    return Axis(tuple(key for key, _ in points.items()), list(zip(*columns, strict=True)), "points")
