"""Tube centres, as rows of columns that are half a horizontal pitch apart.

Round bundles and banks are nested: one more tube never moves the others, so the duty grows steadily with the count.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hxdesign.case.model import Pitch


class Lattice(NamedTuple):
    """Rows from the top. Row i has ``counts[i]`` tubes, at columns ``starts[i]``, ``starts[i] + 2`` and so on."""

    counts: list[int]
    starts: list[int]
    centre: tuple[float, float]  # of the shell: column, row

    def radius(self, pitch: Pitch) -> float:
        """From the shell's axis to the farthest tube centre."""
        (column, middle), across, down = self.centre, pitch.horizontal / 2, pitch.vertical
        reaches = [
            abs(start + count - 1 - column) + count - 1 for start, count in zip(self.starts, self.counts, strict=True)
        ]
        return max([math.hypot(reach * across, (row - middle) * down) for row, reach in enumerate(reaches)])


def round_bundle(count: int, pitch: Pitch) -> Lattice:
    """The ``count`` places nearest to one tube on the shell's axis."""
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
    return Lattice([counts[index] for index in used], starts, (0, used[0] - half_rows))


def bank(count: int, rows: int, pitch: Pitch) -> Lattice:
    """A rectangle; the tubes left over go one each to the lowest rows."""
    width, spare = divmod(count, rows)
    counts = [width] * (rows - spare) + [width + 1] * spare
    return _centred(counts, [row & pitch.staggered for row in range(rows)])


def given_rows(counts: Sequence[int], pitch: Pitch) -> Lattice:
    """Each row as near to the middle as the layout lets it be."""
    starts = [
        1 - count + ((count - counts[0] + (row if pitch.staggered else 0)) & 1) for row, count in enumerate(counts)
    ]
    return _centred(list(counts), starts)


def _centred(counts: list[int], starts: list[int]) -> Lattice:
    right = max(start + 2 * (count - 1) for start, count in zip(starts, counts, strict=True))
    return Lattice(counts, starts, ((min(starts) + right) / 2, (len(counts) - 1) / 2))
