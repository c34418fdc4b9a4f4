"""Single-phase heat transfer outside the tubes."""

import math

from hxdesign.physics.correlations.properties import GRAVITY, Saturation, liquid_prandtl
from hxdesign.support.jit import compiled

# The range of Reynolds number over which ``zukauskas`` was tested.
ZUKAUSKAS_REYNOLDS = (1e3, 2e5)

# Zukauskas's table: the factor on a deep bank's coefficient, for a bank of so many rows.
_ROW_COUNTS = (1, 2, 3, 4, 5, 7, 10, 13, 16, 20)
_STAGGERED_FACTORS = (0.64, 0.76, 0.84, 0.89, 0.92, 0.95, 0.97, 0.98, 0.99, 1.0)
_INLINE_FACTORS = (0.70, 0.80, 0.86, 0.90, 0.92, 0.95, 0.97, 0.98, 0.99, 1.0)


@compiled
def morgan(fluid: Saturation, diameter: float, difference: float) -> float:
    """Heat flux in W/m2 from a dry tube to still saturated vapour, taken as an ideal gas: Nu = 0.48 Ra^(1/4).

    For Ra from 1e4 to 1e7. Morgan 1975 [2nd].
    """
    diffusivities = fluid.vapour_viscosity * fluid.vapour_conductivity / fluid.vapour_heat_capacity
    buoyancy = GRAVITY * difference / fluid.temperature * fluid.vapour_density * fluid.vapour_density
    rayleigh = buoyancy * diameter * diameter * diameter / diffusivities
    return 0.48 * math.pow(rayleigh, 0.25) * fluid.vapour_conductivity / diameter * difference


@compiled
def churchill_chu_terms(fluid: Saturation, expansion: float, diameter: float) -> tuple[float, float]:
    """The two terms of ``churchill_chu`` at 1 K, for a tube in still saturated liquid. ``expansion`` is in 1/K."""
    prandtl = liquid_prandtl(fluid)
    kinematic_viscosity = fluid.liquid_viscosity / fluid.liquid_density
    rayleigh = (
        GRAVITY * expansion * diameter * diameter * diameter * prandtl / (kinematic_viscosity * kinematic_viscosity)
    )
    plume = 0.387 * math.pow(rayleigh, 1 / 6) / math.pow(1.0 + math.pow(0.559 / prandtl, 9 / 16), 8 / 27)
    scale = math.sqrt(fluid.liquid_conductivity / diameter)
    return 0.6 * scale, plume * scale


@compiled
def churchill_chu(still: float, plume: float, difference: float) -> float:
    """Free convection in W/m2K: Nu = (0.6 + 0.387 Ra^(1/6)/(1 + (0.559/Pr)^(9/16))^(8/27))^2.

    ``still`` and ``plume`` come from ``churchill_chu_terms``. For Ra up to 1e12. Churchill and Chu 1975 [unseen].
    """
    sqrt_htc = still + plume * math.pow(difference, 1 / 6)
    return sqrt_htc * sqrt_htc


@compiled
def zukauskas(reynolds: float, prandtl: float, staggered: bool, pitch_ratio: float) -> float:
    """Nusselt number in a deep bank: 0.35 (S_T/S_L)^0.2 Re^0.6 Pr^0.36 staggered, 0.27 Re^0.63 Pr^0.36 inline.

    ``pitch_ratio`` is S_T/S_L, held at 2. Re, in the narrowest section, from 1e3 to 2e5. Zukauskas 1972 [2nd].

    >>> round(zukauskas(1e5, 1.0, True, 1.0))
    350
    """
    if staggered:
        return 0.35 * math.pow(min(2.0, pitch_ratio), 0.2) * math.pow(reynolds, 0.6) * math.pow(prandtl, 0.36)
    return 0.27 * math.pow(reynolds, 0.63) * math.pow(prandtl, 0.36)


def shallow_bank_factor(rows: int, staggered: bool) -> float:
    """Zukauskas's correction for a bank of fewer than 20 rows [2nd]."""
    factors = _STAGGERED_FACTORS if staggered else _INLINE_FACTORS
    return max(factor for count, factor in zip(_ROW_COUNTS, factors, strict=True) if count <= rows)
