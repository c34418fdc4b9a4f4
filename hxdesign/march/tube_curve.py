"""The shell-side law of one tube alone: its heat flux against its wall difference.

A law is sampled into a Curve whenever the saturation temperature changes, and the cells only read that curve. A cell
therefore costs the same under any law.

docs/development.md lists the steps that add a law. A law for the effect of liquid from above goes in ``surface``.
"""

import math

from hxdesign.march import records
from hxdesign.march.records import Curve, Design, SolvedState, TubeConstants
from hxdesign.physics.correlations import boiling, condensation, convection, inundation, low_fin
from hxdesign.physics.correlations.properties import FinGeometry, Saturation, film_conductance, liquid_prandtl
from hxdesign.physics.fluids import lookup
from hxdesign.physics.fluids.lookup import RefrigerantTable
from hxdesign.support.jit import compiled, inlined, unsigned

# These laws are straight lines in logarithms, so two knots describe them exactly.
_POWER_LAWS = (records.FIXED, records.FIT, records.NUSSELT, records.ROSE, records.COOPER)
# A law is sampled between these wall differences, in K, and is continued straight beyond them.
_LOG_SMALLEST_DIFFERENCE = math.log(1e-3)
_LOG_LARGEST_DIFFERENCE = math.log(150.0)


@compiled
def _evaluate_law(
    tube: TubeConstants, table: RefrigerantTable, fluid: Saturation, difference: float, vapour_velocity: float
) -> float:
    """Return the flux in W/m2 at a wall difference in K."""
    law = tube.single_tube_law
    if law == records.FIXED:
        return tube.coefficient * math.pow(difference, tube.exponent)
    if law == records.FIT:
        coefficient = tube.coefficient * condensation.fit_group(fluid, tube.exponent)
        return coefficient * math.pow(difference, tube.exponent)
    if law == records.NUSSELT:
        return condensation.nusselt(fluid, tube.diameter, difference)
    if law == records.FUJII:
        return condensation.fujii(fluid, tube.diameter, difference, vapour_velocity)
    if law == records.COOPER:
        # Cooper gives the coefficient as a power of the flux, which is solved here for the flux.
        htc_at_unit_flux = boiling.cooper(1.0, fluid.pressure / table.critical_pressure, table.molar_mass)
        return math.pow(htc_at_unit_flux * difference, 1.0 / (1.0 - boiling.COOPER_EXPONENT))
    fins = FinGeometry(
        tube.diameter,
        tube.root_diameter,
        tube.fin_pitch,
        tube.fin_height,
        tube.fin_tip,
        tube.fin_root,
        tube.conductivity,
    )
    if law == records.BEATTY_KATZ:
        return low_fin.beatty_katz(fluid, fins, difference, tube.fin_efficiency)
    if law == records.ROSE:
        return low_fin.rose(fluid, fins, difference)
    # Only BRIGGS_ROSE is left, so a new law's branch goes above this line.
    return low_fin.briggs_rose(fluid, fins, difference)


@compiled
def sample_law(
    curve: Curve, tube: TubeConstants, table: RefrigerantTable, fluid: Saturation, vapour_velocity: float
) -> None:
    """Fill in the curve's knots and slopes, and the floor of its row law."""
    curve.min_htc = tube.min_htc
    if tube.single_tube_law == records.FIT:
        curve.min_htc *= condensation.fit_group(fluid, tube.exponent)
    if tube.single_tube_law == records.PIECEWISE:
        log_factor = 0.0
        if tube.tested_cooper > 0.0:
            cooper = boiling.cooper(1.0, fluid.pressure / table.critical_pressure, table.molar_mass)
            log_factor = math.log(boiling.carry_over_factor(cooper / tube.tested_cooper, tube.pressure_exponent))
        curve.knots = tube.knots
        for knot in range(tube.knots):
            curve.log_difference[knot] = tube.log_difference[knot] - log_factor
            curve.log_flux[knot] = tube.log_flux[knot]
    else:
        curve.knots = 2 if tube.single_tube_law in _POWER_LAWS else records.CURVE_KNOTS
        log_range = _LOG_LARGEST_DIFFERENCE - _LOG_SMALLEST_DIFFERENCE
        for knot in range(curve.knots):
            log_difference = _LOG_SMALLEST_DIFFERENCE + log_range * knot / (curve.knots - 1)
            flux = _evaluate_law(tube, table, fluid, math.exp(log_difference), vapour_velocity)
            curve.log_difference[knot] = log_difference
            curve.log_flux[knot] = math.log(flux)
    for knot in range(curve.knots - 1):
        rise = curve.log_flux[knot + 1] - curve.log_flux[knot]
        curve.slope[knot] = rise / (curve.log_difference[knot + 1] - curve.log_difference[knot])


@compiled
def set_property_groups(
    curve: Curve, tube: TubeConstants, design: Design, answer: SolvedState, table: RefrigerantTable, fluid: Saturation
) -> None:
    """Fill in the rest of the curve, which ``surface`` and ``drainage`` use."""
    # A condenser's heat includes the vapour's superheat, so each watt makes a little less liquid.
    heat_per_kg = answer.enthalpy_change if design.exchanger_type == records.CONDENSER else fluid.latent_heat
    curve.film_per_flux = 2.0 * math.pi * tube.diameter / (fluid.liquid_viscosity * heat_per_kg)
    curve.film_conductance = film_conductance(fluid)
    if design.exchanger_type == records.FALLING_FILM:
        # Chun and Seban's length scale leaves out the vapour's buoyancy.
        curve.film_conductance /= math.pow(1.0 - fluid.vapour_density / fluid.liquid_density, 1 / 3)
    curve.prandtl = liquid_prandtl(fluid)
    curve.vapour_convection = convection.morgan(fluid, tube.diameter, 1.0)
    expansion = lookup.liquid_expansion(table, fluid.temperature)
    curve.still_term, curve.plume_term = convection.churchill_chu_terms(fluid, expansion, tube.diameter)
    # In a staggered bundle, the tube straight below is two rows down.
    fall = 2.0 * design.vertical_pitch if design.staggered else design.vertical_pitch
    curve.critical_angle = inundation.critical_angle(tube.diameter, fall)


@inlined
def single_tube_flux(curve: Curve, difference: float) -> tuple[float, float]:
    """Return the flux in W/m2 at a wall difference in K, and its slope d ln(flux)/d ln(difference)."""
    log_difference = math.log(difference)
    low, high = 0, curve.knots - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if curve.log_difference[unsigned(middle)] <= log_difference:
            low = middle
        else:
            high = middle
    knot = unsigned(low)
    slope = curve.slope[knot]
    return math.exp(curve.log_flux[knot] + slope * (log_difference - curve.log_difference[knot])), slope
