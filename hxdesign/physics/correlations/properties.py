"""The fluid properties and fin dimensions that correlations take, and a few quantities derived from them."""

import math
from typing import NamedTuple

from hxdesign.support.jit import compiled

GRAVITY = 9.80665


class Saturation(NamedTuple):
    """A fluid at saturation, in SI."""

    temperature: float
    pressure: float
    latent_heat: float
    liquid_density: float
    vapour_density: float
    liquid_viscosity: float
    vapour_viscosity: float
    liquid_conductivity: float
    vapour_conductivity: float
    liquid_heat_capacity: float
    vapour_heat_capacity: float
    surface_tension: float


class FinGeometry(NamedTuple):
    """Trapezoidal integral fins: lengths in m, wall conductivity in W/mK."""

    envelope_diameter: float
    root_diameter: float
    pitch: float
    height: float
    tip_thickness: float
    root_thickness: float
    conductivity: float


@compiled
def film_conductance(fluid: Saturation) -> float:
    """k/L in W/m2K, with the viscous length L = (mu^2/(rho_l (rho_l - rho_v) g))^(1/3) of Gstoehl 5.15."""
    buoyancy = fluid.liquid_density * (fluid.liquid_density - fluid.vapour_density) * GRAVITY
    return fluid.liquid_conductivity * math.pow(buoyancy / (fluid.liquid_viscosity * fluid.liquid_viscosity), 1 / 3)


@compiled
def liquid_prandtl(fluid: Saturation) -> float:
    return fluid.liquid_viscosity * fluid.liquid_heat_capacity / fluid.liquid_conductivity


@compiled
def kelvin_per_pascal(fluid: Saturation) -> float:
    """The slope dT/dp of the saturation line, by Clausius and Clapeyron."""
    return fluid.temperature * (1.0 / fluid.vapour_density - 1.0 / fluid.liquid_density) / fluid.latent_heat
