"""The shell-side law of a tube: heat flux from the wall difference and the film falling on it."""

import math

from hxdesign.march import records as r
from hxdesign.physics.correlations import boiling, condensation, convection, falling_film, inundation, low_fin
from hxdesign.physics.correlations.inundation import WAVY_TURBULENT_CONSTANT
from hxdesign.physics.correlations.properties import FinGeometry, Saturation, film_conductance, liquid_prandtl
from hxdesign.physics.fluids import lookup
from hxdesign.support.jit import compiled, inlined

# Laws that are not a pure power are sampled between these wall differences, in K.
_LOG_SMALLEST, _LOG_LARGEST = math.log(1e-3), math.log(150.0)


@compiled
def _single_tube_flux(
    law: r.TubeConstants, table: lookup.RefrigerantTable, fluid: Saturation, difference: float, vapour_velocity: float
) -> float:
    if law.single_tube == r.FIXED:
        return law.coefficient * math.pow(difference, law.exponent)
    if law.single_tube == r.FIT:
        level = law.coefficient * condensation.fit_group(fluid, law.exponent)
        return level * math.pow(difference, law.exponent)
    if law.single_tube == r.NUSSELT:
        return condensation.nusselt(fluid, law.diameter, difference)
    if law.single_tube == r.FUJII:
        return condensation.fujii(fluid, law.diameter, difference, vapour_velocity)
    if law.single_tube == r.COOPER:
        level = boiling.cooper(1.0, fluid.pressure / table.critical_pressure, table.molar_mass)
        return math.pow(level * difference, 1.0 / (1.0 - boiling.COOPER_EXPONENT))
    fins = FinGeometry(
        law.diameter, law.root_diameter, law.fin_pitch, law.fin_height, law.fin_tip, law.fin_root, law.conductivity
    )
    if law.single_tube == r.BEATTY_KATZ:
        return low_fin.beatty_katz(fluid, fins, difference, law.fin_efficiency)
    if law.single_tube == r.ROSE:
        return low_fin.rose(fluid, fins, difference)
    return low_fin.briggs_rose(fluid, fins, difference)


@compiled
def sample_curve(
    law: r.TubeConstants, curve: r.Curve, table: lookup.RefrigerantTable, fluid: Saturation, vapour_velocity: float
) -> None:
    """Lay the single-tube law out as straight pieces in logarithms, so that a cell costs the same under any law."""
    if law.single_tube == r.PIECES:
        curve.knots = law.knots
        for knot in range(law.knots):
            curve.log_difference[knot], curve.log_flux[knot] = law.log_difference[knot], law.log_flux[knot]
    else:
        curve.knots = r.CURVE_KNOTS if law.single_tube in (r.FUJII, r.BEATTY_KATZ, r.BRIGGS_ROSE) else 2
        for knot in range(curve.knots):
            log_difference = _LOG_SMALLEST + (_LOG_LARGEST - _LOG_SMALLEST) * knot / (curve.knots - 1)
            curve.log_difference[knot] = log_difference
            curve.log_flux[knot] = math.log(
                _single_tube_flux(law, table, fluid, math.exp(log_difference), vapour_velocity)
            )
    for knot in range(curve.knots - 1):
        rise = curve.log_flux[knot + 1] - curve.log_flux[knot]
        curve.slope[knot] = rise / (curve.log_difference[knot + 1] - curve.log_difference[knot])


@compiled
def prepare(model: r.Model, which: int, fluid: Saturation) -> None:
    """Everything about a tube that depends on the saturation temperature alone."""
    design, answer = model.design[0], model.answer[0]
    law, curve, table = model.laws[which], model.curves[which], model.refrigerant
    carried = answer.enthalpy_change if design.exchanger_type == r.CONDENSER else fluid.latent_heat
    curve.film_per_flux = 2.0 * math.pi * law.diameter / (fluid.liquid_viscosity * carried)
    curve.film_conductance = film_conductance(fluid)
    if design.exchanger_type == r.FALLING_FILM:
        # Chun and Seban's length scale leaves out the vapour's buoyancy.
        curve.film_conductance /= math.pow(1.0 - fluid.vapour_density / fluid.liquid_density, 1 / 3)
    curve.prandtl = liquid_prandtl(fluid)
    curve.vapour_convection = convection.morgan(fluid, law.diameter, 1.0)
    expansion = lookup.liquid_expansion(table, fluid.temperature)
    curve.still_term, curve.plume_term = convection.churchill_chu_terms(fluid, expansion, law.diameter)
    curve.critical_angle = inundation.critical_angle(law.diameter, design.vertical_pitch * (1 + design.staggered))
    sample_curve(law, curve, table, fluid, 0.0)


@inlined
def single_tube(curve: r.Curve, difference: float) -> tuple[float, float]:
    """The flux and its slope d ln q/d ln dT."""
    log_difference = math.log(difference)
    low, high = 0, curve.knots - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if curve.log_difference[middle] <= log_difference:
            low = middle
        else:
            high = middle
    slope = curve.slope[low]
    return math.exp(curve.log_flux[low] + slope * (log_difference - curve.log_difference[low])), slope


