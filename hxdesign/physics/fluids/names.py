"""List the supported fluids, and recognise the spellings that people use for them."""

import re
import unicodedata
from typing import NamedTuple

from hxdesign.support.errors import quoted


class RefrigerantSpec(NamedTuple):
    """How a refrigerant is named and made up."""

    coolprop: str  # its name in CoolProp
    aliases: tuple[str, ...] = ()
    note: str = ""  # shown by ``hxdesign fluids``
    mass_fractions: tuple[float, ...] = ()  # of the components, for a blend that CoolProp does not predefine


_BLEND_NOTE = "viscosity by CoolProp's mixing rule; conductivity and surface tension are the components' averages"

REFRIGERANTS = {
    "R134a": RefrigerantSpec("R134a"),
    "R22": RefrigerantSpec("R22", (), "viscosity by CoolProp's second model (Klein 1997)"),
    "R123": RefrigerantSpec("R123"),
    "R1233zd(E)": RefrigerantSpec("R1233zd(E)", ("R1233zd",), "surface tension from Kondou 2015 (second-hand)"),
    "R1234ze(E)": RefrigerantSpec("R1234ze(E)", ("R1234ze",)),
    "R1234yf": RefrigerantSpec("R1234yf"),
    "R513A": RefrigerantSpec("R513A.mix", ("XP10", "Opteon XP10"), _BLEND_NOTE),
    "R514A": RefrigerantSpec(
        "R1336mzz(Z)&R1130(E)",
        ("XP30", "Opteon XP30"),
        "R1336mzz(Z)/R1130(E), 74.7/25.3 % by mass (source unseen); "
        "the case must supply viscosities, conductivities and surface tension",
        (0.747, 0.253),
    ),
    "R515B": RefrigerantSpec(
        "R1234ze(E)&R227EA", (), f"R1234ze(E)/R227ea, 91.1/8.9 % by mass (source unseen); {_BLEND_NOTE}", (0.911, 0.089)
    ),
    "R32": RefrigerantSpec("R32"),
    "R410A": RefrigerantSpec("R410A", (), "treated as one fluid; its glide is about 0.1 K"),
    "R290": RefrigerantSpec("R290", ("propane",)),
    "R600a": RefrigerantSpec("R600a", ("isobutane",)),
    "ammonia": RefrigerantSpec("Ammonia", ("R717", "NH3")),
    "water": RefrigerantSpec("Water", ("R718", "steam", "H2O")),
    "R11": RefrigerantSpec("R11"),
    "R152a": RefrigerantSpec("R152A"),
    "R245fa": RefrigerantSpec("R245fa"),
    "R404A": RefrigerantSpec("R404A", (), "treated as one fluid; its glide is about 0.5 K"),
    "R507A": RefrigerantSpec("R507A", ("R507",)),
    "R1270": RefrigerantSpec("Propylene", ("propylene", "propene")),
    "R744": RefrigerantSpec("CO2", ("CO2", "carbon dioxide"), "below its critical point of 31 degC only"),
    "R1336mzz(Z)": RefrigerantSpec(
        "R1336mzz(Z)", ("R1336mzz",), "the case must supply viscosities, conductivities and surface tension"
    ),
    "R1224yd(Z)": RefrigerantSpec(
        "R1224YDZ", ("R1224yd",), "the case must supply viscosities, conductivities and surface tension"
    ),
}

# These blends are refused, because their dew and bubble points are over 1 K apart at chiller pressures.
GLIDING_BLENDS = ("R407A", "R407C", "R407F", "R448A", "R449A", "R452A", "R452B", "R454A", "R454B", "R454C", "R455A")


class CoolantSpec(NamedTuple):
    """How a liquid for the tubes is named, and how strong it may be."""

    coolprop: str  # its name in CoolProp
    aliases: tuple[str, ...]
    max_fraction: float = 0.0  # of glycol or salt, by mass
    solute_density: float = 0.0  # kg/m3 at 20 degC, for fractions by volume


COOLANTS = {
    "water": CoolantSpec(
        "Water", ("H2O", "fresh water", "chilled water", "cooling water", "condenser water", "tower water")
    ),
    "ethylene glycol": CoolantSpec("MEG", ("MEG", "EG", "monoethylene glycol"), 0.6, 1113.0),
    "propylene glycol": CoolantSpec("MPG", ("MPG", "PG", "monopropylene glycol"), 0.6, 1036.0),
    "seawater": CoolantSpec("MITSW", ("salt water",), 0.12),
}
# This matches water that is named for its circuit or its source.
_PLAIN_WATER = re.compile(
    r"(?:condenser|condensing|evaporator|cooling|chilled|chiller|tower|process|plant|circulating|makeup|hot|cold|warm"
    r"|heating|city|mains|tap|well|ground|river|lake|raw|plain|pure|clean|fresh|treated|soft|softened|distilled"
    r"|demineralised|demineralized|deionised|deionized)+water|chw|cw|cdw"
)
# These are real chemicals, so they are not corrected to the supported fluid that is one letter away.
_OTHER_CHEMICALS = ("propyne", "isobutene", "methyleneglycol")
# A shorter name is an abbreviation, and one that is a letter off may well be another fluid.
_SHORTEST_CORRECTED_WORD = 5
SEA_SALINITY = 0.035  # by mass
_WATER_DENSITY = 998.2  # kg/m3 at 20 degC


