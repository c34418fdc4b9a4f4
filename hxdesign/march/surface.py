"""The shell-side heat flux of a tube in a bundle, for each type of exchanger.

Each function starts from the law of one tube alone, and adds what the bundle does to it: condensate from above, a
liquid level, or a film that dries out. It takes the wall difference in K. It returns the flux in W/m2, and the slope
d ln(flux)/d ln(difference), which the cell needs for Newton's method.

A new row law gets a code in ``records`` and a branch in ``condensing_flux``.
"""

import math

from hxdesign.march import records
from hxdesign.march.records import Curve, TubeConstants
from hxdesign.march.tube_curve import single_tube_flux
from hxdesign.physics.correlations import convection, falling_film, inundation
from hxdesign.physics.correlations.inundation import WAVY_TURBULENT_CONSTANT
from hxdesign.support.jit import compiled, inlined

_WAVY_LAMINAR_CONSTANT = 1.2  # the other constant of inundation.wavy_turbulent
_TYPICAL_PLAIN_OVER_ENHANCED = 0.1  # for a first guess at a plain tube's flux
_MOST_WAVY_STEPS = 30
_WAVY_TOLERANCE = 1e-5  # on a Newton step that is then taken, so the error is about the square of this
_VAPOUR_CONVECTION_SLOPE = 1.25  # the flux of laminar free convection goes as this power of the difference


@compiled
def condensing_flux(tube: TubeConstants, curve: Curve, difference: float, film_top: float) -> tuple[float, float]:
    """Return the flux and its slope for a tube on which condensate lands with the Reynolds number ``film_top``."""
    alone, slope = single_tube_flux(curve, difference)
    if tube.row_law == records.NO_ROW_LAW:
        return alone, slope
    if tube.row_law == records.LINEAR:
        flux, slope = linear_row_flux(alone, slope, tube.row_parameter * film_top, curve.min_htc * difference)
        # A drowned tube is never worse than a plain one either.
        film_bottom = film_top + curve.film_per_flux * flux
        if surely_beats_plain_tube(flux, difference * curve.film_conductance, film_bottom):
            return flux, slope
        guess = _TYPICAL_PLAIN_OVER_ENHANCED * alone
        plain, plain_slope = _wavy_film_flux(curve, difference, film_top, WAVY_TURBULENT_CONSTANT, guess)
        if flux > plain:
            return flux, slope
        return plain, plain_slope
    film_alone = curve.film_per_flux * alone
    if tube.row_law == records.POWER:
        film_added, added_slope = inundation.power_row_law(film_top, film_alone, tube.row_parameter)
        return film_added / curve.film_per_flux, slope * added_slope
    if tube.row_law == records.EISSENBERG:
        return inundation.eissenberg(film_top, film_alone) / curve.film_per_flux, slope
    # Only WAVY is left, so a new row law's branch goes above this line.
    return _wavy_film_flux(curve, difference, film_top, tube.row_parameter, alone)


@inlined
def linear_row_flux(alone: float, slope: float, change: float, floor: float) -> tuple[float, float]:
    """Return the flux of a 3D tube under a film, and its slope. ``change`` is the relative change that its fit gives.

    The fitted line would fall to zero, so it stops at the flux ``floor``. That floor never lifts a tube above what it
    does alone. The vector loops of strip.py call this too, so it must stay free of calls and of ``if`` statements.
    """
    fitted = alone * (1.0 + change)
    is_on_floor = (fitted < floor) & (floor < alone)
    return max(fitted, min(floor, alone)), 1.0 if is_on_floor else slope


@compiled
def _wavy_film_flux(
    curve: Curve, difference: float, film_top: float, turbulent_constant: float, guess: float
) -> tuple[float, float]:
    """Return a plain tube's flux and its slope.

    The law depends on the film that leaves the tube, and so on the flux itself. Newton's method resolves that.
    """
    flux = guess
    feedback = 0.0
    for _ in range(_MOST_WAVY_STEPS):
        film_added = curve.film_per_flux * flux
        nusselt, nusselt_slope = inundation.wavy_turbulent(film_top + film_added, turbulent_constant)
        feedback = nusselt_slope * film_added / (film_top + film_added)
        step = math.log(nusselt * curve.film_conductance * difference / flux) / (1.0 - feedback)
        flux *= math.exp(step)
        if abs(step) < _WAVY_TOLERANCE:
            break
    return flux, 1.0 / (1.0 - feedback)


