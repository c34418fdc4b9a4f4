"""The default tube sheet: symmetric rows stacked from the bottom of a shell, with each pass in rows of its own.

Rows and passes are listed from the bottom in this module. Only the finished ``Lattice`` lists its rows from the top.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

from hxdesign.exchangers.geometry.constraints import FIT_TOLERANCE, MAX_PASS_IMBALANCE, LayoutConstraints, Zone
from hxdesign.exchangers.geometry.lattice import Lattice, split_evenly
from hxdesign.exchangers.geometry.side_by_side import side_by_side_capacity
from hxdesign.exchangers.geometry.subcooler_rows import fill_from_bottom

# Rows are plain tuples, because a search for a shell makes thousands of them.
PassRows = list[tuple[float, int]]  # the height of each row of a pass, and the number of tubes that fit in it
_FilledRow = tuple[float, int, bool]  # the height, the number of tubes, and whether the middle place is empty

# An upright bank is at most this many times as high as it is wide. This is an assumption.
_MAX_HEIGHT_OVER_WIDTH = 2.0
# A number of tubes in a row that sets no limit.
_ANY_WIDTH = 10**9
# Keeps a row that lies exactly at the top of a zone from being lost to rounding.
_ROW_TOLERANCE = 1e-9


def stack_rows(
    constraints: LayoutConstraints, zone: Zone, count: int, given_sizes: Sequence[int] | None
) -> tuple[Lattice, list[int]] | None:
    """Stack ``count`` tubes in the zone. Return their lattice and the size of each pass, or None if they do not fit."""
    for widest_row in _row_widths_to_try(constraints, zone, count):
        sizes = list(given_sizes) if given_sizes else _choose_pass_sizes(constraints, zone, count, widest_row)
        if not sizes:
            continue
        passes = list(zip(_rows_of_passes(constraints, zone, sizes, widest_row), sizes, strict=True))
        if all(places >= size for (_, places), size in passes):
            filled_rows = _fill_passes([(rows, size) for (rows, _), size in passes], constraints.subcooler_tubes)
            return symmetric_lattice(filled_rows[::-1]), sizes
    return None


def capacity(constraints: LayoutConstraints, zone: Zone) -> int:
    """Return the most tubes that fit in this shell without leaving the zone, in passes stacked or side by side."""
    widest_row = int(min(_ANY_WIDTH, (zone.width - constraints.diameter) / constraints.pitch.horizontal + 1))
    # The zone is rounded to whole rows and tubes, so that the points of a sweep share a cached answer.
    rounded_zone = Zone(zone.bore, zone.low, _top_of_highest_row(constraints, zone))
    # Passes are made unequal only to fit between the clear spaces, and never to make room for the vapour.
    allow_unequal_passes = zone == constraints.zone(zone.bore)
    stacked = _cached_capacity(constraints, rounded_zone, widest_row, allow_unequal_passes)
    return max(stacked, side_by_side_capacity(constraints, zone))


@lru_cache(maxsize=256)
def _cached_capacity(constraints: LayoutConstraints, zone: Zone, widest_row: int, allow_unequal_passes: bool) -> int:
    if widest_row <= 0:
        return 0
    sizes = _largest_pass_sizes(constraints, zone, widest_row)
    return sum(sizes) if allow_unequal_passes else min(sizes) * constraints.passes


def _top_of_highest_row(constraints: LayoutConstraints, zone: Zone) -> float:
    """Return the zone's top, lowered to the top of the highest tube that any stack could have in it."""
    if constraints.subcooler_tubes:  # The rows over a subcooler start at a height of their own.
        return zone.high
    pitch = constraints.pitch.vertical
    top_of_first_row = max(
        zone.low + constraints.diameter, constraints.diameter / 2 - constraints.max_centre_radius(zone.bore)
    )
    highest = -math.inf
    for lanes_below in range(constraints.passes):
        start = top_of_first_row + lanes_below * (constraints.lane_pitch - pitch)
        highest = max(highest, start + pitch * math.floor((zone.high - start) / pitch + _ROW_TOLERANCE))
    return min(zone.high, highest + _ROW_TOLERANCE)


