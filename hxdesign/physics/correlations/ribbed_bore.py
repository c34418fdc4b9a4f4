"""A bore with helical ribs, by Webb, Narayanamurthy and Thors (2000) [2nd]. Everything is on the bore's nominal area.

N is the number of starts, e/D the ribs' height over the bore, and a the helix angle in degrees.
"""

import math

TESTED_STARTS = (18, 45)
TESTED_HELIX_DEGREES = (25, 45)
TESTED_RELATIVE_HEIGHT = (0.021, 0.036)
TESTED_REYNOLDS = (20e3, 80e3)
_DARCY_OVER_FANNING = 4.0


def webb_nusselt(reynolds: float, prandtl: float, starts: int, relative_height: float, helix_degrees: float) -> float:
    """Nusselt number j Re Pr^(1/3), with j = 0.00933 Re^-0.181 N^0.285 (e/D)^0.323 a^0.505.

    Tested over the ranges above, for Pr from 5 to 6.3.

    >>> round(webb_nusselt(27e3, 5.5, 30, 0.4 / 15.54, 35.0))
    341
    """
    geometry = math.pow(starts, 0.285) * math.pow(relative_height, 0.323) * math.pow(helix_degrees, 0.505)
    return 0.00933 * math.pow(reynolds, -0.181) * geometry * reynolds * math.pow(prandtl, 1 / 3)


def webb_friction(reynolds: float, starts: int, relative_height: float, helix_degrees: float) -> float:
    """Darcy friction factor, which is four times Fanning's f = 0.108 Re^-0.283 N^0.221 (e/D)^0.785 a^0.78.

    >>> round(webb_friction(27e3, 30, 0.4 / 15.54, 35.0), 3)
    0.046
    """
    geometry = math.pow(starts, 0.221) * math.pow(relative_height, 0.785) * math.pow(helix_degrees, 0.78)
    return _DARCY_OVER_FANNING * 0.108 * math.pow(reynolds, -0.283) * geometry
