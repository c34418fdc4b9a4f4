"""Condensation on one integral-fin tube, from its geometry. ``difference`` is saturation minus root wall, in K.

The tip diameter is the root diameter plus two fin heights; fluxes are on the envelope diameter.
"""

import math

from hxdesign.physics.correlations.condensation import condensing_group
from hxdesign.physics.correlations.properties import GRAVITY, FinGeometry, Saturation
from hxdesign.support.jit import compiled

# ``briggs_rose`` finds the fin's temperatures by repeated substitution, which converges well within this many rounds.
_FIN_ITERATIONS = 60
_FIN_TOLERANCE = 1e-10
# The fin parameter m H is held at this, where the tip is already at saturation, so that cosh cannot overflow.
_LARGEST_FIN_PARAMETER = 50.0


@compiled
def _half_angle(fins: FinGeometry) -> float:
    """The angle in radians by which each flank of a fin leans from the radial direction."""
    return math.atan(0.5 * (fins.root_thickness - fins.tip_thickness) / fins.height)


@compiled
def retention_angle(fluid: Saturation, fins: FinGeometry) -> float:
    """The flooded arc from the tube's bottom, in radians: acos(1 - 4 sigma cos(beta)/(rho_l g b d_o)); pi if all of it.

    For gaps narrower than about twice the fin height. Honda et al., as Gstoehl 2.7.
    """
    gap = fins.pitch - fins.tip_thickness
    weight = fluid.liquid_density * GRAVITY * gap * (fins.root_diameter + 2.0 * fins.height)
    return math.acos(max(-1.0, 1.0 - 4.0 * fluid.surface_tension * math.cos(_half_angle(fins)) / weight))


@compiled
def beatty_katz(fluid: Saturation, fins: FinGeometry, difference: float, efficiency: float) -> float:
    """Heat flux in W/m2 with gravity drainage alone: 0.689 F^(1/4) dT (A_r/d^(1/4) + 1.3 eta A_f/L^(1/4)) / A.

    ``efficiency`` is the fin efficiency, or 0 to compute that of a straight fin. Retention is ignored, so it holds
    only for low surface tension (retention angle under about 60 degrees). Coumes 2.15 to 2.18.
    """
    root_diameter = fins.root_diameter
    tip_diameter = root_diameter + 2.0 * fins.height
    face_area = math.pi * (tip_diameter * tip_diameter - root_diameter * root_diameter) / 4.0
    fin_area = 2.0 * face_area / math.cos(_half_angle(fins)) + math.pi * tip_diameter * fins.tip_thickness
    root_area = math.pi * root_diameter * (fins.pitch - fins.root_thickness)
    buoyancy = (fluid.liquid_density - fluid.vapour_density) * GRAVITY
    fluid_factor = 0.689 * math.pow(condensing_group(fluid) * buoyancy / difference, 0.25)
    fin_htc = 1.3 * fluid_factor / math.pow(face_area / tip_diameter, 0.25)
    if efficiency == 0.0:
        thickness = 0.5 * (fins.tip_thickness + fins.root_thickness)
        corrected_height = fins.height + 0.5 * fins.tip_thickness
        fin_parameter = math.sqrt(2.0 * fin_htc / (fins.conductivity * thickness)) * corrected_height
        efficiency = math.tanh(fin_parameter) / fin_parameter
    conductance = root_area * fluid_factor / math.pow(root_diameter, 0.25) + efficiency * fin_area * fin_htc
    return conductance * difference / (math.pi * fins.envelope_diameter * fins.pitch)


@compiled
def _rose_surfaces(fluid: Saturation, fins: FinGeometry) -> tuple[float, float, float, float, float, float]:
    """Return the parts of Rose's model for one fin pitch.

    They are phi, the angle from the tube's top that is not flooded; q/dT^(3/4) on the fin's tip, on its flanks and on
    the root between fins; and the areas of flank and root that no condensate covers. Each flux has a gravity term and
    a surface-tension term, whose constants 0.143 and 2.96 Rose fitted to measurements.
    """
    root_diameter = fins.root_diameter
    height = fins.height
    tip_diameter = root_diameter + 2.0 * height
    gap = fins.pitch - fins.root_thickness
    beta = _half_angle(fins)
    sigma = fluid.surface_tension
    group = condensing_group(fluid)
    buoyancy = (fluid.liquid_density - fluid.vapour_density) * GRAVITY

    tip_drainage = 0.728**4 * buoyancy / tip_diameter + 0.143 * sigma / math.pow(fins.tip_thickness, 3.0)
    on_tip = math.pow(group * tip_drainage, 0.25)
    phi = math.pi - retention_angle(fluid, fins)
    if phi <= 0.0:
        return 0.0, on_tip, 0.0, 0.0, 0.0, 0.0

    # Even above the flooded arc, a wedge of condensate at the foot of each fin covers part of the flank and root.
    wedge = (1.0 - math.tan(beta / 2)) / (1.0 + math.tan(beta / 2)) * math.tan(phi / 2) / phi
    capillary_length = wedge * sigma / (fluid.liquid_density * GRAVITY * root_diameter)
    flank_covered = min(1.0, 2.0 * capillary_length * math.cos(beta) / height)
    root_covered = min(1.0, 4.0 * capillary_length / gap)
    difference_of_squares = tip_diameter * tip_diameter - root_diameter * root_diameter
    flank_area = phi * (1.0 - flank_covered) * difference_of_squares / (2.0 * math.cos(beta))
    root_area = phi * (1.0 - root_covered) * root_diameter * gap

    mean_vertical_height = height * phi / (math.sin(phi) if phi <= math.pi / 2 else 2.0 - math.sin(phi))
    flank_drainage = 0.943**4 * buoyancy / mean_vertical_height + 0.143 * sigma / math.pow(height, 3.0)
    on_flank = math.pow(group * flank_drainage, 0.25)
    # Rose's polynomial xi gives Nusselt's solution over just the unflooded part of a tube.
    xi = 0.874 + phi * (0.001991 + phi * (-0.02642 + phi * (0.00553 - 0.001363 * phi)))
    root_drainage = xi * xi * xi * buoyancy / root_diameter + 0.143 * sigma / math.pow(gap, 3.0)
    on_root = 2.96 * math.pow(group * root_drainage, 0.25)
    return phi, on_tip, on_flank, on_root, flank_area, root_area


