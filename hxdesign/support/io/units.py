"""Reads a quantity with its unit into SI.

The key decides which kind of quantity is expected, so "5 C" is 278.15 K as a temperature and 5 K as a difference.
The usual spellings are listed in KINDS, in lower case and without spaces or punctuation; add a new one there.
Any other unit is split into words, and Pint is asked about one word at a time, so that no text is ever evaluated
as an expression.
"""

import math
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import permutations
from typing import Any, NamedTuple

from hxdesign.support.display import (
    ATMOSPHERE,
    BTU_PER_HOUR,
    FOOT,
    GALLON,
    INCH,
    POUND,
    PSI,
    RANKINE,
    ZERO_CELSIUS,
    ZERO_FAHRENHEIT,
    Unit,
)
from hxdesign.support.errors import quoted
from hxdesign.support.io.numbers import split_number, tidy

_KCAL_PER_HOUR = 1.163  # W
_WATER_COLUMN = 9806.65  # Pa for each m
_MERCURY_COLUMN = 133322.387415  # Pa for each m
_IMPERIAL_GALLON = 4.54609e-3  # m3
_TECHNICAL_ATMOSPHERE = 98066.5  # Pa, which is 1 kgf/cm2

_MAX_UNIT_WORDS = 4  # No real unit has more words on one side of a slash.
_MAX_SYMBOL_LENGTH = 4  # A longer word is a spelt-out name, in which letter case means nothing.
# A smaller height of mercury is not taken for a vacuum, since a steam condenser's absolute pressure is given so.
_MIN_LIKELY_VACUUM = ATMOSPHERE / 4


class Kind(NamedTuple):
    """A kind of quantity: what messages call it, and the units that it may be typed in."""

    noun: str
    examples: str
    pint_unit: str | None  # The SI unit as Pint writes it, or None if only the listed spellings are accepted.
    spellings: dict[str, Unit]


def _spellings(scales: Mapping[str, float], offset: float = 0.0) -> dict[str, Unit]:
    """Make a Unit for each spelling. A key of ``scales`` holds the spellings of one size, separated by spaces."""
    return {name: Unit(name, scale, offset) for names, scale in scales.items() for name in names.split()}


def _ratio_spellings(numerators: Mapping[str, float], denominators: Mapping[str, float]) -> dict[str, Unit]:
    """Make a Unit for each numerator over each denominator, such as kg/s and lb/h."""
    return {
        f"{top.label}/{bottom.label}": Unit(top.label, top.scale / bottom.scale)
        for top in _spellings(numerators).values()
        for bottom in _spellings(denominators).values()
    }


def _any_order(*words: str) -> str:
    """Spell a product of units in every order, as in "m2k km2"."""
    return " ".join("".join(order) for order in permutations(words))


def _thermal_spellings(metres: str, feet: str, foot_scale: float, *, inverse: bool = False) -> dict[str, Unit]:
    """Spell a power per length (or area) per degree, such as W/m2K, or with ``inverse`` a resistance, such as m2K/W."""
    under_watts = f"{_any_order(metres, 'k')} {_any_order(metres, 'c')}"
    under_btu = f"{_any_order('h', feet, 'f')} {_any_order('h', feet, 'r')}"
    under_kcal = f"{_any_order('h', metres, 'k')} {_any_order('h', metres, 'c')}"
    systems = (
        ({"w": 1.0, "kw": 1e3}, {under_watts: 1.0}),
        ({"btu": 1.0}, {under_btu: foot_scale * RANKINE / BTU_PER_HOUR}),
        ({"kcal": _KCAL_PER_HOUR}, {under_kcal: 1.0}),
    )
    spellings: dict[str, Unit] = {}
    for heat, divisor in systems:
        spellings |= _ratio_spellings(divisor, heat) if inverse else _ratio_spellings(heat, divisor)
    return spellings


