"""Give each tube of a lattice its pass, type and role."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from hxdesign.case.model import Pitch
from hxdesign.march.arrays import Floats
from hxdesign.march.records import PLUGGED, SUBCOOLING, Sheet
from hxdesign.shell.lattice import Lattice

_SPARE_COLUMNS = 2
_GOLDEN = (5**0.5 - 1) / 2


class Plan(NamedTuple):
    pass_sizes: Sequence[int]  # first pass first
    enters_at_top: bool
    lower_rows: int
    subcooler_tubes: int
    plugged_tubes: int


def even_passes(count: int, passes: int) -> list[int]:
    size, spare = divmod(count, passes)
    return [size + 1] * spare + [size] * (passes - spare)


def assign(lattice: Lattice, plan: Plan) -> Sheet:
    """Passes are horizontal bands; where a band's count ends inside a row, two passes share that row."""
    count = sum(lattice.counts)
    firsts = [0, *accumulate(lattice.counts)]
    shift = _SPARE_COLUMNS - min(lattice.starts)
    offsets = np.array([start + shift - 2 * first for start, first in zip(lattice.starts, firsts, strict=False)])
    sheet = Sheet(*np.zeros((len(Sheet._fields), count), np.int64))
    np.add(offsets.repeat(lattice.counts), np.arange(0, 2 * count, 2), out=sheet.column)
    bands = list(enumerate(plan.pass_sizes))
    first = 0
    for index, size in bands if plan.enters_at_top else reversed(bands):
        sheet.water_pass[first : first + size] = index
        first += size
    if plan.lower_rows:
        sheet.law[firsts[max(0, len(lattice.counts) - plan.lower_rows)] :] = 1
    if plan.subcooler_tubes:
        sheet.role[count - plan.subcooler_tubes :] = SUBCOOLING
    if plan.plugged_tubes:
        _plug(sheet, plan, count - plan.subcooler_tubes)
    return sheet


def _plug(sheet: Sheet, plan: Plan, candidates: int) -> None:
    """One in each of equal runs of tubes, at a varying place so that they do not line up in columns."""
    edges = np.arange(plan.plugged_tubes + 1) * candidates // plan.plugged_tubes
    places = (0.5 + _GOLDEN * np.arange(plan.plugged_tubes)) % 1
    sheet.role[edges[:-1] + (places * np.diff(edges)).astype(np.int64)] = PLUGGED


def fed_width(sheet: Sheet, diagonal: bool) -> float:
    """The bundle's width under a distributor, in tubes."""
    covered = np.zeros(column_count(sheet), bool)
    covered[sheet.column] = covered[sheet.column + diagonal] = True
    return int(np.count_nonzero(covered)) / (1 + diagonal)


def column_count(sheet: Sheet) -> int:
    return int(sheet.column.max()) + 1 + _SPARE_COLUMNS


def centres(lattice: Lattice, sheet: Sheet, pitch: Pitch) -> tuple[Floats, Floats]:
    """Each tube's place in m, right of and above the shell's axis."""
    column, middle = lattice.centre
    x = (sheet.column - _SPARE_COLUMNS + min(lattice.starts) - column) * pitch.horizontal / 2
    return x, (middle - np.arange(len(lattice.counts), dtype=float).repeat(lattice.counts)) * pitch.vertical
