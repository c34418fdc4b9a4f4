"""The sections and keys of a chiller's case file.

The docstrings of these classes and the descriptions of their fields are published in the JSON Schema.
"""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from hxdesign.case import fields
from hxdesign.case.ahri import integrated_value
from hxdesign.case.fields import Section
from hxdesign.case.model import Case, LoadedFile, Power
from hxdesign.case.trade_values import (
    COMPRESSOR_POWER,
    TON,
    Cop,
    Eer,
    KwPerTon,
    Price,
    labelled,
    read_price,
    read_tariff,
)
from hxdesign.case.tubes.catalogue import catalogue_name
from hxdesign.case.tubes.tube import FORMAT, FluidName, Format, Temperature, Text
from hxdesign.support.display import BTU_PER_HOUR
from hxdesign.support.errors import quoted
from hxdesign.support.io.numbers import split_number
from hxdesign.support.spelling import normalise_name

# A single price that serves all tubes is stored under this name.
ANY_TUBE = ""

# The constant k of the part-load law. The first three are fitted to 93, 37 and 24 machines in EnergyPlus's
# Chillers.idf [2nd].
K_OF_TYPE = {"centrifugal": 0.286, "variable_speed_centrifugal": 0.06, "screw": 0.213, "constant_efficiency": 0.0}
DEFAULT_TYPE = "centrifugal"
_TYPE_ALIASES = {
    "fixed_speed_centrifugal": "centrifugal",
    "vsd_centrifugal": "variable_speed_centrifugal",
    "vfd_centrifugal": "variable_speed_centrifugal",
}

# An IPLV with no unit is in kW/ton up to the first of these, and a COP from the second.
_MAX_BARE_KW_PER_TON = 1.5
_MIN_BARE_COP = 2.5
_MIN_EFFICIENCY = 0.05  # Anything lower is a typing mistake, such as 0.7 %.
_HOURS_IN_LEAP_YEAR = 8784
_NEGLIGIBLE_DISCOUNT_RATE = 1e-9  # The annuity formula divides by the rate.


def _read_efficiency(value: object) -> float:
    efficiency = fields.read_fraction(value)
    if efficiency < _MIN_EFFICIENCY:
        raise ValueError(f"{quoted(value)} is no machine's efficiency. Write it like 0.7 or 70 %.")
    return efficiency


def _read_prices(value: object) -> dict[str, Price]:
    if isinstance(value, Mapping):
        return {catalogue_name(str(name)) or str(name): read_price(price) for name, price in value.items() if price}
    return {ANY_TUBE: read_price(value)}


_Efficiency = Annotated[float, fields.Reader(_read_efficiency, fields.fraction().schema)]


def kw_per_ton_of(cop: float) -> float:
    """Convert a COP to kW/ton. The same division converts kW/ton to a COP."""
    return TON / 1e3 / cop


def _read_iplv(value: object) -> float:
    """Return the IPLV as a COP. A bare number is a COP or is in kW/ton, whichever a chiller could have."""
    number, unit = split_number(re.sub(r"(?i)^\s*cop\b\s*(of\b)?", "", str(value)))
    unit = normalise_name(unit)
    is_bare = not unit and "cop" not in str(value).lower()
    if is_bare and _MAX_BARE_KW_PER_TON < number < _MIN_BARE_COP:
        raise ValueError(f"{quoted(value)} could be a COP or in kW/ton. Write {number:g} W/W or {number:g} kW/ton.")
    if number > 0:
        if re.fullmatch(r"kw(per)?(tons?|tr|rt)", unit) or (is_bare and number <= _MAX_BARE_KW_PER_TON):
            return kw_per_ton_of(number)
        if unit in ("", "cop", "ww", "kwkw"):
            return number
        if unit in ("eer", "btuwh", "btuhw"):
            return number * BTU_PER_HOUR
    raise ValueError(f"{quoted(value)} is not an IPLV. Write it like 0.55 kW/ton, or as a COP like 6.4.")


_Iplv = Annotated[float, fields.Reader(_read_iplv, {"type": ["number", "string"], "examples": ["0.55 kW/ton", 6.4]})]
_CompressorType = Annotated[str, fields.choice(K_OF_TYPE, _TYPE_ALIASES)]


