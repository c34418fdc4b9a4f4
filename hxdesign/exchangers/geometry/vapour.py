"""The vapour's way in or out: its nozzle, and the room that it needs."""

import math
from typing import NamedTuple

from hxdesign.exchangers.geometry.standard_sizes import PIPES, from_size
from hxdesign.physics.correlations.properties import Saturation, kelvin_per_pascal

MOST_MOMENTUM = 5953.0  # rho v^2 at an entrance, in kg/m s2; TEMA [2nd]
MOST_NOZZLE_LOSS = 0.3  # K; our judgement
_NOZZLE_HEADS = 1.5
_PLATE = 0.012  # m that an impingement plate takes, with its clearance over the tubes


class Vapour(NamedTuple):
    flow: float  # kg/s
    fluid: Saturation
    nozzle: float  # its bore

    @property
    def nozzle_momentum(self) -> float:
        return (self.flow / (math.pi / 4 * self.nozzle**2)) ** 2 / self.fluid.vapour_density

    @property
    def nozzle_loss(self) -> float:
        """In K of saturation temperature."""
        return _NOZZLE_HEADS * self.nozzle_momentum / 2 * kelvin_per_pascal(self.fluid)

    def headroom(self, bore: float) -> float:
        """Over the tubes, for the vapour to pass between the nozzle's rim and an impingement plate."""
        curtain = self.flow / (math.pi * self.nozzle * math.sqrt(MOST_MOMENTUM * self.fluid.vapour_density))
        sag = (bore - math.sqrt(max(0.0, bore**2 - self.nozzle**2))) / 2  # of the rim's sides below the crown
        return curtain + sag / 2 + _PLATE

    def rising_area(self, factor: float) -> float:
        """The m2 through which it rises no faster than ``factor`` (drho/rho_v)^(1/2), and so carries no drops."""
        liquid, vapour = self.fluid.liquid_density, self.fluid.vapour_density
        return self.flow / (factor * math.sqrt((liquid - vapour) * vapour))


def through_nozzle(flow: float, fluid: Saturation, given: float | None) -> Vapour:
    """With no nozzle given, through the smallest pipe that keeps within both limits."""
    momentum = min(MOST_MOMENTUM, 2 * MOST_NOZZLE_LOSS / (_NOZZLE_HEADS * kelvin_per_pascal(fluid)))
    least = math.sqrt(4 / math.pi * flow / math.sqrt(momentum * fluid.vapour_density))
    return Vapour(flow, fluid, given or next(from_size(PIPES, least)))