@inlined
def surely_beats_plain_tube(flux: float, conducted_flux: float, film_bottom: float) -> bool:
    """Return whether a flux exceeds an upper bound on a plain tube's, which spares most cells ``_wavy_film_flux``.

    ``conducted_flux`` is the wall difference times the film's conductance. The bound is the fourth power of
    ``inundation.wavy_turbulent``, with each power of the Reynolds number rounded to a whole one on the safe side.
    """
    wavy_divisor = film_bottom * min(1.0, film_bottom)
    bound = _WAVY_LAMINAR_CONSTANT**4 + WAVY_TURBULENT_CONSTANT**4 * max(1.0, film_bottom) * wavy_divisor
    flux_squared = flux * flux
    conducted_squared = conducted_flux * conducted_flux
    # "and" would be a branch, which the vector loops of strip.py cannot have.
    return (flux > 0.0) & (flux_squared * flux_squared * wavy_divisor > bound * conducted_squared * conducted_squared)


@inlined
def flooded_flux(curve: Curve, difference: float, htc_factor: float, submerged: float) -> tuple[float, float]:
    """Return the flux and its slope in a pool: boiling times ``htc_factor``, or free convection if that is more."""
    flux, slope = single_tube_flux(curve, htc_factor * difference)
    # This bound on free convection needs no power, and most cells boil well above it.
    root_htc = curve.still_term + curve.plume_term
    if flux < root_htc * root_htc * difference * max(1.0, difference):
        htc = convection.churchill_chu(curve.still_term, curve.plume_term, difference)
        if flux < htc * difference:
            flux = htc * difference
            slope = 1.0 + (1.0 - curve.still_term / math.sqrt(htc)) / 3.0
    if submerged >= 1.0:
        return flux, slope
    return _partly_dry_flux(curve, difference, submerged, flux, slope)


@inlined
def falling_film_flux(
    tube: TubeConstants, curve: Curve, difference: float, film_top: float, film_htc: float, keep_wet: bool
) -> tuple[float, float, float]:
    """Return the flux, its slope, and the film Re at the onset of dry-out. ``film_htc`` is that without boiling."""
    boiling_flux, boiling_slope = single_tube_flux(curve, difference)
    # An eighth-power mean follows the larger of boiling and convection, and is 9 % above both where they cross.
    boiling_weight = (boiling_flux / (film_htc * difference)) ** 8
    flux = film_htc * difference * math.sqrt(math.sqrt(math.sqrt(1.0 + boiling_weight)))
    slope = (boiling_weight * boiling_slope + 1.0) / (boiling_weight + 1.0)

    film_evaporated = flux * curve.film_per_flux
    load = film_evaporated / (2.0 * math.pi)
    if tube.onset_coefficient > 0.0:
        onset, onset_slope = falling_film.power_onset(load, tube.onset_coefficient, tube.onset_exponent)
    else:
        onset, onset_slope = falling_film.lin_onset(load)
    if onset < falling_film.LOWEST_ONSET:
        onset = falling_film.LOWEST_ONSET
        onset_slope = 0.0
    onset = max(onset, film_evaporated)

    if film_top < onset and not keep_wet:
        flux, slope = _partly_dry_flux(curve, difference, film_top / onset, flux, slope * (1.0 - onset_slope))
        # Heat given to the vapour ends in the film too, so the liquid at hand bounds the whole flux.
        if flux * curve.film_per_flux > film_top:
            return film_top / curve.film_per_flux, 0.0, onset
    return flux, slope, onset


@inlined
def _partly_dry_flux(
    curve: Curve, difference: float, wetted: float, wet_flux: float, wet_slope: float
) -> tuple[float, float]:
    """Return the mean flux and its slope when only the fraction ``wetted`` is wet, and the rest heats vapour."""
    dry_part = (1.0 - wetted) * curve.vapour_convection * difference * math.sqrt(math.sqrt(difference))
    flux = wetted * wet_flux + dry_part
    return flux, (wetted * wet_flux * wet_slope + _VAPOUR_CONVECTION_SLOPE * dry_part) / flux
