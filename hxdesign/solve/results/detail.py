"""Every tube and segment of a solved exchanger, as arrays for pictures and CSV."""

from typing import NamedTuple

import numpy as np

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.geometry.tube_sheet import centres
from hxdesign.march import records
from hxdesign.support.arrays import Floats, Integers, column, read_all

ROLES = {records.WORKING: "working", records.SUBCOOLING: "subcooling", records.PLUGGED: "plugged"}


class Detail(NamedTuple):
    """The arrays up to ``role`` have an entry for each tube, and the rest are indexed by [tube, segment].

    Segments count from the end where the first pass enters.
    """

    x: Floats  # m from the shell's axis, like y
    y: Floats
    row: Integers
    water_pass: Integers
    law: Integers  # 0 for the bundle's tube, and 1 for its lower tube
    role: Integers
    flux: Floats
    htc: Floats
    film_top: Floats  # the Reynolds number of the film that reaches the tube
    wetted: Floats
    water_leaving: Floats  # K


def detail_of(exchanger: Exchanger) -> Detail:
    sheet, cells = exchanger.model.sheet, exchanger.model.cells
    flux = column(cells, "flux")
    difference = column(cells, "wall_difference")
    film_top = column(cells, "film_top")
    dry_out_onset = column(cells, "dry_out_reynolds")
    tubes_per_row = exchanger.lattice.counts
    row = np.arange(len(tubes_per_row)).repeat(tubes_per_row)
    # A pool wets the part of a tube that lies under its level. A film below the onset of dry-out wets in proportion.
    wetted = np.ones_like(flux) * column(exchanger.model.row_positions, "submerged")[row, None]
    np.divide(film_top, dry_out_onset, out=wetted, where=film_top < dry_out_onset)
    x, y = centres(exchanger.lattice, sheet, exchanger.case.bundle.pitches)
    return Detail(
        x=x,
        y=y,
        row=row,
        water_pass=sheet.water_pass,
        law=sheet.tube_type,
        role=sheet.role,
        flux=flux,
        htc=np.divide(flux, difference, out=np.zeros_like(flux), where=difference > 0),
        film_top=film_top,
        wetted=wetted,
        water_leaving=column(cells, "water_leaving"),
    )


def working_htc_by_row(exchanger: Exchanger) -> Floats:
    """The mean shell coefficient of each row's tubes that condense or boil. It is NaN for a row that has none."""
    model = exchanger.model
    is_working = model.sheet.role == records.WORKING
    first_tubes = column(model.row_positions, "first")
    flux = np.add.reduceat(column(model.cells, "flux").sum(axis=1) * is_working, first_tubes)
    difference = np.add.reduceat(column(model.cells, "wall_difference").sum(axis=1) * is_working, first_tubes)
    htc = np.divide(flux, difference, out=np.zeros_like(flux), where=difference > 0)
    return np.where(np.logical_or.reduceat(is_working, first_tubes), htc, np.nan)


def water_path(exchanger: Exchanger) -> list[tuple[Floats, Floats]]:
    """For each pass, the distance travelled and the temperature of the water, mixed over its tubes."""
    model, detail = exchanger.model, detail_of(exchanger)
    channel_flows = column(model.channels, "flow")[detail.water_pass, detail.law]
    tube_flows = np.where(detail.role == records.PLUGGED, 0.0, channel_flows)
    path = []
    for index, water_pass in enumerate(read_all(model.passes)):
        flows_in_pass = np.where(detail.water_pass == index, tube_flows, 0.0)
        leaving = np.average(detail.water_leaving, axis=0, weights=flows_in_pass)
        if index % 2 == 1:  # every second pass runs backwards
            leaving = leaving[::-1]
        temperatures = np.concatenate([[water_pass.inlet_temperature], leaving])
        distances = exchanger.length * (index + np.linspace(0, 1, len(temperatures)))
        path.append((distances, temperatures))
    return path