def _row_widths_to_try(constraints: LayoutConstraints, zone: Zone, count: int) -> Sequence[int]:
    """Return limits on the tubes in a row. An upright bank is as narrow as will fit, which keeps its film thick."""
    if not constraints.spaces.upright:
        return (_ANY_WIDTH,)
    pitch = constraints.pitch
    width_by_shape = math.sqrt(count * pitch.vertical / (_MAX_HEIGHT_OVER_WIDTH * pitch.horizontal))
    most_rows = max(0.0, zone.high - zone.low) / pitch.vertical + 1
    narrowest = max(1, int(max(width_by_shape, count / most_rows)))
    widest = max(narrowest, int(zone.bore / pitch.horizontal)) + 1
    return range(narrowest, widest + 1)


def _choose_pass_sizes(constraints: LayoutConstraints, zone: Zone, count: int, widest_row: int) -> list[int] | None:
    """Return equal passes if they fit, or else slightly unequal ones that fill whole rows, or else None."""
    sizes = split_evenly(count, constraints.passes)
    places = _places_in_passes(constraints, zone, sizes[0], widest_row)
    if min(places) >= sizes[0]:
        return sizes
    # Moving the lanes gains only a few places, so the search is skipped in a shell that is clearly too small.
    if sum(places) < count * (1 - MAX_PASS_IMBALANCE / 2):
        return None
    sizes = _largest_pass_sizes(constraints, zone, widest_row)
    if sum(sizes) < count:
        return None
    for _ in range(sum(sizes) - count):
        # Of several passes that are equally large, the highest gives up the tube.
        largest = max(range(len(sizes)), key=lambda index: (sizes[index], index))
        sizes[largest] -= 1
    return sizes


def _largest_pass_sizes(constraints: LayoutConstraints, zone: Zone, widest_row: int) -> list[int]:
    """Return the largest passes that fit and stay within the allowed imbalance, or one tube, of each other."""
    # Bisect on the size of the smallest pass. It cannot be much above the mean, but the total number of places
    # changes a little as the lanes move, so the upper bound has a tenth to spare.
    places = _places_in_passes(constraints, zone, 1, widest_row)
    trial = sum(places) // constraints.passes
    too_large = trial + 1 + max(places) // (10 * constraints.passes)
    known_to_fit = 0
    best_places = [0] * constraints.passes
    while too_large - known_to_fit > 1:
        places = _places_in_passes(constraints, zone, trial, widest_row)
        if min(places) >= max(1, trial):
            known_to_fit = min(places)
            best_places = places
        else:
            too_large = trial
        # Until something has fitted, the smallest pass of the failed trial is a better lower end than zero.
        middle = (known_to_fit + too_large) // 2 if known_to_fit else (min(places) + trial) // 2
        trial = max(known_to_fit + 1, min(too_large - 1, middle))
    largest_allowed = max(known_to_fit + 1, int(known_to_fit * (1 + MAX_PASS_IMBALANCE)))
    return [min(size, largest_allowed) for size in best_places]


def _places_in_passes(constraints: LayoutConstraints, zone: Zone, size: int, widest_row: int) -> list[int]:
    """Return the places in each pass, if each takes the fewest rows that hold ``size`` and the top one the rest."""
    sizes = [size] * (constraints.passes - 1) + [math.inf]
    return [places for _, places in _rows_of_passes(constraints, zone, sizes, widest_row)]


