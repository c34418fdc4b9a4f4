"""Read a table of a chiller's loads, temperatures and hours."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hxdesign.case.fields import Flow
from hxdesign.case.synonyms import standard_key
from hxdesign.chiller.chiller_model import Chiller
from hxdesign.chiller.chiller_table import KEYS, QUANTITIES, check_keys
from hxdesign.chiller.many_balances import CAPACITY
from hxdesign.solve.point_arrays import reader_of
from hxdesign.studies.axes import cell_as_setting, is_meant_as_key, refuse_surplus_cells
from hxdesign.support.arrays import Floats
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.io.cells import Column, Record
from hxdesign.support.io.numbers import split_number
from hxdesign.support.io.spreadsheet import Spreadsheet, read_spreadsheet
from hxdesign.support.spelling import normalise_name

HOURS = "hours"
_HOUR_UNITS = ("", "-", "h", "hr", "hrs", "hour", "hours", "h/a", "h/yr", "h/year")
_WANTED = (
    "Head the columns `cooling_capacity [kW]` or `load [%]`, `condenser.water.inlet_temperature [degC]`, "
    "`evaporator.water.outlet_temperature [degC]` and `hours`."
)
_KEYWORD_OF_KEY = {key: keyword for keyword, key in KEYS.items()}
_KEYWORDS = {normalise_name(keyword): keyword for keyword in KEYS}
_KEYS_BY_HEADING = (
    {normalise_name(key): key for key in (*KEYS.values(), HOURS)}
    | {heading: KEYS[keyword] for heading, keyword in _KEYWORDS.items()}
    | {normalise_name("load"): CAPACITY}
)


class PointsFile(NamedTuple):
    """The rows of the file. A row that is off, or that has a reason in ``refused``, is not rated."""

    file: str
    lines: list[int]
    values: dict[str, Floats]  # In SI units, under the chiller's keys.
    by_volume: frozenset[str]  # The sides whose flows are volumes.
    hours: Floats | None
    is_off: Any  # The rows whose load is zero.
    refused: dict[int, str]
    unused: list[Column]  # The columns whose headings were not understood.


def _key_of(heading: str) -> str | None:
    spellings = (heading, ".".join(standard_key(heading.split("."))))
    return next(filter(None, (_KEYS_BY_HEADING.get(normalise_name(each)) for each in spellings)), None)


def _columns_by_key(sheet: Spreadsheet) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for column in sheet.columns:
        key = _key_of(column.name)
        if key is None:
            if is_meant_as_key(column.name):
                message = f"cannot vary, since the same machine is rated in every row. Use {', '.join(KEYS.values())}."
                raise InputError(Fault(message, column.name, sheet.file, sheet.header_line))
            continue
        if key in columns:
            message = f"gives the same quantity as the column {columns[key].text}. Remove one."
            raise InputError(Fault(message, column.text, sheet.file, sheet.header_line))
        keyword = _KEYWORDS.get(normalise_name(column.name))
        columns[key] = column._replace(unit=column.unit or QUANTITIES[keyword].unit) if keyword else column
    if columns.keys() <= {HOURS}:
        raise InputError(Fault(f"has no load or temperature. {_WANTED}", file=sheet.file, line=sheet.header_line))
    return columns


def _read_hours(sheet: Spreadsheet, column: Column, record: Record) -> float:
    try:
        hours, unit = sheet.number(record.text(column))
    except ValueError as error:
        raise InputError(Fault(f"must be a number of hours: {error}", column.text, sheet.file, record.line)) from None
    if not 0 <= hours < np.inf or (unit or column.unit).lower() not in _HOUR_UNITS:
        raise InputError(Fault("must be a number of hours, from 0.", column.text, sheet.file, record.line))
    return hours


def _cell_reader(key: str, full_load: float) -> Callable[[str], float | Flow]:
    read = reader_of(QUANTITIES[_KEYWORD_OF_KEY[key]].key)

    def read_load(text: str) -> float:
        number, unit = split_number(text)
        if number == 0:
            return 0.0
        return float(read(f"{number / 100 * full_load!r} W" if unit == "%" else text))

    return read_load if key == CAPACITY else read


def _read_column(sheet: Spreadsheet, column: Column, read: Callable[[str], Any], refused: dict[int, str]) -> list[Any]:
    """Read each cell. One that cannot be read is NaN and spoils only its row, unless no cell can be read."""
    values: list[Any] = []
    faults = []
    for row, record in enumerate(sheet.records):
        try:
            if not record.text(column):
                raise ValueError("is blank. Fill it in, or remove the row.")
            values.append(read(cell_as_setting(sheet, column, record)))
        except (InputError, ValueError) as error:
            faults.append(Fault(_message_of(error), column.name, sheet.file, record.line))
            refused.setdefault(row, f"{column.name}: {faults[-1].message}")
            values.append(np.nan)
    if faults and not any(isinstance(value, Flow) or value > 0 for value in values):
        raise InputError(faults[0])
    return values


def _message_of(error: Any) -> str:
    if isinstance(error, InputError):
        return error.faults[0].message
    message = error.errors()[0]["msg"] if hasattr(error, "errors") else str(error)
    return str(message).removeprefix("Value error, ")


def read_chiller_points(path: Path, chiller: Chiller) -> PointsFile:
    sheet = read_spreadsheet(path, lambda heading: _key_of(heading) is not None, _WANTED)
    columns = _columns_by_key(sheet)
    unused = [column for column in sheet.columns if column.name and _key_of(column.name) is None]
    refuse_surplus_cells(sheet)
    hours = None
    if hours_column := columns.pop(HOURS, None):
        hours = np.array([_read_hours(sheet, hours_column, record) for record in sheet.records])
    check_keys(chiller, {key: column.name for key, column in columns.items()}, sheet.file)

    values = {}
    by_volume = set()
    refused: dict[int, str] = {}
    for key, column in columns.items():
        cells = _read_column(sheet, column, _cell_reader(key, chiller.cooling_capacity), refused)
        kinds = {cell.by_volume for cell in cells if isinstance(cell, Flow)}
        if len(kinds) > 1:
            raise InputError(Fault("mixes flows by mass and by volume. Use one unit.", column.name, sheet.file))
        if True in kinds:
            by_volume.add(key.split(".")[0])
        values[key] = np.array([cell.value if isinstance(cell, Flow) else cell for cell in cells])
    is_off = values.get(CAPACITY, np.ones(len(sheet.records))) == 0
    refused |= dict.fromkeys(np.flatnonzero(is_off).tolist(), "the load is zero, so the chiller is off.")
    lines = [record.line for record in sheet.records]
    return PointsFile(sheet.file, lines, values, frozenset(by_volume), hours, is_off, refused, unused)
