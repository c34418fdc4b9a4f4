"""List the supported fluids, and recognise the spellings that people use for them."""

import re
import unicodedata
from typing import NamedTuple

from hxdesign.support.errors import Fault, InputError, quoted


class RefrigerantSpec(NamedTuple):
    """How a refrigerant is named and made up."""

    coolprop: str  # its name in CoolProp
    aliases: tuple[str, ...] = ()
    note: str = ""  # shown by ``hxdesign fluids``
    mass_fractions: tuple[float, ...] = ()  # of the components, for a blend that CoolProp does not predefine
    unusable: tuple[str, ...] = ()  # the fields of Saturation for which CoolProp's model fails, and is not used


_BLEND_NOTE = "viscosity by CoolProp's mixing rule; conductivity and surface tension are the components' averages"
_NO_TRANSPORT_OR_TENSION = "the case must supply viscosities, conductivities and surface tension"
_NO_TRANSPORT = "the case must supply viscosities and conductivities"
_NO_CONDUCTIVITY = "the case must supply conductivities"
_NO_TENSION = "the case must supply surface tension"
_NO_VAPOUR_TRANSPORT = "the case must supply the vapour's viscosity and conductivity"
# For some fluids, CoolProp finds no value of these at the low pressures of an evaporator.
_VAPOUR_TRANSPORT = ("vapour_viscosity", "vapour_conductivity")

