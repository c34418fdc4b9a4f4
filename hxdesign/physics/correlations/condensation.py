"""Film condensation on one plain tube, and the scaling of a measured fit to another fluid or temperature."""

import math

from hxdesign.physics.correlations.properties import GRAVITY, Saturation, film_conductance
from hxdesign.support.jit import compiled


@compiled
def condensing_group(fluid: Saturation) -> float:
    """The group of properties, rho_l h_fg k^3/mu, that appears in every law for a laminar film."""
    conductivity = fluid.liquid_conductivity
    return (
        fluid.liquid_density * fluid.latent_heat * conductivity * conductivity * conductivity / fluid.liquid_viscosity
    )


@compiled
def nusselt(fluid: Saturation, diameter: float, difference: float) -> float:
    """Heat flux in W/m2 on a plain tube in still vapour: 0.728 (rho_l drho g h_fg k^3 dT^3/(mu D))^(1/4).

    ``diameter`` in m; ``difference`` is saturation minus wall, in K. Properties at saturation.
    Within 1 % of R134a data from 5 to 20 kW/m2. Gstoehl 2.1 and table 5.6.
    """
    buoyancy = (fluid.liquid_density - fluid.vapour_density) * GRAVITY
    return 0.728 * math.pow(condensing_group(fluid) * buoyancy / diameter, 0.25) * math.pow(difference, 0.75)


@compiled
def fujii(fluid: Saturation, diameter: float, difference: float, vapour_velocity: float) -> float:
    """Heat flux in W/m2 on a plain tube in vapour flowing down at ``vapour_velocity`` (m/s, free stream).

    Nu Re^(-1/2) = X (1 + 0.276 F/X^4)^(1/4), multiplied out so that still vapour is no special case.
    A laminar-film theory; Fujii's data span F from 0.03 to 600. Coumes 2.8 to 2.13.
    """
    viscosity, conductivity = fluid.liquid_viscosity, fluid.liquid_conductivity
    phase_change = difference * conductivity / (viscosity * fluid.latent_heat)
    suction = phase_change * math.sqrt(
        fluid.liquid_density * viscosity / (fluid.vapour_density * fluid.vapour_viscosity)
    )
    reynolds_per_velocity = fluid.liquid_density * diameter / viscosity
    # X = 0.9 (1 + 1/suction)^(1/3), and 0.6561 is 0.9^4.
    shear = 0.6561 * math.pow(1.0 + 1.0 / suction, 4 / 3) * vapour_velocity * vapour_velocity
    gravity = 0.276 * GRAVITY * diameter / phase_change
    return math.sqrt(reynolds_per_velocity * math.sqrt(shear + gravity)) * conductivity / diameter * difference


@compiled
def fit_group(fluid: Saturation, exponent: float) -> float:
    """G = ((k/L)(h_fg mu)^-n)^b with n = 1 - 1/b: how a fit q = a dT^b scales with the fluid's properties.

    Multiply a by G/G_test. It follows from the dimensionless form of Gstoehl 5.15, and was measured on R134a alone.
    """
    latent_heat_times_viscosity = fluid.latent_heat * fluid.liquid_viscosity
    return math.pow(film_conductance(fluid), exponent) * math.pow(latent_heat_times_viscosity, 1.0 - exponent)
