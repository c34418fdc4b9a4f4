"""Readers for values that chiller engineers write in their own ways, such as a flow per ton, a price or a gauge."""

import re
from collections.abc import Mapping
from typing import Annotated, NamedTuple

from hxdesign.case import fields
from hxdesign.support.display import BTU_PER_HOUR, FOOT, INCH, POUND
from hxdesign.support.errors import quoted
from hxdesign.support.io.numbers import split_number
from hxdesign.support.io.units import read_quantity
from hxdesign.support.spelling import normalise_name

TON = 12000 * BTU_PER_HOUR  # A ton of refrigeration, in W.

# The wall thickness in inches for each Birmingham wire gauge (BWG) [2nd].
_GAUGE_INCHES = {
    10: 0.134,
    11: 0.120,
    12: 0.109,
    13: 0.095,
    14: 0.083,
    15: 0.072,
    16: 0.065,
    17: 0.058,
    18: 0.049,
    19: 0.042,
    20: 0.035,
    21: 0.032,
    22: 0.028,
    23: 0.025,
    24: 0.022,
    25: 0.020,
}
GAUGE_WALLS = {gauge: inches * INCH for gauge, inches in _GAUGE_INCHES.items()}

_HORSEPOWER = 745.69987158227  # In W. It is 550 ft lbf/s.

_COOLING_UNIT = r"((?:u\.?s\.?[ -]?)?(?:tons?|tonr|tr|r[./]?t\.?)|refrigeration tons?|kwr?|mw)"
# This matches "3 gpm/ton" or "0.054 L/s per kW". The groups are the flow and the unit of cooling.
_PER_COOLING = re.compile(rf"(?i)(.+?)\s*(?:/|\bper\b|[·⋅*])\s*{_COOLING_UNIT}(?: of \w+)?")
# This matches "0.054 L/(s kW)", where one slash divides by both the time and the cooling.
_PER_TIME_AND_COOLING = re.compile(rf"(?i)(.+)/\s*\(?(?!us\b)(\w+)[ ·⋅*.-]+{_COOLING_UNIT}\)?")
# This matches "1.25 x OD" or "1.5 d". The group is the number.
_MULTIPLE_OF_DIAMETER = re.compile(r"(?i)(.+?)\s*(?:[x×*]|times)?\s*(?:o\.?d\.?|d_?o?|(?:tube )?dia(?:meters?)?)")
# This matches "30%", "30 wt%" or "30 % by volume". The groups are the number, and the basis before or after the sign.
_BASIS = r"(?:by )?(?:vol(?:ume)?|v/v|weight|wt|mass|w/w)\b\.?"
_STRENGTH = re.compile(rf"(?i)(?<![\d.,])(\d+(?:[.,]\d+)?) ?({_BASIS})?[ -]?(?:%|percent) ?\(?({_BASIS})?")
_WORDS_ROUND_A_SOLUTE = re.compile(r"(?i)\b(?:solution|aqueous|inhibited|(?:in|and) water)\b|[/-] ?water\b")

# A value beyond these limits is taken for a typing mistake.
_MIN_SPECIFIC_FLOW = 1e-6  # In kg/s for each W. The usual 3 gpm/ton is 5.4e-5.
_MAX_SPECIFIC_FLOW = 1e-2
_MAX_PRICE = 1e12
_MAX_PLUGGED_TUBES = 100_000
_MAX_PLUGGED_FRACTION = 0.9
_MIN_CLEANLINESS = 0.05
_MIN_FOULING_COEFFICIENT = 200.0  # In W/m2K. A smaller one is a resistance whose unit was typed upside down.
_MIN_BARE_EER = 8.0  # A European data sheet's EER is in W/W and below this; an American one's is in Btu/Wh and above.
_TEMA_LAYOUTS = {30: "staggered", 90: "inline"}


class SpecificFlow(NamedTuple):
    """kg/s or m3/s for each W of cooling."""

    value: float
    by_volume: bool


class ShareOfTubes(int):
    """Plugged tubes given as a fraction of a count that may not be known yet. Used as an int, it is 0."""

    share: float


class PitchRatio(float):
    """A pitch given as a multiple of the tubes' outside diameter."""


class Price(NamedTuple):
    """The price of tube, in any one currency."""

    per_metre: float
    per_kilogram: float

    def of(self, linear_mass: float) -> float:
        """Return the price of one metre of a tube that weighs ``linear_mass`` kg/m."""
        return self.per_metre + self.per_kilogram * linear_mass