@compiled
def _wavy_flux(curve: r.Curve, difference: float, top: float, constant: float, flux: float) -> tuple[float, float]:
    """The plain-tube law in the film that leaves, which holds the flux itself: Newton's method from ``flux``."""
    feedback = 0.0
    for _ in range(30):
        added = curve.film_per_flux * flux
        number, slope = inundation.wavy_turbulent(top + added, constant)
        feedback = slope * added / (top + added)
        step = math.log(number * curve.film_conductance * difference / flux) / (1.0 - feedback)
        flux *= math.exp(step)
        if abs(step) < 1e-5:
            break
    return flux, 1.0 / (1.0 - feedback)


@inlined
def clears_floor(flux: float, conducted: float, bottom: float) -> bool:
    """Whether a flux is surely above a plain tube's, by a bound free of powers. ``conducted`` is k dT/L."""
    wavy = bottom * min(1.0, bottom)
    bound = 1.2**4 + WAVY_TURBULENT_CONSTANT**4 * max(1.0, bottom) * wavy
    squared, unit = flux * flux, conducted * conducted
    return (flux > 0.0) & (squared * squared * wavy > bound * unit * unit)


@inlined
def condensing(law: r.TubeConstants, curve: r.Curve, difference: float, top: float) -> tuple[float, float]:
    """The flux and its slope d ln q/d ln dT."""
    flux, slope = single_tube(curve, difference)
    if law.row_law == r.NO_ROW_LAW:
        return flux, slope
    if law.row_law == r.LINEAR:
        falling = flux * (1.0 + law.row_parameter * top)
        if clears_floor(falling, difference * curve.film_conductance, top + curve.film_per_flux * falling):
            return falling, slope
        floor, floor_slope = _wavy_flux(curve, difference, top, WAVY_TURBULENT_CONSTANT, 0.1 * flux)
        return (falling, slope) if falling > floor else (floor, floor_slope)
    if law.row_law == r.POWER:
        added, response = inundation.power_row_law(top, curve.film_per_flux * flux, law.row_parameter)
        return added / curve.film_per_flux, slope * response
    if law.row_law == r.EISSENBERG:
        return inundation.eissenberg(top, curve.film_per_flux * flux) / curve.film_per_flux, slope
    return _wavy_flux(curve, difference, top, law.row_parameter, flux)


@inlined
def _partly_dry(curve: r.Curve, difference: float, wetted: float, flux: float, slope: float) -> tuple[float, float]:
    """``slope`` is that of the wet part's heat."""
    dry = (1.0 - wetted) * curve.vapour_convection * difference * math.sqrt(math.sqrt(difference))
    total = wetted * flux + dry
    return total, (wetted * flux * slope + 1.25 * dry) / total


@inlined
def flooded(curve: r.Curve, difference: float, factor: float, submerged: float) -> tuple[float, float]:
    """Boiling, times ``factor``; and never less than free convection."""
    flux, slope = single_tube(curve, factor * difference)
    root = curve.still_term + curve.plume_term
    if flux < root * root * difference * max(1.0, difference):  # a bound that spares most cells the power
        htc = convection.churchill_chu(curve.still_term, curve.plume_term, difference)
        if flux < htc * difference:
            flux, slope = htc * difference, 1.0 + (1.0 - curve.still_term / math.sqrt(htc)) / 3.0
    return (flux, slope) if submerged >= 1.0 else _partly_dry(curve, difference, submerged, flux, slope)


@inlined
def film(
    law: r.TubeConstants, curve: r.Curve, difference: float, top: float, film_htc: float, keep_wet: bool
) -> tuple[float, float, float]:
    """The flux, its slope, and the film Re at the onset of dry-out."""
    pool, slope = single_tube(curve, difference)
    # An eighth-power mean: the larger of boiling and convection, 9 % above both where they cross.
    weight = pool / (film_htc * difference)
    weight *= weight
    weight *= weight
    weight *= weight
    flux = film_htc * difference * math.sqrt(math.sqrt(math.sqrt(1.0 + weight)))
    slope = (weight * slope + 1.0) / (weight + 1.0)
    load = flux * curve.film_per_flux / (2.0 * math.pi)
    if law.onset_coefficient > 0.0:
        onset, onset_slope = falling_film.power_onset(load, law.onset_coefficient, law.onset_exponent)
    else:
        onset, onset_slope = falling_film.lin_onset(load)
    onset = max(onset, flux * curve.film_per_flux)
    if top < onset and not keep_wet:
        flux, slope = _partly_dry(curve, difference, top / onset, flux, slope * (1.0 - onset_slope))
        # Heat given to the vapour ends in the film too, so the liquid at hand bounds the whole flux.
        if flux * curve.film_per_flux > top:
            return top / curve.film_per_flux, 0.0, onset
    return flux, slope, onset
