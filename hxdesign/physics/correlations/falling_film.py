"""Evaporation from a falling film, and the onset of its dry-out.

``load`` is the dimensionless heat flux B = q_wet D/(mu h_fg). A "slope in logarithms" is d ln(Re)/d ln(B), which the
marcher's Newton steps need.
"""

import math

from hxdesign.support.jit import compiled

# Below this film Reynolds number the coefficient is held constant, since the law would grow without bound.
THINNEST_FILM = 1.0
# The laws for the onset of dry-out come from refrigerants, and give a film Re near 6 for water. The onset is never
# taken below this assumed value, which agrees with the feed ratios of 10 to 20 that absorption machines use.
LOWEST_ONSET = 50.0


@compiled
def chun_seban(reynolds: float, prandtl: float) -> float:
    """h L/k = max(0.821 Re^-0.22, 0.0038 Re^0.4 Pr^0.65), with L = (nu^2/g)^(1/3).

    From water on a vertical tube. Held below Re 1, where the tube is all but dry. Chun and Seban 1971 [2nd].

    >>> chun_seban(1.0, 1.0)
    0.821
    """
    log_reynolds = math.log(max(THINNEST_FILM, reynolds))
    log_wavy = math.log(0.821) - 0.22 * log_reynolds
    log_turbulent = math.log(0.0038) + 0.4 * log_reynolds + 0.65 * math.log(prandtl)
    return math.exp(max(log_wavy, log_turbulent))


@compiled
def power_onset(load: float, coefficient: float, exponent: float) -> tuple[float, float]:
    """The film Re below which a tube starts to dry, C B^n, and its slope in logarithms. C and n are the tube's own.

    >>> power_onset(1.0, 276.0, 0.47)
    (276.0, 0.47)
    """
    return coefficient * math.pow(load, exponent), exponent


@compiled
def lin_onset(load: float) -> tuple[float, float]:
    """The film Re below which a tube starts to dry, 938 (1 - exp(-0.055 B)), and its slope in logarithms.

    For tubes with no data of their own. Lin et al. 2024 [2nd].

    >>> lin_onset(1000.0)[0]
    938.0
    """
    fraction_of_limit = -math.expm1(-0.055 * load)
    return 938.0 * fraction_of_limit, 0.055 * load * (1.0 - fraction_of_limit) / fraction_of_limit
