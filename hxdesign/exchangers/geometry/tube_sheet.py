"""Give each tube of a lattice its pass, type and role."""

from itertools import accumulate, pairwise

import numpy as np

from hxdesign.case.model import Case, Pitch
from hxdesign.exchangers.geometry.lattice import Lattice
from hxdesign.exchangers.geometry.layout import Layout
from hxdesign.march.records import PLUGGED, SUBCOOLING, TubeMap
from hxdesign.support.arrays import Floats

_SPARE_COLUMNS = 2
_GOLDEN = (5**0.5 - 1) / 2


def sheet_of(case: Case, layout: Layout) -> TubeMap:
    lattice, bundle = layout.lattice, case.bundle
    firsts = [0, *accumulate(lattice.counts)]
    count, shift = firsts[-1], _SPARE_COLUMNS - min(lattice.starts)
    offsets = np.array([start + shift - 2 * first for start, first in zip(lattice.starts, firsts, strict=False)])
    sheet = TubeMap(*np.zeros((len(TubeMap._fields), count), np.int64))
    np.add(offsets.repeat(lattice.counts), np.arange(0, 2 * count, 2), out=sheet.column)
    for row in lattice.gaps:
        sheet.column[(firsts[row] + firsts[row + 1]) // 2 : firsts[row + 1]] += 2
    for band, (first, end) in enumerate(pairwise(accumulate(layout.bands, initial=0))):
        sheet.water_pass[first:end] = band if case.water.entry == "top" else bundle.passes - 1 - band
    if bundle.lower_rows:
        sheet.law[firsts[max(0, len(lattice.counts) - bundle.lower_rows)] :] = 1
    if bundle.subcooler_tubes:
        sheet.role[count - bundle.subcooler_tubes :] = SUBCOOLING
    if bundle.plugged_tubes:
        _plug(sheet, bundle.plugged_tubes, count - (bundle.subcooler_tubes or 0))
    return sheet


def _plug(sheet: TubeMap, plugged: int, candidates: int) -> None:
    """One in each of equal runs of tubes, at a varying place so that they do not line up in columns."""
    edges = np.arange(plugged + 1) * candidates // plugged
    places = (0.5 + _GOLDEN * np.arange(plugged)) % 1
    sheet.role[edges[:-1] + (places * np.diff(edges)).astype(np.int64)] = PLUGGED


def fed_width(sheet: TubeMap, diagonal: bool) -> float:
    """The bundle's width under a distributor, in tubes."""
    covered = np.zeros(column_count(sheet), bool)
    covered[sheet.column] = covered[sheet.column + diagonal] = True
    return int(np.count_nonzero(covered)) / (1 + diagonal)


def column_count(sheet: TubeMap) -> int:
    return int(sheet.column.max()) + 1 + _SPARE_COLUMNS


def centres(lattice: Lattice, sheet: TubeMap, pitch: Pitch) -> tuple[Floats, Floats]:
    """Each tube's place in m, right of and above the shell's axis."""
    x = (sheet.column - _SPARE_COLUMNS + min(lattice.starts) - lattice.axis) * pitch.horizontal / 2
    return x, np.repeat(lattice.heights, lattice.counts)
