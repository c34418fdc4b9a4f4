"""Cross flow through a bank of plain tubes. Mass fluxes, in kg/m2s, and Reynolds numbers are those in the gaps."""

import math

from hxdesign.physics.correlations.properties import Saturation
from hxdesign.support.jit import compiled

# The range of Reynolds number that Taborek's tables cover.
TABOREK_REYNOLDS = (1.0, 1e5)

# Taborek's constants for the Colburn factor j and the friction factor f. The first five pairs are (a1, a2) for Re under
# 10, and from 10, 100, 1000 and 10,000. The last pair is (a3, a4), which holds at every Re.
_Constants = tuple[tuple[float, float], ...]
_LAST_RANGE = 4
_PITCH_CONSTANTS = 5
_STAGGERED_J = ((1.4, -0.667), (1.36, -0.657), (0.593, -0.477), (0.321, -0.388), (0.321, -0.388), (1.45, 0.519))
_STAGGERED_F = ((48.0, -1.0), (45.1, -0.973), (4.57, -0.476), (0.486, -0.152), (0.372, -0.123), (7.0, 0.5))
_INLINE_J = ((0.97, -0.667), (0.9, -0.631), (0.408, -0.46), (0.107, -0.266), (0.37, -0.395), (1.187, 0.37))
_INLINE_F = ((35.0, -1.0), (32.1, -0.963), (6.09, -0.602), (0.0815, 0.022), (0.391, -0.148), (6.3, 0.378))
# Neighbouring ranges are blended over this many decades of Re, so that an iteration meets no step.
_BLEND_DECADES = 0.1
# ``ishihara`` divides by the flow of each phase, so the quality is kept between these.
_LEAST_QUALITY = 1e-3
_GREATEST_QUALITY = 1.0 - 1e-9
# Ishihara changes from one form to the other at this liquid Re. The exponent makes that change smooth but quick.
_ISHIHARA_SWITCH_REYNOLDS = 2000.0
_ISHIHARA_BLEND_EXPONENT = 8.0


@compiled
def _taborek(constants: _Constants, reynolds: float, pitch_ratio: float) -> float:
    """Evaluate a1 (1.33 D/P)^a Re^a2, blending the two ranges of Re that meet at the nearest power of ten."""
    decades = max(0.0, math.log10(reynolds))
    boundary = min(_LAST_RANGE, max(1, int(decades + 0.5)))
    upper_weight = min(1.0, max(0.0, 0.5 + (decades - boundary) / _BLEND_DECADES))
    lower_a1, lower_a2 = constants[boundary - 1]
    upper_a1, upper_a2 = constants[boundary]
    a3, a4 = constants[_PITCH_CONSTANTS]
    lower = lower_a1 * math.pow(reynolds, lower_a2)
    upper = upper_a1 * math.pow(reynolds, upper_a2)
    blended = lower * (1.0 - upper_weight) + upper * upper_weight
    return blended * math.pow(1.33 / pitch_ratio, a3 / (1.0 + 0.14 * math.pow(reynolds, a4)))


@compiled
def colburn(reynolds: float, pitch_ratio: float, staggered: bool) -> float:
    """j = h Pr^(2/3)/(cp G) of an ideal bank: a1 (1.33 D/P)^a Re^a2, with a = a3/(1 + 0.14 Re^a4).

    ``pitch_ratio`` is P/D. For Re from 1 to 1e5. Taborek 1983 [2nd].

    >>> round(colburn(2e4, 1.25, True), 5)
    0.00691
    """
    return _taborek(_STAGGERED_J if staggered else _INLINE_J, reynolds, pitch_ratio)


@compiled
def friction(reynolds: float, pitch_ratio: float, staggered: bool) -> float:
    """The friction factor f of an ideal bank, in the same form as ``colburn``. Taborek 1983 [2nd].

    >>> round(friction(2e4, 1.25, True), 4)
    0.1124
    """
    return _taborek(_STAGGERED_F if staggered else _INLINE_F, reynolds, pitch_ratio)


@compiled
def row_drop(
    mass_flux: float, density: float, viscosity: float, diameter: float, pitch: float, staggered: bool
) -> float:
    """The pressure drop in Pa of one phase across one row: 2 f G^2/rho."""
    if mass_flux <= 0.0:
        return 0.0
    reynolds = mass_flux * diameter / viscosity
    return 2.0 * friction(reynolds, pitch / diameter, staggered) * mass_flux * mass_flux / density


@compiled
def ishihara(
    fluid: Saturation, quality: float, mass_flux: float, diameter: float, pitch: float, staggered: bool
) -> float:
    """The frictional pressure drop in Pa of a mixture across one row. Ishihara et al. 1980 [2nd].

    The vapour's own loss x (1 + 8 X + X^2), or above a liquid Re of 2000 the liquid's x (1 + 8/X + 1/X^2), joined
    smoothly. The first grows without bound as the vapour vanishes, so the quality is taken as 0.001 at least.
    """
    quality = min(_GREATEST_QUALITY, max(_LEAST_QUALITY, quality))
    vapour_flux = quality * mass_flux
    liquid_flux = (1.0 - quality) * mass_flux
    martinelli = math.pow(liquid_flux / vapour_flux, 0.9) * math.sqrt(fluid.vapour_density / fluid.liquid_density)
    martinelli *= math.pow(fluid.liquid_viscosity / fluid.vapour_viscosity, 0.1)
    vapour_drop = row_drop(vapour_flux, fluid.vapour_density, fluid.vapour_viscosity, diameter, pitch, staggered)
    liquid_drop = row_drop(liquid_flux, fluid.liquid_density, fluid.liquid_viscosity, diameter, pitch, staggered)
    reynolds_over_switch = liquid_flux * diameter / (_ISHIHARA_SWITCH_REYNOLDS * fluid.liquid_viscosity)
    liquid_weight = math.pow(reynolds_over_switch, _ISHIHARA_BLEND_EXPONENT)
    martinelli_squared = martinelli * martinelli
    multiplier = 1.0 + 8.0 * martinelli + martinelli_squared
    return (vapour_drop + liquid_weight * liquid_drop / martinelli_squared) * multiplier / (1.0 + liquid_weight)
