"""Splits CSV text into rows of cells.

The standard csv module is not enough here. People type " as a ditto mark or for inches, and that module takes such a
mark for the start of a quoted cell, which then swallows the rows below it.
"""

import re
from collections.abc import Iterator


def _split_row(text: str, start: int, delimiter: str, *, one_line: bool) -> tuple[list[str], int]:
    """The cells of the row at ``start``, and where it ends. A quote that does not close its cell is plain text."""
    line_end = text.index("\n", start)
    if '"' not in text[start:line_end]:
        return text[start:line_end].split(delimiter), line_end + 1
    separator = re.escape(delimiter)
    inside = r'[^"\n]*' if one_line else '[^"]*'
    # The first group is the text between the quotes, and the second is any text after the closing quote.
    quoted = re.compile(rf' *"({inside}(?:""{inside})*)"([^"\n{separator}]*)(?={separator}|\n)')
    plain = re.compile(rf"[^\n{separator}]*")
    cells = []
    while True:
        match = quoted.match(text, start)
        if match and not _is_stray_quote(match[1], match[2], delimiter):
            cells.append(match[1].replace('""', '"') + match[2])
        else:
            match = plain.match(text, start)
            assert match
            cells.append(match[0])
        start = match.end() + 1
        if text[match.end()] == "\n":
            return cells, start


def _is_stray_quote(inside: str, after: str, delimiter: str) -> bool:
    """Whether two quote marks with ``inside`` between them belong to different cells, and so quote nothing."""
    if after.strip():
        return delimiter in inside or "\n" in inside
    are_ditto_marks = inside.startswith(delimiter) and (inside.endswith(delimiter) or inside.count(delimiter) > 1)
    are_on_adjacent_lines = "\n" in inside and not inside.strip()
    return are_ditto_marks or are_on_adjacent_lines


def _has_swallowed_a_row(cell: str, delimiter: str, width: int) -> bool:
    """Whether a cell of several lines holds a row's worth of delimiters that are not the commas of a sentence."""
    if "\n" not in cell or cell.count(delimiter) < width - 1:
        return False
    if width == 1:
        return True
    separator = re.escape(delimiter)
    not_before_a_word = rf"{separator}(?! +[^\W\d]|\n)"
    after_a_leading_number = rf"^[-+\d., ]+{separator}"
    return re.search(f"(?m){not_before_a_word}|{after_a_leading_number}", cell) is not None


def row_at(text: str, start: int, delimiter: str, widest_above: int) -> tuple[list[str], int]:
    """The cells of the row at ``start``, and where it ends.

    ``widest_above`` is the number of cells in the widest row before this one.
    """
    cells, end = _split_row(text, start, delimiter, one_line=False)
    if text.count("\n", start, end) > 1:
        first_line_cells, line_end = _split_row(text, start, delimiter, one_line=True)
        first_line_is_a_full_row = widest_above > 1 and len(first_line_cells) == widest_above
        joins_two_rows = first_line_is_a_full_row and len(cells) > widest_above
        if joins_two_rows or any(_has_swallowed_a_row(cell, delimiter, len(cells)) for cell in cells):
            return first_line_cells, line_end
    return cells, end


def split_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number of each row's first line, and the row's cells."""
    text += "\n"
    start = 0
    line = 1
    widest = 0
    while start < len(text):
        cells, end = row_at(text, start, delimiter, widest)
        yield line, cells
        line += text.count("\n", start, end)
        start = end
        widest = max(widest, len(cells))