# The commonest come first. They are written out because asking CoolProp for its list would take seconds.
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
    "R600a": RefrigerantSpec("R600a", ("isobutane", "i-butane")),
    "ammonia": RefrigerantSpec("Ammonia", ("R717", "NH3")),
    "water": RefrigerantSpec("Water", ("R718", "steam", "H2O")),
    "R11": RefrigerantSpec("R11"),
    "R152a": RefrigerantSpec("R152A"),
    "R245fa": RefrigerantSpec("R245fa"),
    "R404A": RefrigerantSpec("R404A", (), "treated as one fluid; its glide is about 0.5 K"),
    "R507A": RefrigerantSpec("R507A", ("R507",)),
    "R1270": RefrigerantSpec("Propylene", ("propylene", "propene")),
    "R744": RefrigerantSpec("CO2", ("CO2", "carbon dioxide"), "below its critical point of 31 degC only"),
    "R1336mzz(Z)": RefrigerantSpec("R1336mzz(Z)", ("R1336mzz",), _NO_TRANSPORT_OR_TENSION),
    "R1224yd(Z)": RefrigerantSpec("R1224YDZ", ("R1224yd",), _NO_TRANSPORT_OR_TENSION),
    "R12": RefrigerantSpec("R12"),
    "R13": RefrigerantSpec("R13"),
    "R21": RefrigerantSpec("R21", note=_NO_TRANSPORT),
    "R23": RefrigerantSpec("R23"),
    "R40": RefrigerantSpec("R40", ("methyl chloride", "chloromethane"), note=_NO_TRANSPORT),
    "R41": RefrigerantSpec("R41", note=_NO_TRANSPORT),
    "R113": RefrigerantSpec("R113", note=_NO_TRANSPORT),
    "R114": RefrigerantSpec("R114", note=_NO_TRANSPORT),
    "R115": RefrigerantSpec("R115", note=_NO_TRANSPORT_OR_TENSION),
    "R116": RefrigerantSpec("R116"),
    "R124": RefrigerantSpec(
        "R124", note="the case must supply the vapour's conductivity", unusable=("vapour_conductivity",)
    ),
    "R125": RefrigerantSpec("R125"),
    "R13I1": RefrigerantSpec("R13I1", ("CF3I",), note=_NO_TRANSPORT_OR_TENSION),
    "R141b": RefrigerantSpec("R141b", note=_NO_VAPOUR_TRANSPORT, unusable=_VAPOUR_TRANSPORT),
    "R142b": RefrigerantSpec("R142b", note=_NO_VAPOUR_TRANSPORT, unusable=_VAPOUR_TRANSPORT),
    "R143a": RefrigerantSpec("R143a"),
    "R161": RefrigerantSpec("R161"),
    "R218": RefrigerantSpec("R218", note=_NO_VAPOUR_TRANSPORT, unusable=_VAPOUR_TRANSPORT),
    "R227ea": RefrigerantSpec("R227EA"),
    "R236ea": RefrigerantSpec("R236EA"),
    "R236fa": RefrigerantSpec("R236FA"),
    "R245ca": RefrigerantSpec("R245ca", note=_NO_TRANSPORT),
    "R365mfc": RefrigerantSpec("R365MFC", note=_NO_TRANSPORT),
    "RC318": RefrigerantSpec("RC318", ("C318",), _NO_VAPOUR_TRANSPORT, unusable=_VAPOUR_TRANSPORT),
    "R1123": RefrigerantSpec("R1123", note=_NO_TRANSPORT_OR_TENSION),
    "R1130(E)": RefrigerantSpec("R1130(E)", note=_NO_TRANSPORT_OR_TENSION),
    "R1132(E)": RefrigerantSpec("R1132(E)", note=_NO_TRANSPORT_OR_TENSION),
    "R1132a": RefrigerantSpec("R1132a"),
    "R1234ze(Z)": RefrigerantSpec("R1234ze(Z)", note=_NO_TRANSPORT),
    "R1243zf": RefrigerantSpec("R1243zf", note=_NO_TRANSPORT_OR_TENSION),
    "R1336mzz(E)": RefrigerantSpec("R1336mzz(E)", note=_NO_TRANSPORT_OR_TENSION),
    "RE143a": RefrigerantSpec("HFE143m", note=_NO_TRANSPORT_OR_TENSION),
    "RE170": RefrigerantSpec("DimethylEther", ("dimethyl ether", "DME"), note=_NO_CONDUCTIVITY),
    "R170": RefrigerantSpec("Ethane", ("ethane",)),
    "R1150": RefrigerantSpec("Ethylene", ("ethylene", "ethene")),
    "RC270": RefrigerantSpec("CycloPropane", ("cyclopropane",), note=_NO_TRANSPORT),
    "R600": RefrigerantSpec("n-Butane", ("butane", "n-butane")),
    "R601": RefrigerantSpec("n-Pentane", ("pentane", "n-pentane")),
    "R601a": RefrigerantSpec("Isopentane", ("isopentane", "i-pentane")),
    "R610": RefrigerantSpec("DiethylEther", ("diethyl ether",), note=_NO_TRANSPORT),
    "R744A": RefrigerantSpec("NitrousOxide", ("nitrous oxide", "N2O"), note=_NO_TRANSPORT),
    # CoolProp's surface tension of R764 falls to zero 13 K short of the critical point.
    "R764": RefrigerantSpec(
        "SulfurDioxide",
        ("sulphur dioxide", "sulfur dioxide", "SO2"),
        _NO_TRANSPORT_OR_TENSION,
        unusable=("surface_tension",),
    ),
    "cyclopentane": RefrigerantSpec("Cyclopentane"),
    "hexane": RefrigerantSpec("n-Hexane", ("n-hexane",)),
    "heptane": RefrigerantSpec("n-Heptane", ("n-heptane",)),
    "toluene": RefrigerantSpec("Toluene"),
    "methanol": RefrigerantSpec("Methanol"),
    "ethanol": RefrigerantSpec("Ethanol"),
    "Novec 649": RefrigerantSpec("Novec649", note=_NO_TENSION),
}

# These blends are refused, because their dew and bubble points are over 1 K apart at chiller pressures.
GLIDING_BLENDS = ("R407A", "R407C", "R407F", "R448A", "R449A", "R452A", "R452B", "R454A", "R454B", "R454C", "R455A")


