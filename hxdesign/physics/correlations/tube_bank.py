"""Cross flow through a bank of plain tubes. Mass fluxes, in kg/m2s, and Reynolds numbers are those in the gaps."""

import math

from hxdesign.physics.correlations.properties import Saturation
from hxdesign.support.jit import compiled

TABOREK_REYNOLDS = (1.0, 1e5)

# (a1, a2) or (b1, b2) for Re under 10, and from 10, 100, 1000 and 10,000; then (a3, a4) or (b3, b4).
_Bands = tuple[tuple[float, float], ...]
_STAGGERED_J = ((1.4, -0.667), (1.36, -0.657), (0.593, -0.477), (0.321, -0.388), (0.321, -0.388), (1.45, 0.519))
_STAGGERED_F = ((48.0, -1.0), (45.1, -0.973), (4.57, -0.476), (0.486, -0.152), (0.372, -0.123), (7.0, 0.5))
_INLINE_J = ((0.97, -0.667), (0.9, -0.631), (0.408, -0.46), (0.107, -0.266), (0.37, -0.395), (1.187, 0.37))
_INLINE_F = ((35.0, -1.0), (32.1, -0.963), (6.09, -0.602), (0.0815, 0.022), (0.391, -0.148), (6.3, 0.378))
_JOIN = 0.1  # decades over which one band hands over to the next, so that an iteration meets no step
_LEAST_QUALITY = 1e-3


@compiled
def _taborek(bands: _Bands, reynolds: float, pitch_ratio: float) -> float:
    decades = max(0.0, math.log10(reynolds))
    edge = min(4, max(1, int(decades + 0.5)))
    upper = min(1.0, max(0.0, 0.5 + (decades - edge) / _JOIN))
    (below, below_slope), (above, above_slope), (spread, decay) = bands[edge - 1], bands[edge], bands[5]
    level = below * math.pow(reynolds, below_slope) * (1.0 - upper) + above * math.pow(reynolds, above_slope) * upper
    return level * math.pow(1.33 / pitch_ratio, spread / (1.0 + 0.14 * math.pow(reynolds, decay)))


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
    """f of an ideal bank, in the form of ``colburn``. Taborek 1983 [2nd].

    >>> round(friction(2e4, 1.25, True), 4)
    0.1124
    """
    return _taborek(_STAGGERED_F if staggered else _INLINE_F, reynolds, pitch_ratio)


@compiled
def row_drop(
    mass_flux: float, density: float, viscosity: float, diameter: float, pitch: float, staggered: bool
) -> float:
    """Pa lost by one phase across one row: 2 f G^2/rho."""
    if mass_flux <= 0.0:
        return 0.0
    return (
        2.0 * friction(mass_flux * diameter / viscosity, pitch / diameter, staggered) * mass_flux * mass_flux / density
    )


@compiled
def ishihara(
    fluid: Saturation, quality: float, mass_flux: float, diameter: float, pitch: float, staggered: bool
) -> float:
    """Pa lost to friction by a mixture across one row. Ishihara et al. 1980 [2nd].

    The vapour's own loss x (1 + 8 X + X^2), or above a liquid Re of 2000 the liquid's x (1 + 8/X + 1/X^2), joined
    smoothly. The first grows without bound as the vapour vanishes, so the quality is taken as 0.001 at least.
    """
    quality = min(1.0 - 1e-9, max(_LEAST_QUALITY, quality))
    vapour_flux, liquid_flux = quality * mass_flux, (1.0 - quality) * mass_flux
    martinelli = math.pow(liquid_flux / vapour_flux, 0.9) * math.sqrt(fluid.vapour_density / fluid.liquid_density)
    martinelli *= math.pow(fluid.liquid_viscosity / fluid.vapour_viscosity, 0.1)
    vapour = row_drop(vapour_flux, fluid.vapour_density, fluid.vapour_viscosity, diameter, pitch, staggered)
    liquid = row_drop(liquid_flux, fluid.liquid_density, fluid.liquid_viscosity, diameter, pitch, staggered)
    weight = math.pow(liquid_flux * diameter / (2000.0 * fluid.liquid_viscosity), 8.0)
    square = martinelli * martinelli
    return (vapour + weight * liquid / square) * (1.0 + 8.0 * martinelli + square) / (1.0 + weight)
