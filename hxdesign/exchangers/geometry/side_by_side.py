"""A tube sheet for many passes: tiers of two passes each, with an upright lane between the left one and the right.

Rows and passes are listed from the bottom in this module. Only the finished ``Lattice`` and ``Tiers`` start at the top.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from hxdesign.exchangers.geometry.constraints import FIT_TOLERANCE, LayoutConstraints, Zone
from hxdesign.exchangers.geometry.lattice import Lattice, split_evenly

# Up to this many passes, no row holds two of them.
MOST_PASSES_ALWAYS_STACKED = 4


class Tiers(NamedTuple):
    """Which pass each tube is in, where passes lie side by side."""

    tube_passes: list[int]  # for each tube, row by row and from the left: its pass, counted from the top one
    partitions: list[float]  # the height of the middle of the lane between each pair of tiers


class _HalfRow(NamedTuple):
    height: float
    inner_column: int  # of the tube next to the upright lane: 1, or 2 in every other staggered row
    places: int


def place_side_by_side(
    constraints: LayoutConstraints, zone: Zone, sizes: Sequence[int]
) -> tuple[Lattice, Tiers] | None:
    """Place passes of these sizes in the zone. Return None if they do not fit, or may not lie side by side."""
    halves = _halves_of_tiers(sizes)
    tiers = _rows_of_tiers(constraints, zone, [max(left[1], right[1]) for left, right in halves])
    if tiers is None:
        return None
    counts: list[int] = []
    starts = []
    left_counts = []
    rows_with_gap = []
    tube_passes = []
    top_pass = len(sizes) - 1
    for rows, ((left_pass, left_size), (right_pass, right_size)) in zip(tiers[::-1], halves[::-1], strict=True):
        filled = list(zip(rows, _fill(rows, left_size), _fill(rows, right_size), strict=True))
        for row, left, right in reversed(filled):
            if row.inner_column == 2 and left and right:
                rows_with_gap.append(len(counts))
            counts.append(left + right)
            starts.append(-row.inner_column - 2 * (left - 1) if left else row.inner_column)
            left_counts.append(left)
            tube_passes += [top_pass - left_pass] * left + [top_pass - right_pass] * right
    heights = [row.height for rows in tiers for row in rows][::-1]
    partitions = [(tiers[tier][0].height + tiers[tier - 1][-1].height) / 2 for tier in range(len(tiers) - 1, 0, -1)]
    lattice = Lattice(counts, starts, heights, 0, tuple(rows_with_gap), tuple(left_counts), _lane_shift(constraints))
    return lattice, Tiers(tube_passes, partitions)


def side_by_side_capacity(constraints: LayoutConstraints, zone: Zone) -> int:
    """Return the most tubes that fit in the zone in equal passes side by side."""
    return _cached_capacity(constraints, zone) if _may_lie_side_by_side(constraints) else 0


@lru_cache(maxsize=256)
def _cached_capacity(constraints: LayoutConstraints, zone: Zone) -> int:
    def is_too_many(count: int) -> bool:
        halves = _halves_of_tiers(split_evenly(count, constraints.passes))
        return _rows_of_tiers(constraints, zone, [max(left[1], right[1]) for left, right in halves]) is None

    pitch = constraints.pitch
    counts = range(constraints.passes, int(zone.bore**2 / (pitch.horizontal * pitch.vertical)) + 1)
    fitting = bisect_left(counts, True, key=is_too_many)
    return counts[fitting - 1] if fitting else 0


def _may_lie_side_by_side(constraints: LayoutConstraints) -> bool:
    """A subcooler needs whole rows, and an upright lane would let a falling film's feed miss the tubes."""
    has_many_passes = constraints.passes > MOST_PASSES_ALWAYS_STACKED
    return has_many_passes and not constraints.subcooler_tubes and not constraints.spaces.upright


def _halves_of_tiers(sizes: Sequence[int]) -> list[list[tuple[int, int]]]:
    """Return the pass and the number of tubes in the left and the right half of each tier.

    The water goes to and fro, so that each pass lies next to the one before. An odd pass takes the whole top tier.
    """
    halves = list(enumerate(sizes))
    if len(halves) % 2:
        top_pass, size = halves.pop()
        halves += [(top_pass, half) for half in split_evenly(size, 2)]
    tiers = [halves[first : first + 2] for first in range(0, len(halves), 2)]
    return [tier[::-1] if index % 2 else tier for index, tier in enumerate(tiers)]


def _lane_shift(constraints: LayoutConstraints) -> float:
    return max(0.0, constraints.diameter + constraints.lane_width - constraints.pitch.horizontal) / 2


def _rows_of_tiers(constraints: LayoutConstraints, zone: Zone, sizes: Sequence[int]) -> list[list[_HalfRow]] | None:
    """Return for each tier the fewest rows whose halves hold its size, or None if the zone's top comes first."""
    if not _may_lie_side_by_side(constraints) or min(sizes) < 1:
        return None
    pitch = constraints.pitch
    radius = constraints.max_centre_radius(zone.bore)
    shift = _lane_shift(constraints)
    # The first row lies as low as one tube can. Failing that, it is raised until it takes the whole lowest tier.
    for first_row_tubes in (1, sizes[0]):
        half_width = shift + (first_row_tubes - 0.5) * pitch.horizontal
        if half_width > radius:
            return None
        lowest = -math.sqrt(radius * radius - half_width * half_width) + FIT_TOLERANCE
        if tiers := _rows_from(max(lowest, zone.low + constraints.diameter / 2), constraints, zone, sizes):
            return tiers
    return None


def _rows_from(
    height: float, constraints: LayoutConstraints, zone: Zone, sizes: Sequence[int]
) -> list[list[_HalfRow]] | None:
    pitch = constraints.pitch
    radius = constraints.max_centre_radius(zone.bore)
    greatest_height = min(radius, zone.high - constraints.diameter / 2 + FIT_TOLERANCE)
    shift = _lane_shift(constraints)
    inner_column = 1
    tiers = []
    for size in sizes:
        rows = []
        places_so_far = 0
        while places_so_far < size:
            if height > greatest_height:
                return None
            room = math.sqrt(radius * radius - height * height) - shift - inner_column * pitch.horizontal / 2
            places = math.floor(room / pitch.horizontal) + 1
            if places > 0:
                rows.append(_HalfRow(height, inner_column, places))
                places_so_far += places
            height += pitch.vertical
            if pitch.staggered:
                inner_column = 1 if inner_column == 2 else 2
        tiers.append(rows)
        height += constraints.lane_pitch - pitch.vertical
    return tiers


def _fill(rows: Sequence[_HalfRow], size: int) -> list[int]:
    """Return the tubes in each half row. The spare places are left at the outer ends of the widest rows."""
    counts = [row.places for row in rows]
    for _ in range(sum(counts) - size):
        counts[max(range(len(counts)), key=lambda row: (counts[row], row))] -= 1
    return counts