class CoolantSpec(NamedTuple):
    """How a liquid for the tubes is named, and how strong it may be."""

    coolprop: str  # its name in CoolProp
    aliases: tuple[str, ...]
    max_fraction: float = 0.0  # of glycol or salt, by mass
    solute_density: float = 0.0  # kg/m3 at 20 degC, for fractions by volume

    @property
    def is_salt(self) -> bool:
        """Whether the solute is a chloride salt, which is measured out by mass alone and corrodes tubes."""
        return self.max_fraction > 0 and not self.solute_density


COOLANTS = {
    "water": CoolantSpec(
        "Water", ("H2O", "fresh water", "chilled water", "cooling water", "condenser water", "tower water")
    ),
    "ethylene glycol": CoolantSpec("MEG", ("MEG", "EG", "monoethylene glycol"), 0.6, 1113.0),
    "propylene glycol": CoolantSpec("MPG", ("MPG", "PG", "monopropylene glycol"), 0.6, 1036.0),
    "seawater": CoolantSpec("MITSW", ("salt water",), 0.12),
    "calcium chloride": CoolantSpec("MCA", ("CaCl2", "MCA", "calcium brine"), 0.3),
    "sodium chloride": CoolantSpec("MNA", ("NaCl", "MNA", "sodium brine"), 0.23),
}
# This matches water that is named for its circuit or its source.
_PLAIN_WATER = re.compile(
    r"(?:condenser|condensing|evaporator|cooling|chilled|chiller|tower|process|plant|circulating|makeup|hot|cold|warm"
    r"|heating|city|mains|tap|well|ground|river|lake|raw|plain|pure|clean|fresh|treated|soft|softened|distilled"
    r"|demineralised|demineralized|deionised|deionized)+water|chw|cw|cdw"
)
# These are real chemicals, so they are not corrected to the supported fluid that is one letter away.
_OTHER_CHEMICALS = re.compile(
    r"(?:n|i|iso|cyclo)?(?:eth|prop|but|pent|hex|hept)[ey]ne|methane|methylene|m?ethanal|methyleneglycol"
    r"|m?ethyl(?:chloride|ether)|(?:calcium|sodium)chlor[ai]te"
)
# The error for an unknown fluid names this many of the supported ones.
_MOST_CHOICES = 15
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
    if len(meant) == 1 and not _OTHER_CHEMICALS.fullmatch(key):
        ((name, word),) = meant.items()
        guess = name if _normalised(name) == word else f"{name} ({word})"
        return ValueError(
            f"unknown fluid {quoted(text)}. Did you mean {guess}? `hxdesign fluids` lists those that work."
        )
    names = list(dict.fromkeys(spellings.values()))
    choices = ", ".join(names[:_MOST_CHOICES])
    if len(names) > _MOST_CHOICES:
        choices += f" and {len(names) - _MOST_CHOICES} more"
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
    if key in ("brine", "saltbrine", "chloridebrine"):
        raise ValueError(
            f"{quoted(text)} could be several fluids. "
            "Write calcium chloride, sodium chloride, ethylene glycol or propylene glycol."
        )
    if key in ("glycol", "glycolbrine"):
        raise ValueError(f"{quoted(text)} could be either glycol. Write ethylene glycol or propylene glycol.")
    if _PLAIN_WATER.fullmatch(key):
        return "water"
    if key not in _COOLANT_SPELLINGS:
        key = re.sub(r"(?:brine|solution)$", "", key)
    if key not in _COOLANT_SPELLINGS:
        raise _unknown_fluid_error(text, _COOLANT_SPELLINGS)
    return _COOLANT_SPELLINGS[key]


def mass_fraction_from_volume(name: str, volume_fraction: float) -> float:
    """Return the mass fraction of glycol, if glycol and water were measured out separately at 20 degC."""
    if COOLANTS[name].is_salt:
        raise InputError(Fault(f"water.volume_fraction: the strength of {name} is by mass. Use water.mass_fraction."))
    solute = volume_fraction * COOLANTS[name].solute_density
    return solute / (solute + (1 - volume_fraction) * _WATER_DENSITY)