def _rows_of_passes(
    constraints: LayoutConstraints, zone: Zone, sizes: Sequence[float], widest_row: int
) -> list[tuple[PassRows, int]]:
    """Return for each pass the fewest rows that hold its size, and their usable places.

    A pass that reaches the zone's top is cut short.
    """
    horizontal_pitch, vertical_pitch, staggered = constraints.pitch
    radius = constraints.max_centre_radius(zone.bore)
    height = max(-radius, zone.low + constraints.diameter / 2)
    greatest_height = min(radius, zone.high - constraints.diameter / 2 + FIT_TOLERANCE)
    # Centred rows line up if all have an odd count, and are staggered if odd and even counts alternate.
    parity = 1
    passes = []
    subcooler_left: float = constraints.subcooler_tubes
    for size in sizes:
        rows: PassRows = []
        places_so_far = 0
        while places_so_far < size and height <= greatest_height:
            places = min(widest_row, int(2 * math.sqrt(radius * radius - height * height) / horizontal_pitch) + 1)
            if places % 2 != parity:
                places -= 1
            if places:
                rows.append((height, places))
            places_so_far += places
            height += vertical_pitch
            if staggered:
                parity = 1 - parity
            if subcooler_left and places_so_far >= subcooler_left and subcooler_left <= size:
                # The subcooler ends in this row. Its spare places stay empty, and the next row clears its lid.
                places_so_far = int(subcooler_left)
                subcooler_left = 0
                height += max(0.0, horizontal_pitch - vertical_pitch)
                height = max(height, constraints.lowest_condensing_centre(zone.bore))
        subcooler_left = max(0, subcooler_left - size)
        passes.append((rows, places_so_far))
        height += constraints.lane_pitch - vertical_pitch
    return passes


def _fill_passes(passes: Sequence[tuple[PassRows, int]], subcooler_tubes: int) -> list[_FilledRow]:
    """Fill the rows of each pass with its number of tubes, of which the lowest may belong to a subcooler."""
    filled: list[_FilledRow] = []
    for rows, size in passes:
        submerged = min(size, subcooler_tubes)
        subcooler_tubes -= submerged
        submerged_rows = _rows_that_hold(rows, submerged)
        if submerged:
            places = [places for _, places in rows[:submerged_rows]]
            for (height, _), (tubes, has_gap) in zip(rows, fill_from_bottom(places, submerged), strict=False):
                if tubes:
                    filled.append((height, tubes, has_gap))
        if size > submerged:
            filled += fill_rows(rows[submerged_rows:], size - submerged)
    return filled


def _rows_that_hold(rows: PassRows, tubes: int) -> int:
    """Return how many of the lowest rows these tubes need."""
    needed = 0
    while tubes > 0:
        tubes -= rows[needed][1]
        needed += 1
    return needed


def fill_rows(rows: PassRows, size: int) -> list[_FilledRow]:
    """Put exactly ``size`` tubes in a pass's rows, and keep each row symmetric.

    Spare places are left in pairs at the ends of the rows. An odd spare place is left in the middle of a row.
    """
    heights = [height for height, _ in rows]
    if len(rows) == 1:
        return [(heights[0], size, False)]
    counts = [places for _, places in rows]
    spare_pairs, odd_spare = divmod(sum(counts) - size, 2)
    _remove_pairs(counts, spare_pairs)
    row_with_gap = None
    if odd_spare:
        odd_rows = [row for row, tubes in enumerate(counts) if tubes % 2]
        if odd_rows:
            row_with_gap = odd_rows[-1]
            counts[row_with_gap] -= 1
        else:
            counts[-1] -= 1  # No row has a middle tube, so the top row is centred again with one tube fewer.
    return [(heights[row], tubes, row == row_with_gap) for row, tubes in enumerate(counts) if tubes]


def _remove_pairs(counts: list[int], pairs: int) -> None:
    """Take pairs of tubes from the rows in turn, from the top down. A row is emptied only as a last resort."""
    turn = 0
    while pairs:
        turn -= 1
        row = turn % len(counts)
        if counts[row] > 2 or (counts[row] == 2 and max(counts) == 2):
            counts[row] -= 2
            pairs -= 1
        elif max(counts) < 2:
            del counts[-2:]  # No row has a pair left, so the top two rows go.
            pairs -= 1


def symmetric_lattice(rows_from_top: list[_FilledRow]) -> Lattice:
    return Lattice(
        counts=[tubes for _, tubes, _ in rows_from_top],
        starts=[-tubes if has_gap else 1 - tubes for _, tubes, has_gap in rows_from_top],
        heights=[height for height, _, _ in rows_from_top],
        axis_column=0,
        rows_with_gap=tuple(row for row, (_, _, has_gap) in enumerate(rows_from_top) if has_gap),
    )
