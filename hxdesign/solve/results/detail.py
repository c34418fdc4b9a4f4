"""Every tube and segment of a solved exchanger, as arrays for pictures and CSV."""

from typing import NamedTuple

import numpy as np

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.geometry.tube_sheet import centres
from hxdesign.march import records as r
from hxdesign.support.arrays import Floats, Integers, column, read_all

ROLES = {r.WORKING: "working", r.SUBCOOLING: "subcooling", r.PLUGGED: "plugged"}


class Detail(NamedTuple):
    """Per tube, then [tube, segment]. Segments count from the end where the first pass enters."""

    x: Floats
    y: Floats
    row: Integers
    water_pass: Integers
    law: Integers
    role: Integers
    flux: Floats
    htc: Floats
    film_top: Floats
    wetted: Floats
    water_leaving: Floats


def detail_of(exchanger: Exchanger) -> Detail:
    sheet, cells, counts = exchanger.model.sheet, exchanger.model.cells, exchanger.lattice.counts
    flux, difference, top, onset = (column(cells, name) for name in ("flux", "difference", "film_top", "onset"))
    row = np.arange(len(counts)).repeat(counts)
    wetted = np.ones_like(flux) * column(exchanger.model.row_positions, "submerged")[row, None]
    np.divide(top, onset, out=wetted, where=top < onset)
    return Detail(
        *centres(exchanger.lattice, sheet, exchanger.case.bundle.pitches),
        row,
        sheet.water_pass,
        sheet.law,
        sheet.role,
        flux,
        np.divide(flux, difference, out=np.zeros_like(flux), where=difference > 0),
        top,
        wetted,
        column(cells, "water_leaving"),
    )


def water_path(exchanger: Exchanger) -> list[tuple[Floats, Floats]]:
    """For each pass, the distance travelled and the temperature of the water, mixed over its tubes."""
    model, detail = exchanger.model, detail_of(exchanger)
    flows = column(model.channels, "flow")[detail.water_pass, detail.law] * (detail.role != r.PLUGGED)
    path = []
    for index, water_pass in enumerate(read_all(model.passes)):
        leaving = np.average(detail.water_leaving, axis=0, weights=flows * (detail.water_pass == index))
        temperatures = np.r_[water_pass.inlet_temperature, leaving[::-1] if index & 1 else leaving]
        path.append((exchanger.length * (index + np.linspace(0, 1, len(temperatures))), temperatures))
    return path
