"""The shell-side law of a tube: heat flux from the wall difference and the film falling on it."""

import math

from hxdesign.correlations import boiling, condensation, convection, falling_film, inundation, low_fin
from hxdesign.correlations.inundation import WAVY_TURBULENT_CONSTANT
from hxdesign.correlations.properties import Fins, Saturation, film_conductance, liquid_prandtl
from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.support.jit import compiled, inlined

# Laws that are not a pure power are sampled between these wall differences, in K.
_LOG_SMALLEST, _LOG_LARGEST = math.log(1e-3), math.log(150.0)


@compiled
def _single_tube_flux(surface: r.Surface, fluid: Saturation, difference: float, vapour_velocity: float) -> float:
    law = surface.single_tube
    if law == r.FIXED:
        return surface.coefficient * math.pow(difference, surface.exponent)
    if law == r.FIT:
        level = surface.coefficient * condensation.fit_group(fluid, surface.exponent)
        return level * math.pow(difference, surface.exponent)
    if law == r.NUSSELT:
        return condensation.nusselt(fluid, surface.diameter, difference)
    if law == r.FUJII:
        return condensation.fujii(fluid, surface.diameter, difference, vapour_velocity)
    if law == r.COOPER:
        return math.pow(surface.coefficient * difference, 1.0 / (1.0 - boiling.COOPER_EXPONENT))
    fins = Fins(
        surface.diameter,
        surface.root_diameter,
        surface.fin_pitch,
        surface.fin_height,
        surface.fin_tip,
        surface.fin_root,
        surface.conductivity,
    )
    if law == r.BEATTY_KATZ:
        return low_fin.beatty_katz(fluid, fins, difference, surface.fin_efficiency)
    if law == r.ROSE:
        return low_fin.rose(fluid, fins, difference)
    return low_fin.briggs_rose(fluid, fins, difference)


@compiled
def sample_curve(surface: r.Surface, fluid: Saturation, vapour_velocity: float) -> None:
    """Lay the single-tube law out as straight pieces in logarithms, so that a cell costs the same under any law."""
    law = surface.single_tube
    if law != r.PIECES:
        surface.knots = r.CURVE_KNOTS if law in (r.FUJII, r.BEATTY_KATZ, r.BRIGGS_ROSE) else 2
        for knot in range(surface.knots):
            log_difference = _LOG_SMALLEST + (_LOG_LARGEST - _LOG_SMALLEST) * knot / (surface.knots - 1)
            surface.log_difference[knot] = log_difference
            surface.log_flux[knot] = math.log(
                _single_tube_flux(surface, fluid, math.exp(log_difference), vapour_velocity)
            )
    for knot in range(surface.knots - 1):
        rise = surface.log_flux[knot + 1] - surface.log_flux[knot]
        surface.slope[knot] = rise / (surface.log_difference[knot + 1] - surface.log_difference[knot])


@compiled
def prepare(surface: r.Surface, job: r.Job, fluid: Saturation, table: r.RefrigerantTable) -> None:
    """Everything about a tube that depends on the saturation temperature alone."""
    carried = job.enthalpy_change if job.exchanger == r.CONDENSER else fluid.latent_heat
    surface.film_per_flux = 2.0 * math.pi * surface.diameter / (fluid.liquid_viscosity * carried)
    surface.film_conductance = film_conductance(fluid)
    if job.exchanger == r.FALLING_FILM:
        # Chun and Seban's length scale leaves out the vapour's buoyancy.
        surface.film_conductance /= math.pow(1.0 - fluid.vapour_density / fluid.liquid_density, 1 / 3)
    surface.prandtl = liquid_prandtl(fluid)
    surface.vapour_convection = convection.morgan(fluid, surface.diameter, 1.0)
    expansion = lookup.liquid_expansion(table, fluid.temperature)
    surface.still_term, surface.plume_term = convection.churchill_chu_terms(fluid, expansion, surface.diameter)
    surface.critical_angle = inundation.critical_angle(surface.diameter, job.vertical_pitch * (1 + job.staggered))
    if surface.single_tube == r.COOPER:
        surface.coefficient = boiling.cooper(1.0, fluid.pressure / table.critical_pressure, table.molar_mass)
    sample_curve(surface, fluid, 0.0)


@inlined
def _curve(surface: r.Surface, difference: float) -> tuple[float, float]:
    log_difference = math.log(difference)
    low, high = 0, surface.knots - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if surface.log_difference[middle] <= log_difference:
            low = middle
        else:
            high = middle
    slope = surface.slope[low]
    return math.exp(surface.log_flux[low] + slope * (log_difference - surface.log_difference[low])), slope


