"""Finds the header of a table, for every reader of CSV files and workbooks.

A file does not say which delimiter or sheet to use, nor how many lines of titles come first. So each way to read it
is a ``Table``, ``rank_headers`` scores the top rows of all of them, and ``read_header`` reads the winner. The caller
knows which headings it expects, and so supplies the score.
"""

from collections.abc import Callable, Generator, Iterable
from itertools import islice
from typing import NamedTuple

from hxdesign.support.io.cells import Column, Record, clean_cell

DELIMITERS = ",;\t|"
LINES_ABOVE_HEADER = 60  # how far down a file the header is looked for
TOP_ROWS = LINES_ABOVE_HEADER + 10  # enough to hold the header and a few rows of data
MAX_HEADING_LENGTH = 200  # longer text is not searched for a unit, which would be slow

Block = list[tuple[int, list[str]]]  # each row's line, and its cells


class Table(NamedTuple):
    """One way to read a file: by one delimiter, or one sheet of a workbook."""

    top: list[Record]  # the first rows that are not blank
    # Yields every row. It is given the positions of the wanted columns, and may leave the other cells empty.
    blocks: Callable[[set[int]], Generator[Block, None, None]]
    delimiter: str = ""  # empty for a workbook
    sheet: str = ""  # empty for a text file
    from_1904: bool = False  # whether a workbook counts its dates from 1904, as old Macs did


class HeaderCandidate(NamedTuple):
    score: tuple[int, int]  # the first number decides, and the second breaks a tie
    table: Table
    record: Record
    below: list[Record]  # the rest of the table's top rows


class Header(NamedTuple):
    table: Table
    records: list[Record]  # the row of headings, and any row of units
    columns: list[Column]
    below: list[Record]  # the rows of data that have been read so far


def top_records(rows: Iterable[tuple[int, list[str]]]) -> list[Record]:
    """The first rows that are not blank. The search gives up where nine rows in ten are blank."""
    records = (Record(line, list(map(clean_cell, cells))) for line, cells in islice(rows, 10 * TOP_ROWS))
    return list(islice((record for record in records if any(record.cells)), TOP_ROWS))


def rank_headers(
    tables: Iterable[Table], score: Callable[[Record, list[Record]], tuple[int, int]]
) -> list[HeaderCandidate]:
    """Every row that could be the header, best first. ``score`` is given a row and the rows below it.

    Rows with equal scores stay in the order of their tables and lines.
    """
    candidates = []
    for table in tables:
        for index, record in enumerate(table.top[:LINES_ABOVE_HEADER]):
            below = table.top[index + 1 :]
            candidates.append(HeaderCandidate(score(record, below), table, record, below))
    return sorted(candidates, key=lambda candidate: candidate.score, reverse=True)


def read_header(
    candidate: HeaderCandidate,
    parse_heading: Callable[[int, str], Column],
    starts_with_units: Callable[[list[Record], list[Column]], bool],
) -> Header:
    """Split each heading into a name and a unit. Where it has no unit, a row of units below it may supply one."""
    _, table, record, below = candidate
    columns = [parse_heading(position, text) for position, text in enumerate(record.cells)]
    if not below or not starts_with_units(below, columns):
        return Header(table, [record], columns, below)
    units, *data = below
    columns = [column._replace(unit=column.unit or units.text(column).strip("[]()")) for column in columns]
    return Header(table, [record, units], columns, data)
