"""Readers for values that chiller engineers write in their own ways, such as a flow per ton, a price or a gauge."""

import re
from collections.abc import Mapping
from typing import Annotated, NamedTuple

from hxdesign.case import fields
from hxdesign.support.display import BTU_PER_HOUR, FOOT, INCH, POUND
from hxdesign.support.errors import quoted
from hxdesign.support.io.numbers import split_number
from hxdesign.support.io.units import read_quantity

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

# This matches "3 gpm/ton" or "0.054 L/s per kW". The groups are the flow and the unit of cooling.
_PER_COOLING = re.compile(r"(?i)(.+?)\s*(?:/|\bper\b|[·⋅*])\s*(tons?|tr|rt|kw|mw)(?: of \w+)?")
# This matches "0.054 L/(s kW)", where one slash divides by both the time and the cooling.
_PER_TIME_AND_COOLING = re.compile(r"(?i)(.+)/\s*\(?(\w+)[ ·⋅*.-]+(tons?|tr|rt|kw|mw)\)?")

# A value beyond these limits is taken for a typing mistake.
_MIN_SPECIFIC_FLOW = 1e-6  # In kg/s for each W. The usual 3 gpm/ton is 5.4e-5.
_MAX_SPECIFIC_FLOW = 1e-2
_MAX_PRICE = 1e12
_MAX_PLUGGED_TUBES = 100_000
_MAX_PLUGGED_FRACTION = 0.9
_MIN_CLEANLINESS = 0.05


class SpecificFlow(NamedTuple):
    """kg/s or m3/s for each W of cooling."""

    value: float
    by_volume: bool


class ShareOfTubes(int):
    """Plugged tubes given as a fraction of a count that may not be known yet. Used as an int, it is 0."""

    share: float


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
    amount /= {"kw": 1e3, "mw": 1e6}.get(match[2].lower(), TON)
    by_volume = kind == "volume_flow"
    mass_flow = amount * fields.NOMINAL_WATER_DENSITY if by_volume else amount
    if not _MIN_SPECIFIC_FLOW < mass_flow < _MAX_SPECIFIC_FLOW:
        raise ValueError(f"{quoted(value)} is far from any chiller's. Write it like 3 gpm/ton or 0.054 L/s per kW.")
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
        raise ValueError(f"{quoted(value)} leaves next to nothing of the clean U. Write it like 85 %.")
    return cleanliness


def labelled(reader: fields.Reader, label: str) -> fields.Reader:
    """A plain number that may be typed with a label, such as ``16 BWG``. ``label`` is a regular expression."""

    def read(value: object) -> object:
        if isinstance(value, str):
            value = re.sub(label, "", value, flags=re.IGNORECASE)
        return reader.read(value)

    return fields.Reader(read, {"type": ["number", "string"]})


WATER_FLOW = fields.Reader(_read_water_flow, fields.FLOW.schema)
PLUGGED = fields.Reader(_read_plugged_tubes, {"type": ["integer", "string"], "examples": [12, "12 %"]})
CLEANLINESS = fields.Reader(_read_cleanliness, fields.fraction().schema)
GAUGE = labelled(fields.whole(min(GAUGE_WALLS), max(GAUGE_WALLS)), r"b\.?w\.?g\.?|gauge|ga\b")
Gauge = Annotated[int, GAUGE]
Cop = Annotated[float, fields.number(0.5, 50)]
KwPerTon = Annotated[float, labelled(fields.number(0.07, 7), r"kw ?(/|per) ?(tons?|tr|rt)")]