class Compressor(Section):
    type: _CompressorType | None = Field(
        None,
        description="The kind of compressor, which sets how its efficiency changes at part load. The default is "
        "centrifugal.",
    )
    efficiency: _Efficiency | None = Field(None, description="The isentropic power divided by the electrical input.")
    cop: Cop | None = Field(
        None, description="The chiller's COP at the conditions of this case. Give this or the efficiency."
    )
    kw_per_ton: KwPerTon | None = None
    eer: Eer | None = Field(None, description="The chiller's energy efficiency ratio, in Btu/Wh.")
    power: Annotated[float, COMPRESSOR_POWER] | None = Field(
        None, description="The compressor's electrical input at the conditions of this case."
    )
    iplv: _Iplv | None = Field(
        None, description="The maker's integrated part-load value (IPLV), as a COP or in kW/ton."
    )
    part_load_kw_per_ton: Annotated[tuple[KwPerTon, ...], Field(min_length=4, max_length=4)] | None = Field(
        None, description="The maker's kW/ton at AHRI's points of 100, 75, 50 and 25 % load."
    )
    part_load_efficiencies: Annotated[tuple[_Efficiency, ...], Field(min_length=4, max_length=4)] | None = Field(
        None, description="The compressor's efficiency at 100, 75, 50 and 25 % load."
    )
    economiser: bool = Field(False, description="Whether the compressor has two stages with a flash tank between them.")

    @property
    def given_cop(self) -> float | None:
        """The COP at the design point, if it was given as such, in kW/ton or as an EER."""
        if self.cop:
            return self.cop
        if self.kw_per_ton:
            return kw_per_ton_of(self.kw_per_ton)
        if self.eer:
            return self.eer * BTU_PER_HOUR
        if self.part_load_kw_per_ton and not (self.efficiency or self.power):
            return kw_per_ton_of(self.part_load_kw_per_ton[0])
        return None

    @property
    def quoted_iplv(self) -> float | None:
        """The maker's IPLV as a COP, whether it was given as such or by its four points."""
        if self.part_load_kw_per_ton:
            return integrated_value([kw_per_ton_of(figure) for figure in self.part_load_kw_per_ton])
        return self.iplv

    @property
    def law_type(self) -> str | None:
        """The type that sets the part-load law, or None if the case's own part-load figures stand in its place."""
        if self.quoted_iplv or self.part_load_efficiencies:
            return None
        return self.type or DEFAULT_TYPE

    @property
    def usual_k(self) -> float:
        """The part-load constant of this type. Part-load efficiencies stand in place of the law, so they have none."""
        return 0.0 if self.part_load_efficiencies else K_OF_TYPE[self.type or DEFAULT_TYPE]


class Economics(Section):
    """In any one currency."""

    electricity: Annotated[float, fields.Reader(read_tariff, {"type": "string", "examples": ["0.12/kWh"]})]
    hours: Annotated[float, labelled(fields.number(1, _HOURS_IN_LEAP_YEAR), r"h(ou)?r?s? ?(/ ?(year|yr?|a))?")] = Field(
        description="The number of hours that the chiller runs in a year."
    )
    years: Annotated[float, labelled(fields.number(1, 100), "years?")]
    discount_rate: Annotated[float, fields.fraction(0.5)] = 0.0
    tube: Annotated[
        dict[str, Price], fields.Reader(_read_prices, {"type": ["string", "object"], "examples": ["8/m"]})
    ] = Field(description="The installed price of tube, such as 8/m. Give one price, or one for each tube's name.")
    pump_efficiency: _Efficiency = 0.7

    @property
    def present_worth(self) -> float:
        """The present value of one unit of money paid at the end of each year."""
        rate = self.discount_rate
        if rate <= _NEGLIGIBLE_DISCOUNT_RATE:
            return float(self.years)
        return float((1 - (1 + rate) ** -self.years) / rate)


class Charge(Section):
    fluid: FluidName


class Saturated(Section):
    """A side that is only a temperature."""

    saturation_temperature: Temperature
    subcooling: Annotated[float, fields.quantity("difference", 0, 100)] = 0.0


class Chiller(LoadedFile):
    """An evaporator, a condenser and a compressor, in SI. Make one with ``load_case``."""

    format: Format = FORMAT
    name: Text = ""
    type: Text
    cooling_capacity: Power
    refrigerant: Charge
    compressor: Compressor
    evaporator: Any = Field(
        description="The evaporator. Give the sections of a case, the path of a case file, or only a "
        "saturation_temperature."
    )
    condenser: Any = Field(
        description="The condenser. Give the sections of a case, the path of a case file, or only a "
        "saturation_temperature."
    )
    economics: Economics | None = None

    @property
    def given_cop(self) -> float | None:
        """The COP at the design point, unless the compressor is given by its efficiency."""
        power = self.compressor.power
        return self.cooling_capacity / power if power else self.compressor.given_cop

    @property
    def sides(self) -> dict[str, Case | Saturated]:
        return {"evaporator": self.evaporator, "condenser": self.condenser}
