"""A count of tubes laid out in its shell: the smallest that holds them and their vapour, or the one given."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from hxdesign.case.model import Case
from hxdesign.exchangers.geometry import lattice as lattices
from hxdesign.exchangers.geometry.constraints import MOST_IMBALANCE, Frame, Zone
from hxdesign.exchangers.geometry.lattice import Lattice, even_passes
from hxdesign.exchangers.geometry.stacked_rows import stack
from hxdesign.exchangers.geometry.standard_sizes import SHELLS, from_size
from hxdesign.exchangers.geometry.vapour import Vapour

_LARGEST_BORE = 1e5  # m, where the search gives up on spaces that no shell can keep


class Layout(NamedTuple):
    lattice: Lattice
    bands: Sequence[int]  # the tubes of each pass, from the top
    bore: float
    has_lanes: bool = True
    has_spaces: bool = True

    def taken(self, frame: Frame) -> Zone:
        heights, radius = self.lattice.heights, frame.diameter / 2
        width = 2 * (max(self.lattice.half_widths(frame.pitch)) + radius) if frame.spaces.upright else math.inf
        return Zone(self.bore, heights[-1] - radius, heights[0] + radius, width)

    def partitions(self) -> list[float]:
        """The height of the middle of each pass lane."""
        ends, heights = list(accumulate(self.lattice.counts)), self.lattice.heights
        rows = [ends.index(end) for end in accumulate(self.bands[:-1])] if self.has_lanes else []
        return [(heights[row] + heights[row + 1]) / 2 for row in rows]


def _whole_rows(counts: Sequence[int], bands: Sequence[int], is_given: bool) -> list[int] | None:
    """How many rows lie above each lane, if whole rows make these bands, or unless they are given, nearly."""
    ends = list(accumulate(counts, initial=0))
    rows = [min(range(len(ends)), key=lambda row: abs(ends[row] - end)) for end in accumulate(bands, initial=0)]
    sizes = [ends[below] - ends[above] for above, below in pairwise(rows)]
    even = min(sizes) > 0 and max(sizes) <= max(min(sizes) + 1, min(sizes) * (1 + MOST_IMBALANCE))
    return rows[1:-1] if (sizes == list(bands) if is_given else even) else None


def _own_rows(case: Case, frame: Frame, count: int, bands: Sequence[int]) -> tuple[Layout, Layout]:
    """The case's own rows, about the axis: with lanes if the passes end where rows do, and without."""
    bundle, pitch, is_given = case.bundle, frame.pitch, bool(case.bundle.tubes_per_pass)
    if bundle.tubes_per_row:
        lattice = lattices.given_rows(bundle.tubes_per_row, pitch)
    elif (rows := bundle.rows or 1) % frame.passes == 0 and not is_given:
        lattice = lattices.bank(bands, rows // frame.passes, pitch)
    else:
        lattice = lattices.bank([count], rows, pitch)
    tight = Layout(lattice, bands, 0.0, has_lanes=frame.passes == 1)
    if (lanes := _whole_rows(lattice.counts, bands, is_given)) is None:
        return tight, tight
    extra = frame.lane_pitch - pitch.vertical
    heights = [height - extra * bisect_left(lanes, row + 1) for row, height in enumerate(lattice.heights)]
    sizes = [sum(lattice.counts[above:below]) for above, below in pairwise([0, *lanes, len(heights)])]
    return Layout(lattice._replace(heights=heights), sizes, 0.0), tight


def _lowered(rows: Layout, frame: Frame, zone: Zone) -> Layout | None:
    """Given rows, as low in the zone as they go."""
    reach, heights, widths = frame.reach(zone.bore), rows.lattice.heights, rows.lattice.half_widths(frame.pitch)
    if max(widths) > reach:
        return None
    rooms = [math.sqrt(reach * reach - width * width) for width in widths]
    shift = max(
        zone.low + frame.diameter / 2 - heights[-1], *[-room - y for room, y in zip(rooms, heights, strict=True)]
    )
    most = min(zone.high - frame.diameter / 2 - heights[0], *[room - y for room, y in zip(rooms, heights, strict=True)])
    if shift > most + 1e-12:
        return None
    return rows._replace(lattice=rows.lattice._replace(heights=[y + shift for y in heights]), bore=zone.bore)


def _smallest(lay: Callable[[float], Layout | None], bores: Iterable[float]) -> Layout | None:
    return next(filter(None, map(lay, bores)), None)


def _growing(least: float) -> Iterator[float]:
    """Standard bores, in longer strides where no workshop could follow."""
    while least < _LARGEST_BORE:
        yield (least := next(from_size(SHELLS, least)))
        least *= 1.0001 if least < 20 else 1.05


def _exact(lay: Callable[[float], Layout | None], least: float, standard: Layout) -> Layout:
    """To the millimetre."""
    short, best = int(1e3 * least) - 1, standard
    while (enough := math.ceil(1e3 * best.bore - 1e-6)) - short > 1:
        middle = (short + enough) // 2
        short, best = (short, layout) if (layout := lay(middle / 1e3)) else (middle, best)
    return best


def lay_out(case: Case, frame: Frame, count: int, length: float, vapour: Vapour | None) -> Layout:
    """A given shell loses first its spaces and then its lanes; if it is still too small, the bore is the least."""
    bundle, pitch = case.bundle, frame.pitch
    order = 1 if case.water.entry == "top" else -1
    bands = list(bundle.tubes_per_pass or even_passes(count, frame.passes))[::order]
    own = _own_rows(case, frame, count, bands) if bundle.rows or bundle.tubes_per_row else None

    def within(zone: Zone) -> Layout | None:
        if own:
            return _lowered(own[0], frame, zone)
        stacked = stack(frame, zone, count, bands[::-1] if bundle.tubes_per_pass else None)
        return stacked and Layout(stacked[0], stacked[1][::-1], zone.bore)

    def roomy(bore: float) -> Layout | None:
        layout = within(frame.zone(bore))
        if layout and vapour and (frame.spaces.rise_factor or frame.yields_to_nozzle):
            return layout if frame.crowding(layout.taken(frame), vapour, length) <= 1 else None
        return layout

    if given := bundle.shell_diameter:
        if layout := within(frame.zone(given)):
            return layout
        if layout := within(Zone(given, -given / 2, given / 2)):
            return layout._replace(has_spaces=False)
    else:
        least = max(
            frame.diameter, math.sqrt(4 / math.pi * count * pitch.horizontal * pitch.vertical) - 2 * max(pitch[:2])
        )
        if own:
            least = max(
                math.hypot((min(own[1].lattice.counts) - 1) * pitch.horizontal, 2 * own[1].lattice.heights[0]), least
            )
        if vapour and frame.spaces.rise_factor:
            least = max(least, vapour.rising_area(frame.spaces.rise_factor) / length)
        sizes = case.shell.sizes
        if isinstance(sizes, tuple) and (layout := _smallest(roomy, sorted(sizes))):
            return layout
        if layout := _smallest(roomy, _growing(least)):
            return layout if sizes == "standard" else _exact(roomy, least, layout)
    tight = own[1] if own else Layout(lattices.round_bundle(count, pitch), bands, 0.0, has_lanes=frame.passes == 1)
    needed = 2 * tight.lattice.radius(pitch) + frame.diameter + frame.clearance
    return tight._replace(bore=given if given and needed <= given * (1 + 1e-9) else needed, has_spaces=False)
