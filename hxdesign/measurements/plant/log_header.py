"""What the header of a plant's log looks like. ``support.io.tables`` does the search."""

import re
from collections.abc import Mapping

from hxdesign.measurements.plant.column_option import matching_headings
from hxdesign.measurements.plant.log_headings import meaning_of, parse_heading
from hxdesign.physics.process import Process
from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.support.io.cells import Column, Record, is_number
from hxdesign.support.io.tables import Header, HeaderCandidate, Table, rank_headers, read_header

_ROWS_CHECKED_FOR_NUMBERS = 3  # below a possible header, since a row of units or a failed reading may come first
_TEMPERATURE_OR_PRESSURE_UNIT = re.compile(r"(?i)(°|º|deg\w*?)? ?[cfk℃℉]$|psi|bar|kpa|celsius|fahrenheit|kelvin")


def headings_in(record: Record) -> list[Column]:
    """The cells of a row that could be headings."""
    return [
        parse_heading(position, cell) for position, cell in enumerate(record.cells) if cell and not cell[0].isdigit()
    ]


def count_known(headings: list[Column], columns: Mapping[str, str]) -> int:
    """How many of a log's quantities these headings give, whether recognised or named by --column."""
    meanings = (meaning_of(heading.name, heading.unit) for heading in headings)
    keys = {meaning.key for meaning in meanings if meaning}
    for key, typed in columns.items():
        # A column that is given by its number would match any row.
        if typed and not typed.startswith("#") and matching_headings(typed, headings):
            keys.add(key)
    return len(keys)


def _is_of_other_exchanger(heading: Column, process: Process) -> bool:
    meaning = meaning_of(heading.name, heading.unit)
    return meaning is not None and meaning.side is process.opposite


def _score(record: Record, below: list[Record], process: Process, columns: Mapping[str, str]) -> tuple[int, int]:
    """The quantities that a row names; and, to break a tie, how many headings it has with numbers below them."""
    headings = headings_in(record)
    known = count_known([each for each in headings if not _is_of_other_exchanger(each, process)], columns)
    numbers = max((sum(map(is_number, row.cells)) for row in below[:_ROWS_CHECKED_FOR_NUMBERS]), default=0)
    # A title may name one quantity by chance.
    quantities = known if known > 1 else 0
    return quantities, min(len(headings), numbers) + known


def _starts_with_units(below: list[Record], _: list[Column]) -> bool:
    cells = below[0].cells
    if any(map(is_number, cells)):
        return False
    return any(_TEMPERATURE_OR_PRESSURE_UNIT.match(cell.strip("[]()")) for cell in cells)


def _sheet_note(tables: list[Table], candidates: list[HeaderCandidate]) -> str:
    """Say which sheet was read, and which others name as many quantities."""
    best = candidates[0]
    note = f"The sheet {quoted(best.table.sheet)} was read."
    as_good = {each.table.sheet for each in candidates if each.score[0] == best.score[0] > 0}
    others = [quoted(table.sheet) for table in tables if table.sheet in as_good and table is not best.table]
    if others:
        note += f" These have such headings too, and were not read: {', '.join(others)}."
    return note


def find_log_header(
    tables: list[Table], file: str, process: Process, columns: Mapping[str, str], notes: list[str]
) -> Header:
    """The row that names most of this exchanger's quantities. A note says which of several sheets it is on."""
    candidates = rank_headers(tables, lambda record, below: _score(record, below, process, columns))
    if not candidates:
        raise InputError(Fault("is empty. Export the log again.", file=file))
    best = candidates[0]
    if not any(best.score):
        advice = "A log needs a line of headings, and cells separated by commas, semicolons or tabs."
        raise InputError(Fault(f"has no header line that is understood. {advice}", file=file))
    if best.table.sheet and len(tables) > 1:
        notes.append(_sheet_note(tables, candidates))
    return read_header(best, parse_heading, _starts_with_units)
