"""CSV text as rows of cells. The csv module lets a ditto mark or a stray quote swallow the rows below it."""

import re
from collections.abc import Iterator


def _row(text: str, start: int, delimiter: str, *, one_line: bool) -> tuple[list[str], int]:
    """The cells of the row at ``start``, and where it ends. A quote that does not close its cell is plain text."""
    line_end = text.index("\n", start)
    if '"' not in text[start:line_end]:
        return text[start:line_end].split(delimiter), line_end + 1
    mark = re.escape(delimiter)
    inside = r'[^"\n]*' if one_line else '[^"]*'
    quoted = re.compile(rf' *"({inside}(?:""{inside})*)"([^"\n{mark}]*)(?={mark}|\n)')
    plain = re.compile(rf"[^\n{mark}]*")
    cells = []
    while True:
        match = quoted.match(text, start)
        if match and not _is_stray(match[1], match[2], delimiter):
            cells.append(match[1].replace('""', '"') + match[2])
        else:
            match = plain.match(text, start)
            assert match
            cells.append(match[0])
        start = match.end() + 1
        if text[match.end()] == "\n":
            return cells, start


def _is_stray(inside: str, after: str, delimiter: str) -> bool:
    ditto = inside.startswith(delimiter) and (inside.endswith(delimiter) or inside.count(delimiter) > 1)
    if after.strip():
        return delimiter in inside or "\n" in inside
    return ditto or ("\n" in inside and not inside.strip())


def _holds_a_row(cell: str, delimiter: str, width: int) -> bool:
    """As many cells as a row has, and not the commas of prose."""
    if "\n" not in cell or cell.count(delimiter) < width - 1:
        return False
    return (
        bool(re.search(rf"(?m){re.escape(delimiter)}(?! +[^\W\d]|\n)|^[-+\d., ]+{re.escape(delimiter)}", cell))
        or width == 1
    )


def row_at(text: str, start: int, delimiter: str, above: int) -> tuple[list[str], int]:
    """The cells of the row at ``start``, and where it ends. ``above`` is the width of the widest row before it."""
    cells, end = _row(text, start, delimiter, one_line=False)
    if text.count("\n", start, end) > 1:
        alone, line_end = _row(text, start, delimiter, one_line=True)
        two_rows_joined = 1 < above == len(alone) < len(cells)
        if two_rows_joined or any(_holds_a_row(cell, delimiter, len(cells)) for cell in cells):
            return alone, line_end
    return cells, end


def rows_of(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line, and its cells."""
    text, start, line, above = text + "\n", 0, 1, 0
    while start < len(text):
        cells, end = row_at(text, start, delimiter, above)
        yield line, cells
        line, start = line + text.count("\n", start, end), end
        above = max(above, len(cells))
