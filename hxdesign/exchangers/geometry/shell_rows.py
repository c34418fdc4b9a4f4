"""A given number of rows in a given shell, whose widths follow the shell because a rectangular bank does not fit.

Rows and passes are listed from the bottom in this module. Only the finished ``Lattice`` lists its rows from the top.
"""

import math
from collections.abc import Sequence

from hxdesign.exchangers.geometry.constraints import FIT_TOLERANCE, LayoutConstraints, Zone
from hxdesign.exchangers.geometry.lattice import Lattice, split_evenly
from hxdesign.exchangers.geometry.stacked_rows import PassRows, fill_rows, symmetric_lattice

# The bundle is raised from its lowest position to its highest in this many steps. It is even, to try the middle.
_HEIGHT_STEPS = 16


def rows_following_shell(
    constraints: LayoutConstraints, zone: Zone, rows: int, pass_sizes: Sequence[int]
) -> Lattice | None:
    """Return exactly ``rows`` rows as low in the zone as they fit, with a lane between the passes, or else None."""
    lanes = len(pass_sizes) - 1
    if rows <= lanes:
        return None
    radius = constraints.max_centre_radius(zone.bore)
    depth = (rows - 1 - lanes) * constraints.pitch.vertical + lanes * constraints.lane_pitch
    lowest = max(-radius, zone.low + constraints.diameter / 2)
    highest = min(radius, zone.high - constraints.diameter / 2) - depth
    if highest < lowest - FIT_TOLERANCE:
        return None
    for step in range(_HEIGHT_STEPS + 1):
        bottom = lowest + (highest - lowest) * step / _HEIGHT_STEPS
        for parity in (1, 0):
            passes = _share_out_rows(constraints, radius, bottom, parity, rows, pass_sizes)
            if passes is None:
                continue
            filled = [row for places, size in zip(passes, pass_sizes, strict=True) for row in fill_rows(places, size)]
            if len(filled) == rows:
                return symmetric_lattice(filled[::-1])
    return None


def _share_out_rows(
    constraints: LayoutConstraints, radius: float, bottom: float, parity: int, rows: int, pass_sizes: Sequence[int]
) -> list[PassRows] | None:
    """Start with equal numbers of rows, and move rows from the roomiest pass to the fullest until all fit."""
    rows_per_pass = split_evenly(rows, len(pass_sizes))
    tried = []
    while rows_per_pass not in tried and min(rows_per_pass) > 0:
        tried.append(rows_per_pass.copy())
        passes = _places(constraints, radius, bottom, parity, rows_per_pass)
        if any(places < 1 for pass_rows in passes for _, places in pass_rows):
            return None
        spare = [sum(places for _, places in each) - size for each, size in zip(passes, pass_sizes, strict=True)]
        if min(spare) >= 0:
            return passes
        if sum(spare) < 0:
            return None
        rows_per_pass[spare.index(max(spare))] -= 1
        rows_per_pass[spare.index(min(spare))] += 1
    return None


def _places(
    constraints: LayoutConstraints, radius: float, height: float, parity: int, rows_per_pass: Sequence[int]
) -> list[PassRows]:
    """Return the height and the places of each row of each pass. ``parity`` is 1 if the lowest row's are odd."""
    pitch = constraints.pitch
    passes = []
    for rows in rows_per_pass:
        pass_rows = []
        for _ in range(rows):
            places = int(2 * math.sqrt(max(0.0, radius * radius - height * height)) / pitch.horizontal) + 1
            pass_rows.append((height, places if places % 2 == parity else places - 1))
            height += pitch.vertical
            if pitch.staggered:
                parity = 1 - parity
        passes.append(pass_rows)
        height += constraints.lane_pitch - pitch.vertical
    return passes
