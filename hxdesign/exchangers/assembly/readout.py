"""Read a solved exchanger's records into plain Python numbers, from which results and warnings are made."""

from typing import NamedTuple

from hxdesign.case.model import Case
from hxdesign.case.rules import Purpose
from hxdesign.case.tubes.shell_models import CONDENSING
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.march import records
from hxdesign.physics.correlations import low_fin
from hxdesign.physics.correlations.properties import FinGeometry, Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import read, read_all

# If several water flows fit a case, the one whose velocity is nearest to this many m/s is chosen.
USUAL_VELOCITY = 2.0


class NextShell(NamedTuple):
    """The next larger shell than a sized bundle's, and the count that would do the job in it."""

    bore: float
    tube_count: int


class Rating(NamedTuple):
    """An exchanger in its final state, with what the searches found on the way."""

    exchanger: Exchanger
    margin: float | None = None
    capacity: float | None = None
    other_flows: tuple[float, ...] = ()  # other water flows, in kg/s, that fit the same given quantities
    decided_by: str | None = None
    purpose: Purpose = "rate"
    adjustment: str | None = None  # a note of what was adjusted, if the case gave one quantity too many
    next_shell: NextShell | None = None  # only if it would save tubes


class TubeInUse(NamedTuple):
    """One type of tube in a solved bundle, with its shell-side law and the range over which the law was used."""

    tube: Tube
    side: Condensing | Boiling
    law: records.TubeConstants
    range_used: records.RangeUsed
    channels: list[records.Channel]  # one for each pass

    def retention_angle(self, fluid: Saturation) -> float | None:
        """Return the arc in radians that condensate floods, or None unless the tube is rated from its fins."""
        if isinstance(self.side, Condensing) and CONDENSING[self.side.model].needs_fins:
            return low_fin.retention_angle(fluid, self.fins)
        return None

    @property
    def fins(self) -> FinGeometry:
        law = self.law
        return FinGeometry(
            law.diameter, law.root_diameter, law.fin_pitch, law.fin_height, law.fin_tip, law.fin_root, law.conductivity
        )


class Readout(NamedTuple):
    """A solved exchanger, with the marcher's records copied out of their arrays."""

    rating: Rating
    exchanger: Exchanger
    case: Case
    answer: records.SolvedState
    totals: records.Totals
    fluid: Saturation
    passes: list[records.Pass]
    rows: list[records.RowState]
    row_positions: list[records.RowPosition]
    tubes: list[TubeInUse]
    vapour: Vapour

    @property
    def reduced_pressure(self) -> float:
        return self.fluid.pressure / self.exchanger.conditions.refrigerant.critical_pressure

    @property
    def feed_flow(self) -> float:
        """The liquid fed onto the top tubes of a falling film, in kg/s."""
        design = self.exchanger.design
        # Each side of a tube carries Re mu/4 per unit length, so the two sides carry Re mu/2.
        return 0.5 * self.answer.film_reynolds * self.fluid.liquid_viscosity * design.fed_tubes * design.length


def read_out(rating: Rating) -> Readout:
    """Collect the state that the last solve left in the rating's exchanger."""
    exchanger = rating.exchanger
    model = exchanger.model
    answer = exchanger.answer
    fluid = lookup.saturation_in_python(model.refrigerant, answer.saturation_temperature)
    return Readout(
        rating=rating,
        exchanger=exchanger,
        case=exchanger.case,
        answer=answer,
        totals=read(model.totals),
        fluid=fluid,
        passes=read_all(model.passes),
        rows=read_all(model.rows),
        row_positions=read_all(model.row_positions),
        tubes=_tubes_in_use(exchanger),
        vapour=exchanger.conditions.vapour(answer.duty, fluid),
    )


def _tubes_in_use(exchanger: Exchanger) -> list[TubeInUse]:
    """Return the types of tube that carry water in at least one pass."""
    model = exchanger.model
    sides = exchanger.conditions.setup.sides
    all_channels = read_all(model.channels)  # pass by pass, and within a pass by type of tube
    in_use = []
    for index, (tube, side) in enumerate(zip(exchanger.case.bundle.tubes, sides, strict=True)):
        channels = all_channels[index :: len(sides)]
        if any(channel.tubes for channel in channels):
            in_use.append(
                TubeInUse(tube, side, read(model.tube_constants, index), read(model.ranges_used, index), channels)
            )
    return in_use
