"""Units, read in the light of the key that they belong to.

The trade's spellings are looked up whole. Any other is split into words, and Pint is asked about one word at a
time, so no text is ever evaluated as an expression.
"""

import math
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import permutations
from typing import Any, NamedTuple

from hxdesign.support import display as d
from hxdesign.support.display import BTU_PER_HOUR, FOOT, GALLON, INCH, POUND, PSI, RANKINE, Unit
from hxdesign.support.errors import quoted
from hxdesign.support.io.numbers import split_number, tidy

_KCAL_PER_HOUR = 1.163
_WATER_COLUMN = 9806.65
_MERCURY_COLUMN = 133322.387415
_IMPERIAL_GALLON = 4.54609e-3


class Kind(NamedTuple):
    noun: str
    examples: str
    pint_unit: str | None  # None where Pint has nothing safe to add
    spellings: dict[str, Unit]


def _spelt(scales: Mapping[str, float], offset: float = 0.0) -> dict[str, Unit]:
    return {name: Unit(name, scale, offset) for names, scale in scales.items() for name in names.split()}


def _per(tops: Mapping[str, float], bottoms: Mapping[str, float]) -> dict[str, Unit]:
    return {
        f"{top}/{bottom}": Unit(top, above.scale / below.scale)
        for top, above in _spelt(tops).items()
        for bottom, below in _spelt(bottoms).items()
    }


def _any_order(*words: str) -> str:
    return " ".join("".join(order) for order in permutations(words))


def _heat_path(metres: str, feet: str, foot_scale: float, *, inverse: bool = False) -> dict[str, Unit]:
    """Spellings of power per length-or-area per degree, or of its inverse."""
    si = {f"{_any_order(metres, 'k')} {_any_order(metres, 'c')}": 1.0}
    ip = {f"{_any_order('h', feet, 'f')} {_any_order('h', feet, 'r')}": foot_scale * RANKINE / BTU_PER_HOUR}
    hourly = {f"{_any_order('h', metres, 'k')} {_any_order('h', metres, 'c')}": 1.0}
    pairs = [({"w": 1.0, "kw": 1e3}, si), ({"btu": 1.0}, ip), ({"kcal": _KCAL_PER_HOUR}, hourly)]
    return {name: unit for pair in pairs for name, unit in _per(*(pair[::-1] if inverse else pair)).items()}


_TIMES = {"s sec second": 1.0, "min minute": 60.0, "h": 3600.0}
_MERCURY = {"inhg": INCH * _MERCURY_COLUMN, "mmhg": 1e-3 * _MERCURY_COLUMN, "cmhg": 0.01 * _MERCURY_COLUMN}
_PRESSURES = {"pa": 1.0, "hpa mbar": 100.0, "kpa": 1e3, "mpa": 1e6, "bar": 1e5, "psi": PSI, "atm": d.ATMOSPHERE}
_PRESSURES |= {"kgf/cm2 kg/cm2 kp/cm2 at": 98066.5, "torr": d.ATMOSPHERE / 760, **_MERCURY}
_HEATS = {"j": 1.0, "kj": 1e3, "mj": 1e6, "gj": 1e9, "kcal": 4186.8, "gcal": 4186.8e6}
_HEATS |= {"btu": 3600 * BTU_PER_HOUR, "kbtu": 3.6e6 * BTU_PER_HOUR, "mmbtu": 3.6e9 * BTU_PER_HOUR}
_MASSES = {"kg": 1, "t mt tonne tonnes metricton metrictons": 1e3, "shortton shorttons": 2000 * POUND}
_MASSES |= {"lb lbm lbs": POUND, "klb klbs": 1e3 * POUND, "mmlb": 1e6 * POUND}
_DEGREES = {"c celsius centigrade": 1.0, "f fahrenheit": RANKINE, "k kelvin": 1.0, "r rankine": RANKINE}


def _pressures(suffixes: str, offset: float, sign: int = 1) -> dict[str, Unit]:
    return {
        name + suffix: Unit(name, sign * unit.scale, offset)
        for name, unit in _spelt(_PRESSURES).items()
        for suffix in suffixes.split(",")
    }


