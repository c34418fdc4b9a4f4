"""Finds what python-calamine does not tell about an XLSX file: how large a sheet's grid will be before it is loaded,
which formulas have no saved value, and the year from which dates are counted. No cell's value is taken from here.
"""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile

_FILLED_CELL_COLUMN = re.compile(rb"""r=["']([A-Z]{1,3})\d+["'][^<>/]{0,200}+>\s*+<(?!/)""")
_FILLED_CELL_ROW = re.compile(rb"""(?s).*r=["'][A-Z]{1,3}(\d+)["'][^<>/]{0,200}+>\s*+<(?!/)""")
# The groups are the column, the attributes after the address, and the saved value.
_FORMULA = re.compile(
    rb"""r=["']([A-Z]{1,3})\d+["']([^<>/]{0,200}+)>\s*+<(?:\w+:)?f\b[^<>]*+>(?:[^<]*+</(?:\w+:)?f>)?"""
    rb"\s*+(?:<(?:\w+:)?v\b[^<>]*+>([^<]*+))?"
)
_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[ >]")
_TRUE = ("1", "true")


class BookSurvey(NamedTuple):
    parts: dict[str, str]  # the name in the archive of each sheet
    from_1904: bool
    never_calculated: bool  # whether the file asks to be calculated when it is opened


class SheetSurvey(NamedTuple):
    last_row: int
    filled: Counter[str]  # the number of cells that are not empty, by the column's letters
    unsaved: Counter[str]  # the number of those that are formulas with no saved value


def column_position(letters: str) -> int:
    """The position of a column, counted from 0 for column A."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def survey_book(archive: ZipFile) -> BookSurvey:
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    book = ElementTree.fromstring(archive.read(names["xl/workbook.xml"]))
    links = ElementTree.fromstring(archive.read(names["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = str(PurePosixPath("/xl", targets.get(link, ""))).lower().removeprefix("/")
        if path in names:
            parts[sheet.attrib["name"]] = names[path]
    from_1904 = any(each.get("date1904") in _TRUE for each in book.iterfind("{*}workbookPr"))
    never_calculated = any(each.get("fullCalcOnLoad") in _TRUE for each in book.iterfind("{*}calcPr"))
    return BookSurvey(parts, from_1904, never_calculated)


def survey_sheet(pieces: Iterable[bytes], never_calculated: bool) -> SheetSurvey:
    """Count the cells of a sheet, given its XML in pieces that each end at the end of a row."""
    last_row = 0
    filled: Counter[bytes] = Counter()
    unsaved: Counter[bytes] = Counter()
    zeros: Counter[bytes] = Counter()
    calculated = set()
    for piece in pieces:
        filled.update(_FILLED_CELL_COLUMN.findall(piece))
        if last := _FILLED_CELL_ROW.match(piece):
            last_row = max(last_row, int(last[1]))
        if _FORMULA_TAG.search(piece):
            for column, attributes, value in _FORMULA.findall(piece):
                if value == b"0":
                    zeros[column] += 1
                elif value.strip() or b"str" in attributes.lower():  # Empty text is a saved value.
                    calculated.add(column)
                else:
                    unsaved[column] += 1
    if never_calculated:
        # Some programs that cannot calculate save 0 as the value of every formula.
        unsaved.update({column: count for column, count in zeros.items() if column not in calculated})
    return SheetSurvey(last_row, _decoded(filled), _decoded(unsaved))


def _decoded(counts: Counter[bytes]) -> Counter[str]:
    return Counter({letters.decode(): count for letters, count in counts.items()})
