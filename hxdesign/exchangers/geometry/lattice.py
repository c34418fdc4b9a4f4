"""Tube centres, as rows of columns that are half a horizontal pitch apart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hxdesign.case.model import Pitch


class Lattice(NamedTuple):
    """Rows from the top. Row i has ``counts[i]`` tubes, at columns ``starts[i]``, ``starts[i] + 2`` and so on."""

    counts: list[int]
    starts: list[int]
    heights: list[float]  # m above the shell's axis
    axis: float  # the column that it is in
    gaps: tuple[int, ...] = ()  # the rows that lack their middle tube

    def half_widths(self, pitch: Pitch) -> list[float]:
        """From the shell's vertical to each row's farthest centre."""
        spans = [count - 1 + (row in self.gaps) for row, count in enumerate(self.counts)]
        rows = zip(self.starts, spans, strict=True)
        return [(abs(start + span - self.axis) + span) * pitch.horizontal / 2 for start, span in rows]

    def radius(self, pitch: Pitch) -> float:
        return max(map(math.hypot, self.half_widths(pitch), self.heights))

    def lowest_rows(self, tubes: int) -> list[int]:
        """How many of the lowest so many tubes are in each row, from the lowest up."""
        rows = []
        for count in reversed(self.counts):
            if tubes <= 0:
                break
            rows.append(min(count, tubes))
            tubes -= count
        return rows


def even_passes(count: int, passes: int) -> list[int]:
    size, spare = divmod(count, passes)
    return [size + 1] * spare + [size] * (passes - spare)


def round_bundle(count: int, pitch: Pitch) -> Lattice:
    """The ``count`` places nearest to one tube on the shell's axis: the tightest packing, with no lane or space."""
    reach = math.sqrt(count * pitch.horizontal * pitch.vertical / math.pi) + math.hypot(*pitch[:2])
    half_rows = min(count, int(reach / pitch.vertical))
    half_columns = min(count, int(reach / pitch.horizontal) + 1)
    rows = np.arange(half_rows, -half_rows - 1, -1)[:, None]
    columns = np.arange(-2 * half_columns, 2 * half_columns + 1, 2) + (rows & int(pitch.staggered))
    # Whole numbers, so that mirror images tie exactly and lower rows always win the tie.
    distances = columns * columns * (1 << 20) + rows * rows * round(
        (2 * pitch.vertical / pitch.horizontal) ** 2 * (1 << 20)
    )
    order = distances * distances.size + np.arange(distances.size).reshape(distances.shape)
    chosen = order <= np.partition(order, count - 1, axis=None)[count - 1]
    counts, firsts = chosen.sum(axis=1).tolist(), chosen.argmax(axis=1).tolist()
    used = [index for index in range(2 * half_rows, -1, -1) if counts[index]]
    starts = [2 * (firsts[index] - half_columns) + ((half_rows - index) & pitch.staggered) for index in used]
    return Lattice(
        [counts[index] for index in used], starts, [(half_rows - index) * -pitch.vertical for index in used], 0
    )


def bank(sizes: Sequence[int], rows: int, pitch: Pitch) -> Lattice:
    """A rectangle of bands from the top, with ``rows`` each. A band's spare tubes go one each to its lowest rows."""
    counts = [tubes for size in sizes for tubes in reversed(even_passes(size, rows))]
    return _centred(counts, [row & pitch.staggered for row in range(len(counts))], pitch)


def given_rows(counts: Sequence[int], pitch: Pitch) -> Lattice:
    """Each row as near to the middle as the layout lets it be."""
    starts = [
        1 - count + ((count - counts[0] + (row if pitch.staggered else 0)) & 1) for row, count in enumerate(counts)
    ]
    return _centred(list(counts), starts, pitch)


def _centred(counts: list[int], starts: list[int], pitch: Pitch) -> Lattice:
    right = max(start + 2 * (count - 1) for start, count in zip(starts, counts, strict=True))
    heights = [((len(counts) - 1) / 2 - row) * pitch.vertical for row in range(len(counts))]
    return Lattice(counts, starts, heights, (min(starts) + right) / 2)
