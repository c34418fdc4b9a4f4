"""Opens a long table as text or as a workbook, judging by the file's content and not by its name."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO

from hxdesign.support.errors import Fault, InputError
from hxdesign.support.files import STANDARD_INPUT, display_name, unreadable
from hxdesign.support.io import row_blocks
from hxdesign.support.io.row_blocks import ADVICE_TO_SHORTEN, text_tables
from hxdesign.support.io.tables import TOP_ROWS, Table
from hxdesign.support.io.workbook import XLS_SIGNATURE, XLSX_SIGNATURE, open_workbook
from hxdesign.support.progress import progress_bar

_CHUNK_BYTES = 1 << 20


def require_path(given: object, argument: str) -> str:
    """The path as text. A Python caller who passed something else, most likely a DataFrame, is told what to do."""
    if not isinstance(given, str | os.PathLike):
        message = "must be the path of a CSV or XLSX file. Save a DataFrame first, with its to_csv."
        raise InputError(Fault(message, argument))
    return str(os.fspath(given))


def _check_size(size: int, file: str) -> None:
    if size > row_blocks.MAX_BYTES:
        raise InputError(
            Fault(f"is larger than the limit of {row_blocks.MAX_BYTES / 1e6:.0f} MB. {ADVICE_TO_SHORTEN}", file=file)
        )


def _read_chunks(
    stream: IO[bytes], file: str, bytes_read: int = 0, advance: Callable[[], None] | None = None
) -> Iterator[bytes]:
    while chunk := stream.read(_CHUNK_BYTES):
        bytes_read += len(chunk)
        _check_size(bytes_read, file)
        yield chunk
        if advance is not None:
            advance()


def _check_rows(stream: IO[bytes], file: str) -> None:
    """Refuse too many rows at once. Counting line ends is quick, and parsing up to the limit takes many seconds."""
    place = stream.tell()
    stream.seek(0)
    line_count = sum(chunk.count(b"\n") for chunk in _read_chunks(stream, file))
    if line_count > row_blocks.MAX_ROWS + TOP_ROWS:
        raise row_blocks.too_many_rows(file)
    stream.seek(place)


@contextmanager
def open_tables(path: str | Path) -> Iterator[list[Table]]:
    """The ways to read the file: one table for each sheet of a workbook, or for each delimiter of a text file."""
    file = display_name(path)
    piped = str(path) == STANDARD_INPUT
    with ExitStack() as stack:
        try:
            stream: IO[bytes] = sys.stdin.buffer if piped else stack.enter_context(Path(path).open("rb"))
            size = 0 if piped else os.fstat(stream.fileno()).st_size
            _check_size(size, file)
            first = stream.read(_CHUNK_BYTES)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            raise unreadable(path, error) from None
        try:
            if first.startswith((XLSX_SIGNATURE, XLS_SIGNATURE)):
                chunks = chain([first], _read_chunks(stream, file, len(first)))
                yield stack.enter_context(open_workbook(chunks, first.startswith(XLS_SIGNATURE), file))
            else:
                advance = None
                if size > _CHUNK_BYTES:
                    _check_rows(stream, file)
                    advance = stack.enter_context(progress_bar(f"Reading {file}", size // _CHUNK_BYTES))
                yield text_tables(chain([first], _read_chunks(stream, file, len(first), advance)), file)
        except OSError as error:
            raise unreadable(path, error) from None
