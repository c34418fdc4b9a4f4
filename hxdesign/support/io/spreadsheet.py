"""Reads a short CSV file whole, in the forms that spreadsheets and data loggers save."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.support.files import display_name, read_text
from hxdesign.support.io.csv_text import split_rows
from hxdesign.support.io.numbers import split_number, tidy

DELIMITERS = ",;\t|"
LINES_ABOVE_HEADER = 60  # how far down a file the header is looked for
MAX_HEADING_LENGTH = 200  # longer text is not searched for a unit, which would be slow
_HEADING = re.compile(r"([^\[(]*?)\s*(?:\[(.*)\]|\((.*)\))")


class Column(NamedTuple):
    position: int
    name: str
    unit: str


class Record(NamedTuple):
    """A row of cells, and the number of the line on which it starts."""

    line: int
    cells: list[str]

    def text(self, column: Column) -> str:
        return self.cells[column.position] if column.position < len(self.cells) else ""


class Spreadsheet(NamedTuple):
    file: str
    header_line: int
    columns: list[Column]
    records: list[Record]  # the rows of data
    decimal_mark: str | None  # None if the file does not show which it uses

    def number(self, text: str) -> tuple[float, str]:
        """A cell's number, and any text after it."""
        return cell_number(text, self.decimal_mark)

    def overflows(self, record: Record) -> bool:
        """More numbers than headings, as when decimal commas have split the cells of a comma-separated file."""
        return any(re.fullmatch(r"\d+", cell) for cell in record.cells[len(self.columns) :])


def cell_number(text: str, decimal_mark: str | None) -> tuple[float, str]:
    """A cell's number, and any text after it. Raises ValueError if it has none."""
    if decimal_mark == "," and re.match(r"[+-]?[1-9]\d{0,2}\.\d{3}(?![\d.,])", text):
        raise ValueError(f"{quoted(text)} is ambiguous in a file with decimal commas. Remove the point.")
    if decimal_mark == "," and "," not in text:
        # A file with decimal commas may still have some cells that were typed with a point.
        return split_number(text, None)
    return split_number(text, decimal_mark)


def clean_cell(cell: str) -> str:
    # A leading apostrophe is how a spreadsheet marks text.
    return " ".join(cell.split()).removeprefix("'")


def _column(position: int, heading: str) -> Column:
    heading = heading.lstrip("#").strip()
    if len(heading) < MAX_HEADING_LENGTH and (match := _HEADING.fullmatch(heading)):
        unit = match[2] or match[3] or ""
        return Column(position, match[1], unit.strip())
    return Column(position, heading, "")


def _records(text: str, delimiter: str) -> Iterator[Record]:
    for line, cells in split_rows(text, delimiter):
        texts = [clean_cell(cell) for cell in cells]
        if any(texts):
            yield Record(line, texts)


def _proves_decimal_mark(cell: str, mark: str) -> bool:
    """A mark cannot be grouping thousands if it follows a lone 0, or has other than three digits after it."""
    return re.match(rf"[+-]?(0[{mark}]\d|[\d.,]*\d[{mark}](\d{{1,2}}|\d{{4,}})(?![\d.,]))", cell) is not None


def detect_decimal_mark(cells: list[str], delimiter: str) -> str | None:
    """The decimal mark that these cells use, or None if they do not settle it."""
    proven = [mark for mark in ",." if any(_proves_decimal_mark(cell, mark) for cell in cells)]
    if len(proven) == 1:
        return proven[0]
    # Spreadsheets separate cells with semicolons in the countries that write decimal commas.
    if not proven and delimiter == ";" and not any("." in cell for cell in cells):
        return ","
    return None


def is_number(text: str) -> bool:
    """Whether the text starts with a number."""
    try:
        return bool(re.match(r"[+-]?[.,]?\d", tidy(text)))
    except ValueError:
        return False


def is_comment(record: Record) -> bool:
    """Whether a row is a comment or a Markdown fence. A row of numbers that starts with #DIV/0! is neither."""
    return record.cells[0].startswith(("#", "```")) and not any(map(is_number, record.cells[1:]))


def _starts_with_units(records: list[Record], columns: list[Column]) -> bool:
    if len(records) < 2 or any(column.unit or is_number(records[0].text(column)) for column in columns):
        return False
    return any(is_number(records[1].text(column)) for column in columns)


def read_spreadsheet(path: str | Path, is_known: Callable[[str], bool], wanted: str) -> Spreadsheet:
    """The header is the line with most headings that ``is_known`` accepts. ``wanted`` describes them for an error."""
    file, text = display_name(path), read_text(path)
    candidates = [
        (sum(is_known(_column(0, cell).name) for cell in record.cells), -record.line, delimiter, index)
        for delimiter in DELIMITERS
        for index, record in enumerate(islice(_records(text, delimiter), LINES_ABOVE_HEADER))
    ]
    known, _, delimiter, first = max(candidates, key=lambda found: found[:2], default=(0, 0, ",", 0))
    if not known:
        raise InputError(Fault(f"has no header line that is understood. {wanted}", file=file))
    header, *records = islice(_records(text, delimiter), first, None)
    columns = [_column(position, cell) for position, cell in enumerate(header.cells)]
    used = [column for column in columns if is_known(column.name)]
    # Loggers repeat the header, and write comments.
    records = [record for record in records if record.cells != header.cells and not is_comment(record)]
    if _starts_with_units(records, used):
        columns = [column._replace(unit=records[0].text(column).strip("[]()")) for column in columns]
        records = records[1:]
    if not records:
        raise InputError(Fault("has no rows below its header. Add some.", file=file, line=header.line))
    mark = detect_decimal_mark([record.text(column) for record in records for column in used], delimiter)
    return Spreadsheet(file, header.line, columns, records, mark)
