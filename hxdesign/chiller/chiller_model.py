"""The sections and keys of a chiller's case file.

The docstrings of these classes and the descriptions of their fields are published in the JSON Schema.
"""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from hxdesign.case import fields
from hxdesign.case.fields import Section
from hxdesign.case.model import Case, LoadedFile, Power
from hxdesign.case.trade_values import TON, Cop, KwPerTon, Price, labelled, read_price, read_tariff
from hxdesign.case.tubes.catalogue import catalogue_name
from hxdesign.case.tubes.tube import FORMAT, FluidName, Format, Temperature, Text
from hxdesign.support.errors import quoted

# A single price that serves all tubes is stored under this name.
ANY_TUBE = ""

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


class Compressor(Section):
    efficiency: _Efficiency | None = Field(None, description="Isentropic, from the wire")
    cop: Cop | None = Field(None, description="At the case's own point, in place of the efficiency")
    kw_per_ton: KwPerTon | None = None
    part_load_efficiencies: Annotated[tuple[_Efficiency, ...], Field(min_length=4, max_length=4)] | None = Field(
        None, description="At 100, 75, 50 and 25 % load"
    )

    @property
    def given_cop(self) -> float | None:
        """The COP, whether it was given as such or in kW per ton."""
        if self.cop:
            return self.cop
        if self.kw_per_ton:
            return TON / 1e3 / self.kw_per_ton
        return None


class Economics(Section):
    """In any one currency."""

    electricity: Annotated[float, fields.Reader(read_tariff, {"type": "string", "examples": ["0.12/kWh"]})]
    hours: Annotated[float, labelled(fields.number(1, _HOURS_IN_LEAP_YEAR), r"h(ou)?r?s? ?(/ ?(year|yr?|a))?")] = Field(
        description="Run in a year"
    )
    years: Annotated[float, labelled(fields.number(1, 100), "years?")]
    discount_rate: Annotated[float, fields.fraction(0.5)] = 0.0
    tube: Annotated[
        dict[str, Price], fields.Reader(_read_prices, {"type": ["string", "object"], "examples": ["8/m"]})
    ] = Field(description="One price, or one for each tube's name")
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
    evaporator: Any = Field(description="A case's sections, its path, or a saturation_temperature")
    condenser: Any = Field(description="The same")
    economics: Economics | None = None

    @property
    def sides(self) -> dict[str, Case | Saturated]:
        return {"evaporator": self.evaporator, "condenser": self.condenser}