_TIMES = {"s sec second": 1.0, "min minute": 60.0, "h": 3600.0}
_MERCURY = {"inhg": INCH * _MERCURY_COLUMN, "mmhg": 1e-3 * _MERCURY_COLUMN, "cmhg": 0.01 * _MERCURY_COLUMN}
_PRESSURES = {"pa": 1.0, "hpa mbar": 100.0, "kpa": 1e3, "mpa": 1e6, "bar": 1e5, "psi": PSI, "atm": ATMOSPHERE}
_PRESSURES |= {"kgf/cm2 kg/cm2 kp/cm2 at": _TECHNICAL_ATMOSPHERE, "torr": ATMOSPHERE / 760, **_MERCURY}
_ENERGIES = {"j": 1.0, "kj": 1e3, "mj": 1e6, "gj": 1e9, "kcal": 4186.8, "gcal": 4186.8e6}
_ENERGIES |= {"btu": 3600 * BTU_PER_HOUR, "kbtu": 3.6e6 * BTU_PER_HOUR, "mmbtu": 3.6e9 * BTU_PER_HOUR}
_MASSES = {"kg": 1, "t mt tonne tonnes metricton metrictons": 1e3, "shortton shorttons": 2000 * POUND}
_MASSES |= {"lb lbm lbs": POUND, "klb klbs": 1e3 * POUND, "mmlb": 1e6 * POUND}
_DEGREES = {"c celsius centigrade": 1.0, "f fahrenheit": RANKINE, "k kelvin": 1.0, "r rankine": RANKINE}


def _pressure_spellings(suffixes: tuple[str, ...], offset: float, sign: int = 1) -> dict[str, Unit]:
    """Spell each pressure unit with each suffix. A vacuum has a sign of -1, as it counts down from ``offset``."""
    return {
        name + suffix: Unit(name, sign * unit.scale, offset)
        for name, unit in _spellings(_PRESSURES).items()
        for suffix in suffixes
    }