def _read_money(value: object, bases: Mapping[str, float], examples: str) -> tuple[float, str]:
    """Read a price such as ``$3/ft``. Return it divided by the size of its basis, and that basis."""
    amount, basis = split_number(str(value).strip().lstrip("$€£¥ "))
    basis = re.sub(r"^([$€£¥]|usd|eur|gbp)", "", basis.replace("per", "/").replace(" ", "").lower())
    if not 0 < amount < _MAX_PRICE or basis not in bases:
        raise ValueError(f"{quoted(value)} is not a price. Write it like {examples}.")
    return amount / bases[basis], basis


def read_price(value: object) -> Price:
    amount, basis = _read_money(value, {"/m": 1.0, "/ft": FOOT, "/kg": 1.0, "/lb": POUND}, "9.5/m, 3/ft, 14/kg or 6/lb")
    return Price(amount, 0.0) if basis in ("/m", "/ft") else Price(0.0, amount)


def read_tariff(value: object) -> float:
    """Read a price of electricity, and return the price of one kWh."""
    return _read_money(value, {"/kwh": 1.0, "/mwh": 1e3}, "0.12/kWh or 120/MWh")[0]


def _read_water_flow(value: object) -> fields.Flow | SpecificFlow:
    text = _PER_TIME_AND_COOLING.sub(r"\1/\2/\3", str(value).strip()[: fields.MAX_MATCHED_LENGTH])
    match = _PER_COOLING.fullmatch(text)
    if not match:
        return fields.Flow(*fields.FLOW.read(value))
    kind, amount = read_quantity(match[1], "volume_flow", "mass_flow")
    amount /= {"kw": 1e3, "kwr": 1e3, "mw": 1e6}.get(match[2].lower(), TON)
    by_volume = kind == "volume_flow"
    mass_flow = amount * fields.NOMINAL_WATER_DENSITY if by_volume else amount
    if not _MIN_SPECIFIC_FLOW < mass_flow < _MAX_SPECIFIC_FLOW:
        raise ValueError(
            f"{quoted(value)} is far outside the range of water flows that chillers use. Write it like 3 gpm/ton or "
            "0.054 L/s per kW."
        )
    return SpecificFlow(amount, by_volume)


def _read_plugged_tubes(value: object) -> int:
    if not str(value).endswith("%"):
        return int(fields.whole(0, _MAX_PLUGGED_TUBES).read(value))
    tubes = ShareOfTubes()
    tubes.share = fields.read_fraction(value, _MAX_PLUGGED_FRACTION)
    return tubes


def _read_cleanliness(value: object) -> float:
    cleanliness = fields.read_fraction(value)
    if cleanliness < _MIN_CLEANLINESS:
        raise ValueError(
            f"{quoted(value)} is too low, since it is the fouled U as a share of the clean U. Write it like 85 %."
        )
    return cleanliness


_PITCH_LENGTH = fields.quantity("length", 1e-3, 0.5, "diameter")
_RESISTANCE = fields.quantity("resistance", 0, 10)
_COP = fields.number(0.5, 50)
_NAMED_LAYOUT = fields.choice(["staggered", "inline"], {"triangular": "staggered", "square": "inline"})
POWER = fields.quantity("power", 0.1, 1e11)


def _short_text(value: object) -> str:
    return str(value).strip()[: fields.MAX_MATCHED_LENGTH]


def _read_pitch(value: object) -> float:
    if match := _MULTIPLE_OF_DIAMETER.fullmatch(_short_text(value)):
        return PitchRatio(fields.number(1, 25).read(match[1]))
    return float(_PITCH_LENGTH.read(value))


def _read_layout(value: object) -> str:
    if not _short_text(value)[:1].isdigit():
        return str(_NAMED_LAYOUT.read(value))
    angle, rest = split_number(str(value))
    name = re.sub(r"(?i)°|deg(rees?)?", "", rest).strip()
    layout = _TEMA_LAYOUTS.get(int(angle)) if angle.is_integer() else None
    if layout is None or (name and _NAMED_LAYOUT.read(name) != layout):
        raise ValueError(
            f"{quoted(value)} is not a supported layout angle. The TEMA angles that can be used are 30 (staggered) "
            "and 90 (inline). For a rotated layout of 45 or 60 degrees, write staggered and give horizontal_pitch "
            "and vertical_pitch."
        )
    return layout


def _read_fouling(value: object) -> float:
    kind, amount = read_quantity(value, "resistance", "htc")
    if kind == "resistance":
        return float(_RESISTANCE.read(value))
    if amount < _MIN_FOULING_COEFFICIENT:
        raise ValueError(
            f"{quoted(value)} has the unit of a heat transfer coefficient, and is far too low for any deposit. If it "
            "is a resistance, its unit is upside down: write it like 0.044 m2K/kW or 0.00025 h ft2 F/Btu."
        )
    return 1 / amount


