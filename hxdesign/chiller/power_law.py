"""How a compressor's power follows its work away from the design point."""

from typing import NamedTuple, TypeVar

from hxdesign.chiller.cycle import Cycle
from hxdesign.support.arrays import Floats

_Work = TypeVar("_Work", float, Floats)


class PowerLaw(NamedTuple):
    """power / design power = k + (1 - k) r, where r is the isentropic work over that of the design point.

    The work is the refrigerant's flow times its isentropic rise in enthalpy, in W. The law knows nothing of surge or
    of the compressor's capacity.
    """

    design_power: float
    design_work: float
    k: float  # The fraction of the design power that does not fall with the work.

    @classmethod
    def through(cls, design: Cycle, k: float) -> "PowerLaw":
        """Return the law whose design point is this cycle."""
        return cls(design.power, design.isentropic_work, k)

    def power(self, work: _Work) -> _Work:
        return self.design_power * (self.k + (1 - self.k) * work / self.design_work)

    def efficiency(self, work: _Work) -> _Work:
        """Return the isentropic work divided by the electrical input."""
        return work / self.power(work)
