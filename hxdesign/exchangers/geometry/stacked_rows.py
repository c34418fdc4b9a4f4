"""The default tube sheet: symmetric rows stacked from the bottom of a shell, each pass in rows of its own."""

import math
from collections.abc import Sequence
from functools import lru_cache

from hxdesign.exchangers.geometry.constraints import MOST_IMBALANCE, Frame, Zone
from hxdesign.exchangers.geometry.lattice import Lattice, even_passes

Band = list[tuple[float, int]]  # a pass's rows from the lowest: height, and the tubes that fit

_SLENDERNESS = 2.0  # an upright bank's height over its width, at most; our judgement
_ANY_WIDTH = 10**9


def _bands(frame: Frame, zone: Zone, sizes: Sequence[float], widest: int) -> list[Band]:
    """For each pass from the lowest, the fewest rows that hold its size. They end where the zone does."""
    (across, down, staggered), reach = frame.pitch, frame.reach(zone.bore)
    height, top = max(-reach, zone.low + frame.diameter / 2), min(reach, zone.high - frame.diameter / 2 + 1e-12)
    bands, odd = [], 1
    for size in sizes:
        band, held = [], 0
        while held < size and height <= top:
            tubes = min(widest, int(2 * math.sqrt(reach * reach - height * height) / across) + 1)
            tubes -= (tubes ^ odd) & 1
            if tubes:
                band.append((height, tubes))
            held, height, odd = held + tubes, height + down, odd ^ staggered
        bands.append(band)
        height += frame.lane_pitch - down
    return bands


def _held(frame: Frame, zone: Zone, least: int, widest: int) -> list[int]:
    """What each pass can hold if all but the top one take the fewest rows that hold ``least``."""
    bands = _bands(frame, zone, [*[least] * (frame.passes - 1), math.inf], widest)
    return [sum([tubes for _, tubes in band]) for band in bands]


def _fullest(frame: Frame, zone: Zone, widest: int) -> list[int]:
    """The largest passes that stay within 5 %, or one tube, of each other."""
    low, best = 0, [0] * frame.passes
    held = _held(frame, zone, 1, widest)
    high = sum(held) // frame.passes + 1 + max(held) // (10 * frame.passes)
    least = sum(held) // frame.passes
    while high - low > 1:
        held = _held(frame, zone, least, widest)
        if min(held) >= max(1, least):
            low, best = min(held), held
        else:
            high = least
        # Rows are whole, so the answer lies near the mean of what the passes hold.
        least = max(low + 1, min(high - 1, (low + high) // 2 if low else (min(held) + least) // 2))
    return [min(each, max(low + 1, int(low * (1 + MOST_IMBALANCE)))) for each in best]


def _trimmed(band: Band, size: int) -> list[tuple[float, int, bool]]:
    """Rows of just ``size`` tubes, still symmetric: pairs go from the ends, and an odd one from a row's middle."""
    counts, gapped = [tubes for _, tubes in band], -1
    if len(band) == 1:
        return [(band[0][0], size, False)]
    pairs, odd = divmod(sum(counts) - size, 2)
    index = 0
    while pairs:
        index -= 1
        if counts[index % len(counts)] > 2 or max(counts) <= 2 == counts[index % len(counts)]:
            counts[index % len(counts)] -= 2
            pairs -= 1
        elif max(counts) < 2:
            counts.pop()
            counts.pop()
            pairs -= 1
    if odd:
        gapped = max((row for row, tubes in enumerate(counts) if tubes & 1), default=len(counts) - 1)
        counts[gapped] -= 1
    return [(band[row][0], tubes, row == gapped and not tubes & 1) for row, tubes in enumerate(counts) if tubes]


def _sizes(frame: Frame, zone: Zone, count: int, widest: int) -> list[int] | None:
    """Equal passes, from the lowest; or, where only that fits, ones that follow the rows."""
    sizes = even_passes(count, frame.passes)
    held = _held(frame, zone, sizes[0], widest)
    if min(held) >= sizes[0]:
        return sizes
    if sum(held) < count * (1 - MOST_IMBALANCE / 2) or sum(sizes := _fullest(frame, zone, widest)) < count:
        return None
    for _ in range(sum(sizes) - count):
        sizes[max(range(len(sizes)), key=lambda index: (sizes[index], index))] -= 1
    return sizes


def _widths(frame: Frame, zone: Zone, count: int) -> Sequence[int]:
    """The widest rows to try. An upright bank is as narrow as will fit, which keeps its film thick."""
    if not frame.spaces.upright:
        return (_ANY_WIDTH,)
    across, down, _ = frame.pitch
    slender = math.sqrt(count * down / (_SLENDERNESS * across))
    least = max(1, int(max(slender, count / (max(0.0, zone.high - zone.low) / down + 1))))
    return range(least, max(least, int(zone.bore / across)) + 2)


def stack(frame: Frame, zone: Zone, count: int, given: Sequence[int] | None) -> tuple[Lattice, list[int]] | None:
    """The lattice and its passes' sizes, from the lowest, which may be ``given``. None if the tubes do not fit."""
    for widest in _widths(frame, zone, count):
        if not (sizes := list(given) if given else _sizes(frame, zone, count, widest)):
            continue
        bands = list(zip(_bands(frame, zone, sizes, widest), sizes, strict=True))
        if all(sum([tubes for _, tubes in band]) >= size for band, size in bands):
            rows = [row for band, size in bands for row in _trimmed(band, size)][::-1]
            starts = [1 - tubes - gapped for _, tubes, gapped in rows]
            gaps = tuple(index for index, row in enumerate(rows) if row[2])
            return Lattice([row[1] for row in rows], starts, [row[0] for row in rows], 0, gaps), sizes
    return None


def _highest_row(frame: Frame, zone: Zone) -> float:
    """The zone's top, lowered to the highest tube that any stack could have in it."""
    down, first = frame.pitch.vertical, max(zone.low + frame.diameter, frame.diameter / 2 - frame.reach(zone.bore))
    starts = (first + lanes * (frame.lane_pitch - down) for lanes in range(frame.passes))
    return min(zone.high, 1e-9 + max(start + down * math.floor((zone.high - start) / down + 1e-9) for start in starts))


@lru_cache(maxsize=256)
def _capacity(frame: Frame, zone: Zone, widest: int, is_whole: bool) -> int:
    sizes = _fullest(frame, zone, widest) if widest > 0 else [0]
    # Unequal passes are laid only where the spaces leave no other way.
    return sum(sizes) if is_whole else min(sizes) * frame.passes


def capacity(frame: Frame, zone: Zone) -> int:
    """The most tubes that ``stack`` lays in the shell and keeps within this zone."""
    widest = int(min(_ANY_WIDTH, (zone.width - frame.diameter) / frame.pitch.horizontal + 1))
    # In whole rows and tubes, so that the points of a sweep share an answer.
    return _capacity(frame, Zone(zone.bore, zone.low, _highest_row(frame, zone)), widest, zone == frame.zone(zone.bore))
