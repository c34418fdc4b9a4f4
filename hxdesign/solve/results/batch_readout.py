"""A batch of solved points as one Readout, in which each number that depends on the point is an array.

Code that is written for a single point's Readout then serves for the whole batch, as long as it does not branch on
such a number. The annotations of a Readout say ``float`` either way.
"""

from typing import Any

import numpy as np

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.assembly.readout import Rating, Readout, TubeInUse
from hxdesign.exchangers.checks import PerPoint
from hxdesign.march.records import BatchOutput
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import Floats, read, read_all


class _Fields:
    def __init__(self, records: Any) -> None:
        self._records = records

    def __getattr__(self, name: str) -> Any:
        return self._records[name]


def as_one_record(records: Any) -> Any:
    """An array of the kernel's records, read as one record whose fields are arrays. It is a quicker np.recarray."""
    return _Fields(records)


def _by_position(records: Any) -> list[Any]:
    """From records indexed by [point, position], one record of arrays for each position, such as a row or a pass."""
    return [as_one_record(at_position) for at_position in records.T]


def _tubes_in_use(exchanger: Exchanger, output: BatchOutput) -> list[TubeInUse]:
    channels = _by_position(output.channels)
    for channel in channels:
        channel.tubes = int(channel.tubes[0])  # it depends on the layout alone
    reaches = _by_position(output.ranges_used)
    sides = exchanger.conditions.setup.sides
    tubes = []
    for index, (tube, side) in enumerate(zip(exchanger.case.bundle.tubes, sides, strict=True)):
        by_pass = channels[index :: len(sides)]
        if any(channel.tubes for channel in by_pass):
            tubes.append(TubeInUse(tube, side, read(exchanger.model.tube_constants, index), reaches[index], by_pass))
    return tubes


def saturation_at_points(table: lookup.RefrigerantTable, temperatures: Any) -> Saturation:
    """A Saturation whose fields are arrays."""
    # From the pressure on, the table's columns are the logarithms of a Saturation's fields. All are read in one call.
    columns: Any = np.arange(lookup.PRESSURE, len(Saturation._fields))[:, np.newaxis]
    return Saturation(temperatures, *np.exp(lookup.along_saturation(table, temperatures, columns)))


def _fluids(exchanger: Exchanger, temperatures: Floats) -> list[Saturation]:
    properties = np.array(saturation_at_points(exchanger.conditions.refrigerant, temperatures))
    return list(map(Saturation, *properties.tolist()))


def read_out_batch(exchanger: Exchanger, output: BatchOutput, margin: Floats, capacity: Floats) -> Readout:
    answer = as_one_record(output.answer)
    fluids = _fluids(exchanger, answer.saturation_temperature)
    vapours = list(map(exchanger.conditions.vapour, answer.duty.tolist(), fluids))
    rating = Rating(exchanger)
    if not np.isnan(margin).all():
        rating = Rating(exchanger, margin, capacity)  # type: ignore[arg-type]
    return Readout(
        rating=rating,
        exchanger=exchanger,
        case=exchanger.case,
        answer=answer,
        totals=as_one_record(output.totals),
        fluid=PerPoint(fluids),  # type: ignore[arg-type]
        passes=_by_position(output.passes),
        rows=_by_position(output.rows),
        row_positions=read_all(exchanger.model.row_positions),
        tubes=_tubes_in_use(exchanger, output),
        vapour=PerPoint(vapours),  # type: ignore[arg-type]
    )
