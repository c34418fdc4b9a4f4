"""Reads an XLSX workbook, a block of rows at a time."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from typing import IO, Any

from hxdesign.support.errors import Fault, InputError
from hxdesign.support.io import row_blocks
from hxdesign.support.io.row_blocks import ADVICE_TO_SHORTEN, too_many_rows
from hxdesign.support.io.tables import TOP_ROWS, Block, Table, top_records
from hxdesign.support.progress import progress_bar

# Unpacked bytes. The sheets are streamed; the shared strings and the other parts are held whole.
MAX_UNPACKED = 1_600_000_000
MAX_STRINGS = 60_000_000
MAX_PART = 10_000_000
MAX_ROW = 5_000_000
_ROWS_PER_BLOCK = 2000
_CHUNK_BYTES = 1 << 18
_SHEET = re.compile(r"worksheets/[^/]*\.xml$")


@contextmanager
def _reporting_damage(file: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which are not read
            yield
    except (InputError, MemoryError):
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each have several of their own
        message = "is damaged, or is not an XLSX workbook. Open it in a spreadsheet, and save it as XLSX or CSV."
        raise InputError(Fault(message, file=file)) from None


class _Stream(io.RawIOBase):
    """Each read gives the next piece, whatever its size, which suits an XML parser."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self.pieces = filter(None, pieces)

    def read(self, size: int = -1) -> bytes:
        return b"".join(self.pieces) if size < 0 else next(self.pieces, b"")


class _FilteringArchive(zipfile.ZipFile):
    """Hands openpyxl only the wanted cells of a sheet. It is slow over each one, and most are not wanted."""

    label = ""
    wanted: re.Pattern[bytes] | None = None
    advance: Callable[[], None] = staticmethod(lambda: None)
    last_size = 0

    def open(self, name: Any, *arguments: Any, **keywords: Any) -> Any:
        part = super().open(name, *arguments, **keywords)
        if not isinstance(name, str) or not _SHEET.search(name):
            return part
        self.last_size = self.getinfo(name).file_size
        return _Stream(self._pieces(part))

    def _pieces(self, part: IO[bytes]) -> Iterator[bytes]:
        with part:
            # With no stated size, openpyxl would go through the whole sheet in search of one.
            rest = part.read(_CHUNK_BYTES)
            if b"dimension " not in rest:
                rest = re.sub(rb"<(\w+:|)sheetData", rb'<\1dimension ref="A1"/>\g<0>', rest, count=1)
            while piece := part.read(_CHUNK_BYTES):
                whole, end, rest = (rest + piece).rpartition(b"row>")
                if len(rest) > MAX_ROW:
                    message = f"has a row that unpacks past the limit of {MAX_ROW / 1e6:.0f} MB. Save it as CSV."
                    raise InputError(Fault(message, file=self.label))
                *closed, tail = (whole + end).split(b"</row>")
                yield b"</row>".join([*map(self._wanted_cells_only, closed), tail])
                self.advance()
            yield rest

    def _wanted_cells_only(self, row: bytes) -> bytes:
        """A row that is not written in the usual way, or has nothing in the wanted cells, is left whole."""
        start = row.rfind(b'<row r="')
        if not self.wanted or start < 0 or row.count(b'<c r="') != row.count(b"<c") or b"</sheetData" in row:
            return row
        cells = b"".join(self.wanted.findall(row, start))
        return row[: row.index(b'"', start + 8)] + b'">' + cells if b"</v>" in cells or b"</t>" in cells else row


def _check_size(archive: _FilteringArchive, file: str) -> None:
    sizes = {part.filename.lower(): part.file_size for part in archive.infolist()}
    strings = sum(size for name, size in sizes.items() if "sharedstrings" in name)
    held = [size for name, size in sizes.items() if name.endswith(("styles.xml", "workbook.xml", "].xml", ".rels"))]
    for what, size, limit in (
        ("unpacks to", sum(sizes.values()), MAX_UNPACKED),
        ("has text that unpacks to", strings, MAX_STRINGS),
        ("has styles and names that unpack to", sum(held), MAX_PART),
    ):
        if size > limit:
            message = f"{what} {size / 1e6:,.0f} MB, past the limit of {limit / 1e6:,.0f} MB."
            message += f" Save it as CSV. {ADVICE_TO_SHORTEN}"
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


def _table(sheet: Any, archive: _FilteringArchive, file: str) -> Table:
    from openpyxl.utils import get_column_letter

    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    top = top_records(_rows(sheet))
    size = archive.last_size

    def blocks(positions: set[int]) -> Generator[Block, None, None]:
        letters = "|".join(get_column_letter(position + 1) for position in positions)
        archive.wanted = re.compile(rf'<c r="(?:{letters})\d+"[^>]*?(?:/>|>.*?</c>)'.encode(), re.DOTALL)
        remaining = _rows(sheet)
        with progress_bar(f"Reading {file}", size // _CHUNK_BYTES) as archive.advance, _reporting_damage(file):
            while block := list(islice(remaining, _ROWS_PER_BLOCK)):
                if block[-1][0] > row_blocks.MAX_ROWS + TOP_ROWS:
                    raise too_many_rows(file)
                yield block

    return Table(top, blocks, sheet=sheet.title, from_1904=sheet.parent.epoch.year == 1904)


def workbook_tables(stream: IO[bytes], file: str) -> list[Table]:
    with _reporting_damage(file):
        archive = _FilteringArchive(stream)
        archive.label = file
        _check_size(archive, file)
        from openpyxl.reader.excel import ExcelReader

        reader = ExcelReader(stream, read_only=True, data_only=True, keep_links=False)
        reader.archive = archive
        reader.read()
        return [_table(sheet, archive, file) for sheet in reader.wb.worksheets]
