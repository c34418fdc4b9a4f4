"""The catalogue: one data file per tube, in the form of a user's own tube file; and the wall materials."""

import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).parent / "data"


class Material(NamedTuple):
    conductivity: float  # W/mK
    density: float  # kg/m3
    aliases: tuple[str, ...] = ()
    has_copper: bool = False


# Nominal handbook values near room temperature; a case may give its own.
MATERIALS = {
    "copper": Material(390.0, 8940.0, ("Cu",), True),
    "cupronickel-90-10": Material(45.0, 8940.0, ("CuNi 90/10", "90/10 cupronickel", "90/10 CuNi", "C70600"), True),
    "cupronickel-70-30": Material(29.0, 8940.0, ("CuNi 70/30", "70/30 cupronickel", "70/30 CuNi", "C71500"), True),
    "titanium": Material(21.0, 4510.0, ("Ti",)),
    "stainless-steel": Material(
        15.0, 7950.0, ("stainless", "SS304", "SS316", "316L", "stainless-304", "stainless-316")
    ),
    "carbon-steel": Material(50.0, 7850.0),
}


def squeezed(name: str) -> str:
    """A name without the case, spaces and dashes in which people differ."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).lower())


@cache
def catalogue() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_FOLDER.glob("*.yaml"), key=lambda path: path.stem)}


def catalogue_name(text: str) -> str | None:
    if text in catalogue():
        return text
    return next((name for name in catalogue() if squeezed(name) == squeezed(text)), None)
