"""The parts that the reports of tracking and of calibration share, since both read a plant's log."""

import json
import sys
from collections.abc import Mapping
from itertools import islice
from typing import Any

from hxdesign.measurements.plant import screening
from hxdesign.measurements.plant.json_rows import Columns, table_rows
from hxdesign.measurements.plant.screening import Lines
from hxdesign.report.content import Facts, Line

_ROWS_PER_WRITE = 4096  # Writing in batches is quick, and still needs little memory for a long log.


def print_json(rows_key: str, table: Columns, summary: Mapping[str, Any]) -> None:
    """Print one JSON object: the table's rows under ``rows_key``, a row to a line, and then the summary's keys."""
    encode = json.JSONEncoder(allow_nan=False).encode
    rows = table_rows(table)
    prefix = f'{{"{rows_key}": [\n'
    while batch := list(islice(rows, _ROWS_PER_WRITE)):
        sys.stdout.write(prefix + ",\n".join(map(encode, batch)))
        prefix = ",\n"
    sys.stdout.write("\n]")
    for key, value in summary.items():
        sys.stdout.write(f',\n"{key}": {encode(value)}')
    print("}")


def rows_used_note(used: int, skipped: Lines, list_skipped: bool) -> str:
    """Say how many rows were used, and why the others were set aside."""
    total = used + sum(len(lines) for lines in skipped.values())
    if not skipped:
        return f"All {total:,} rows were used." if total > 1 else "The one row was used."
    note = f"{used:,} of {total:,} rows were used. Set aside: {screening.format_skipped_counts(skipped)}."
    if list_skipped:
        return note
    if "spike" in skipped:
        note += f" Spikes: {screening.format_line_ranges(skipped['spike'])}."
    if any(reason != "spike" for reason in skipped):
        note += " --list-skipped gives the lines."
    return note


def columns_taken_notes(columns: dict[str, str]) -> list[str]:
    headings = screening.format_headings(columns)
    return [f"Columns taken: {headings}."] if headings else []


def skipped_row_facts(skipped: Lines) -> Facts:
    lines = [
        Line(screening.REASONS[reason].capitalize(), screening.format_line_ranges(line_numbers, None))
        for reason, line_numbers in skipped.items()
    ]
    return Facts("Rows set aside", lines)
