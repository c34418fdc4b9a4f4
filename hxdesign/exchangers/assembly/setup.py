"""The choices that depend on the type of exchanger, gathered so that the assembly need not know the type."""

from typing import NamedTuple

from hxdesign.case.tubes.tube import Boiling, Condensing
from hxdesign.exchangers.geometry.constraints import Spaces
from hxdesign.physics.process import Process


class Setup(NamedTuple):
    """What a type of exchanger decides about one case, with its defaults filled in."""

    code: int  # the marcher's code for the type: records.CONDENSER, FLOODED or FALLING_FILM
    process: Process
    sides: tuple[Condensing | Boiling, ...]  # the shell-side law of each type of tube in the bundle
    fouling: float  # on the water side, in m2K/W
    segments: int  # along each tube
    drainage: str  # "diagonal" or "vertical"
    spaces: Spaces
    # The fraction of the refrigerant that does not change phase: an evaporator's flash gas, or a wet vapour's liquid.
    unchanged_fraction: float
    needs_vapour_transport: bool  # whether the vapour's viscosity and conductivity are used
    # Whether the boiling depends on the flow that it causes. The search for the duty may then need a bracket.
    boils_in_its_own_flow: bool = False