KINDS = {
    "temperature": Kind(
        "a temperature",
        "32 degC or 85 degF",
        None,
        _spellings(_DEGREES)
        | _spellings({"c celsius centigrade": 1.0}, ZERO_CELSIUS)
        | _spellings({"f fahrenheit": RANKINE}, ZERO_FAHRENHEIT),
    ),
    "difference": Kind(
        "a temperature difference",
        "5 K or 9 F",
        None,
        {prefix + name: unit for name, unit in _spellings(_DEGREES).items() for prefix in ("", "delta", "δ")},
    ),
    "power": Kind(
        "a heat flow",
        "2100 kW, 600 ton or 7200 MBH",
        "W",
        _spellings(
            {
                "w": 1.0,
                "kw kwr kwt kwth": 1e3,
                "mw mwr mwt mwth": 1e6,
                "btuh": BTU_PER_HOUR,
                "mbh kbtuh": 1e3 * BTU_PER_HOUR,
                "mmbh mmbtuh": 1e6 * BTU_PER_HOUR,
                "ton tons tr rt usrt tonr tonofrefrigeration tonsofrefrigeration": 12000 * BTU_PER_HOUR,
            }
        )
        | _ratio_spellings(_ENERGIES, _TIMES),
    ),
    "length": Kind(
        "a length",
        "4 m, 19.05 mm or 3/4 in",
        "m",
        _spellings({"m": 1, "cm": 0.01, "mm": 1e-3, 'in inch "': INCH, "ft foot feet '": FOOT}),
    ),
    "mass_flow": Kind(
        "a mass flow",
        "120 kg/s",
        "kg/s",
        _ratio_spellings(_MASSES, _TIMES) | _spellings({"tph": 1e3 / 3600, "pph": POUND / 3600, "kpph": POUND / 3.6}),
    ),
    "volume_flow": Kind(
        "a flow",
        "433 m3/h, 1800 gpm or 120 kg/s",
        "m**3/s",
        _ratio_spellings(
            {"m3": 1, "l": 1e-3, "gal usgal": GALLON, "igal impgal ukgal": _IMPERIAL_GALLON, "ft3": FOOT**3}, _TIMES
        )
        | _spellings({"gpm usgpm": GALLON / 60, "gph": GALLON / 3600, "lpm": 1e-3 / 60, "lps": 1e-3, "cmh": 1 / 3600})
        | _spellings({"lph": 1e-3 / 3600, "igpm impgpm ukgpm": _IMPERIAL_GALLON / 60}),
    ),
    "velocity": Kind(
        "a velocity",
        "2.5 m/s or 8 ft/s",
        "m/s",
        _ratio_spellings({"m": 1, "ft": FOOT}, _TIMES) | _spellings({"fps": FOOT}),
    ),
    "pressure": Kind(
        "a pressure",
        "942 kPa (absolute), 8.4 barg or 130 psig",
        "Pa",
        _pressure_spellings(("", "a", "abs", "absolute"), offset=0.0)
        | _pressure_spellings(("g", "gauge", "gage"), offset=ATMOSPHERE)
        | _pressure_spellings(("v", "vac", "vacuum", "ofvacuum"), offset=ATMOSPHERE, sign=-1)
        | _spellings({"atü atu": _TECHNICAL_ATMOSPHERE}, ATMOSPHERE),
    ),
    "pressure_drop": Kind(
        "a pressure difference",
        "100 kPa, 15 psi or 30 ft H2O",
        "Pa",
        _pressure_spellings(("", "d"), offset=0.0)
        | _spellings({"m": _WATER_COLUMN, "ft feet": FOOT * _WATER_COLUMN})
        | {
            length + liquid: Unit(length, unit.scale * _WATER_COLUMN)
            for length, unit in _spellings({"m": 1, "mm": 1e-3, "ft feet": FOOT, "in": INCH}).items()
            for liquid in ("h2o", "wc", "wg", "water", "ofwater", "hd", "head", "ofhead", "aq", "ws", "ce", "ca")
        },
    ),
    "resistance": Kind(
        "a fouling resistance",
        "0.044 m2K/kW or 0.00025 h ft2 F/Btu",
        "m**2*K/W",
        _thermal_spellings("m2", "ft2", FOOT**2, inverse=True),
    ),
    "htc": Kind("a heat transfer coefficient", "20000 W/m2K", "W/m**2/K", _thermal_spellings("m2", "ft2", FOOT**2)),
    "conductivity": Kind("a thermal conductivity", "390 W/mK", "W/m/K", _thermal_spellings("m", "ft", FOOT)),
    "flux": Kind(
        "a heat flux",
        "20 kW/m2",
        "W/m**2",
        _spellings({"w/m2": 1, "kw/m2": 1e3, "btu/hft2 btu/ft2h": BTU_PER_HOUR / FOOT**2}),
    ),
    "density": Kind("a density", "8940 kg/m3", "kg/m**3", _spellings({"kg/m3": 1})),
    "mass_per_length": Kind("a mass per length", "0.55 kg/m", "kg/m", _spellings({"kg/m": 1, "lb/ft": POUND / FOOT})),
    "viscosity": Kind("a viscosity", "0.25 mPa s or 0.25 cP", "Pa*s", _spellings({"pas": 1, "cp mpas": 1e-3})),
    "surface_tension": Kind("a surface tension", "12 mN/m", "N/m", _spellings({"n/m": 1, "mn/m": 1e-3})),
    "heat_capacity": Kind("a specific heat", "1.4 kJ/kgK", "J/kg/K", _spellings({"j/kgk": 1, "kj/kgk": 1e3})),
}

_GAUGE_OR_ABSOLUTE = "could be gauge or absolute. Write psig or psia"
# These units are refused. Each pattern is matched against the lookup key of a unit, except that a pattern with
# (?-i:) depends on letter case and is matched against the letters as they were typed.
_AMBIGUOUS_UNITS = {
    ("power", r"(?-i:m[Ww])(r|t|th|atts?)?"): "could be milliwatts or megawatts. Write MW or kW",
    ("power", r"mbtu.*"): "could be thousands or millions of Btu. Write MBH or MMBtu/h",
    ("flux", r"mbtu.*"): "could be thousands or millions of Btu. Write Btu/h ft2",
    ("length", r"(?-i:Mm)"): "means megametres. Write mm or m",
    ("pressure", r"psi"): _GAUGE_OR_ABSOLUTE,
    ("pressure", r"(?-i:m[Pp]a|Mbar).*"): "could be milli or mega. Write MPa, kPa or mbar",
    ("pressure_drop", r"(?-i:m[Pp]a|Mbar).*"): "could be milli or mega. Write MPa, kPa or mbar",
    ("mass_flow", r"tons?(/.*|[a-z]+\^?-1)"): "could be metric or short tons. Write t/h or lb/h",
    ("mass_flow", r"mlb.*"): "could be thousands or millions of pounds. Write klb/h or lb/h",
}

