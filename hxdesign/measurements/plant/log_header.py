"""Finds the header of a log among the first rows of each sheet, or of the text split by each delimiter."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from hxdesign.measurements.plant.column_option import matching_headings
from hxdesign.measurements.plant.log_headings import LogHeading, meaning_of, parse_heading
from hxdesign.physics.process import Process
from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.support.io.row_blocks import Table
from hxdesign.support.io.spreadsheet import LINES_ABOVE_HEADER, Record, is_number

_ROWS_CHECKED_FOR_NUMBERS = 3  # below a possible header, since a row of units or a failed reading may come first
_TEMPERATURE_OR_PRESSURE_UNIT = re.compile(r"(?i)(°|º|deg\w*?)? ?[cfk℃℉]$|psi|bar|kpa|celsius|fahrenheit|kelvin")


class Header(NamedTuple):
    table: Table
    records: list[Record]  # the row of headings, and any row of units
    headings: list[LogHeading]
    below: list[Record]  # the first few rows of data


class _Score(NamedTuple):
    """How much a row looks like a header. The first field decides, and the second breaks a tie."""

    quantities: int  # those that it names, if there are two or more
    width: int  # its headings with numbers below them, plus the quantities that it names


def headings_in(record: Record) -> list[LogHeading]:
    """The cells of a row that could be headings."""
    return [
        parse_heading(position, cell) for position, cell in enumerate(record.cells) if cell and not cell[0].isdigit()
    ]


def count_known(headings: list[LogHeading], columns: Mapping[str, str]) -> int:
    """How many of a log's quantities these headings give, whether recognised or named by --column."""
    meanings = (meaning_of(heading.name, heading.unit) for heading in headings)
    keys = {meaning.key for meaning in meanings if meaning}
    for key, typed in columns.items():
        # A column that is given by its number would match any row.
        if typed and not typed.startswith("#") and matching_headings(typed, headings):
            keys.add(key)
    return len(keys)


def _is_of_other_exchanger(heading: LogHeading, process: Process) -> bool:
    meaning = meaning_of(heading.name, heading.unit)
    return meaning is not None and meaning.side is process.opposite


def _score(record: Record, below: list[Record], process: Process, columns: Mapping[str, str]) -> _Score:
    headings = headings_in(record)
    known = count_known([each for each in headings if not _is_of_other_exchanger(each, process)], columns)
    numbers = max((sum(map(is_number, row.cells)) for row in below[:_ROWS_CHECKED_FOR_NUMBERS]), default=0)
    # A title may name one quantity by chance.
    return _Score(quantities=known if known > 1 else 0, width=min(len(headings), numbers) + known)


def _with_units(table: Table, index: int) -> Header:
    record, *below = table.top[index:]
    headings = [parse_heading(position, cell) for position, cell in enumerate(record.cells)]
    if below and not any(map(is_number, below[0].cells)):
        units = [cell.strip("[]()") for cell in below[0].cells] + [""] * len(headings)
        if any(_TEMPERATURE_OR_PRESSURE_UNIT.match(unit) for unit in units):
            headings = [heading._replace(unit=heading.unit or units[heading.position]) for heading in headings]
            return Header(table, [record, below[0]], headings, below[1:])
    return Header(table, [record], headings, below)


def find_log_header(
    tables: list[Table], file: str, process: Process, columns: Mapping[str, str], notes: list[str]
) -> Header:
    """The row that names most of this exchanger's quantities. A note says which of several sheets it is on."""
    candidates = [
        (_score(record, table.top[index + 1 :], process, columns), table, index)
        for table in tables
        for index, record in enumerate(table.top[:LINES_ABOVE_HEADER])
    ]
    if not candidates:
        raise InputError(Fault("is empty. Export the log again.", file=file))
    best, table, index = max(candidates, key=lambda candidate: candidate[0])
    if not any(best):
        advice = "A log needs a line of headings, and cells parted by commas, semicolons or tabs."
        raise InputError(Fault(f"has no header line that is understood. {advice}", file=file))
    if table.sheet and len(tables) > 1:
        note = f"The sheet {quoted(table.sheet)} was read."
        rivals = [other.sheet for score, other, _ in candidates if score[0] >= best[0] > 0 and other is not table]
        if rivals:
            note += (
                f" These have such headings too, and were not read: {', '.join(map(quoted, dict.fromkeys(rivals)))}."
            )
        notes.append(note)
    return _with_units(table, index)
