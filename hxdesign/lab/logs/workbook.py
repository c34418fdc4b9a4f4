"""An XLSX workbook, a block of rows at a time."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from typing import IO, Any

from hxdesign.lab.logs import rows
from hxdesign.lab.logs.rows import SHORTEN, Block, Table, too_many_rows, top_of
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.waiting import counting

# Unpacked bytes. The sheets are streamed; the shared strings and the other parts are held whole.
MAX_UNPACKED = 1_600_000_000
MAX_STRINGS = 60_000_000
MAX_PART = 10_000_000
_BLOCK = 2000


@contextmanager
def _refusing_damage(file: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which are not read
            yield
    except (InputError, MemoryError):
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each have several of their own
        message = "is damaged, or is not an XLSX workbook. Open it in a spreadsheet, and save it as XLSX or CSV."
        raise InputError(Fault(message, file=file)) from None


def _check_size(stream: IO[bytes], file: str) -> None:
    with zipfile.ZipFile(stream) as archive:
        sizes = {part.filename.lower(): part.file_size for part in archive.infolist()}
    strings = sum(size for name, size in sizes.items() if "sharedstrings" in name)
    held = [size for name, size in sizes.items() if name.endswith(("styles.xml", "workbook.xml", "].xml", ".rels"))]
    for what, size, limit in (
        ("unpacks to", sum(sizes.values()), MAX_UNPACKED),
        ("has text that unpacks to", strings, MAX_STRINGS),
        ("has styles and names that unpack to", sum(held), MAX_PART),
    ):
        if size > limit:
            message = f"{what} {size / 1e6:,.0f} MB, past the limit of {limit / 1e6:,.0f} MB. Save it as CSV. {SHORTEN}"
            raise InputError(Fault(message, file=file))


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat()
    if isinstance(value, timedelta):
        return f"{value / timedelta(days=1):.9f}"
    return "" if value is None else str(value)


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        yield line, list(map(_text, values))


def _table(sheet: Any, file: str) -> Table:
    stated = sheet.max_row or 0
    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost

    def blocks(_: set[int]) -> Iterator[Block]:
        remaining = _rows(sheet)
        with counting(f"Reading {file}", stated // _BLOCK + 1) as advance, _refusing_damage(file):
            while block := list(islice(remaining, _BLOCK)):
                if block[-1][0] > rows.MAX_ROWS + rows.TOP_ROWS:
                    raise too_many_rows(file)
                yield block
                advance()

    return Table(top_of(_rows(sheet)), blocks, sheet=sheet.title, from_1904=sheet.parent.epoch.year == 1904)


def workbook_tables(stream: IO[bytes], file: str) -> list[Table]:
    with _refusing_damage(file):
        _check_size(stream, file)
        from openpyxl import load_workbook

        book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        return [_table(sheet, file) for sheet in book.worksheets]
