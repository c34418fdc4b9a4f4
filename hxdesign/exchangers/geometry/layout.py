"""Lay out a number of tubes in a shell: the one that the case gives, or the smallest that holds tubes and vapour."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from hxdesign.case.model import Case
from hxdesign.exchangers.geometry.constraints import FIT_TOLERANCE, MAX_PASS_IMBALANCE, LayoutConstraints, Zone, chord
from hxdesign.exchangers.geometry.lattice import Lattice, given_rows, rectangular_bank, round_bundle, split_evenly
from hxdesign.exchangers.geometry.shell_rows import rows_following_shell
from hxdesign.exchangers.geometry.side_by_side import Tiers, place_side_by_side
from hxdesign.exchangers.geometry.stacked_rows import stack_rows
from hxdesign.exchangers.geometry.standard_sizes import SHELL_BORES_INCHES, standard_bores_from
from hxdesign.exchangers.geometry.subcooler_rows import bank_with_subcooler
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.physics.correlations.properties import GRAVITY, kelvin_per_pascal

# The search gives up at this bore in m, because some clear spaces cannot be kept in any shell.
_LARGEST_BORE = 1e5
# No workshop builds a shell wider than this many metres, so beyond it the search skips sizes to stay quick.
_LARGEST_PRACTICAL_BORE = 20
_STEP_TO_NEXT_SIZE = 1.0001
_STEP_SKIPPING_SIZES = 1.05
_MM_PER_M = 1e3
# Rounding must not push a whole number of millimetres up to the next, or a bundle out of a shell that it just fits.
_MILLIMETRE_TOLERANCE = 1e-6
_RELATIVE_BORE_TOLERANCE = 1e-9
# An evaporator gets an eliminator if its shell would be more than this many times as wide without one.
_WIDEST_WITHOUT_ELIMINATOR = 1.25
# The eliminator narrows the shell only until clear liquid as deep as the bundle would raise the boiling point by this
# many kelvin. At a low pressure a deeper pool costs far more in tubes than the shell saves. It is our judgement.
_DEEPEST_NARROWED_POOL = 2.0


class Layout(NamedTuple):
    """Tubes in their places in a shell."""

    lattice: Lattice
    pass_sizes: Sequence[int]  # the number of tubes in each pass, from the top
    bore: float
    has_lanes: bool = True  # whether there is a lane between each pair of passes
    has_spaces: bool = True  # whether the clear spaces above and below the tubes are kept
    has_eliminator: bool = False  # whether a mesh takes the drops out of an evaporator's vapour
    tiers: Tiers | None = None  # given only where passes lie side by side
    follows_shell: bool = False  # whether the case's `rows` follow the shell, because a rectangle does not fit

    @property
    def shell(self) -> tuple[float, bool]:
        """What tells one shell from another: its bore, and whether it has an eliminator."""
        return self.bore, self.has_eliminator

    def occupied_zone(self, constraints: LayoutConstraints) -> Zone:
        """Return the zone that the tubes occupy. Its width is worked out only for an upright bank."""
        heights = self.lattice.heights
        radius = constraints.diameter / 2
        width = (
            2 * (max(self.lattice.half_widths(constraints.pitch)) + radius) if constraints.spaces.upright else math.inf
        )
        return Zone(self.bore, heights[-1] - radius, heights[0] + radius, width, self.has_eliminator)

    def partitions(self) -> list[float]:
        """Return the height of the middle of each level pass lane, where the water box has a partition."""
        if self.tiers:
            return self.tiers.partitions
        if not self.has_lanes:
            return []
        heights = self.lattice.heights
        row_ends = list(accumulate(self.lattice.counts))
        rows_above_lanes = [row_ends.index(pass_end) for pass_end in accumulate(self.pass_sizes[:-1])]
        return [(heights[row] + heights[row + 1]) / 2 for row in rows_above_lanes]

    def partition_lines(self) -> list[tuple[tuple[float, float], tuple[float, float]]]:
        """Return the two ends of every partition, level or upright, as (x, y) from the shell's axis."""
        half_widths = {height: chord(self.bore, height) / 2 for height in self.partitions()}
        lines = [((-half, height), (half, height)) for height, half in half_widths.items()]
        if self.tiers:
            top_pass_is_alone = len(self.pass_sizes) % 2 == 1
            top = self.tiers.partitions[0] if top_pass_is_alone else self.bore / 2
            lines.append(((0.0, -self.bore / 2), (0.0, top)))
        return lines


