"""Opens a log as text or as a workbook, by its content and not its name."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from hxdesign.support.errors import Fault, InputError
from hxdesign.support.files import STANDARD_INPUT, display_name, unreadable
from hxdesign.support.io import row_blocks
from hxdesign.support.io.row_blocks import SHORTEN, Table, text_tables
from hxdesign.support.io.workbook import workbook_tables
from hxdesign.support.progress import counting

_PIECE = 1 << 20
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def path_of(given: object, argument: str) -> str:
    """The path that a Python caller gave, who may well have passed a DataFrame."""
    if not isinstance(given, str | os.PathLike):
        message = "must be the path of a CSV or XLSX file. Save a DataFrame first, with its to_csv."
        raise InputError(Fault(message, argument))
    return str(os.fspath(given))


def _check_size(size: int, file: str) -> None:
    if size > row_blocks.MAX_BYTES:
        raise InputError(
            Fault(f"is larger than the limit of {row_blocks.MAX_BYTES / 1e6:.0f} MB. {SHORTEN}", file=file)
        )


def _pieces(stream: IO[bytes], file: str, advance: Callable[[], None] = lambda: None, size: int = 0) -> Iterator[bytes]:
    while piece := stream.read(_PIECE):
        _check_size(size := size + len(piece), file)
        yield piece
        advance()


def _check_rows(stream: IO[bytes], file: str) -> None:
    """Counting line ends takes a moment, where reading up to the limit would take many seconds."""
    place = stream.tell()
    stream.seek(0)
    if sum(piece.count(b"\n") for piece in _pieces(stream, file)) > row_blocks.MAX_ROWS + row_blocks.TOP_ROWS:
        raise row_blocks.too_many_rows(file)
    stream.seek(place)


@contextmanager
def tables_of(path: str | Path) -> Iterator[list[Table]]:
    file, piped = display_name(path), str(path) == STANDARD_INPUT
    with ExitStack() as stack:
        try:
            stream: IO[bytes] = sys.stdin.buffer if piped else stack.enter_context(Path(path).open("rb"))
            size = 0 if piped else os.fstat(stream.fileno()).st_size
            _check_size(size, file)
            first = stream.read(_PIECE)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            raise unreadable(path, error) from None
        if first.startswith(_OLD_OFFICE):
            message = "is an old .xls workbook, or has a password. Save it as XLSX without a password, or as CSV."
            raise InputError(Fault(message, file=file))
        try:
            if first.startswith(_ZIP):
                if not size:  # a zip is read from its end, which a pipe does not allow
                    pipe, stream = stream, stack.enter_context(TemporaryFile())
                    stream.writelines(chain([first], _pieces(pipe, file, size=len(first))))
                yield workbook_tables(stream, file)
                return
            advance: Callable[[], None] = lambda: None  # noqa: E731
            if size > _PIECE:
                _check_rows(stream, file)
                advance = stack.enter_context(counting(f"Reading {file}", size // _PIECE))
            yield text_tables(chain([first], _pieces(stream, file, advance, len(first))), file)
        except OSError as error:
            raise unreadable(path, error) from None
