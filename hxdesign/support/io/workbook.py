"""Opens an XLSX or XLS workbook as tables, and refuses one that is damaged or would take too much memory."""

import os
import pickle
import subprocess
import sys
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from zipfile import ZipFile

from hxdesign.support.errors import Fault, InputError, quoted
from hxdesign.support.io import row_blocks, workbook_process
from hxdesign.support.io.row_blocks import ADVICE_TO_SHORTEN, too_many_rows
from hxdesign.support.io.tables import TOP_ROWS, Block, Table, top_records
from hxdesign.support.io.xlsx_survey import SheetSurvey, column_position, survey_book, survey_sheet
from hxdesign.support.progress import note, progress_bar, waiting_for

# The first bytes of an XLSX file, and of an XLS file or an encrypted workbook.
XLSX_SIGNATURE = b"PK\x03\x04"
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"

# These four limits are in unpacked bytes.
MAX_UNPACKED = 1_600_000_000
MAX_STRINGS = 60_000_000
MAX_PART = 10_000_000
MAX_ROW = 5_000_000
MAX_PACKING_RATIO = 200  # It applies to parts larger than MAX_PART. A real sheet packs about ten to one.
MAX_EMPTY_CELLS = 20_000_000  # Calamine takes 32 bytes for every cell of a sheet's grid, even an empty one.

# The reading process may take this many bytes, and so many more for each byte of the unpacked file.
_BASE_MEMORY = 1_500_000_000
_MEMORY_PER_XLSX_BYTE = 5
_MEMORY_PER_XLS_BYTE = 20

_CHUNK_BYTES = 1 << 18
_ROWS_SEARCHED_FOR_TOP = 10 * TOP_ROWS
# An XLS file's record that selects dates from 1904, and the start of the record that follows it.
_XLS_FROM_1904 = b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")

_DAMAGED_XLSX = "is damaged, or is not an XLSX workbook. Open it in a spreadsheet, and save it as XLSX or CSV."
_DAMAGED_XLS = (
    "is a damaged old .xls workbook, or has a password, or is another kind of Office file."
    " Open it in a spreadsheet, and save it as XLSX or CSV."
)
_HAS_PASSWORD = "has a password. Open it in a spreadsheet, and save it without one."
_OUT_OF_MEMORY = (
    "takes too much memory to read. It may be damaged, or have a stray value far to the right of its data or far below."
    " Copy the data alone to a new workbook, or save it as CSV."
)


class _Survey(NamedTuple):
    """What is known of a workbook before its cells are read."""

    memory_limit: int
    from_1904: bool
    sheets: dict[str, SheetSurvey]  # empty for an XLS file
    damage_message: str


def _check_unpacked_size(archive: ZipFile, file: str) -> None:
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
    for part in archive.infolist():
        if part.file_size > max(MAX_PART, MAX_PACKING_RATIO * part.compress_size):
            message = f"has a part, {quoted(part.filename)}, that unpacks to {part.file_size / 1e6:,.0f} MB, past the"
            message += f" limit of {MAX_PACKING_RATIO} times its packed size. Export the log again, as CSV."
            raise InputError(Fault(message, file=file))


def _whole_rows(archive: ZipFile, part: str, file: str) -> Iterator[bytes]:
    """A sheet's XML, in pieces that each end at the end of a row."""
    rest = b""
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            rows, end, rest = (rest + chunk).rpartition(b"row>")
            # Empty rows and merged ranges can make a long stretch with no cell in it.
            if len(rest) > MAX_ROW and b"</c>" not in rest and b":c>" not in rest:
                rest = b""
            if len(rest) > MAX_ROW:
                message = f"has a row that unpacks past the limit of {MAX_ROW / 1e6:.0f} MB. Save it as CSV."
                raise InputError(Fault(message, file=file))
            yield rows + end


def _survey_xlsx(path: Path, file: str) -> _Survey:
    try:
        with ZipFile(path) as archive:
            _check_unpacked_size(archive, file)
            book = survey_book(archive)
            by_part = {
                part: survey_sheet(_whole_rows(archive, part, file), book.never_calculated)
                for part in set(book.parts.values())
            }
            unpacked = sum(part.file_size for part in archive.infolist())
    except (InputError, MemoryError):
        raise
    except Exception:  # zipfile, zlib and the XML parser each have several of their own.
        raise InputError(Fault(_DAMAGED_XLSX, file=file)) from None
    sheets = {name: by_part[part] for name, part in book.parts.items()}
    return _Survey(_BASE_MEMORY + _MEMORY_PER_XLSX_BYTE * unpacked, book.from_1904, sheets, _DAMAGED_XLSX)


def _survey_xls(path: Path, file: str) -> _Survey:
    content = path.read_bytes()
    if _ENCRYPTED_STREAM in content:
        raise InputError(Fault(_HAS_PASSWORD, file=file))
    return _Survey(_BASE_MEMORY + _MEMORY_PER_XLS_BYTE * len(content), _XLS_FROM_1904 in content, {}, _DAMAGED_XLS)


