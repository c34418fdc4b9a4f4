"""Formats SI values as text for people, in SI units or in inch-pound (I-P) units.

A message is worded before anyone knows which system it will be shown in, so a ``DualUnitText`` carries both wordings.
"""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

System = Literal["si", "ip"]

# Each constant is the value of a unit in SI.
ZERO_CELSIUS = 273.15
ATMOSPHERE = 101325.0
INCH = 0.0254
FOOT = 0.3048
POUND = 0.45359237
GALLON = 231 * INCH**3  # The US gallon.
_POUND_FORCE = POUND * 9.80665
PSI = _POUND_FORCE / INCH**2
BTU = 1055.05585262
BTU_PER_HOUR = BTU / 3600
RANKINE = 5 / 9
ZERO_FAHRENHEIT = 459.67 * RANKINE

# Numbers between these sizes are written without an exponent.
_SMALLEST_PLAIN = 1e-7
_LARGEST_PLAIN = 1e10


class Unit(NamedTuple):
    """A unit of measure. A number in this unit, times ``scale``, plus ``offset``, is the SI value."""

    label: str
    scale: float = 1.0
    offset: float = 0.0

    def number(self, si_value: float) -> float:
        """Convert an SI value to this unit."""
        return (si_value - self.offset) / self.scale


_IP_HTC = BTU_PER_HOUR / FOOT**2 / RANKINE
# The SI unit and the I-P unit in which each kind of quantity is shown.
_UNITS: dict[str, tuple[Unit, Unit]] = {
    "temperature": (Unit("degC", 1, ZERO_CELSIUS), Unit("degF", RANKINE, ZERO_FAHRENHEIT)),
    "celsius": (Unit("degC"), Unit("degF", RANKINE, -32 * RANKINE)),
    "difference": (Unit("K"), Unit("F", RANKINE)),
    "power": (Unit("kW", 1e3), Unit("MBH", 1e3 * BTU_PER_HOUR)),
    "cooling": (Unit("kW", 1e3), Unit("tons", 12e3 * BTU_PER_HOUR)),
    "electric_power": (Unit("kW", 1e3), Unit("kW", 1e3)),
    "enthalpy": (Unit("kJ/kg", 1e3), Unit("Btu/lb", BTU / POUND)),
    "pump_power": (Unit("kW", 1e3), Unit("hp", 550 * FOOT * POUND * 9.80665)),
    "length": (Unit("m"), Unit("ft", FOOT)),
    "diameter": (Unit("mm", 1e-3), Unit("in", INCH)),
    "area": (Unit("m2"), Unit("ft2", FOOT**2)),
    "volume": (Unit("L", 1e-3), Unit("gal", GALLON)),
    "mass": (Unit("kg"), Unit("lb", POUND)),
    "mass_flow": (Unit("kg/s"), Unit("lb/h", POUND / 3600)),
    "volume_flow": (Unit("m3/h", 1 / 3600), Unit("gpm", GALLON / 60)),
    "velocity": (Unit("m/s"), Unit("ft/s", FOOT)),
    "pressure": (Unit("kPa abs", 1e3), Unit("psia", PSI)),
    "pressure_drop": (Unit("kPa", 1e3), Unit("psi", PSI)),
    "flux": (Unit("kW/m2", 1e3), Unit("Btu/h ft2", BTU_PER_HOUR / FOOT**2)),
    "htc": (Unit("W/m2K"), Unit("Btu/h ft2 F", _IP_HTC)),
    "resistance": (Unit("m2K/kW", 1e-3), Unit("h ft2 F/Btu", 1 / _IP_HTC)),
    "conductivity": (Unit("W/mK"), Unit("Btu/h ft F", _IP_HTC * FOOT)),
    "density": (Unit("kg/m3"), Unit("lb/ft3", POUND / FOOT**3)),
    "mass_per_length": (Unit("kg/m"), Unit("lb/ft", POUND / FOOT)),
    "viscosity": (Unit("mPa s", 1e-3), Unit("cP", 1e-3)),
    "surface_tension": (Unit("mN/m", 1e-3), Unit("dyn/cm", 1e-3)),
    "heat_capacity": (Unit("kJ/kgK", 1e3), Unit("Btu/lb F", BTU / POUND / RANKINE)),
    "percent": (Unit("%", 0.01), Unit("%", 0.01)),
    "number": (Unit(""), Unit("")),
    "money": (Unit(""), Unit("")),
}


def celsius(kelvin: float) -> float:
    # Rounded only to hide the noise of the subtraction, so that 32 degC comes back as 32.
    return round(kelvin - ZERO_CELSIUS, 10)


def unit_of(kind: str, system: System) -> Unit:
    si, ip = _UNITS[kind]
    return ip if system == "ip" else si


def significant(number: float, digits: int = 4, keep_zeros: bool = False) -> str:
    """Rounded to significant digits, with no exponent at everyday sizes. Trailing zeros line up a table."""
    if number == 0 or not _SMALLEST_PLAIN <= abs(number) < _LARGEST_PLAIN:
        return f"{number + 0.0:.{digits}g}"  # Adding zero turns -0.0 into 0.0.
    rounded = float(f"{number:.{digits}g}")  # Rounding comes first, because 9.9999 gains a digit by it.
    magnitude = math.floor(math.log10(abs(rounded)))
    decimals = max(0, digits - 1 - magnitude)
    text = f"{number:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text and not keep_zeros else text


def format_number(value: float, kind: str, system: System, digits: int = 4, keep_zeros: bool = False) -> str:
    """The number alone, in the unit that ``unit_of`` names."""
    number = unit_of(kind, system).number(value)
    if kind in ("temperature", "celsius"):
        # A temperature's zero is arbitrary, so it always gets the decimals of a number with two whole digits.
        decimals = digits - 2
        rounded = round(number, decimals) + 0.0  # Adding zero turns -0.0 into 0.0.
        return f"{rounded:.{decimals}f}" if keep_zeros else significant(rounded, digits + 2)
    if kind == "money":
        return f"{round(number):,}"
    return significant(number, digits, keep_zeros)


class DualUnitText(str):
    """Text with SI quantities that also carries its I-P wording."""

    ip: str


def _dual_unit_text(si: str, ip: str) -> DualUnitText:
    text = DualUnitText(si)
    text.ip = ip
    return text


def in_system(text: object, system: System) -> str:
    """Return the wording of a text in one system of units. Ordinary text is the same in both."""
    return text.ip if system == "ip" and isinstance(text, DualUnitText) else str(text)


@lru_cache(maxsize=256)  # A sweep formats the same limits at every point.
def format_quantity(value: float, kind: str, digits: int = 4) -> DualUnitText:
    """Format an SI value with its unit, in both systems."""
    si, ip = _UNITS[kind]
    return _dual_unit_text(
        f"{format_number(value, kind, 'si', digits)} {si.label}".rstrip(),
        f"{format_number(value, kind, 'ip', digits)} {ip.label}".rstrip(),
    )


def format_message(template: str, *parts: object) -> DualUnitText:
    """Fill each ``{}`` of a template, keeping both wordings of any quantity. Users' text belongs in the parts."""
    return _dual_unit_text(template.format(*parts), template.format(*(in_system(part, "ip") for part in parts)))
