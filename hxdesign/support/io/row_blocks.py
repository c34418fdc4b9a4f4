"""Reads a long CSV file a block of rows at a time, so that its text is never all in memory."""

import csv
import re
from collections.abc import Generator, Iterable, Iterator
from itertools import chain

from hxdesign.support.decoding import decode_pieces
from hxdesign.support.errors import Fault, InputError
from hxdesign.support.io.csv_text import row_at, split_rows
from hxdesign.support.io.tables import DELIMITERS, TOP_ROWS, Block, Table, top_records

MAX_ROWS = 1_100_000
MAX_BYTES = 600_000_000
MAX_LINE = 100_000  # characters
ADVICE_TO_SHORTEN = "Export a shorter period, fewer points or longer steps."

# The kind of a file is judged by this many characters at its start.
_BINARY_CHECK_LENGTH = 1000
_MARKUP_CHECK_LENGTH = 2000


def too_many_rows(file: str) -> InputError:
    return InputError(Fault(f"has more than the limit of {MAX_ROWS:,} rows. {ADVICE_TO_SHORTEN}", file=file))


def _without_nulls(text: str, is_start_of_file: bool, file: str) -> str:
    # A logger that loses power leaves a run of zero bytes, but not at the top of its file.
    if is_start_of_file and "\0" in text[:_BINARY_CHECK_LENGTH].rstrip("\0"):
        raise InputError(Fault("is not a text file or a workbook. Save it as CSV or XLSX.", file=file))
    return text.replace("\0", "")


def _whole_lines(chunks: Iterable[bytes], file: str) -> Iterator[str]:
    """Decode the file into chunks of text that each end at the end of a line."""
    unfinished_line = ""
    line_count = 0
    for chunk in decode_pieces(chunks, file):
        text = unfinished_line + chunk
        if "\0" in text:
            text = _without_nulls(text, line_count == 0, file)
        # A final \r is held back, because its \n may be in the next chunk.
        held_back = "\r" if text.endswith("\r") else ""
        if "\r" in text:
            text = text.removesuffix("\r").replace("\r\n", "\n").replace("\r", "\n")
        lines = text.replace("\ufeff", "").split("\n")
        longest = max(lines, key=len)
        if len(longest) > MAX_LINE:
            message = f"is longer than the limit of {MAX_LINE:,} characters. Is it the right file?"
            raise InputError(Fault(message, file=file, line=line_count + lines.index(longest) + 1))
        unfinished_line = lines.pop() + held_back
        line_count += len(lines)
        if line_count > MAX_ROWS + TOP_ROWS:
            raise too_many_rows(file)
        if lines:
            yield "\n".join(lines) + "\n"
    # Old DOS programs end a file with Ctrl-Z.
    yield unfinished_line.rstrip("\r\x1a") + "\n"


def _blocks(chunks: Iterable[str], delimiter: str) -> Generator[Block, None, None]:
    """Split each chunk of text into rows, by the fastest method that is safe for each row."""
    separator = re.escape(delimiter)
    cell = rf'(?:"(?!{separator})[^"]*+"|[^"{separator}]*+)'
    is_properly_quoted = re.compile(rf"{cell}(?:{separator}{cell})*+").fullmatch
    unread = ""
    line = 1
    widest = 0
    for chunk in chain(chunks, [""]):
        text = unread + chunk
        # A quoted cell may run on into the next chunk, so the last rows wait for it. The empty chunk ends the file.
        stop = len(text) - MAX_LINE if chunk else len(text)
        start = 0
        block = []
        while start < stop:
            end = text.index("\n", start) + 1
            lines_in_row = 1
            row = text[start : end - 1]
            if '"' not in row:
                cells = row.split(delimiter)
            elif is_properly_quoted(row):
                cells = next(csv.reader([row], delimiter=delimiter))
            else:
                cells, end = row_at(text, start, delimiter, widest)
                lines_in_row = text.count("\n", start, end)
            block.append((line, cells))
            start = end
            line += lines_in_row
            widest = max(widest, len(cells))
        unread = text[start:]
        yield block


def text_tables(chunks: Iterable[bytes], file: str) -> list[Table]:
    """One table for each possible delimiter. They share a stream, so only one of them can be read past its top."""
    texts = _whole_lines(chunks, file)
    first = next(texts)
    if first.lstrip().startswith("<") and re.search(r"(?i)<(html|table|\?xml)", first[:_MARKUP_CHECK_LENGTH]):
        message = "is a web page or XML. Open it in a spreadsheet, and save it as CSV or XLSX."
        raise InputError(Fault(message, file=file))

    def table(delimiter: str) -> Table:
        top = top_records(split_rows(first, delimiter))
        return Table(top, lambda _: _blocks(chain([first], texts), delimiter), delimiter)

    return [table(delimiter) for delimiter in DELIMITERS]