def _check_grid(name: str, sheet: SheetSurvey, file: str) -> None:
    if sheet.last_row > row_blocks.MAX_ROWS + TOP_ROWS:
        raise too_many_rows(file)
    last_column = max(sheet.filled, key=column_position, default="A")
    empty_cells = sheet.last_row * (column_position(last_column) + 1) - sheet.filled.total()
    if empty_cells > MAX_EMPTY_CELLS:
        message = f"the sheet {quoted(name)} has values as far as column {last_column} and row {sheet.last_row:,}, with"
        message += f" {empty_cells:,} empty cells among them, past the limit of {MAX_EMPTY_CELLS:,}."
        message += " Delete any stray values to the right of the data or below it, or save the data as CSV."
        raise InputError(Fault(message, file=file))


def _check_formulas(name: str, sheet: SheetSurvey, positions: set[int], file: str) -> None:
    """Refuse a wanted column that is mostly formulas with no saved values. A few, such as totals, get a note."""
    advice = "Open the workbook in a spreadsheet and save it, so that they are calculated."
    for column, count in sheet.unsaved.items():
        if column_position(column) in positions:
            place = f"column {column} of the sheet {quoted(name)}"
            if count > sheet.filled[column] / 2:
                raise InputError(Fault(f"the formulas in {place} have no saved values. {advice}", file=file))
            note(f"Some formulas in {place} have no saved values. {advice}")


class _Reader:
    """Asks the process in ``workbook_process.py`` for rows, and turns its failures into messages."""

    def __init__(self, process: "subprocess.Popen[bytes]", survey: _Survey, file: str) -> None:
        assert process.stdin is not None and process.stdout is not None
        self.requests = process.stdin
        self.replies = process.stdout
        self.survey = survey
        self.file = file

    def receive(self) -> Any:
        try:
            reply = pickle.load(self.replies)
        except (EOFError, pickle.UnpicklingError):
            reply = "MemoryError"  # Rust aborts the process when it cannot have the memory that it asks for.
        if not isinstance(reply, str):
            return reply
        if reply in ("ImportError", "ModuleNotFoundError"):
            raise ImportError("Workbooks need python-calamine. Install it with: pip install python-calamine")
        messages = {"MemoryError": _OUT_OF_MEMORY, "PasswordError": _HAS_PASSWORD}
        raise InputError(Fault(messages.get(reply, self.survey.damage_message), file=self.file))

    def request(self, name: str, positions: list[int] | None, row_limit: int | None) -> tuple[int, Iterator[Block]]:
        """The sheet's count of rows, and its blocks. They must all be taken before the next request."""
        with suppress(OSError):  # If the process has ended, receiving says why.
            self.requests.write(pickle.dumps((name, positions, row_limit)))
            self.requests.flush()
        row_count = self.receive()
        if row_count > row_blocks.MAX_ROWS + TOP_ROWS:
            raise too_many_rows(self.file)
        return row_count, iter(self.receive, [])

    def table(self, name: str) -> Table:
        survey = self.survey.sheets.get(name)
        if survey is not None:
            _check_grid(name, survey, self.file)
        _, top_blocks = self.request(name, None, _ROWS_SEARCHED_FOR_TOP)
        top = top_records([row for block in top_blocks for row in block])

        def blocks(positions: set[int]) -> Generator[Block, None, None]:
            if survey is not None:
                _check_formulas(name, survey, positions, self.file)
            row_count, all_blocks = self.request(name, sorted(positions), None)
            with progress_bar(f"Reading {self.file}", row_count // workbook_process.ROWS_PER_BLOCK) as advance:
                for block in all_blocks:
                    yield block
                    advance()

        return Table(top, blocks, sheet=name, from_1904=self.survey.from_1904)


@contextmanager
def _start_reader(path: Path, survey: _Survey, file: str) -> Iterator[_Reader]:
    command = [sys.executable, "-P", workbook_process.__file__, str(path), str(survey.memory_limit)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "RUST_BACKTRACE": "0"}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment) as process:
        try:
            yield _Reader(process, survey, file)
        finally:
            process.kill()


@contextmanager
def open_workbook(chunks: Iterable[bytes], is_xls: bool, file: str) -> Iterator[list[Table]]:
    """One table for each visible sheet. They share a process, so only one of them can be read past its top."""
    with ExitStack() as stack:
        with waiting_for(f"Opening {file}"):
            # Calamine judges a file by its name, and cannot read from a pipe, so it is given a copy.
            path = Path(stack.enter_context(TemporaryDirectory()), "copy.xls" if is_xls else "copy.xlsx")
            with path.open("wb") as copy:
                copy.writelines(chunks)
            survey = _survey_xls(path, file) if is_xls else _survey_xlsx(path, file)
            reader = stack.enter_context(_start_reader(path, survey, file))
            is_visible: dict[str, bool] = reader.receive()
            tables = [reader.table(name) for name in is_visible if is_visible[name]]
        if hidden := [quoted(name) for name in is_visible if not is_visible[name]]:
            note(f"Hidden sheets are not read: {', '.join(hidden)}. To use one, unhide it and save the workbook.")
        if not tables:
            raise InputError(Fault("has no visible sheet of cells. Unhide the log, or export it again.", file=file))
        yield tables