def _read_compressor_power(value: object) -> float:
    """Only a compressor takes HP. As a chiller's capacity it is a nominal size, and not 746 W."""
    if match := re.fullmatch(r"(?i)(.+?) ?(?:b?hp|horsepower)", _short_text(value)):
        value = f"{split_number(f'{match[1]} hp')[0] * _HORSEPOWER!r} W" if match[1][-1].isdigit() else value
    return float(POWER.read(value))


def _read_eer(value: object) -> float:
    """Return the energy efficiency ratio in Btu/Wh."""
    eer, unit = split_number(str(value))
    unit = normalise_name(unit)
    if unit in ("ww", "kwkw"):
        return float(_COP.read(eer)) / BTU_PER_HOUR
    if unit not in ("", "btuwh", "btuhw", "btuhrw", "btuwhr"):
        raise ValueError(f"{quoted(value)} is not an EER. Write it like 19.5 Btu/Wh or 5.7 W/W.")
    if not unit and 0 < eer < _MIN_BARE_EER:
        raise ValueError(f"{quoted(value)} could be in W/W or in Btu/Wh. Write {eer:g} W/W or {eer:g} Btu/Wh.")
    return float(fields.number(2, 170).read(eer))


def _read_tube_size(value: object) -> tuple[float, float]:
    """Return the outside diameter and the wall in m, from text such as 25x2.5 mm or 3/4 in x 18 BWG."""
    parts = [part.strip() for part in re.split(r"[xX×*]", _short_text(value).lstrip("ΦφØø⌀"))]
    if len(parts) != 2:
        raise ValueError(f"{quoted(value)} is not an outside diameter and a wall. Write it like 25x2.5 mm.")
    diameter, wall = parts
    if re.search(_GAUGE_LABEL, wall, re.IGNORECASE):
        return fields.DIAMETER.read(diameter), GAUGE_WALLS[GAUGE.read(wall)]
    thickness = fields.quantity("length", 1e-5, 0.05, "diameter").read(wall)
    if not split_number(diameter)[1]:
        diameter += f" {split_number(wall)[1]}"
    return fields.DIAMETER.read(diameter), thickness


def split_strength(fluid: object) -> dict[str, str]:
    """Return the keys that text such as "30% propylene glycol" stands for, or none if it holds no strength."""
    text = _short_text(fluid)
    match = _STRENGTH.search(text) if isinstance(fluid, str) else None
    if match is None:
        return {}
    name = f"{text[: match.start()]} {text[match.end() :]}"
    trailing_basis = re.search(rf"(?i)\b{_BASIS}", name)
    basis = match[2] or match[3] or (trailing_basis[0] if trailing_basis else "")
    name = _WORDS_ROUND_A_SOLUTE.sub("", re.sub(rf"(?i)\b{_BASIS}", "", name)).strip(" ,-()")
    key = "volume_fraction" if "v" in basis.lower() else "mass_fraction"
    return {"fluid": re.sub(r"(?i)(?<=\w) +brine$", "", name), key: f"{match[1]} %"}


def labelled(reader: fields.Reader, label: str) -> fields.Reader:
    """A plain number that may be typed with a label, such as ``16 BWG``. ``label`` is a regular expression."""

    def read(value: object) -> object:
        if isinstance(value, str):
            value = re.sub(label, "", value, flags=re.IGNORECASE)
        return reader.read(value)

    return fields.Reader(read, reader.schema | {"type": ["number", "string"]})


WATER_FLOW = fields.Reader(_read_water_flow, fields.FLOW.schema)
PLUGGED = fields.Reader(_read_plugged_tubes, {"type": ["integer", "string"], "examples": [12, "12 %"]})
CLEANLINESS = fields.Reader(_read_cleanliness, fields.fraction().schema)
PITCH = fields.Reader(_read_pitch, _PITCH_LENGTH.schema)
LAYOUT = fields.Reader(_read_layout, {"enum": [*_NAMED_LAYOUT.schema["enum"], *_TEMA_LAYOUTS]})
FOULING = fields.Reader(_read_fouling, _RESISTANCE.schema)
COMPRESSOR_POWER = fields.Reader(_read_compressor_power, POWER.schema)
TUBE_SIZE = fields.Reader(_read_tube_size, {"type": "string", "examples": ["25x2.5 mm"]})
Eer = Annotated[float, fields.Reader(_read_eer, {"type": ["number", "string"]})]
_GAUGE_LABEL = r"b\.?w\.?g\.?|gauge|ga\b"
GAUGE = labelled(fields.whole(min(GAUGE_WALLS), max(GAUGE_WALLS)), _GAUGE_LABEL)
Gauge = Annotated[int, GAUGE]
Cop = Annotated[float, _COP]
KwPerTon = Annotated[float, labelled(fields.number(0.07, 7), r"kw ?(/|per) ?(tons?|tr|rt)")]
