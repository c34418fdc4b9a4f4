"""Results as JSON and CSV, always in SI."""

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

_BLOCK_BYTES = 1 << 16


@contextmanager
def json_results() -> Iterator[Callable[[dict[str, Any]], None]]:
    """Prints {"results": [...]} an entry at a time."""
    opening = '{"results": [\n'

    def add(entry: dict[str, Any]) -> None:
        nonlocal opening
        sys.stdout.write(opening + json.dumps(entry, allow_nan=False))
        opening = ",\n"

    yield add
    print("\n]}")


def _inert(value: str) -> str:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    if value.lstrip().startswith(("=", "+", "-", "@")):
        return value if re.fullmatch(r"[+-][\d.]+(e[+-]?\d+)?", value) else f"'{value}"
    return value


def _put_mark_first(file: BinaryIO) -> None:
    """Moves the text along a block at a time from its end, so that memory stays flat."""
    for start in reversed(range(0, file.tell(), _BLOCK_BYTES)):
        file.seek(start)
        block = file.read(_BLOCK_BYTES)
        file.seek(start + len(codecs.BOM_UTF8))
        file.write(block)
    file.seek(0)
    file.write(codecs.BOM_UTF8)


@contextmanager
def csv_rows(path: Path, headings: Iterable[str]) -> Iterator[Callable[[Iterable[object]], None]]:
    """Excel reads UTF-8 only after a byte-order mark, which trips some other readers, so ASCII gets none."""
    with output_file(path) as file, io.TextIOWrapper(file, "utf-8", errors="replace", newline="") as text:
        writer = csv.writer(text)
        is_ascii = True

        def add(values: Iterable[object]) -> None:
            nonlocal is_ascii
            cells = list(values)
            for place, cell in enumerate(cells):
                if isinstance(cell, str):
                    cells[place], is_ascii = _inert(cell), is_ascii and cell.isascii()
            writer.writerow(cells)

        add(headings)
        yield add
        if not is_ascii:
            text.flush()
            _put_mark_first(file)


def write_cells(path: Path, exchanger: "Exchanger") -> None:
    """One line for each segment of each tube."""
    from hxdesign.solve.results.detail import ROLES, detail_of

    detail, names = detail_of(exchanger), [tube.name for tube in exchanger.case.bundle.tubes]
    headings = ["tube_number", "row", "pass", "tube", "role", "x_m", "y_m", "segment", "z_m", "heat_flux_W_m2"]
    headings += ["shell_htc_W_m2K", "film_re_top", "wetted_fraction", "water_leaving_temperature_C"]
    segments = detail.flux.shape[1]
    with csv_rows(path, headings) as add:
        for index in range(exchanger.count):
            role = ROLES[int(detail.role[index])]
            tube = [index + 1, detail.row[index] + 1, detail.water_pass[index] + 1, names[detail.law[index]], role]
            tube += [round(float(detail.x[index]), 9), round(float(detail.y[index]), 9)]
            cells = (detail.flux, detail.htc, detail.film_top, detail.wetted, detail.water_leaving)
            for segment, (*values, water) in enumerate(zip(*(array[index].tolist() for array in cells), strict=True)):
                place = round((segment + 0.5) * exchanger.length / segments, 9)
                add([*tube, segment + 1, place, *values, "" if role == "plugged" else water - ZERO_CELSIUS])