def lay_out(case: Case, constraints: LayoutConstraints, count: int, length: float, vapour: Vapour | None) -> Layout:
    """Place ``count`` tubes in the case's shell, or in the smallest shell that also has room for ``vapour``.

    This always returns a layout. If a given shell is too small, the clear spaces are given up first and the pass
    lanes next. A bank of ``rows`` that still does not fit follows the shell instead. If nothing fits, the layout has
    the least bore that would hold the tubes.
    """
    placer = _TubePlacer(case, constraints, count, length, vapour)
    given_bore = case.bundle.shell_diameter
    layout = placer.in_given_shell(given_bore) if given_bore else placer.in_chosen_shell()
    layout = layout or placer.packed_tightly()
    if given_bore and layout.bore > given_bore:
        layout = placer.in_rows_following_shell(given_bore) or layout
    if case.shell.eliminator:
        return layout._replace(has_eliminator=True)
    return with_eliminator_decided(case, constraints, layout, length, vapour) if given_bore and vapour else layout


def with_eliminator_decided(
    case: Case, constraints: LayoutConstraints, layout: Layout, length: float, vapour: Vapour
) -> Layout:
    """Decide whether the layout's shell has an eliminator. If the case says, the layout comes back unchanged.

    It has one if this vapour would otherwise rise too fast, and a shell chosen for these tubes would have had one.
    """
    if not _is_eliminator_open(case, constraints):
        return layout
    without = layout._replace(has_eliminator=False)
    if constraints.crowding(without.occupied_zone(constraints), vapour, length) <= 1:
        return without
    chosen = _TubePlacer(case, constraints, sum(layout.pass_sizes), length, vapour).in_chosen_shell()
    return layout._replace(has_eliminator=chosen is not None and chosen.has_eliminator)


def smallest_bore(
    case: Case, constraints: LayoutConstraints, count: int, length: float, vapour: Vapour
) -> float | None:
    """Return the bore that these tubes would get if the case gave none, or None if no shell keeps their spaces."""
    layout = _TubePlacer(case, constraints, count, length, vapour).in_chosen_shell()
    return layout.bore if layout else None


def _is_eliminator_open(case: Case, constraints: LayoutConstraints) -> bool:
    """Tell whether this is an evaporator whose case does not say if it has an eliminator."""
    return bool(constraints.spaces.rise_factor) and "eliminator" not in case.shell.model_fields_set


