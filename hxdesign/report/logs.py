"""What the reports on a plant's log share."""

import json
import sys
from collections.abc import Mapping
from itertools import islice
from typing import Any

from hxdesign.measurements.plant import screening
from hxdesign.measurements.plant.json_rows import Columns, entries
from hxdesign.measurements.plant.screening import Lines
from hxdesign.report.content import Facts, Line

_BLOCK = 4096


def print_json(name: str, table: Columns, summary: Mapping[str, Any]) -> None:
    """A row to a line, as they are made, and then the rest."""
    rows, opening, encode = entries(table), f'{{"{name}": [\n', json.JSONEncoder(allow_nan=False).encode
    while block := list(islice(rows, _BLOCK)):
        sys.stdout.write(opening + ",\n".join(map(encode, block)))
        opening = ",\n"
    sys.stdout.write("\n]")
    for key, value in summary.items():
        sys.stdout.write(f',\n"{key}": {encode(value)}')
    print("}")


def accounts(used: int, skipped: Lines, listed: bool) -> str:
    total = used + sum(map(len, skipped.values()))
    if not skipped:
        return f"All {total:,} rows were used." if total > 1 else "The one row was used."
    spikes = f" Spikes: {screening.named(skipped['spike'])}." if "spike" in skipped and not listed else ""
    hint = "" if listed or list(skipped) == ["spike"] else " --list-skipped gives the lines."
    return f"{used:,} of {total:,} rows were used. Set aside: {screening.tally(skipped)}.{spikes}{hint}"


def columns_taken(columns: dict[str, str]) -> list[str]:
    return [f"Columns taken: {text}."] if (text := screening.headings(columns)) else []


def skipped_lines(skipped: Lines) -> Facts:
    lines = [Line(screening.REASONS[reason].capitalize(), screening.named(at, None)) for reason, at in skipped.items()]
    return Facts("Rows set aside", lines)
