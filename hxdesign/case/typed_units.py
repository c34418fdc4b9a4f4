"""Tells whether a case was written in US units, so that it can be answered in them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from hxdesign.case.document import SIDES, Document
from hxdesign.case.yaml_text import read_document
from hxdesign.support.display import System
from hxdesign.support.errors import InputError
from hxdesign.support.io.numbers import split_number

# For each quantity that has a say, these are the keys that give it, and how its US units are written in lower case.
# Tubes and pitches have no say, because they are sold in inches all over the world.
_QUANTITIES = {
    "temperature": (r"(.*_)?temperature|temperature_(rise|drop)|approach", r"f|rankine"),
    "duty": (r"duty|cooling_capacity", r"btu|mbh|ton|tr|rt"),
    "flow": (r"flow", r"gp[mh]|gal|lb|pound|pph|ft|feet"),
    "length": (r"length", r"ft|foot|feet|^in|['\"]"),
}
_SECTIONS = ("refrigerant", "water", "bundle", "rated", *SIDES)


def _typed_values(section: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each key that describes the job."""
    for name, value in section.items():
        if isinstance(value, str):
            yield str(name), value
        elif name in _SECTIONS and isinstance(value, Mapping):
            yield from _typed_values(value)


def _with_side_files(document: Document) -> Iterator[Document]:
    yield document
    for side in SIDES:
        side_file = document.get([side, "case"]) or document.get([side])
        if isinstance(side_file, str):
            with suppress(InputError):  # The fault is reported when the chiller is read.
                yield read_document(document.folder / side_file)


def _unit_of(text: str) -> str:
    """Return the unit in lower case, or nothing if the text is not a number with a unit."""
    try:
        return split_number(text)[1].lower()
    except ValueError:
        return ""


def typed_system(document: Document) -> System:
    """Return "ip" if the case's temperatures, duty, flow and length lean to US units, and otherwise "si".

    Temperatures in Celsius always make it "si", since a duty in tons is common beside them.
    """
    us_less_metric: Counter[str] = Counter()
    for part in _with_side_files(document):
        for name, text in _typed_values(part.data):
            for quantity, (keys, us_units) in _QUANTITIES.items():
                if re.fullmatch(keys, name) and (unit := _unit_of(text)):
                    us_less_metric[quantity] += 1 if re.search(us_units, unit) else -1
    if us_less_metric["temperature"] < 0:
        return "si"
    leaning = sum((count > 0) - (count < 0) for count in us_less_metric.values())
    is_us = leaning > 0 or (leaning == 0 and us_less_metric["temperature"] > 0)
    return "ip" if is_us else "si"