class _TubePlacer:
    """Tries one set of tubes in shells of different bores. A method returns None where the tubes do not fit."""

    def __init__(
        self, case: Case, constraints: LayoutConstraints, count: int, length: float, vapour: Vapour | None
    ) -> None:
        bundle = case.bundle
        self.case = case
        self.constraints = constraints
        self.count = count
        self.length = length
        self.vapour = vapour
        self.vapour_widened_shell = False  # whether a search has passed over a bore for the vapour's sake
        self.is_acceptable: Callable[[Layout], bool] = lambda layout: True
        # The case lists the passes in the order of the water's flow, and a layout lists them from the top.
        self.pass_sizes = list(bundle.tubes_per_pass or split_evenly(count, constraints.passes))
        if case.water.entry != "top":
            self.pass_sizes.reverse()
        self.fixed_rows = None
        if bundle.rows or bundle.tubes_per_row:
            self.fixed_rows = _fixed_rows(case, constraints, count, self.pass_sizes)

    def in_given_shell(self, bore: float) -> Layout | None:
        if layout := self._in_zone(self.constraints.zone(bore)):
            return layout
        whole_shell = Zone(bore, -bore / 2, bore / 2)
        if layout := self._in_zone(whole_shell):
            return layout._replace(has_spaces=False)
        return None

    def in_rows_following_shell(self, bore: float) -> Layout | None:
        """Return the case's number of rows, each as wide as the shell allows, with the lanes and spaces if they fit."""
        bundle, constraints = self.case.bundle, self.constraints
        if not bundle.rows or bundle.tubes_per_row:
            return None
        whole_shell = Zone(bore, -bore / 2, bore / 2)
        for zone, has_lanes in ((constraints.zone(bore), True), (whole_shell, True), (whole_shell, False)):
            groups = self.pass_sizes[::-1] if has_lanes else [self.count]
            if lattice := rows_following_shell(constraints, zone, bundle.rows, groups):
                return Layout(lattice, self.pass_sizes, bore, has_lanes, zone is not whole_shell, follows_shell=True)
        return None

    def in_chosen_shell(self) -> Layout | None:
        """Return the tubes in the smallest shell, with an eliminator if the case allows one and it saves enough."""
        without = self.in_smallest_shell()
        if not (self.vapour_widened_shell and _is_eliminator_open(self.case, self.constraints)):
            return without
        placer = _TubePlacer(self.case, self.constraints.with_eliminator(), self.count, self.length, self.vapour)
        if without is None:
            return None
        placer.is_acceptable = partial(self._works_as_well, without)
        narrower = placer.in_smallest_shell()
        if narrower is None:
            return without
        if without.bore > _WIDEST_WITHOUT_ELIMINATOR * narrower.bore * (1 + _RELATIVE_BORE_TOLERANCE):
            return narrower._replace(has_eliminator=True)
        return without

    def _works_as_well(self, wide: Layout, narrow: Layout) -> bool:
        """Tell whether a narrower shell leaves a film as thick as the wide one does, or a pool shallow enough."""
        if narrow.bore >= wide.bore or self.fixed_rows or self.vapour is None:
            return True
        if self.constraints.spaces.upright:
            return max(narrow.lattice.counts) <= max(wide.lattice.counts)
        fluid = self.vapour.fluid
        depth = narrow.lattice.heights[0] - narrow.lattice.heights[-1] + self.constraints.diameter
        return depth * fluid.liquid_density * GRAVITY * kelvin_per_pascal(fluid) <= _DEEPEST_NARROWED_POOL

    def in_smallest_shell(self) -> Layout | None:
        sizes = self.case.shell.sizes  # "standard", "exact", or a tuple of bores
        if isinstance(sizes, tuple):
            listed = self._in_first_that_fits(sorted(sizes))
            if listed:
                return listed
        lower_bound = self._lower_bound_on_bore()
        standard = self._in_first_that_fits(_bores_to_try(lower_bound))
        if standard is None or sizes == "standard":
            return standard
        return self._shrunk_to_the_millimetre(standard, lower_bound)

    def packed_tightly(self) -> Layout:
        """Return the tubes with no lanes or clear spaces, in the given shell or else the least that holds them."""
        constraints = self.constraints
        if self.fixed_rows:
            layout = self.fixed_rows.without_lanes
        else:
            layout = Layout(
                round_bundle(self.count, constraints.pitch), self.pass_sizes, 0.0, has_lanes=constraints.passes == 1
            )
        bore = 2 * layout.lattice.radius(constraints.pitch) + constraints.diameter + constraints.clearance
        given_bore = self.case.bundle.shell_diameter
        if given_bore and bore <= given_bore * (1 + _RELATIVE_BORE_TOLERANCE):
            bore = given_bore
        return layout._replace(bore=bore, has_spaces=False)

    def _in_zone(self, zone: Zone) -> Layout | None:
        if self.fixed_rows:
            return _lowered_into_zone(self.fixed_rows.preferred, self.constraints, zone)
        # Rows are stacked from the bottom, so the passes are listed from the bottom there.
        given_sizes = self.pass_sizes[::-1] if self.case.bundle.tubes_per_pass else None
        stacked = stack_rows(self.constraints, zone, self.count, given_sizes)
        if stacked is None:
            tiered = place_side_by_side(self.constraints, zone, self.pass_sizes[::-1])
            return Layout(tiered[0], self.pass_sizes, zone.bore, tiers=tiered[1]) if tiered else None
        lattice, sizes_from_bottom = stacked
        return Layout(lattice, sizes_from_bottom[::-1], zone.bore)

    def _with_room_for_vapour(self, bore: float) -> Layout | None:
        constraints = self.constraints
        layout = self._in_zone(constraints.zone(bore))
        if layout is None or self.vapour is None:
            return layout
        if not (constraints.spaces.rise_factor or constraints.space_above_can_grow):
            return layout
        if constraints.crowding(layout.occupied_zone(constraints), self.vapour, self.length) <= 1:
            return layout if self.is_acceptable(layout) else None
        self.vapour_widened_shell = True
        return None

    def _in_first_that_fits(self, bores: Iterable[float]) -> Layout | None:
        for bore in bores:
            if layout := self._with_room_for_vapour(bore):
                return layout
        return None

    def _lower_bound_on_bore(self) -> float:
        """Return a bore below which no shell can do, so that the search need not start from the smallest pipe."""
        constraints, pitch = self.constraints, self.constraints.pitch
        circle_of_equal_area = math.sqrt(4 / math.pi * self.count * pitch.horizontal * pitch.vertical)
        bound = max(constraints.diameter, circle_of_equal_area - 2 * max(pitch.horizontal, pitch.vertical))
        if self.fixed_rows:
            lattice = self.fixed_rows.without_lanes.lattice
            diagonal = math.hypot((min(lattice.counts) - 1) * pitch.horizontal, 2 * lattice.heights[0])
            bound = max(bound, diagonal)
        if self.vapour and constraints.spaces.rise_factor:
            vapour_width = self.vapour.rising_area(constraints.spaces.rise_factor) / self.length
            if vapour_width > bound:
                self.vapour_widened_shell = True
                return vapour_width
        return bound

    def _shrunk_to_the_millimetre(self, layout: Layout, lower_bound: float) -> Layout:
        """Bisect between a bore that is too small and that of a layout which fits."""
        too_small_mm = int(_MM_PER_M * lower_bound) - 1
        while True:
            large_enough_mm = math.ceil(_MM_PER_M * layout.bore - _MILLIMETRE_TOLERANCE)
            if large_enough_mm - too_small_mm <= 1:
                return layout
            middle_mm = (too_small_mm + large_enough_mm) // 2
            if smaller := self._with_room_for_vapour(middle_mm / _MM_PER_M):
                layout = smaller
            else:
                too_small_mm = middle_mm


