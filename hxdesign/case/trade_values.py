"""Values that the trade writes in ways of its own: a flow per ton, a share of the tubes, a wire gauge."""

import re
from collections.abc import Mapping
from typing import Annotated, NamedTuple

from hxdesign.case import fields as f
from hxdesign.support.display import BTU_PER_HOUR, FOOT, INCH, POUND
from hxdesign.support.errors import quoted
from hxdesign.support.io.numbers import split_number
from hxdesign.support.io.units import read_quantity

TON = 12000 * BTU_PER_HOUR
# Birmingham wire gauges, in inches [2nd]
_WALLS = "0.134 0.120 0.109 0.095 0.083 0.072 0.065 0.058 0.049 0.042 0.035 0.032 0.028 0.025 0.022 0.020"
GAUGE_WALLS = {gauge: float(wall) * INCH for gauge, wall in enumerate(_WALLS.split(), 10)}
_PER_COOLING = re.compile(r"(?i)(.+?)\s*(?:/|\bper\b|[·⋅*])\s*(tons?|tr|rt|kw|mw)(?: of \w+)?")
_OVER_BOTH = re.compile(r"(?i)(.+)/\s*\(?(\w+)[ ·⋅*.-]+(tons?|tr|rt|kw|mw)\)?")


class SpecificFlow(NamedTuple):
    """kg/s or m3/s for each W of cooling."""

    value: float
    by_volume: bool


class ShareOfTubes(int):
    """A percentage of a count that may not be known yet. As a number it is none."""

    share: float


class Price(NamedTuple):
    """Of tube, in any one currency."""

    per_metre: float
    per_kilogram: float

    def of(self, linear_mass: float) -> float:
        """For a metre of tube."""
        return self.per_metre + self.per_kilogram * linear_mass


def _money(value: object, bases: Mapping[str, float], examples: str) -> tuple[float, str]:
    amount, basis = split_number(str(value).strip().lstrip("$€£¥ "))
    basis = re.sub(r"^([$€£¥]|usd|eur|gbp)", "", basis.replace("per", "/").replace(" ", "").lower())
    if not 0 < amount < 1e12 or basis not in bases:
        raise ValueError(f"{quoted(value)} is not a price. Write it like {examples}.")
    return amount / bases[basis], basis


def read_price(value: object) -> Price:
    amount, basis = _money(value, {"/m": 1.0, "/ft": FOOT, "/kg": 1.0, "/lb": POUND}, "9.5/m, 3/ft, 14/kg or 6/lb")
    return Price(amount, 0.0) if basis in ("/m", "/ft") else Price(0.0, amount)


def read_tariff(value: object) -> float:
    """For one kWh."""
    return _money(value, {"/kwh": 1.0, "/mwh": 1e3}, "0.12/kWh or 120/MWh")[0]


def _water_flow(value: object) -> f.Flow | SpecificFlow:
    text = _OVER_BOTH.sub(r"\1/\2/\3", str(value).strip()[:200])
    if not (match := _PER_COOLING.fullmatch(text)):
        return f.Flow(*f.FLOW.read(value))
    kind, amount = read_quantity(match[1], "volume_flow", "mass_flow")
    amount /= {"kw": 1e3, "mw": 1e6}.get(match[2].lower(), TON)
    if not 1e-6 < amount * (1e3 if kind == "volume_flow" else 1) < 1e-2:
        raise ValueError(f"{quoted(value)} is far from any chiller's. Write it like 3 gpm/ton or 0.054 L/s per kW.")
    return SpecificFlow(amount, kind == "volume_flow")


def _plugged(value: object) -> int:
    if not str(value).endswith("%"):
        return int(f.whole(0, 100_000).read(value))
    tubes = ShareOfTubes()
    tubes.share = f.read_fraction(value, 0.9)
    return tubes


def _cleanliness(value: object) -> float:
    if (share := f.read_fraction(value)) < 0.05:
        raise ValueError(f"{quoted(value)} leaves next to nothing of the clean U. Write it like 85 %.")
    return share


def labelled(reader: f.Reader, label: str) -> f.Reader:
    """A plain number, which may carry its own name."""
    return f.Reader(
        lambda value: reader.read(re.sub(f"(?i){label}", "", value) if isinstance(value, str) else value),
        {"type": ["number", "string"]},
    )


WATER_FLOW = f.Reader(_water_flow, f.FLOW.schema)
PLUGGED = f.Reader(_plugged, {"type": ["integer", "string"], "examples": [12, "12 %"]})
CLEANLINESS = f.Reader(_cleanliness, f.fraction().schema)
GAUGE = labelled(f.whole(min(GAUGE_WALLS), max(GAUGE_WALLS)), r"b\.?w\.?g\.?|gauge|ga\b")
Gauge = Annotated[int, GAUGE]
Cop = Annotated[float, f.number(0.5, 50)]
KwPerTon = Annotated[float, labelled(f.number(0.07, 7), r"kw ?(/|per) ?(tons?|tr|rt)")]
