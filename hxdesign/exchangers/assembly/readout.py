"""A solved exchanger, and its records as plain Python numbers."""

from typing import NamedTuple

from hxdesign.case.model import Case
from hxdesign.case.rules import Purpose
from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.march import records as r
from hxdesign.physics.correlations import low_fin
from hxdesign.physics.correlations.properties import FinGeometry, Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import read, read_all

USUAL_VELOCITY = 2.0  # m/s; of several flows that fit, the nearest to this is taken


class Rating(NamedTuple):
    """An exchanger in its final state, with what the searches found on the way."""

    exchanger: Exchanger
    margin: float | None = None
    capacity: float | None = None
    other_flows: tuple[float, ...] = ()  # kg/s that fit the same three quantities
    decided_by: str | None = None
    purpose: Purpose = "rate"
    adjustment: str | None = None  # of a quantity that was given once too often


class TubeInUse(NamedTuple):
    tube: Tube
    side: Condensing | Boiling
    law: r.TubeConstants
    reach: r.RangeUsed
    channels: list[r.Channel]  # by pass

    def retention_angle(self, fluid: Saturation) -> float | None:
        """Radians, for a tube that is rated from its fins."""
        from_fins = isinstance(self.side, Condensing) and CONDENSING[self.side.model].needs_fins
        return low_fin.retention_angle(fluid, self.fins) if from_fins else None

    @property
    def fins(self) -> FinGeometry:
        law = self.law
        return FinGeometry(
            law.diameter, law.root_diameter, law.fin_pitch, law.fin_height, law.fin_tip, law.fin_root, law.conductivity
        )


class Readout(NamedTuple):
    rating: Rating
    exchanger: Exchanger
    case: Case
    answer: r.SolvedState
    totals: r.Totals
    fluid: Saturation
    passes: list[r.Pass]
    rows: list[r.RowState]
    row_positions: list[r.RowPosition]
    tubes: list[TubeInUse]
    vapour: Vapour

    @property
    def reduced_pressure(self) -> float:
        return self.fluid.pressure / self.exchanger.conditions.refrigerant.critical_pressure

    @property
    def feed_flow(self) -> float:
        """kg/s of liquid fed on the top tubes."""
        design = self.exchanger.design
        return 0.5 * self.answer.film_reynolds * self.fluid.liquid_viscosity * design.fed_tubes * design.length


def read_out(rating: Rating) -> Readout:
    exchanger = rating.exchanger
    model, answer, sides = exchanger.model, exchanger.answer, exchanger.conditions.setup.sides
    channels = read_all(model.channels)
    tubes = [
        TubeInUse(tube, side, read(model.laws, which), read(model.reaches, which), channels[which :: len(sides)])
        for which, (tube, side) in enumerate(zip(exchanger.case.bundle.tubes, sides, strict=True))
        if any(channel.tubes for channel in channels[which :: len(sides)])
    ]
    fluid = lookup.saturation_here(model.refrigerant, answer.saturation_temperature)
    records = read_all(model.passes), read_all(model.rows), read_all(model.row_positions)
    vapour = exchanger.conditions.vapour(answer.duty, fluid)
    return Readout(rating, exchanger, exchanger.case, answer, read(model.totals), fluid, *records, tubes, vapour)
