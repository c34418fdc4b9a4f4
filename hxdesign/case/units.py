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

from hxdesign.case.numbers import split_number, tidy
from hxdesign.support import display as d
from hxdesign.support.display import BTU_PER_HOUR, FOOT, GALLON, INCH, POUND, PSI, RANKINE, Unit
from hxdesign.support.errors import quoted

_KCAL_PER_HOUR = 1.163
_WATER_COLUMN = 9806.65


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
    pairs: list[tuple[Mapping[str, float], Mapping[str, float]]] = [({"w": 1.0, "kw": 1e3}, si), ({"btu": 1.0}, ip)]
    return {name: unit for pair in pairs for name, unit in _per(*(pair[::-1] if inverse else pair)).items()}


_TIMES = {"s sec": 1.0, "min": 60.0, "h hour": 3600.0}
_PRESSURES = {"pa": 1.0, "kpa": 1e3, "mpa": 1e6, "bar": 1e5, "mbar": 100.0, "psi": PSI, "kgf/cm2 kg/cm2": 98066.5}
_DEGREES = {"c celsius centigrade": 1.0, "f fahrenheit": RANKINE, "k kelvin": 1.0, "r rankine": RANKINE}


def _pressures(suffixes: str, offset: float) -> dict[str, Unit]:
    return {
        name + suffix: Unit(name, unit.scale, offset)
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
                "kw": 1e3,
                "mw": 1e6,
                "btu/h btuh": BTU_PER_HOUR,
                "mbh kbtu/h kbtuh": 1e3 * BTU_PER_HOUR,
                "mmbtu/h mmbh mmbtuh": 1e6 * BTU_PER_HOUR,
                "ton tons tr rt usrt tonr tonofrefrigeration tonsofrefrigeration": 12000 * BTU_PER_HOUR,
                "kcal/h": _KCAL_PER_HOUR,
            }
        ),
    ),
    "length": Kind(
        "a length",
        "4 m, 19.05 mm or 3/4 in",
        "m",
        _spelt({"m": 1, "cm": 0.01, "mm": 1e-3, 'in inch "': INCH, "ft foot feet '": FOOT}),
    ),
    "mass_flow": Kind(
        "a mass flow", "120 kg/s", "kg/s", _per({"kg": 1, "t": 1e3, "lb lbm lbs": POUND, "klb": 1e3 * POUND}, _TIMES)
    ),
    "volume_flow": Kind(
        "a flow",
        "433 m3/h, 1800 gpm or 120 kg/s",
        "m**3/s",
        _per({"m3": 1, "l": 1e-3, "gal usgal": GALLON, "ft3": FOOT**3}, _TIMES)
        | _spelt({"gpm usgpm": GALLON / 60, "gph": GALLON / 3600, "lpm": 1e-3 / 60, "lps": 1e-3, "cmh": 1 / 3600}),
    ),
    "velocity": Kind(
        "a velocity", "2.5 m/s or 8 ft/s", "m/s", _per({"m": 1, "ft": FOOT}, _TIMES) | _spelt({"fps": FOOT})
    ),
    "pressure": Kind(
        "a pressure",
        "942 kPa (absolute), 8.4 barg or 130 psig",
        "Pa",
        _pressures(",a,abs,absolute", 0.0) | _pressures("g,gauge,gage", d.ATMOSPHERE),
    ),
    "pressure_drop": Kind(
        "a pressure difference",
        "100 kPa, 15 psi or 30 ft H2O",
        "Pa",
        _pressures(",d", 0.0)
        | {
            length + liquid: Unit(length, unit.scale * _WATER_COLUMN)
            for length, unit in _spelt({"m": 1, "mm": 1e-3, "ft feet": FOOT, "in": INCH}).items()
            for liquid in ("h2o", "wc", "wg", "water", "ofwater", "hd", "head")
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

# Here the letter case is the meaning, so these may not be folded into a kind's table.
_MISLEADING = {
    ("power", r"m[Ww]"): "could be milliwatts or megawatts. Write MW or kW",
    ("power", r"(?i)mbtu ?/? ?hr?"): "could be thousands or millions of Btu. Write MBH or MMBtu/h",
    ("length", r"Mm"): "means megametres. Write mm or m",
    ("pressure", r"(?i)psi"): "could be gauge or absolute. Write psig or psia",
    ("pressure", r"m[Pp]a.*|Mbar.*"): "could be milli or mega. Write MPa, kPa or mbar",
    ("pressure_drop", r"m[Pp]a.*|Mbar.*"): "could be milli or mega. Write MPa, kPa or mbar",
    ("mass_flow", r"(?i)tons? ?/.*"): "could be metric or short tons. Write t/h or lb/h",
}

_DEGREE_SIGN = re.compile(r"°|degrees?|deg\.?", re.IGNORECASE)
_WORD = re.compile(r"([A-Za-zμ_]{1,30})(?:\^?(-?[1-4]))?")
_TRADE_WORDS = {"c": "K", "k": "K", "f": "degR", "r": "degR", "h": "hour", "hr": "hour", "btu": "Btu_it"}
_TRADE_WORDS |= {"kcal": "kcal_it", "lbm": "lb", "lbs": "lb", "w": "W", "kw": "kW"}


def _squeezed(unit: str) -> str:
    text = _DEGREE_SIGN.sub("", unit).lower().replace(" per ", "/")
    text = re.sub(r"hr(?!enheit)", "h", re.sub(r"sq\.? ?(ft|m)", r"\g<1>2", text))
    above, slash, below = re.sub(r"[\s.·⋅*^()\[\]_]|-(?!\d)", "", text).partition("/")
    # In the trade, everything after the first slash divides: W/m2/K and W/m2 K are one unit.
    return above + slash + below.replace("/", "")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _ask_pint(unit: str, target: str) -> float | None:
    import pint

    text = _DEGREE_SIGN.sub(" ", unit).replace("**", "^").replace(" per ", "/")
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
                product = product * registry.Quantity(1.0, name) ** (int(word[2] or 1) * (-1 if position else 1))
        return float(product.to(target).magnitude)
    except (pint.PintError, ArithmeticError, TypeError, ValueError):
        return None


@lru_cache(maxsize=1024)
def read_unit(unit: str, kinds: tuple[str, ...]) -> tuple[str, Unit]:
    """The first of ``kinds`` that the unit belongs to, and its size."""
    unit = tidy(unit)
    for (kind, pattern), complaint in _MISLEADING.items():
        if kind in kinds and re.fullmatch(pattern, unit):
            raise ValueError(f"{unit} {complaint}.")
    key, wanted = _squeezed(unit), KINDS[kinds[0]]
    if re.search(r"/.*\([^)]*/", unit):
        raise ValueError(f"{quoted(unit)} divides by a fraction. Write it like {wanted.examples}.")
    for kind in kinds:
        if key in KINDS[kind].spellings:
            return kind, KINDS[kind].spellings[key]
    for kind in kinds:
        target = KINDS[kind].pint_unit
        if target and (scale := _ask_pint(unit, target)):
            return kind, Unit(unit, scale)
    other = next((kind.noun for kind in KINDS.values() if key in kind.spellings), None)
    cause = f"is a unit of {other}, not of" if other else "is not a known unit of"
    raise ValueError(f"{quoted(unit)} {cause} {wanted.noun}. Write it like {wanted.examples}.")


def read_quantity(value: object, *kinds: str) -> tuple[str, float]:
    """A typed quantity in SI, with the kind that it turned out to be."""
    wanted = KINDS[kinds[0]]
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"must be {wanted.noun}. Write it like {wanted.examples}.")
    number, unit = split_number(str(value))
    if not unit:
        raise ValueError(f"{quoted(value)} has no unit. Write it like {wanted.examples}.")
    kind, found = read_unit(unit, kinds)
    si_value = number * found.scale + found.offset
    if not math.isfinite(si_value):
        raise ValueError(f"{quoted(value)} is not a finite number. Give a real value.")
    return kind, si_value
