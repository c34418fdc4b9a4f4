"""A long CSV, a block of rows at a time."""

import csv
import re
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from hxdesign.support.decoding import decode_pieces
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.io.csv_text import row_at, rows_of
from hxdesign.support.io.spreadsheet import DELIMITERS, LINES_ABOVE_HEADER, Record, cleaned

MAX_ROWS = 1_100_000
MAX_BYTES = 600_000_000
MAX_LINE = 100_000  # characters
TOP_ROWS = LINES_ABOVE_HEADER + 10
SHORTEN = "Export a shorter period, fewer points or longer steps."

Block = list[tuple[int, list[str]]]  # each row's line, and its cells


class Table(NamedTuple):
    """One way to read a file: by one delimiter, or one sheet of a workbook."""

    top: list[Record]
    blocks: Callable[
        [set[int]], Generator[Block, None, None]
    ]  # every row; only the cells at these positions need be right
    delimiter: str = ""
    sheet: str = ""
    from_1904: bool = False


def too_many_rows(file: str) -> InputError:
    return InputError(Fault(f"has more than the limit of {MAX_ROWS:,} rows. {SHORTEN}", file=file))


def top_of(rows: Iterable[tuple[int, list[str]]]) -> list[Record]:
    records = (Record(line, list(map(cleaned, cells))) for line, cells in islice(rows, 10 * TOP_ROWS))
    return list(islice((record for record in records if any(record.cells)), TOP_ROWS))


def _whole_lines(pieces: Iterable[bytes], file: str) -> Iterator[str]:
    rest, lines = "", 0
    for piece in decode_pieces(pieces, file):
        text = rest + piece
        if "\0" in text:
            # A logger that loses power leaves a run of zeros, but not at the top of its file.
            if not lines and "\0" in text[:1000].rstrip("\0"):
                raise InputError(Fault("is not a text file or a workbook. Save it as CSV or XLSX.", file=file))
            text = text.replace("\0", "")
        held = "\r" if text.endswith("\r") else ""  # its \n may be in the next piece
        if "\r" in text:
            text = text.removesuffix("\r").replace("\r\n", "\n").replace("\r", "\n")
        *whole, rest = parts = text.replace("\ufeff", "").split("\n")
        if len(longest := max(parts, key=len)) > MAX_LINE:
            message = f"is longer than the limit of {MAX_LINE:,} characters. Is it the right file?"
            raise InputError(Fault(message, file=file, line=lines + parts.index(longest) + 1))
        rest, lines = rest + held, lines + len(whole)
        if lines > MAX_ROWS + TOP_ROWS:
            raise too_many_rows(file)
        if whole:
            yield "\n".join(whole) + "\n"
    yield rest.rstrip("\r\x1a") + "\n"


def _blocks(texts: Iterable[str], delimiter: str) -> Generator[Block, None, None]:
    mark = re.escape(delimiter)
    cell = rf'(?:"(?!{mark})[^"]*+"|[^"{mark}]*+)'
    is_regular = re.compile(rf"{cell}(?:{mark}{cell})*+").fullmatch
    rest, line, above = "", 1, 0
    for piece in chain(texts, [""]):
        text, start, block = rest + piece, 0, []
        # A quoted cell may run on into the next piece.
        stop = len(text) - MAX_LINE if piece else len(text)
        while start < stop:
            end, lines = text.index("\n", start) + 1, 1
            row = text[start : end - 1]
            if '"' not in row:
                cells = row.split(delimiter)
            elif is_regular(row):
                cells = next(csv.reader([row], delimiter=delimiter))
            else:
                cells, end = row_at(text, start, delimiter, above)
                lines = text.count("\n", start, end)
            block.append((line, cells))
            start, line, above = end, line + lines, max(above, len(cells))
        rest = text[start:]
        yield block


def text_tables(pieces: Iterable[bytes], file: str) -> list[Table]:
    """The file by each delimiter. Only one of them can be read on."""
    texts = _whole_lines(pieces, file)
    first = next(texts)
    if first.lstrip()[:1] == "<" and re.search(r"(?i)<(html|table|\?xml)", first[:2000]):
        raise InputError(
            Fault("is a web page or XML. Open it in a spreadsheet, and save it as CSV or XLSX.", file=file)
        )

    def table(delimiter: str) -> Table:
        return Table(top_of(rows_of(first, delimiter)), lambda _: _blocks(chain([first], texts), delimiter), delimiter)

    return list(map(table, DELIMITERS))
