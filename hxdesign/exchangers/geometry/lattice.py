"""The positions of the tubes' centres, and the simple shapes of bundle: round, rectangular, or given row by row.

Columns are half a horizontal pitch apart. Neighbours in a row are therefore two columns apart, and a staggered row
uses the columns between those of the row above.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hxdesign.case.model import Pitch

# Squared distances are scaled by this and rounded to whole numbers, so that mirror images tie exactly.
_DISTANCE_SCALE = 2**20


class Lattice(NamedTuple):
    """Rows from the top. Row i has ``counts[i]`` tubes, at columns ``starts[i]``, ``starts[i] + 2`` and so on."""

    counts: list[int]
    starts: list[int]
    heights: list[float]  # m above the shell's axis
    axis_column: float  # the column in which the shell's axis lies
    rows_with_gap: tuple[int, ...] = ()  # the rows that lack their middle tube
    # Where passes lie side by side, an upright lane runs down the middle of the bundle.
    left_counts: tuple[int, ...] = ()  # the tubes to the left of that lane in each row
    lane_shift: float = 0.0  # m by which each half of the bundle is moved outwards to make the lane

    def half_widths(self, pitch: Pitch) -> list[float]:
        """Return, for each row, the distance from the shell's vertical centre line to the farthest tube centre."""
        half_widths = []
        for row, (start, count) in enumerate(zip(self.starts, self.counts, strict=True)):
            columns_to_middle = count if row in self.rows_with_gap else count - 1
            off_centre = abs(start + columns_to_middle - self.axis_column)
            half_widths.append((off_centre + columns_to_middle) * pitch.horizontal / 2 + self.lane_shift)
        return half_widths

    def radius(self, pitch: Pitch) -> float:
        """Return the distance from the shell's axis to the farthest tube centre."""
        return max(map(math.hypot, self.half_widths(pitch), self.heights))

    def lowest_rows(self, tubes: int) -> list[int]:
        """Take this many tubes from the bottom, and return how many come from each row, from the lowest up."""
        rows = []
        for count in reversed(self.counts):
            if tubes <= 0:
                break
            rows.append(min(count, tubes))
            tubes -= count
        return rows


def split_evenly(count: int, parts: int) -> list[int]:
    """Split ``count`` into parts that differ by one at most, with the larger parts first."""
    size, spare = divmod(count, parts)
    return [size + 1] * spare + [size] * (parts - spare)


def round_bundle(count: int, pitch: Pitch) -> Lattice:
    """Return the tightest packing, with no lanes or spaces: the ``count`` places nearest to a tube on the axis."""
    # Make a grid of candidate places, from the bottom row up, that is sure to cover the bundle.
    radius = math.sqrt(count * pitch.horizontal * pitch.vertical / math.pi)
    radius += math.hypot(pitch.horizontal, pitch.vertical)
    rows_each_side = min(count, int(radius / pitch.vertical))
    tubes_each_side = min(count, int(radius / pitch.horizontal) + 1)
    rows_below_axis = np.arange(rows_each_side, -rows_each_side - 1, -1)[:, None]
    shifts = rows_below_axis % 2 if pitch.staggered else np.zeros_like(rows_below_axis)
    columns = np.arange(-2 * tubes_each_side, 2 * tubes_each_side + 1, 2) + shifts

    row_scale = round((2 * pitch.vertical / pitch.horizontal) ** 2 * _DISTANCE_SCALE)
    distances = columns * columns * _DISTANCE_SCALE + rows_below_axis * rows_below_axis * row_scale
    # Adding each place's index breaks ties in favour of the lower row.
    ranks = distances * distances.size + np.arange(distances.size).reshape(distances.shape)
    is_chosen = ranks <= np.partition(ranks, count - 1, axis=None)[count - 1]

    counts = is_chosen.sum(axis=1).tolist()
    first_columns = columns[np.arange(len(counts)), is_chosen.argmax(axis=1)].tolist()
    rows_from_top = [row for row in reversed(range(len(counts))) if counts[row]]
    return Lattice(
        counts=[counts[row] for row in rows_from_top],
        starts=[first_columns[row] for row in rows_from_top],
        heights=[(rows_each_side - row) * -pitch.vertical for row in rows_from_top],
        axis_column=0,
    )


def rectangular_bank(pass_sizes: Sequence[int], rows_per_pass: int, pitch: Pitch) -> Lattice:
    """Return a rectangle of passes, from the top. A pass's spare tubes go one each to its lowest rows."""
    counts = [tubes for size in pass_sizes for tubes in reversed(split_evenly(size, rows_per_pass))]
    starts = [_stagger(row, pitch) for row in range(len(counts))]
    return _centred_on_axis(counts, starts, pitch)


def given_rows(counts: Sequence[int], pitch: Pitch) -> Lattice:
    """Return rows of these counts, each as near to the middle as the inline or staggered pattern allows."""
    starts = []
    for row, count in enumerate(counts):
        centred_start = 1 - count
        shift_onto_pattern = (count - counts[0] + _stagger(row, pitch)) % 2
        starts.append(centred_start + shift_onto_pattern)
    return _centred_on_axis(list(counts), starts, pitch)


def _stagger(row: int, pitch: Pitch) -> int:
    """Return the number of columns by which this row is shifted against the top row."""
    return row % 2 if pitch.staggered else 0


def _centred_on_axis(counts: list[int], starts: list[int], pitch: Pitch) -> Lattice:
    last_column = max(start + 2 * (count - 1) for start, count in zip(starts, counts, strict=True))
    heights = [((len(counts) - 1) / 2 - row) * pitch.vertical for row in range(len(counts))]
    return Lattice(counts, starts, heights, axis_column=(min(starts) + last_column) / 2)