def _normalised(name: str) -> str:
    """Drop case, spaces and punctuation, and put "r" before a number, so that "HFC-134a" becomes "r134a"."""
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).lower())
    return re.sub(r"^(?:hcfc|hcfo|hfc|hfo|cfc|hc|freon|)(?=\d)", "r", letters)


_REFRIGERANT_SPELLINGS = {_normalised(s): name for name, fluid in REFRIGERANTS.items() for s in (name, *fluid.aliases)}
_COOLANT_SPELLINGS = {_normalised(s): name for name, fluid in COOLANTS.items() for s in (name, *fluid.aliases)}


def _is_one_typo_apart(typed: str, word: str) -> bool:
    """Return whether a letter was dropped, added or changed, or two neighbours were swapped."""
    common = 0
    while common < min(len(typed), len(word)) and typed[common] == word[common]:
        common += 1
    typed, word = typed[common:], word[common:]
    is_added = typed[1:] == word
    is_changed = typed[1:] == word[1:]
    is_dropped = typed == word[1:]
    is_swapped = typed[:2] == word[:2][::-1] and typed[2:] == word[2:]
    return is_added or is_changed or is_dropped or is_swapped


def _unknown_fluid_error(text: str, spellings: dict[str, str]) -> ValueError:
    """Return the error for an unknown fluid, with a suggestion if it is a misspelling of exactly one known word.

    Numbers and abbreviations get no suggestion, because one that is a character off is another fluid.
    """
    key = _normalised(text)
    words = [word for word in spellings if word.isalpha() and len(word) >= _SHORTEST_CORRECTED_WORD]
    meant = {spellings[word]: word for word in words if _is_one_typo_apart(key, word)}
    if len(meant) == 1 and key not in _OTHER_CHEMICALS:
        ((name, word),) = meant.items()
        guess = name if _normalised(name) == word else f"{name} ({word})"
        return ValueError(
            f"unknown fluid {quoted(text)}. Did you mean {guess}? `hxdesign fluids` lists those that work."
        )
    choices = ", ".join(dict.fromkeys(spellings.values()))
    return ValueError(
        f"the fluid {quoted(text)} is not supported. `hxdesign fluids` describes those that are: {choices}."
    )


def refrigerant_name(text: str) -> str:
    """Return the key in ``REFRIGERANTS`` that this text means, or raise ValueError with advice."""
    key = _normalised(text)
    if key in _REFRIGERANT_SPELLINGS:
        return _REFRIGERANT_SPELLINGS[key]
    if key.upper() in GLIDING_BLENDS:
        raise ValueError(
            f"{key.upper()} is a blend with more than 1 K of temperature glide. It needs a mass-transfer model that "
            "hxdesign lacks, and would be overrated. Use a pure fluid or an azeotrope from `hxdesign fluids`."
        )
    if re.fullmatch(r"r4\d\d[a-z]?", key) and key not in ("r410", "r404"):
        raise ValueError(
            f"{key.upper()} is numbered as a zeotropic blend, whose temperature glide needs a mass-transfer model that "
            "hxdesign lacks. Of that series only R410A and R404A work; see `hxdesign fluids`."
        )
    raise _unknown_fluid_error(text, _REFRIGERANT_SPELLINGS)


def coolant_name(text: str) -> str:
    """Return the key in ``COOLANTS`` that this text means, or raise ValueError with advice."""
    key = _normalised(text)
    if key in ("glycol", "brine"):
        raise ValueError(f"{quoted(text)} could be either glycol. Write ethylene glycol or propylene glycol.")
    if _PLAIN_WATER.fullmatch(key):
        return "water"
    if key not in _COOLANT_SPELLINGS:
        raise _unknown_fluid_error(text, _COOLANT_SPELLINGS)
    return _COOLANT_SPELLINGS[key]


def mass_fraction_from_volume(name: str, volume_fraction: float) -> float:
    """Return the mass fraction of glycol, if glycol and water were measured out separately at 20 degC."""
    solute = volume_fraction * COOLANTS[name].solute_density
    return solute / (solute + (1 - volume_fraction) * _WATER_DENSITY)