KINDS = {
    "temperature": Kind(
        "a temperature",
        "32 degC or 85 degF",
        None,
        _spelt(_DEGREES)
        | _spelt({"c celsius centigrade": 1.0}, d.ZERO_CELSIUS)
        | _spelt({"f fahrenheit": RANKINE}, d.ZERO_FAHRENHEIT),
    ),
    "difference": Kind(
        "a temperature difference",
        "5 K or 9 F",
        None,
        {prefix + name: unit for name, unit in _spelt(_DEGREES).items() for prefix in ("", "delta", "δ")},
    ),
    "power": Kind(
        "a heat flow",
        "2100 kW, 600 ton or 7200 MBH",
        "W",
        _spelt(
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
        | _per(_HEATS, _TIMES),
    ),
    "length": Kind(
        "a length",
        "4 m, 19.05 mm or 3/4 in",
        "m",
        _spelt({"m": 1, "cm": 0.01, "mm": 1e-3, 'in inch "': INCH, "ft foot feet '": FOOT}),
    ),
    "mass_flow": Kind(
        "a mass flow",
        "120 kg/s",
        "kg/s",
        _per(_MASSES, _TIMES) | _spelt({"tph": 1e3 / 3600, "pph": POUND / 3600, "kpph": POUND / 3.6}),
    ),
    "volume_flow": Kind(
        "a flow",
        "433 m3/h, 1800 gpm or 120 kg/s",
        "m**3/s",
        _per({"m3": 1, "l": 1e-3, "gal usgal": GALLON, "igal impgal ukgal": _IMPERIAL_GALLON, "ft3": FOOT**3}, _TIMES)
        | _spelt({"gpm usgpm": GALLON / 60, "gph": GALLON / 3600, "lpm": 1e-3 / 60, "lps": 1e-3, "cmh": 1 / 3600})
        | _spelt({"lph": 1e-3 / 3600, "igpm impgpm ukgpm": _IMPERIAL_GALLON / 60}),
    ),
    "velocity": Kind(
        "a velocity", "2.5 m/s or 8 ft/s", "m/s", _per({"m": 1, "ft": FOOT}, _TIMES) | _spelt({"fps": FOOT})
    ),
    "pressure": Kind(
        "a pressure",
        "942 kPa (absolute), 8.4 barg or 130 psig",
        "Pa",
        _pressures(",a,abs,absolute", 0.0)
        | _pressures("g,gauge,gage", d.ATMOSPHERE)
        | _pressures("v,vac,vacuum,ofvacuum", d.ATMOSPHERE, -1)
        | _spelt({"atü atu": 98066.5}, d.ATMOSPHERE),
    ),
    "pressure_drop": Kind(
        "a pressure difference",
        "100 kPa, 15 psi or 30 ft H2O",
        "Pa",
        _pressures(",d", 0.0)
        | _spelt({"m": _WATER_COLUMN, "ft feet": FOOT * _WATER_COLUMN})
        | {
            length + liquid: Unit(length, unit.scale * _WATER_COLUMN)
            for length, unit in _spelt({"m": 1, "mm": 1e-3, "ft feet": FOOT, "in": INCH}).items()
            for liquid in ("h2o", "wc", "wg", "water", "ofwater", "hd", "head", "ofhead", "aq", "ws", "ce", "ca")
        },
    ),
    "resistance": Kind(
        "a fouling resistance",
        "0.044 m2K/kW or 0.00025 h ft2 F/Btu",
        "m**2*K/W",
        _heat_path("m2", "ft2", FOOT**2, inverse=True),
    ),
    "htc": Kind("a heat transfer coefficient", "20000 W/m2K", "W/m**2/K", _heat_path("m2", "ft2", FOOT**2)),
    "conductivity": Kind("a thermal conductivity", "390 W/mK", "W/m/K", _heat_path("m", "ft", FOOT)),
    "flux": Kind(
        "a heat flux",
        "20 kW/m2",
        "W/m**2",
        _spelt({"w/m2": 1, "kw/m2": 1e3, "btu/hft2 btu/ft2h": BTU_PER_HOUR / FOOT**2}),
    ),
    "density": Kind("a density", "8940 kg/m3", "kg/m**3", _spelt({"kg/m3": 1})),
    "mass_per_length": Kind("a mass per length", "0.55 kg/m", "kg/m", _spelt({"kg/m": 1, "lb/ft": POUND / FOOT})),
    "viscosity": Kind("a viscosity", "0.25 mPa s or 0.25 cP", "Pa*s", _spelt({"pas": 1, "cp mpas": 1e-3})),
    "surface_tension": Kind("a surface tension", "12 mN/m", "N/m", _spelt({"n/m": 1, "mn/m": 1e-3})),
    "heat_capacity": Kind("a specific heat", "1.4 kJ/kgK", "J/kg/K", _spelt({"j/kgk": 1, "kj/kgk": 1e3})),
}

_GAUGE_OR_ABSOLUTE = "could be gauge or absolute. Write psig or psia"
# Matched against the squeezed spelling. Where the letter case is the meaning, (?-i:) matches it as it was typed.
_MISLEADING = {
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

_DEGREE_SIGN = re.compile(r"°|degrees?|deg\.?|^o(?=[cf]$)|(?-i:o(?=[CF](?![A-Za-z])))", re.IGNORECASE)
_WORD = re.compile(r"([A-Za-zμ_]{1,30})(?:\^?(-?[1-4]))?")
_TRADE_WORDS = {"c": "K", "k": "K", "f": "degR", "r": "degR", "h": "hour", "hr": "hour", "btu": "Btu_it"}
_TRADE_WORDS |= {"kcal": "kcal", "lbm": "lb", "lbs": "lb", "w": "W", "kw": "kW", "kj": "kJ", "kg": "kg", "hrs": "hour"}
_TRADE_WORDS |= {word: word for word in ("watt", "hour", "foot", "feet", "inch")}
_PER = re.compile(r" per ", re.IGNORECASE)
_INCHES = r"""(?:inch(?:es)?|ins?|"|'')"""
_MERCURY_WORD = r"(?:(?:of)?(?:hg|mercury)|(?=(?:of)?vac|abs))"  # a vacuum in plain inches is one of mercury
_SYNONYMS = (
    (r"sq(?:uare)?(ft|cm|m|in)(?:ch)?", r"\g<1>2"),
    (r"hours?|hr(?!enheit)s?", "h"),
    (r"^(?:lb[fs]?|pounds?(?:force)?)(?:/in(?:ch)?2|in-2)", "psi"),
    (f"^{_INCHES}{_MERCURY_WORD}", "inhg"),
    (f"^(?:mm|millimet(?:er|re)s?){_MERCURY_WORD}", "mmhg"),
    (f"^(?:cm|centimet(?:er|re)s?){_MERCURY_WORD}", "cmhg"),
    (f"^{_INCHES}(?=$|h2o|w[cga]|of)", "in"),
)


def _bare(unit: str) -> str:
    text = _PER.sub("/", _DEGREE_SIGN.sub("", unit))
    return re.sub(r"[\s.,·⋅*^()\[\]_]|-(?!\d)", "", text)


def _squeezed(unit: str) -> str:
    text = _bare(unit).lower()
    for pattern, usual in _SYNONYMS:
        text = re.sub(pattern, usual, text)
    above, slash, below = text.partition("/")
    # In the trade, everything after the first slash divides: W/m2/K and W/m2 K are one unit.
    return above + slash + below.replace("/", "")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _ask_pint(unit: str, target: str) -> float | None:
    import pint

    text = _PER.sub("/", _DEGREE_SIGN.sub(" ", unit).replace("**", "^"))
    parts = text.split("/")
    registry = _registry()
    product = registry.Quantity(1.0)
    try:
        for position, part in enumerate(parts):
            words = [_WORD.fullmatch(word) for word in re.split(r"(?:[\s.·⋅*()]|-(?!\d))+", part) if word]
            if not words or len(words) > 4:
                return None
            for word in words:
                if word is None:
                    return None
                # A symbol's case is its meaning; a spelt-out name's is not.
                spelling = word[1].lower() if len(word[1]) > 4 else word[1]
                name = registry.get_name(_TRADE_WORDS.get(word[1].lower(), spelling))
                if name.endswith("calorie") and "_" not in name:
                    name = name.replace("calorie", "international_calorie")  # the trade's, where Pint's is 4.184 J
                product = product * registry.Quantity(1.0, name) ** (int(word[2] or 1) * (-1 if position else 1))
        return float(product.to(target).magnitude)
    except (pint.PintError, ArithmeticError, TypeError, ValueError):
        return None


@lru_cache(maxsize=1024)
def read_unit(unit: str, kinds: tuple[str, ...]) -> tuple[str, Unit]:
    """The first of ``kinds`` that the unit belongs to, and its size."""
    unit = tidy(unit)
    key, wanted = _squeezed(unit), KINDS[kinds[0]]
    for (kind, pattern), complaint in _MISLEADING.items():
        if kind in kinds and re.fullmatch(pattern, _bare(unit) if "(?-i:" in pattern else key, re.IGNORECASE):
            raise ValueError(f"{unit} {complaint}.")
    if re.search(r"/.*\([^)]*/", unit):
        raise ValueError(f"{quoted(unit)} divides by a fraction. Write it like {wanted.examples}.")
    for kind in kinds:
        if key in KINDS[kind].spellings:
            return kind, KINDS[kind].spellings[key]
    for kind in kinds:
        target = KINDS[kind].pint_unit
        if target and (scale := _ask_pint(unit, target)):
            if kind == "pressure" and math.isclose(scale, PSI):
                raise ValueError(f"{unit} {_GAUGE_OR_ABSOLUTE}.")
            return kind, Unit(unit, scale)
    other = next((kind.noun for kind in KINDS.values() if key in kind.spellings), None)
    cause = f"is a unit of {other}, not of" if other else "is not a known unit of"
    raise ValueError(f"{quoted(unit)} {cause} {wanted.noun}. Write it like {wanted.examples}.")


def _absolute(number: float, unit: Unit, typed: object) -> float:
    """A pressure in Pa. A vacuum is written with a minus sign, with the word, or with both."""
    if unit.scale < 0:
        number = abs(number)
    elif unit.label in _MERCURY and unit.offset and number > 0:
        raise ValueError(
            f"{quoted(typed)} could be above or below the atmosphere. Write it like 28 inHg vacuum, or as absolute."
        )
    elif number < 0 and _squeezed(split_number(str(typed))[1]) in _MERCURY:
        unit = unit._replace(offset=d.ATMOSPHERE)
    pressure = number * unit.scale + unit.offset
    if unit.offset and pressure <= 0:
        raise ValueError(
            f"{quoted(typed)} is more than a full vacuum, 29.92 inHg or 760 mmHg. Give the absolute pressure."
        )
    return pressure


def as_vacuum(typed: object) -> float | None:
    """The Pa absolute of a bare height of mercury, had a vacuum been meant. None if that is not plausible."""
    try:
        number, unit = split_number(str(typed))
    except ValueError:
        return None
    reading = number * _MERCURY.get(_squeezed(unit), 0.0)
    # A few inches is how a steam condenser's absolute pressure is given.
    return d.ATMOSPHERE - reading if d.ATMOSPHERE / 4 < reading < d.ATMOSPHERE else None


def read_quantity(value: object, *kinds: str) -> tuple[str, float]:
    """A typed quantity in SI, with the kind that it turned out to be."""
    wanted = KINDS[kinds[0]]
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"must be {wanted.noun}. Write it like {wanted.examples}.")
    number, unit = split_number(str(value))
    if not unit:
        if number == 0 and kinds[0] not in ("temperature", "pressure"):  # whose scales start at different zeros
            return kinds[0], 0.0
        raise ValueError(f"{quoted(value)} has no unit. Write it like {wanted.examples}.")
    kind, found = read_unit(unit, kinds)
    si_value = _absolute(number, found, value) if kind == "pressure" else number * found.scale + found.offset
    if not math.isfinite(si_value):
        raise ValueError(f"{quoted(value)} is not a finite number. Give a real value.")
    return kind, si_value
