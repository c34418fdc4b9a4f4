"""Reads the cells of a table: their text, their numbers, and the decimal mark that those use."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hxdesign.support.errors import printable, quoted
from hxdesign.support.io.numbers import split_number, tidy

_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class Column(NamedTuple):
    position: int
    text: str  # the whole heading, as it is in the file
    name: str
    unit: str


class Record(NamedTuple):
    """A row of cells, and the number of the line on which it starts."""

    line: int
    cells: list[str]

    def text(self, column: Column) -> str:
        return self.cells[column.position] if column.position < len(self.cells) else ""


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
    text = " ".join(cell.split()).removeprefix("'")
    # A cell may be shown in a terminal, which would obey a control character.
    return _CONTROL_CHARACTER.sub(lambda match: printable(match[0]), text)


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


def has_surplus_numbers(cells: Sequence[str], width: int) -> bool:
    """Whether a row has numbers past its ``width`` headings, as when decimal commas have split its cells."""
    return any(cell.strip().isdecimal() for cell in cells[width:])
