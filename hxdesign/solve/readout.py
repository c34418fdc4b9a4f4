"""A solved exchanger's records as plain Python numbers."""

from typing import NamedTuple

from hxdesign.case.laws import CONDENSING
from hxdesign.case.model import CONDENSER, Case
from hxdesign.case.tube import Tube
from hxdesign.correlations import low_fin
from hxdesign.correlations.properties import Fins, Saturation
from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.solve.exchanger import Exchanger


class Readout(NamedTuple):
    exchanger: Exchanger
    case: Case
    job: r.Job
    totals: r.Totals
    fluid: Saturation
    rows: list[r.Row]
    surfaces: list[tuple[Tube, r.Surface, list[r.Channel]]]  # of the tube types in use, with their channels by pass

    def retention_angle(self, tube: Tube) -> float | None:
        """Radians, for a tube that is rated from its fins."""
        if self.case.type != CONDENSER or not (tube.fins and tube.condensing):
            return None
        if not CONDENSING[tube.condensing.model].needs_fins:
            return None
        return low_fin.retention_angle(self.fluid, fins_of(tube))


def fins_of(tube: Tube) -> Fins:
    fins = tube.fins
    assert fins is not None
    sizes = (tube.outside_diameter, tube.root, fins.spacing, fins.height, fins.tip_thickness, fins.base_thickness)
    return Fins(*sizes, tube.wall_conductivity)


def read_out(exchanger: Exchanger) -> Readout:
    model, job, tubes = exchanger.model, exchanger.job, exchanger.case.bundle.tubes
    channels = r.read_all(model.channels)
    surfaces = [
        (tube, surface, channels[kind :: len(tubes)])
        for kind, (tube, surface) in enumerate(zip(tubes, r.read_all(model.surfaces), strict=True))
        if any(channel.tubes for channel in channels[kind :: len(tubes)])
    ]
    fluid = lookup.saturation_here(model.refrigerant, job.saturation_temperature)
    return Readout(exchanger, exchanger.case, job, r.read(model.totals), fluid, r.read_all(model.rows), surfaces)
