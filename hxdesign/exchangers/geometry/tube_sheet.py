"""Turn a layout into the marcher's map of the tubes, which gives each one its column, pass, type and role."""

from itertools import accumulate

import numpy as np

from hxdesign.case.model import Case, Pitch
from hxdesign.exchangers.geometry.lattice import Lattice
from hxdesign.exchangers.geometry.layout import Layout
from hxdesign.exchangers.geometry.subcooler_rows import subcooler_size
from hxdesign.march.records import PLUGGED, SUBCOOLING, TubeMap
from hxdesign.support.arrays import Floats, Integers

# Empty columns on each side of the bundle catch the liquid that leaves its outermost tubes sideways.
_SPARE_COLUMNS = 2
# The index of ``bundle.lower_tube`` among the bundle's types of tube.
_LOWER_TUBE = 1
# The fractional parts of this number's multiples spread evenly and never repeat.
_GOLDEN_FRACTION = (5**0.5 - 1) / 2


def build_tube_map(case: Case, layout: Layout) -> TubeMap:
    """Return one entry for each tube, row by row from the top and from left to right."""
    lattice, bundle = layout.lattice, case.bundle
    first_tubes = [0, *accumulate(lattice.counts)]  # the index of each row's first tube, and then the total
    count = first_tubes[-1]
    tube_map = TubeMap(*np.zeros((len(TubeMap._fields), count), np.int64))
    _set_columns(tube_map.column, lattice, first_tubes)
    from_top = (
        np.array(layout.tiers.tube_passes) if layout.tiers else np.arange(bundle.passes).repeat(layout.pass_sizes)
    )
    tube_map.water_pass[:] = from_top if case.water.entry == "top" else bundle.passes - 1 - from_top
    if bundle.lower_rows:
        first_lower_row = max(0, len(lattice.counts) - bundle.lower_rows)
        tube_map.tube_type[first_tubes[first_lower_row] :] = _LOWER_TUBE
    first_subcooling = count - subcooler_size(bundle, lattice)
    tube_map.role[first_subcooling:] = SUBCOOLING
    if bundle.plugged_tubes:
        tube_map.role[_tubes_to_plug(bundle.plugged_tubes, first_subcooling)] = PLUGGED
    return tube_map


def _set_columns(columns: Integers, lattice: Lattice, first_tubes: list[int]) -> None:
    # The column of tube i is 2 i plus an offset that is the same for its whole row.
    shift = _SPARE_COLUMNS - min(lattice.starts)
    offsets = np.array([start + shift - 2 * first for start, first in zip(lattice.starts, first_tubes, strict=False)])
    np.add(offsets.repeat(lattice.counts), np.arange(0, 2 * len(columns), 2), out=columns)
    for row in lattice.rows_with_gap:
        first, end = first_tubes[row], first_tubes[row + 1]
        left_of_gap = lattice.left_counts[row] if lattice.left_counts else (end - first) // 2
        columns[first + left_of_gap : end] += 2  # The right half of the row moves over by one place.


def _tubes_to_plug(plugged: int, candidates: int) -> Integers:
    """Split the tubes into equal runs and pick one from each, at a varying place so that they do not line up."""
    run_edges = np.arange(plugged + 1) * candidates // plugged
    fractions_along_run = (0.5 + _GOLDEN_FRACTION * np.arange(plugged)) % 1
    tubes: Integers = run_edges[:-1] + (fractions_along_run * np.diff(run_edges)).astype(np.int64)
    return tubes


def fed_width(tube_map: TubeMap, drains_diagonally: bool) -> float:
    """Return the width of the bundle under a falling film's distributor, counted in tubes."""
    is_fed = np.zeros(column_count(tube_map), bool)
    is_fed[tube_map.column] = True
    if not drains_diagonally:
        return float(np.count_nonzero(is_fed))
    # With diagonal drainage each tube takes liquid from two streams, one on either side of its centre.
    is_fed[tube_map.column + 1] = True
    return int(np.count_nonzero(is_fed)) / 2


def column_count(tube_map: TubeMap) -> int:
    """Return the number of columns, including the spare ones on both sides."""
    return int(tube_map.column.max()) + 1 + _SPARE_COLUMNS


def centres(lattice: Lattice, tube_map: TubeMap, pitch: Pitch) -> tuple[Floats, Floats]:
    """Return how far each tube's centre lies to the right of the shell's axis, and how far above it, in m."""
    x = (tube_map.column - _SPARE_COLUMNS + min(lattice.starts) - lattice.axis_column) * pitch.horizontal / 2
    y = np.repeat(lattice.heights, lattice.counts)
    return x + np.sign(x) * lattice.lane_shift, y
