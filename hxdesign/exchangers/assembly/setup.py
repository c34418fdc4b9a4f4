"""What an exchanger's type settles about a case, so that the assembly need not know the type."""

from typing import NamedTuple

from hxdesign.case.tubes.tube import Boiling, Condensing
from hxdesign.exchangers.geometry.constraints import Spaces
from hxdesign.physics.process import Process


class Setup(NamedTuple):
    code: int  # the kernel's
    process: Process
    sides: tuple[Condensing | Boiling, ...]  # the shell-side law of each of the bundle's tubes
    fouling: float
    segments: int
    drainage: str
    spaces: Spaces
    unchanged: float  # the share of the refrigerant that enters as it leaves: flash gas, or a wet vapour's liquid
    needs_vapour_transport: bool
    boils_in_its_own_flow: bool = False  # so that the duty acts back on itself, and may need bracketing
