"""The catalogue of tubes, and the wall materials.

Each tube is one file in data/, in the same form as a user's tube file. To add a tube, add a file.
"""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from hxdesign.support.spelling import normalise_name

_FOLDER = Path(__file__).parent / "data"


class Material(NamedTuple):
    conductivity: float  # W/mK
    density: float  # kg/m3
    modulus: float  # Young's modulus, in Pa
    aliases: tuple[str, ...] = ()
    has_copper: bool = False
    is_steel: bool = False
    seawater_harm: str = ""  # What seawater does to the metal, as a verb. It is empty if the metal is used in seawater.


def _cupronickel(conductivity: float, modulus: float, mix: str, uns_number: str) -> Material:
    aliases = (f"CuNi {mix}", f"{mix} cupronickel", f"{mix} CuNi", uns_number)
    return Material(conductivity, density=8940.0, modulus=modulus, aliases=aliases, has_copper=True)


_STAINLESS = ("stainless", "SS304", "SS316", "316L", "stainless-304", "stainless-316")
# Nominal handbook values near room temperature [unseen]; a case may give its own.
MATERIALS = {
    "copper": Material(390.0, 8940.0, 117e9, ("Cu",), has_copper=True, seawater_harm="erodes"),
    "cupronickel-90-10": _cupronickel(45.0, 124e9, "90/10", "C70600"),
    "cupronickel-70-30": _cupronickel(29.0, 152e9, "70/30", "C71500"),
    "titanium": Material(21.0, 4510.0, 107e9, ("Ti",)),
    "stainless-steel": Material(15.0, 7950.0, 195e9, _STAINLESS, is_steel=True, seawater_harm="pits"),
    "carbon-steel": Material(
        50.0, 7850.0, 195e9, ("mild steel", "steel", "CS"), is_steel=True, seawater_harm="corrodes"
    ),
    "admiralty-brass": Material(111.0, 8530.0, 110e9, ("admiralty", "C44300"), has_copper=True, seawater_harm="erodes"),
    "aluminium-brass": Material(100.0, 8330.0, 110e9, ("aluminum brass", "C68700"), has_copper=True),
    "aluminium": Material(190.0, 2700.0, 69e9, ("aluminum", "Al"), seawater_harm="corrodes"),
}

# These patterns match the trade's names and grades, once ``normalise_name`` has removed the spaces and punctuation.
_CUPRONICKEL = "(?:cupronickel|coppernickel|cuni)"
_STAINLESS_WORD = "(?:stainless(?:steel)?|ss|sus|inox)"
_AUSTENITIC_GRADE = "(?:aisi|type|tp|grade)?(?:304l?|316(?:l|ti)?|321)"
_TITANIUM_GRADE = "(?:gr(?:ade)?[12])"
_TRADE_NAMES = {
    "copper": "(?:copper|cu)?(?:c122(?:00)?|dhp|cw024a)(?:copper)?",
    "cupronickel-90-10": f"{_CUPRONICKEL}?9010{_CUPRONICKEL}?|cuni10(?:fe1?(?:mn)?)?|c706|cw352h",
    "cupronickel-70-30": f"{_CUPRONICKEL}?7030{_CUPRONICKEL}|{_CUPRONICKEL}7030|cuni30(?:mn1?)?(?:fe)?|c715|cw354h",
    "titanium": f"(?:cp)?{_TITANIUM_GRADE}?(?:titanium|ti){_TITANIUM_GRADE}?|r50400",
    "stainless-steel": f"{_STAINLESS_WORD}?{_AUSTENITIC_GRADE}{_STAINLESS_WORD}?|{_STAINLESS_WORD}|1430[167]|1440[14]",
    "carbon-steel": "(?:low)?carbonsteel|ms|(?:astm)?s?a(?:179|214)(?:(?:carbon)?steel)?",
    "admiralty-brass": "(?:inhibited|arsenical)?admiralty(?:brass|metal)?|c443|cuzn28sn1(?:as)?",
    "aluminium-brass": "(?:alumini?um|alu?)brass|c687|cuzn20al2(?:as)?",
}


def material_name(text: str) -> str | None:
    """Return the material that a trade name such as "304 stainless" means, or None if it is no such name."""
    spelling = normalise_name(text).removeprefix("uns")
    return next((name for name, pattern in _TRADE_NAMES.items() if re.fullmatch(pattern, spelling)), None)


@cache
def catalogue() -> dict[str, Path]:
    """Return the file of each catalogue tube, by name."""
    return {path.stem: path for path in sorted(_FOLDER.glob("*.yaml"), key=lambda path: path.stem)}


def catalogue_name(text: str) -> str | None:
    """Return the name of the catalogue tube that the text spells, or None if it spells none."""
    if text in catalogue():
        return text
    return next((name for name in catalogue() if normalise_name(name) == normalise_name(text)), None)
