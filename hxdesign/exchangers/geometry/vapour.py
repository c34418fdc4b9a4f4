"""Size the nozzle through which vapour enters or leaves a shell, and the room that the vapour needs inside."""

import math
from typing import NamedTuple

from hxdesign.exchangers.geometry.standard_sizes import PIPE_BORES_INCHES, standard_bores_from
from hxdesign.physics.correlations.properties import Saturation, kelvin_per_pascal

# TEMA's limit on rho v^2 at an entrance, in kg/(m s2), from a second-hand copy.
MAX_MOMENTUM = 5953.0
# The nozzle's pressure loss may cost this many kelvin of saturation temperature. This is an assumption.
MAX_NOZZLE_LOSS = 0.3
_NOZZLE_VELOCITY_HEADS = 1.5
# The height in m that an impingement plate takes, including its clearance above the tubes.
_IMPINGEMENT_PLATE_HEIGHT = 0.012


class Vapour(NamedTuple):
    """The saturated vapour that passes through a shell's nozzle."""

    flow: float  # kg/s
    fluid: Saturation
    nozzle: float  # the nozzle's bore in m

    @property
    def nozzle_momentum(self) -> float:
        """The value of rho v^2 in the nozzle, in kg/(m s2)."""
        mass_flux = self.flow / (math.pi / 4 * self.nozzle**2)
        return mass_flux**2 / self.fluid.vapour_density

    @property
    def nozzle_loss(self) -> float:
        """The nozzle's pressure loss, expressed in kelvin of saturation temperature."""
        return _NOZZLE_VELOCITY_HEADS * self.nozzle_momentum / 2 * kelvin_per_pascal(self.fluid)

    def headroom(self, bore: float) -> float:
        """Return the height needed above the tubes for vapour to pass between the nozzle and an impingement plate."""
        greatest_mass_flux = math.sqrt(MAX_MOMENTUM * self.fluid.vapour_density)
        gap_under_rim = self.flow / (math.pi * self.nozzle * greatest_mass_flux)
        # The nozzle's rim follows the curve of the shell, so its sides lie this far below the shell's top.
        rim_drop = (bore - math.sqrt(max(0.0, bore**2 - self.nozzle**2))) / 2
        return gap_under_rim + rim_drop / 2 + _IMPINGEMENT_PLATE_HEIGHT

    def rising_area(self, rise_factor: float) -> float:
        """Return the area in m2 through which the vapour rises slowly enough to carry no drops with it.

        The limit on its velocity is ``rise_factor`` (drho/rho_v)^(1/2).
        """
        liquid_density, vapour_density = self.fluid.liquid_density, self.fluid.vapour_density
        return self.flow / (rise_factor * math.sqrt((liquid_density - vapour_density) * vapour_density))


def through_nozzle(flow: float, fluid: Saturation, given: float | None) -> Vapour:
    """Return this flow in a nozzle of the ``given`` bore, or else in the smallest pipe that keeps both limits."""
    if given:
        return Vapour(flow, fluid, given)
    momentum_at_most_loss = 2 * MAX_NOZZLE_LOSS / (_NOZZLE_VELOCITY_HEADS * kelvin_per_pascal(fluid))
    momentum = min(MAX_MOMENTUM, momentum_at_most_loss)
    least_bore = math.sqrt(4 / math.pi * flow / math.sqrt(momentum * fluid.vapour_density))
    return Vapour(flow, fluid, next(standard_bores_from(PIPE_BORES_INCHES, least_bore)))
