"""Condensation on one integral-fin tube, from its geometry. ``difference`` is saturation minus root wall, in K.

The tip diameter is the root diameter plus two fin heights; fluxes are on the envelope diameter.
"""

import math

from hxdesign.physics.correlations.condensation import condensing_group
from hxdesign.physics.correlations.properties import GRAVITY, FinGeometry, Saturation
from hxdesign.support.jit import compiled

_FIN_ITERATIONS = 60
_FIN_TOLERANCE = 1e-10


@compiled
def _half_angle(fins: FinGeometry) -> float:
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
    root = fins.root_diameter
    tip = root + 2.0 * fins.height
    face = math.pi * (tip * tip - root * root) / 4.0
    fin_area = 2.0 * face / math.cos(_half_angle(fins)) + math.pi * tip * fins.tip_thickness
    root_area = math.pi * root * (fins.pitch - fins.root_thickness)
    buoyancy = (fluid.liquid_density - fluid.vapour_density) * GRAVITY
    level = 0.689 * math.pow(condensing_group(fluid) * buoyancy / difference, 0.25)
    fin_htc = 1.3 * level / math.pow(face / tip, 0.25)
    if efficiency == 0.0:
        thickness = 0.5 * (fins.tip_thickness + fins.root_thickness)
        fin_number = math.sqrt(2.0 * fin_htc / (fins.conductivity * thickness)) * (
            fins.height + 0.5 * fins.tip_thickness
        )
        efficiency = math.tanh(fin_number) / fin_number
    conductance = root_area * level / math.pow(root, 0.25) + efficiency * fin_area * fin_htc
    return conductance * difference / (math.pi * fins.envelope_diameter * fins.pitch)


@compiled
def _rose_surfaces(fluid: Saturation, fins: FinGeometry) -> tuple[float, float, float, float, float, float]:
    """The unflooded angle; q/dT^(3/4) on tip, flank and root; and the live areas of flank and root per fin."""
    root, height, sigma = fins.root_diameter, fins.height, fluid.surface_tension
    tip, gap, beta = root + 2.0 * height, fins.pitch - fins.root_thickness, _half_angle(fins)
    group, buoyancy = condensing_group(fluid), (fluid.liquid_density - fluid.vapour_density) * GRAVITY
    on_tip = math.pow(group * (0.728**4 * buoyancy / tip + 0.143 * sigma / math.pow(fins.tip_thickness, 3.0)), 0.25)
    phi = math.pi - retention_angle(fluid, fins)
    if phi <= 0.0:
        return 0.0, on_tip, 0.0, 0.0, 0.0, 0.0
    wedge = (1.0 - math.tan(beta / 2)) / (1.0 + math.tan(beta / 2)) * math.tan(phi / 2) / phi
    capillary = wedge * sigma / (fluid.liquid_density * GRAVITY * root)
    flank_blanked = min(1.0, 2.0 * capillary * math.cos(beta) / height)
    root_blanked = min(1.0, 4.0 * capillary / gap)
    vertical = height * phi / (math.sin(phi) if phi <= math.pi / 2 else 2.0 - math.sin(phi))
    xi = 0.874 + phi * (0.001991 + phi * (-0.02642 + phi * (0.00553 - 0.001363 * phi)))
    on_flank = math.pow(group * (0.943**4 * buoyancy / vertical + 0.143 * sigma / math.pow(height, 3.0)), 0.25)
    on_root = 2.96 * math.pow(group * (xi * xi * xi * buoyancy / root + 0.143 * sigma / math.pow(gap, 3.0)), 0.25)
    flank_area = phi * (1.0 - flank_blanked) * (tip * tip - root * root) / (2.0 * math.cos(beta))
    return phi, on_tip, on_flank, on_root, flank_area, phi * (1.0 - root_blanked) * root * gap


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

    Briggs and Rose 1994 [unseen]. Checked here on R134a and on steam, both on copper.
    """
    height, wall = fins.height, fins.conductivity
    thickness = 0.5 * (fins.tip_thickness + fins.root_thickness)
    square = FinGeometry(fins.envelope_diameter, fins.root_diameter, fins.pitch, height, thickness, thickness, wall)
    phi, on_tip, on_flank, on_root, flank_area, root_area = _rose_surfaces(fluid, square)
    tip = flank = flooded_tip = difference
    # Each coefficient goes as dT^(-1/4), so substitution contracts.
    for _ in range(_FIN_ITERATIONS):
        before = tip + flank + flooded_tip
        flooded_tip = difference / (1.0 + on_tip * math.pow(flooded_tip, -0.25) * height / wall)
        if phi > 0.0:
            number = min(50.0, height * math.sqrt(2.0 * on_flank * math.pow(flank, -0.25) / (wall * thickness)))
            tip_biot = on_tip * math.pow(tip, -0.25) * height / (number * wall)
            tip = difference / (math.cosh(number) + tip_biot * math.sinh(number))
            flank = tip * (math.sinh(number) + tip_biot * (math.cosh(number) - 1.0)) / number
        if abs(tip + flank + flooded_tip - before) < _FIN_TOLERANCE * before:
            break
    tip_band = (fins.root_diameter + 2.0 * height) * thickness
    heat = (
        tip_band * on_tip * (phi * math.pow(tip, 0.75) + (math.pi - phi) * math.pow(flooded_tip, 0.75))
        + flank_area * on_flank * math.pow(flank, 0.75)
        + root_area * on_root * math.pow(difference, 0.75)
    )
    return heat / (math.pi * fins.envelope_diameter * fins.pitch)