@compiled
def _wavy_flux(surface: r.Surface, difference: float, top: float, constant: float, flux: float) -> tuple[float, float]:
    """The plain-tube law in the film that leaves, which holds the flux itself: Newton's method from ``flux``."""
    feedback = 0.0
    for _ in range(30):
        added = surface.film_per_flux * flux
        number, slope = inundation.wavy_turbulent(top + added, constant)
        feedback = slope * added / (top + added)
        step = math.log(number * surface.film_conductance * difference / flux) / (1.0 - feedback)
        flux *= math.exp(step)
        if abs(step) < 1e-5:
            break
    return flux, 1.0 / (1.0 - feedback)


@inlined
def condensing(surface: r.Surface, difference: float, top: float) -> tuple[float, float]:
    """The flux and its slope d ln q/d ln dT."""
    flux, slope = _curve(surface, difference)
    law = surface.row_law
    if law == r.NO_ROW_LAW:
        return flux, slope
    if law == r.LINEAR:
        falling = flux * (1.0 + surface.row_parameter * top)
        if falling > 0.0:
            # A bound on the plain tube's law, free of powers, rules the floor out in most cells.
            bottom = top + surface.film_per_flux * falling
            bound = 1.2**4 / (bottom * min(1.0, bottom)) + WAVY_TURBULENT_CONSTANT**4 * max(1.0, bottom)
            number = falling / (difference * surface.film_conductance)
            if number * number * number * number > bound:
                return falling, slope
        floor, floor_slope = _wavy_flux(surface, difference, top, WAVY_TURBULENT_CONSTANT, 0.1 * flux)
        return (falling, slope) if falling > floor else (floor, floor_slope)
    if law == r.POWER:
        added, response = inundation.power_row_law(top, surface.film_per_flux * flux, surface.row_parameter)
        return added / surface.film_per_flux, slope * response
    if law == r.EISSENBERG:
        return inundation.eissenberg(top, surface.film_per_flux * flux) / surface.film_per_flux, slope
    return _wavy_flux(surface, difference, top, surface.row_parameter, flux)


@inlined
def _partly_dry(surface: r.Surface, difference: float, wetted: float, flux: float, slope: float) -> tuple[float, float]:
    """``slope`` is that of the wet part's heat."""
    dry = (1.0 - wetted) * surface.vapour_convection * difference * math.sqrt(math.sqrt(difference))
    total = wetted * flux + dry
    return total, (wetted * flux * slope + 1.25 * dry) / total


@inlined
def flooded(surface: r.Surface, difference: float, factor: float, submerged: float) -> tuple[float, float]:
    """Boiling, times ``factor``; and never less than free convection."""
    flux, slope = _curve(surface, factor * difference)
    root = surface.still_term + surface.plume_term
    if flux < root * root * difference * max(1.0, difference):  # a bound that spares most cells the power
        htc = convection.churchill_chu(surface.still_term, surface.plume_term, difference)
        if flux < htc * difference:
            flux, slope = htc * difference, 1.0 + (1.0 - surface.still_term / math.sqrt(htc)) / 3.0
    return (flux, slope) if submerged >= 1.0 else _partly_dry(surface, difference, submerged, flux, slope)


@inlined
def film(
    surface: r.Surface, difference: float, top: float, film_htc: float, keep_wet: int
) -> tuple[float, float, float]:
    """The flux, its slope, and the film Re at the onset of dry-out."""
    pool, slope = _curve(surface, difference)
    # An eighth-power mean: the larger of boiling and convection, 9 % above both where they cross.
    weight = pool / (film_htc * difference)
    weight *= weight
    weight *= weight
    weight *= weight
    flux = film_htc * difference * math.sqrt(math.sqrt(math.sqrt(1.0 + weight)))
    slope = (weight * slope + 1.0) / (weight + 1.0)
    load = flux * surface.film_per_flux / (2.0 * math.pi)
    if surface.onset_coefficient > 0.0:
        onset, onset_slope = falling_film.power_onset(load, surface.onset_coefficient, surface.onset_exponent)
    else:
        onset, onset_slope = falling_film.lin_onset(load)
    onset = max(onset, flux * surface.film_per_flux)
    if top < onset and not keep_wet:
        flux, slope = _partly_dry(surface, difference, top / onset, flux, slope * (1.0 - onset_slope))
        # Heat given to the vapour ends in the film too, so the liquid at hand bounds the whole flux.
        if flux * surface.film_per_flux > top:
            return top / surface.film_per_flux, 0.0, onset
    return flux, slope, onset
