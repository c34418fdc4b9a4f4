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

# Gstoehl's table 6.2 gives each transition's film Re with R134a, at pitches of 25.5, 28.6 and 44.5 mm.
_R134A_GALILEO = 453.0**4
_R134A_TRANSITIONS = {
    "plain": ((199, 152, 205), (336, 315, 321), (567, 519, 504), (1323, 1348, 1508)),
    "turbo_chil": ((156, 165, 164), (234, 270, 261), (442, 440, 482), (1190, 1264, 1323)),
    "turbo_csl": ((85, 103, 101), (178, 200, 197), (463, 490, 447), (898, 856, 931)),
    "gewa_c": ((92, 109, 129), (188, 223, 252), (436, 444, 491), (888, 992, 1072)),
}


def galileo(fluid: Saturation) -> float:
    """The modified Galileo number rho sigma^3/(mu^4 g). Gstoehl 6.6."""
    return fluid.liquid_density * fluid.surface_tension**3 / (fluid.liquid_viscosity**4 * GRAVITY)


def transitions(flow_map: str, galileo_number: float, is_refrigerant: bool = True) -> list[float]:
    """The film Reynolds numbers between successive ``MODES``: Re = a Ga^b. Gstoehl 6.8.

    The maps were measured on water and glycol, and miss R134a by up to 57 %. For a refrigerant, each a is therefore
    fitted to the mean of the three pitches in table 6.2. That table has no row for Hu and Jacobi's map.

    >>> transitions("plain", 1.0, is_refrigerant=False)
    [0.042, 0.068, 0.855, 1.068]
    """
    if not is_refrigerant or flow_map not in _R134A_TRANSITIONS:
        return [a * math.pow(galileo_number, b) for a, b in MAPS[flow_map]]
    return [
        sum(observed) / len(observed) * math.pow(galileo_number / _R134A_GALILEO, b)
        for observed, (_, b) in zip(_R134A_TRANSITIONS[flow_map], MAPS[flow_map], strict=True)
    ]
