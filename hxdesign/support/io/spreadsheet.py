"""Reads a short CSV file whole, in the forms that spreadsheets and data loggers save."""

import re
from collections.abc import Callable, Generator, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from hxdesign.support.errors import Fault, InputError
from hxdesign.support.files import display_name, read_text
from hxdesign.support.io.cells import (
    Column,
    Record,
    cell_number,
    clean_cell,
    detect_decimal_mark,
    has_surplus_numbers,
    is_comment,
    is_number,
)
from hxdesign.support.io.csv_text import split_rows
from hxdesign.support.io.tables import DELIMITERS, MAX_HEADING_LENGTH, TOP_ROWS, Block, Table, rank_headers, read_header

_HEADING = re.compile(r"([^\[(]*?)\s*(?:\[(.*)\]|\((.*)\))")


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
        return has_surplus_numbers(record.cells, len(self.columns))


def _parse_heading(position: int, text: str) -> Column:
    heading = text.lstrip("#").strip()
    if len(heading) < MAX_HEADING_LENGTH and (match := _HEADING.fullmatch(heading)):
        unit = match[2] or match[3] or ""
        return Column(position, text, match[1], unit.strip())
    return Column(position, text, heading, "")


def _records(text: str, delimiter: str) -> Iterator[Record]:
    for line, cells in split_rows(text, delimiter):
        texts = [clean_cell(cell) for cell in cells]
        if any(texts):
            yield Record(line, texts)


def _table(text: str, delimiter: str) -> Table:
    def blocks(_: set[int]) -> Generator[Block, None, None]:
        yield list(_records(text, delimiter))

    return Table(list(islice(_records(text, delimiter), TOP_ROWS)), blocks, delimiter)


def read_spreadsheet(path: str | Path, is_known: Callable[[str], bool], wanted: str) -> Spreadsheet:
    """The header is the line with most headings that ``is_known`` accepts. ``wanted`` describes them for an error."""
    file = display_name(path)
    text = read_text(path)

    def score(record: Record, _: list[Record]) -> tuple[int, int]:
        known = sum(is_known(_parse_heading(0, cell).name) for cell in record.cells)
        return known, -record.line

    def starts_with_units(below: list[Record], columns: list[Column]) -> bool:
        known = [column for column in columns if is_known(column.name)]
        if len(below) < 2 or any(column.unit or is_number(below[0].text(column)) for column in known):
            return False
        return any(is_number(below[1].text(column)) for column in known)

    candidates = rank_headers([_table(text, delimiter) for delimiter in DELIMITERS], score)
    if not candidates or candidates[0].score[0] == 0:
        raise InputError(Fault(f"has no header line that is understood. {wanted}", file=file))
    best = candidates[0]
    headings = best.record
    below = [Record(*row) for block in best.table.blocks(set()) for row in block if row[0] > headings.line]
    # Loggers repeat the header, and write comments.
    below = [record for record in below if record.cells != headings.cells and not is_comment(record)]
    header = read_header(best._replace(below=below), _parse_heading, starts_with_units)
    if not header.below:
        raise InputError(Fault("has no rows below its header. Add some.", file=file, line=headings.line))
    used = [column for column in header.columns if is_known(column.name)]
    cells = [record.text(column) for record in header.below for column in used]
    decimal_mark = detect_decimal_mark(cells, best.table.delimiter)
    return Spreadsheet(file, headings.line, header.columns, header.below, decimal_mark)
