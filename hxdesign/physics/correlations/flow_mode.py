"""The form in which liquid falls from tube to tube."""

import math

from hxdesign.physics.correlations.properties import GRAVITY, Saturation

MODES = ("droplet", "droplet-column", "column", "column-sheet", "sheet")

# The constants (a, b) of the four transitions. The first four maps are Gstoehl's table 6.1, and Hu and Jacobi's map
# is taken from his equations 6.2 to 6.5.
MAPS = {
    "plain": ((0.042, 0.328), (0.068, 0.320), (0.855, 0.248), (1.068, 0.256)),
    "turbo_chil": ((0.074, 0.300), (0.126, 0.303), (0.617, 0.278), (1.202, 0.266)),
    "turbo_csl": ((0.069, 0.301), (0.238, 0.279), (0.669, 0.264), (1.131, 0.262)),
    "gewa_c": ((0.075, 0.306), (0.148, 0.296), (0.505, 0.272), (0.799, 0.269)),
    "hu_jacobi": ((0.074, 0.302), (0.096, 0.301), (1.414, 0.233), (1.448, 0.236)),
}


def galileo(fluid: Saturation) -> float:
    """The modified Galileo number rho sigma^3/(mu^4 g). Gstoehl 6.6."""
    return fluid.liquid_density * fluid.surface_tension**3 / (fluid.liquid_viscosity**4 * GRAVITY)


def transitions(flow_map: str, galileo_number: float) -> list[float]:
    """The film Reynolds numbers between successive ``MODES``: Re = a Ga^b. Measured on water and glycol. Gstoehl 6.8.

    >>> transitions("plain", 1.0)
    [0.042, 0.068, 0.855, 1.068]
    """
    return [a * math.pow(galileo_number, b) for a, b in MAPS[flow_map]]