@compiled
def rose(fluid: Saturation, fins: FinGeometry, difference: float) -> float:
    """Heat flux in W/m2 with gravity, surface tension and retention, on fins at the root's temperature.

    Fitted to steam, glycol and refrigerants on copper; too high on poor conductors. Rose 1994 [unseen].
    """
    _, on_tip, on_flank, on_root, flank_area, root_area = _rose_surfaces(fluid, fins)
    tip_area = math.pi * (fins.root_diameter + 2.0 * fins.height) * fins.tip_thickness
    heat = (tip_area * on_tip + flank_area * on_flank + root_area * on_root) * math.pow(difference, 0.75)
    return heat / (math.pi * fins.envelope_diameter * fins.pitch)


@compiled
def briggs_rose(fluid: Saturation, fins: FinGeometry, difference: float) -> float:
    """Heat flux in W/m2 by Rose's model with conduction in the fins, taken as rectangular and of mean thickness.

    Squaring off a sharply tapered fin widens the gap at its root, and can give more than Rose's model does.
    Conduction only adds a resistance, so the flux is never taken above Rose's.

    Briggs and Rose 1994 [unseen]. Checked here on R134a and on steam, both on copper.
    """
    height = fins.height
    conductivity = fins.conductivity
    thickness = 0.5 * (fins.tip_thickness + fins.root_thickness)
    rectangular = FinGeometry(
        fins.envelope_diameter, fins.root_diameter, fins.pitch, height, thickness, thickness, conductivity
    )
    phi, on_tip, on_flank, on_root, flank_area, root_area = _rose_surfaces(fluid, rectangular)
    # Conduction leaves the tips and flanks with less than the root's temperature difference.
    tip_difference = flank_difference = flooded_tip_difference = difference
    # Each coefficient goes as dT^(-1/4), so repeated substitution converges.
    for _ in range(_FIN_ITERATIONS):
        previous_sum = tip_difference + flank_difference + flooded_tip_difference
        flooded_tip_difference = difference / (
            1.0 + on_tip * math.pow(flooded_tip_difference, -0.25) * height / conductivity
        )
        if phi > 0.0:
            fin_parameter = height * math.sqrt(
                2.0 * on_flank * math.pow(flank_difference, -0.25) / (conductivity * thickness)
            )
            fin_parameter = min(_LARGEST_FIN_PARAMETER, fin_parameter)
            tip_biot = on_tip * math.pow(tip_difference, -0.25) * height / (fin_parameter * conductivity)
            tip_difference = difference / (math.cosh(fin_parameter) + tip_biot * math.sinh(fin_parameter))
            flank_difference = (
                tip_difference
                * (math.sinh(fin_parameter) + tip_biot * (math.cosh(fin_parameter) - 1.0))
                / fin_parameter
            )
        if (
            abs(tip_difference + flank_difference + flooded_tip_difference - previous_sum)
            < _FIN_TOLERANCE * previous_sum
        ):
            break
    tip_area_per_radian = (fins.root_diameter + 2.0 * height) * thickness
    unflooded_tips = phi * math.pow(tip_difference, 0.75)
    flooded_tips = (math.pi - phi) * math.pow(flooded_tip_difference, 0.75)
    heat = (
        tip_area_per_radian * on_tip * (unflooded_tips + flooded_tips)
        + flank_area * on_flank * math.pow(flank_difference, 0.75)
        + root_area * on_root * math.pow(difference, 0.75)
    )
    return min(heat / (math.pi * fins.envelope_diameter * fins.pitch), rose(fluid, fins, difference))
