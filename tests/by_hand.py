"""Fluids straight from CoolProp, and banks so simple that each row can be worked out by hand."""

import math
from functools import cache

from jobs import latent_heat, saturated

import hxdesign
from hxdesign.physics.correlations.properties import FinGeometry, Saturation

G = 9.80665
LENGTH = 0.05
TURBO_CHIL = FinGeometry(18.94e-3, 15.99e-3, 0.94e-3, 1.36e-3, 0.18e-3, 0.51e-3, 390.0)  # Gstoehl table 3.1


@cache
def state(fluid="R134a", celsius=30.85):
    """By default that of Gstoehl's tests, at 304 K."""
    phases = [saturated(name, fluid, celsius, quality) for name in "DVLC" for quality in (0, 1)]
    pressure, tension = (saturated(name, fluid, celsius) for name in "PI")
    return Saturation(celsius + 273.15, pressure, latent_heat(fluid, celsius), *phases, tension)


def buoyancy(f):
    return (f.liquid_density - f.vapour_density) * G


def film_conductance(f):
    """k/L of Gstoehl 5.15."""
    return f.liquid_conductivity / (f.liquid_viscosity**2 / (f.liquid_density * buoyancy(f))) ** (1 / 3)


def nusselt_flux(f, diameter, difference):
    """Gstoehl 2.1."""
    group = f.liquid_density * buoyancy(f) * f.latent_heat * f.liquid_conductivity**3 / f.liquid_viscosity
    return 0.728 * (group / (diameter * difference)) ** 0.25 * difference


def film_made(f, diameter, flux):
    """The film Re that a tube condenses or evaporates. Gstoehl 5.7."""
    return 2 * math.pi * diameter * flux / (f.liquid_viscosity * f.latent_heat)


def wall_difference(row):
    return row.heat_flux_W_m2 / row.shell_htc_W_m2K


def bank(tube, drive, rows=1, *, kind="condenser", fluid="R134a", celsius=30.85, refrigerant=(), water=(), **bundle):
    """By default a column of short tubes, each a single cell, whose water is ``drive`` K from saturation."""
    inlet = celsius - drive if kind == "condenser" else celsius + drive
    shape = {"count": rows, "rows": rows} if rows else {}
    plan = {"layout": "inline", "pitch": "25.4 mm", "length": f"{LENGTH} m", "passes": 1, "segments": 1}
    case = {
        "type": kind,
        "refrigerant": {"fluid": fluid, "saturation_temperature": f"{celsius} degC"} | dict(refrigerant),
        "water": {"inlet_temperature": f"{inlet} degC", "flow": f"{0.5 * (rows or 4)} kg/s"} | dict(water),
        "bundle": {"tube": tube} | shape | plan | bundle,
    }
    return hxdesign.rate(hxdesign.load_case(case))