# This matches the ways to write "degree", including the letter o in "oC".
_DEGREE_SIGN = re.compile(r"°|degrees?|deg\.?|^o(?=[cf]$)|(?-i:o(?=[CF](?![A-Za-z])))", re.IGNORECASE)
# This matches one word of a unit and its exponent, such as "ft2" or "s^-1".
_WORD = re.compile(r"([A-Za-zμ_]{1,30})(?:\^?(-?[1-4]))?")
# These are Pint's names for words that it would misread: to Pint, C is a coulomb and F is a farad.
_PINT_NAMES = {"c": "K", "k": "K", "f": "degR", "r": "degR", "h": "hour", "hr": "hour", "btu": "Btu_it"}
_PINT_NAMES |= {"kcal": "kcal", "lbm": "lb", "lbs": "lb", "w": "W", "kw": "kW", "kj": "kJ", "kg": "kg", "hrs": "hour"}
_PINT_NAMES |= {word: word for word in ("watt", "hour", "foot", "feet", "inch")}
_PER = re.compile(r" per ", re.IGNORECASE)
_INCHES = r"""(?:inch(?:es)?|ins?|"|'')"""
_MERCURY_WORD = r"(?:(?:of)?(?:hg|mercury)|(?=(?:of)?vac|abs))"  # A vacuum in plain inches means inches of mercury.
# Each pattern is replaced in turn by the spelling that KINDS uses.
_SYNONYMS = (
    (r"sq(?:uare)?(ft|cm|m|in)(?:ch)?", r"\g<1>2"),
    (r"hours?|hr(?!enheit)s?", "h"),
    (r"^(?:lb[fs]?|pounds?(?:force)?)(?:/in(?:ch)?2|in-2)", "psi"),
    (f"^{_INCHES}{_MERCURY_WORD}", "inhg"),
    (f"^(?:mm|millimet(?:er|re)s?){_MERCURY_WORD}", "mmhg"),
    (f"^(?:cm|centimet(?:er|re)s?){_MERCURY_WORD}", "cmhg"),
    (f"^{_INCHES}(?=$|h2o|w[cga]|of)", "in"),
)


def _without_punctuation(unit: str) -> str:
    text = _PER.sub("/", _DEGREE_SIGN.sub("", unit))
    return re.sub(r"[\s.,·⋅*^()\[\]_]|-(?!\d)", "", text)


def _lookup_key(unit: str) -> str:
    """Reduce a typed unit to the form in which KINDS lists it."""
    text = _without_punctuation(unit).lower()
    for pattern, usual in _SYNONYMS:
        text = re.sub(pattern, usual, text)
    above, slash, below = text.partition("/")
    # In the trade, everything after the first slash divides: W/m2/K and W/m2 K are one unit.
    return above + slash + below.replace("/", "")


@cache
def _pint_registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _pint_name(word: str) -> str:
    spelling = word.lower() if len(word) > _MAX_SYMBOL_LENGTH else word
    name: str = _pint_registry().get_name(_PINT_NAMES.get(word.lower(), spelling))
    if name.endswith("calorie") and "_" not in name:
        # Engineers mean the calorie of 4.1868 J, whereas Pint's is 4.184 J.
        return name.replace("calorie", "international_calorie")
    return name


def _scale_from_pint(unit: str, si_unit: str) -> float | None:
    """Return the size of a unit in ``si_unit``, or None if Pint does not know it or it is of another dimension."""
    import pint  # It is slow to import, and most cases never need it.

    text = _PER.sub("/", _DEGREE_SIGN.sub(" ", unit).replace("**", "^"))
    registry = _pint_registry()
    product = registry.Quantity(1.0)
    try:
        for position, part in enumerate(text.split("/")):
            words = [word for word in re.split(r"(?:[\s.·⋅*()]|-(?!\d))+", part) if word]
            if not words or len(words) > _MAX_UNIT_WORDS:
                return None
            for word in words:
                match = _WORD.fullmatch(word)
                if match is None:
                    return None
                exponent = int(match[2] or 1)
                if position > 0:  # Everything after the first slash divides.
                    exponent = -exponent
                product = product * registry.Quantity(1.0, _pint_name(match[1])) ** exponent
        return float(product.to(si_unit).magnitude)
    except (pint.PintError, ArithmeticError, TypeError, ValueError):
        return None


