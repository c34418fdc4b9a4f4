"""Reads the cells of a workbook with python-calamine, in a process of its own that ``workbook.py`` starts.

Calamine holds a sheet as a full grid. It aborts its process if that does not fit in memory, and some damaged files
make it print a Rust panic. Neither must happen in the user's process. This file imports nothing from hxdesign, so
that it starts quickly.

Requests and replies are pickled. The first reply lists the sheets. Each request is a sheet's name, the positions of
the wanted columns (or None for all) and a number of rows. It is answered by the sheet's count of rows, blocks of
rows, and an empty block. A failure is sent as the name of its exception, and is the last reply.
"""

import pickle
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time, timedelta
from itertools import islice
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

ROWS_PER_BLOCK = 2000
_STARTS_AS_NUMBER = re.compile(r"\s*[-+]?\d")


def _limit_memory(limit: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # macOS may refuse the limit.
            present, ceiling = resource.getrlimit(resource.RLIMIT_AS)
            if present == resource.RLIM_INFINITY or present > limit:
                resource.setrlimit(resource.RLIMIT_AS, (limit, ceiling))


def _text(value: object) -> str:
    """A cell as text. A date that the spreadsheet converted is in ISO form, and a duration is in days."""
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat()
    if isinstance(value, timedelta):
        return f"{value / timedelta(days=1):.9f}"
    return str(value)


def _values(sheet: "CalamineSheet") -> Iterator[list[Any]]:
    """Every row from cell A1 on, with a merged cell's value repeated in each of its rows of data."""
    if sheet.end is None:
        return
    width = sheet.end[1] + 1
    merges_by_first_row = defaultdict(list)
    for (first_row, column), (last_row, _) in sheet.merged_cell_ranges or []:
        if last_row > first_row and column < width:
            merges_by_first_row[first_row].append((column, last_row))
    open_merges: dict[int, tuple[int, Any]] = {}  # the last row and the value, by column
    for index, row in enumerate(sheet.iter_rows()):
        if len(row) < width:  # Calamine leaves out the empty columns on the left.
            row[:0] = [""] * (width - len(row))
        if open_merges:
            open_merges = {column: merge for column, merge in open_merges.items() if merge[0] >= index}
            # A heading that is merged into a row of units must not be taken for a unit.
            if any(_STARTS_AS_NUMBER.match(str(value)) for value in row):
                for column, (_, value) in open_merges.items():
                    if row[column] == "":
                        row[column] = value
        for column, last_row in merges_by_first_row.get(index, ()):
            open_merges[column] = (last_row, row[column])
        yield row


def _cells(row: list[Any], positions: list[int] | None) -> list[str]:
    """The wanted cells as text. A row that has nothing in them is given whole, since it may be a remark."""
    if positions:
        cells = [""] * (positions[-1] + 1)
        for position in positions:
            if position < len(row):
                cells[position] = _text(row[position])
        if any(cells):
            return cells
    if row.count("") == len(row):
        return []
    while row[-1] == "":
        row.pop()
    return list(map(_text, row))


def _reply(reply: object) -> None:
    pickle.dump(reply, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _serve(path: str) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_path(path)
    worksheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    _reply({each.name: each.visible == SheetVisibleEnum.Visible for each in worksheets})
    sheet = None
    while True:
        name, positions, row_limit = pickle.load(sys.stdin.buffer)
        if sheet is None or sheet.name != name:
            sheet = None  # This frees one sheet before the next is loaded.
            sheet = book.get_sheet_by_name(name)
        _reply(0 if sheet.end is None else sheet.end[0] + 1)
        rows = enumerate((_cells(row, positions) for row in islice(_values(sheet), row_limit)), 1)
        while block := list(islice(rows, ROWS_PER_BLOCK)):
            _reply(block)
        _reply([])
        del rows


if __name__ == "__main__":
    _limit_memory(int(sys.argv[2]))
    try:
        _serve(sys.argv[1])
    except BaseException as error:  # A Rust panic is not an Exception.
        _reply(type(error).__name__)
