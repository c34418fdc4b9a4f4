"""The row effect: how condensate from the tubes above changes a tube's heat transfer.

A film is measured by its Reynolds number 4 Gamma/mu, with Gamma the flow on one side of the tube. ``top`` is the film
that lands on the tube, ``bottom`` the film that leaves it, and ``alone`` the film that it would make with nothing
falling on it. "Slinging" is the swinging of the falling liquid, which makes some of it miss the tube below.
"""

import math

from hxdesign.support.jit import compiled

# The constant C of ``wavy_turbulent``. Gstoehl 7.24.
WAVY_TURBULENT_CONSTANT = 0.052
# The slope d of ``landing_share`` for a plain tube, from all of Gstoehl's data.
PLAIN_SLINGING_SLOPE = 0.0027
# A film from above that is this small a fraction of the tube's own is ignored, to avoid dividing by zero.
_NEGLIGIBLE_FILM = 1e-12
# Eissenberg's law is inverted by repeated substitution, which converges well within this many rounds.
_EISSENBERG_ITERATIONS = 40
_EISSENBERG_TOLERANCE = 1e-10


@compiled
def power_row_law(top: float, alone: float, row_exponent: float) -> tuple[float, float]:
    """The film that the tube adds, and its slope d ln(added)/d ln(alone): bottom^p = top^p + alone^p, p = 1/(1 + m).

    At a uniform wall the mean of N tubes is N^m times the first: m = -1/4 is Nusselt (Gstoehl A.23), -1/6 Kern.

    >>> round((1 + power_row_law(1.0, 1.0, -0.25)[0]) / 2, 4), round(2**-0.25, 4)
    (0.8409, 0.8409)
    """
    if top <= _NEGLIGIBLE_FILM * alone:
        return alone, 1.0
    ratio = math.pow(alone / top, 1.0 / (1.0 + row_exponent))
    added = top * math.expm1(math.log1p(ratio) * (1.0 + row_exponent))
    return added, (top + added) / added * ratio / (1.0 + ratio)


@compiled
def eissenberg(top: float, alone: float) -> float:
    """The film that the tube adds under side drainage, where the mean of N tubes is 0.60 + 0.42 N^(-1/4) of Nusselt's.

    The film from above is read as a number of tubes like this one. For staggered plain tubes. Coumes 2.24.

    >>> round(eissenberg(0.0, 1.0), 2)
    1.02
    """
    film_ratio = top / alone
    if film_ratio <= 0.0:
        return 1.02 * alone  # the law's value for N = 1
    # Find the number of tubes that would make the film from above.
    tubes = film_ratio / 0.6
    for _ in range(_EISSENBERG_ITERATIONS):
        previous = tubes
        tubes = film_ratio / (0.6 + 0.42 * math.pow(tubes, -0.25))
        if abs(tubes - previous) < _EISSENBERG_TOLERANCE * tubes:
            break
    # This is the film of N + 1 tubes less that of N, written so that it stays accurate when N is large.
    return alone * (0.6 + 0.42 * math.pow(tubes, 0.75) * math.expm1(0.75 * math.log1p(1.0 / tubes)))


@compiled
def wavy_turbulent(bottom: float, constant: float) -> tuple[float, float]:
    """h L/k = ((1.2 Re^-0.3)^4 + (C Re^0.2)^4)^(1/4) on a plain tube, and its slope in logarithms.

    Re is the film leaving the tube. Fitted to R134a up to Re 2710: C = 0.052 (Gstoehl 7.24), or C = 0 together
    with slinging (7.26).

    >>> round(wavy_turbulent(1.0, 0.0)[0], 3)
    1.2
    """
    # These are the fourth powers of the two terms. The second reuses the first, to save a call of pow.
    wavy = 1.2**4 * math.pow(bottom, -1.2)
    turbulent = wavy * bottom * bottom * (constant * constant) * (constant * constant) / 1.2**4
    nusselt = math.sqrt(math.sqrt(wavy + turbulent))
    slope = (0.2 * turbulent - 0.3 * wavy) / (wavy + turbulent)
    return nusselt, slope


@compiled
def critical_angle(diameter: float, pitch: float) -> float:
    """The swing, in radians, past which liquid misses the tube ``pitch`` below: asin(r/(p - r)). Gstoehl 7.8.

    >>> round(math.degrees(critical_angle(0.0189, 0.0445)))
    16
    """
    return math.asin(min(1.0, diameter / (2.0 * pitch - diameter)))


@compiled
def landing_share(bottom: float, slope: float, intercept: float, critical: float) -> float:
    """The share of the film that lands on the tube straight below: min(1, theta_crit/(d Re + e)).

    Fitted to R134a at pitches from 25.5 to 44.5 mm. Gstoehl 7.9 and 7.11.

    >>> landing_share(2000.0, 0.0005, 0.0, 0.5)
    0.5
    """
    return critical / max(critical, slope * bottom + intercept)