def _refuse_ambiguous(unit: str, kinds: tuple[str, ...]) -> None:
    for (kind, pattern), complaint in _AMBIGUOUS_UNITS.items():
        if kind not in kinds:
            continue
        depends_on_case = "(?-i:" in pattern
        spelling = _without_punctuation(unit) if depends_on_case else _lookup_key(unit)
        if re.fullmatch(pattern, spelling, re.IGNORECASE):
            raise ValueError(f"{unit} {complaint}.")


@lru_cache(maxsize=1024)
def read_unit(unit: str, kinds: tuple[str, ...]) -> tuple[str, Unit]:
    """Return the first of ``kinds`` that the unit belongs to, and its size. Raise ValueError if there is none."""
    unit = tidy(unit)
    wanted = KINDS[kinds[0]]
    _refuse_ambiguous(unit, kinds)
    if re.search(r"/.*\([^)]*/", unit):
        raise ValueError(f"{quoted(unit)} divides by a fraction. Write it like {wanted.examples}.")

    key = _lookup_key(unit)
    for kind in kinds:
        if key in KINDS[kind].spellings:
            return kind, KINDS[kind].spellings[key]

    for kind in kinds:
        si_unit = KINDS[kind].pint_unit
        scale = _scale_from_pint(unit, si_unit) if si_unit else None
        if scale:
            if kind == "pressure" and math.isclose(scale, PSI):
                raise ValueError(f"{unit} {_GAUGE_OR_ABSOLUTE}.")
            return kind, Unit(unit, scale)

    other_noun = next((kind.noun for kind in KINDS.values() if key in kind.spellings), None)
    cause = f"is a unit of {other_noun}, not of" if other_noun else "is not a known unit of"
    raise ValueError(f"{quoted(unit)} {cause} {wanted.noun}. Write it like {wanted.examples}.")


def _absolute_pressure(number: float, unit: Unit, typed: object) -> float:
    """A pressure in Pa. A vacuum is written with a minus sign, with the word, or with both."""
    is_vacuum_unit = unit.scale < 0
    is_gauge_mercury = unit.label in _MERCURY and unit.offset != 0
    if is_vacuum_unit:
        number = abs(number)
    elif is_gauge_mercury and number > 0:
        raise ValueError(
            f"{quoted(typed)} could be above or below the atmosphere. Write it like 28 inHg vacuum, or as absolute."
        )
    elif number < 0 and _lookup_key(split_number(str(typed))[1]) in _MERCURY:
        unit = unit._replace(offset=ATMOSPHERE)  # A bare "-28 inHg" can only be a vacuum.
    pressure = number * unit.scale + unit.offset
    if unit.offset and pressure <= 0:
        raise ValueError(
            f"{quoted(typed)} is more than a full vacuum, 29.92 inHg or 760 mmHg. Give the absolute pressure."
        )
    return pressure


def as_vacuum(typed: object) -> float | None:
    """Return the absolute pressure in Pa if a bare "28 inHg" meant a vacuum, or None if that is not plausible."""
    try:
        number, unit = split_number(str(typed))
    except ValueError:
        return None
    reading = number * _MERCURY.get(_lookup_key(unit), 0.0)
    return ATMOSPHERE - reading if _MIN_LIKELY_VACUUM < reading < ATMOSPHERE else None


def read_quantity(value: object, *kinds: str) -> tuple[str, float]:
    """Return which of ``kinds`` a typed quantity is, and its value in SI. Raise ValueError if it is none of them."""
    wanted = KINDS[kinds[0]]
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"must be {wanted.noun}. Write it like {wanted.examples}.")
    number, unit = split_number(str(value))
    if not unit:
        # Zero is the same in every unit, except for temperatures and pressures.
        if number == 0 and kinds[0] not in ("temperature", "pressure"):
            return kinds[0], 0.0
        raise ValueError(f"{quoted(value)} has no unit. Write it like {wanted.examples}.")
    kind, found = read_unit(unit, kinds)
    si_value = _absolute_pressure(number, found, value) if kind == "pressure" else number * found.scale + found.offset
    if not math.isfinite(si_value):
        raise ValueError(f"{quoted(value)} is not a finite number. Give an ordinary number and its unit.")
    return kind, si_value