def _bores_to_try(least: float) -> Iterator[float]:
    """Yield the standard bores from ``least`` upwards."""
    while least < _LARGEST_BORE:
        bore = next(standard_bores_from(SHELL_BORES_INCHES, least))
        yield bore
        least = bore * (_STEP_TO_NEXT_SIZE if bore < _LARGEST_PRACTICAL_BORE else _STEP_SKIPPING_SIZES)


class _FixedRows(NamedTuple):
    """The bundle of a case that gives ``rows`` or ``tubes_per_row``. It is not yet in a shell, so its bore is 0."""

    preferred: Layout  # with pass lanes, if the passes end where rows do
    without_lanes: Layout


def _fixed_rows(case: Case, constraints: LayoutConstraints, count: int, pass_sizes: Sequence[int]) -> _FixedRows:
    bundle, pitch = case.bundle, constraints.pitch
    passes_are_given = bool(bundle.tubes_per_pass)
    rows = bundle.rows or 1
    if bundle.tubes_per_row:
        lattice = given_rows(bundle.tubes_per_row, pitch)
    elif rows % constraints.passes == 0 and not passes_are_given:
        lattice = _bank(pass_sizes, rows // constraints.passes, constraints)
    else:
        lattice = _bank([count], rows, constraints)
    without_lanes = Layout(lattice, pass_sizes, 0.0, has_lanes=constraints.passes == 1)

    lanes = _rows_above_each_lane(lattice.counts, pass_sizes, passes_are_given)
    if lanes is None:
        return _FixedRows(without_lanes, without_lanes)
    # Each row moves down by the extra height of every lane above it.
    extra_height = constraints.lane_pitch - pitch.vertical
    heights = [height - extra_height * bisect_left(lanes, row + 1) for row, height in enumerate(lattice.heights)]
    sizes = [sum(lattice.counts[first:end]) for first, end in pairwise([0, *lanes, len(heights)])]
    return _FixedRows(Layout(lattice._replace(heights=heights), sizes, 0.0), without_lanes)


def _bank(pass_sizes: Sequence[int], rows_per_pass: int, constraints: LayoutConstraints) -> Lattice:
    if constraints.subcooler_tubes:
        return bank_with_subcooler(pass_sizes, rows_per_pass, constraints.pitch, constraints.subcooler_tubes)
    return rectangular_bank(pass_sizes, rows_per_pass, constraints.pitch)


def _rows_above_each_lane(counts: Sequence[int], pass_sizes: Sequence[int], must_match: bool) -> list[int] | None:
    """Return how many rows lie above each pass lane, or None if whole rows cannot make these passes.

    Unless the passes ``must_match`` the sizes exactly, it is enough that they are nearly equal.
    """
    tubes_above_row = list(accumulate(counts, initial=0))

    def nearest_row_boundary(tubes: int) -> int:
        return min(range(len(tubes_above_row)), key=lambda row: abs(tubes_above_row[row] - tubes))

    boundaries = [nearest_row_boundary(tubes) for tubes in accumulate(pass_sizes, initial=0)]
    sizes = [tubes_above_row[end] - tubes_above_row[first] for first, end in pairwise(boundaries)]
    if must_match:
        is_acceptable = sizes == list(pass_sizes)
    else:
        smallest = min(sizes)
        is_acceptable = smallest > 0 and max(sizes) <= max(smallest + 1, smallest * (1 + MAX_PASS_IMBALANCE))
    return boundaries[1:-1] if is_acceptable else None


def _lowered_into_zone(layout: Layout, constraints: LayoutConstraints, zone: Zone) -> Layout | None:
    """Move a bundle of fixed rows as low in the zone as it goes. Return None if it does not fit."""
    radius = constraints.max_centre_radius(zone.bore)
    heights = layout.lattice.heights
    half_widths = layout.lattice.half_widths(constraints.pitch)
    if max(half_widths) > radius:
        return None
    # The zone's floor and ceiling limit the upward shift, and so does the shell's wall at the ends of each row.
    least_shift = zone.low + constraints.diameter / 2 - heights[-1]
    most_shift = zone.high - constraints.diameter / 2 - heights[0]
    submerged_rows = len(layout.lattice.lowest_rows(constraints.subcooler_tubes))
    if 0 < submerged_rows < len(heights):
        least_shift = max(least_shift, constraints.lowest_condensing_centre(zone.bore) - heights[-1 - submerged_rows])
    for height, half_width in zip(heights, half_widths, strict=True):
        farthest_from_axis = math.sqrt(radius * radius - half_width * half_width)
        least_shift = max(least_shift, -farthest_from_axis - height)
        most_shift = min(most_shift, farthest_from_axis - height)
    if least_shift > most_shift + FIT_TOLERANCE:
        return None
    lattice = layout.lattice._replace(heights=[height + least_shift for height in heights])
    return layout._replace(lattice=lattice, bore=zone.bore)
