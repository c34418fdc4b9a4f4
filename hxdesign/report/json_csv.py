"""Write JSON and CSV a row at a time, so that a long output needs little memory. The numbers are always in SI."""

import codecs
import csv
import io
import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from hxdesign.support.display import ZERO_CELSIUS
from hxdesign.support.files import output_file

if TYPE_CHECKING:
    from hxdesign.exchangers.assembly.exchanger import Exchanger

_BLOCK_BYTES = 64 * 1024
_FORMULA_STARTS = ("=", "+", "-", "@")
_POSITION_DECIMALS = 9  # Rounding to a nanometre hides the noise of floating point.
_CELL_HEADINGS = (
    "tube_number",
    "row",
    "pass",
    "tube",
    "role",
    "x_m",
    "y_m",
    "segment",
    "z_m",
    "heat_flux_W_m2",
    "shell_htc_W_m2K",
    "film_re_top",
    "wetted_fraction",
    "water_leaving_temperature_C",
)


@contextmanager
def json_results() -> Iterator[Callable[[dict[str, Any]], None]]:
    """Print {"results": [...]}, and yield a function that adds one entry to the list."""
    opening = '{"results": [\n'

    def add(entry: dict[str, Any]) -> None:
        nonlocal opening
        sys.stdout.write(opening + json.dumps(entry, allow_nan=False))
        opening = ",\n"

    yield add
    print("\n]}")


def _escape_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula. A signed number is left alone."""
    if not text.lstrip().startswith(_FORMULA_STARTS):
        return text
    is_signed_number = re.fullmatch(r"[+-][\d.]+(e[+-]?\d+)?", text)
    return text if is_signed_number else f"'{text}"


def _prepend_byte_order_mark(file: BinaryIO) -> None:
    """Make room for the mark by moving the contents along a block at a time, starting from the end."""
    for start in reversed(range(0, file.tell(), _BLOCK_BYTES)):
        file.seek(start)
        block = file.read(_BLOCK_BYTES)
        file.seek(start + len(codecs.BOM_UTF8))
        file.write(block)
    file.seek(0)
    file.write(codecs.BOM_UTF8)


@contextmanager
def csv_rows(path: Path, headings: Iterable[str]) -> Iterator[Callable[[Iterable[object]], None]]:
    """Write a CSV file, and yield a function that adds one row to it.

    Excel reads UTF-8 only after a byte-order mark, but the mark trips some other readers. So the file gets one only if
    it turns out to hold something other than ASCII.
    """
    with output_file(path) as file, io.TextIOWrapper(file, "utf-8", errors="replace", newline="") as text:
        writer = csv.writer(text)
        is_ascii = True

        def add(values: Iterable[object]) -> None:
            nonlocal is_ascii
            cells = list(values)
            for index, cell in enumerate(cells):
                if isinstance(cell, str):
                    cells[index] = _escape_formula(cell)
                    if not cell.isascii():
                        is_ascii = False
            writer.writerow(cells)

        add(headings)
        yield add
        if not is_ascii:
            text.flush()
            _prepend_byte_order_mark(file)


def write_cells(path: Path, exchanger: "Exchanger") -> None:
    """Write a CSV file with one row for each segment of each tube."""
    from hxdesign.solve.results.detail import ROLES, detail_of
    from hxdesign.solve.results.withheld import refuse_assumed_bundle

    refuse_assumed_bundle(exchanger.case, "--csv")
    detail = detail_of(exchanger)
    tube_names = [tube.name for tube in exchanger.case.bundle.tubes]
    segment_count = detail.flux.shape[1]
    segment_middles = [
        round((segment + 0.5) * exchanger.length / segment_count, _POSITION_DECIMALS)
        for segment in range(segment_count)
    ]
    with csv_rows(path, _CELL_HEADINGS) as add_row:
        for tube in range(exchanger.count):
            role = ROLES[int(detail.role[tube])]
            tube_columns = [
                tube + 1,
                detail.row[tube] + 1,
                detail.water_pass[tube] + 1,
                tube_names[detail.law[tube]],
                role,
                round(float(detail.x[tube]), _POSITION_DECIMALS),
                round(float(detail.y[tube]), _POSITION_DECIMALS),
            ]
            flux = detail.flux[tube].tolist()
            htc = detail.htc[tube].tolist()
            film_re = detail.film_top[tube].tolist()
            wetted = detail.wetted[tube].tolist()
            water_leaving = detail.water_leaving[tube].tolist()
            for segment, middle in enumerate(segment_middles):
                water_celsius = "" if role == "plugged" else water_leaving[segment] - ZERO_CELSIUS
                shell_side = [flux[segment], htc[segment], film_re[segment], wetted[segment]]
                add_row([*tube_columns, segment + 1, middle, *shell_side, water_celsius])
