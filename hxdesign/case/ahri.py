"""The four part-load points of AHRI 550/590 and 551/591 [2nd]."""

from collections.abc import Sequence
from typing import Literal

from hxdesign.support.display import RANKINE, ZERO_CELSIUS, ZERO_FAHRENHEIT

Standard = Literal["550/590", "551/591"]

# The fractions of full load at which a chiller is rated.
LOADS = (1.0, 0.75, 0.5, 0.25)
# The weight of each load in the integrated part-load value (IPLV).
WEIGHTS = (0.01, 0.42, 0.45, 0.12)
# The temperature of the entering condenser water at each load, in K.
ENTERING_CONDENSER_WATER = {
    "550/590": tuple(ZERO_FAHRENHEIT + RANKINE * degrees for degrees in (85, 75, 65, 65)),
    "551/591": tuple(ZERO_CELSIUS + degrees for degrees in (30, 24.5, 19, 19)),
}


def integrated_value(cops: Sequence[float]) -> float:
    """Return the IPLV or NPLV of the COPs at the four loads."""
    return sum(weight * cop for weight, cop in zip(WEIGHTS, cops, strict=True))
