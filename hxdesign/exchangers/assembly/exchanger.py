"""Assemble one bundle of one case into the arrays that the marcher works in, and call the marcher on it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hxdesign.case.model import Case
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.conditions import Conditions, WaterState
from hxdesign.exchangers.geometry.lattice import Lattice
from hxdesign.exchangers.geometry.layout import Layout, lay_out
from hxdesign.exchangers.geometry.subcooler_rows import subcooler_size
from hxdesign.exchangers.geometry.tube_sheet import build_tube_map, column_count, fed_width
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.march import anderson, entry, iteration, records
from hxdesign.physics.correlations.convection import shallow_bank_factor
from hxdesign.support.arrays import Records, pack, read, zeros

# A row whose top is exactly at the liquid level counts as fully submerged, despite rounding.
_SUBMERGED_TOLERANCE = 1e-12


@dataclass(frozen=True)
class Exchanger:
    """A bundle of a known count and length, ready to be solved.

    Each solve overwrites the arrays in ``model``, so an exchanger must be used by one thread only.
    """

    conditions: Conditions
    case: Case
    count: int
    length: float
    layout: Layout
    pass_tubes: list[int]  # the number of unplugged tubes in each pass
    design: records.Design
    feed: records.Feed
    model: records.Model

    def solve_point(self, request: records.SolveRequest) -> records.SolvedState:
        """Solve one operating point, and leave its full state in ``model``."""
        entry.solve_points(self.model, pack([request]), entry.SAME_TUBES, entry.NO_OUTPUT)
        return self.answer

    def solve_points(
        self, requests: Records[records.SolveRequest], laws: Records[records.TubeConstants] = entry.SAME_TUBES
    ) -> records.BatchOutput:
        """Solve many operating points and return the state of each. ``laws`` may give each its own tube constants."""
        # The marcher overwrites the tube constants point by point, so it is given a copy.
        model = self.model._replace(tube_constants=self.model.tube_constants.copy())
        output = entry.new_batch_output(len(requests), len(model.passes), len(model.tube_constants), len(model.rows))
        entry.solve_points(model, requests, laws, output)
        return output

    def as_batch_output(self) -> records.BatchOutput:
        """Return the state of the last solve as a batch of one point."""
        model = self.model
        flat = (array.reshape(1, -1) for array in (model.ranges_used, model.passes, model.channels, model.rows))
        return records.BatchOutput(model.answer, model.totals, *flat)  # type: ignore[arg-type]

    def with_feed(self, feed: records.Feed) -> "Exchanger":
        """Return this exchanger with another refrigerant feed. The two share their working arrays."""
        return replace(self, feed=feed, model=self.model._replace(feed=pack([feed])))

    @property
    def answer(self) -> records.SolvedState:
        """The operating point that the last solve found."""
        return read(self.model.answer)

    @property
    def is_condenser(self) -> bool:
        return self.conditions.is_condenser

    @property
    def lattice(self) -> Lattice:
        return self.layout.lattice

    @property
    def tube_counts(self) -> list[tuple[Tube, int]]:
        """Each type of tube in the bundle, with the number of such tubes."""
        bundle = self.case.bundle
        lower = sum(self.lattice.counts[-bundle.lower_rows :]) if bundle.lower_rows else 0
        return list(zip(bundle.tubes, (self.count - lower, lower), strict=False))

    @property
    def tube_mass(self) -> float:
        """The mass of all the tubes, in kg."""
        return self.length * sum(count * tube.linear_mass for tube, count in self.tube_counts)


def water_of(answer: records.SolvedState) -> WaterState:
    return WaterState(answer.duty, answer.inlet_temperature, answer.outlet_temperature, answer.mass_flow)


def _design(conditions: Conditions, lattice: Lattice, tube_map: records.TubeMap, length: float) -> records.Design:
    case, setup = conditions.case, conditions.setup
    bundle = case.bundle
    pitch = bundle.pitches
    diameter = bundle.widest
    widest_row = max(lattice.counts)
    drains_diagonally = setup.drainage == "diagonal"
    gap = pitch.horizontal - diameter
    if pitch.staggered:
        # The flow through one gap divides between two diagonal gaps, which together may be narrower.
        gap = min(gap, 2 * (math.hypot(pitch.horizontal / 2, pitch.vertical) - diameter))
    subcooler_rows = lattice.lowest_rows(subcooler_size(bundle, lattice))
    return records.Design(
        exchanger_type=setup.code,
        sign=setup.process.sign,
        length=length * (case.rated_factors.surface or 1.0),
        water_length=length,
        drop_factor=case.rated_factors.pressure_drop or 1.0,
        baffle_spacing=bundle.subcooler_baffle_spacing or 0.0,
        segments=setup.segments,
        staggered=pitch.staggered,
        drains_diagonally=drains_diagonally,
        horizontal_pitch=pitch.horizontal,
        vertical_pitch=pitch.vertical,
        narrowest_width=widest_row * gap,
        bundle_width=widest_row * pitch.horizontal,
        nozzle_area=math.pi / 4 * (case.water.nozzle_diameter or 0.0) ** 2,
        fed_tubes=fed_width(tube_map, drains_diagonally),
        liquid_level=_liquid_level(case, lattice) - diameter / 2,
        circulation_ratio=case.refrigerant.circulation_ratio,
        thome_robinson=bundle.bundle_factor == "thome_robinson",
        subcooler_tubes=sum(subcooler_rows),
        subcooler_width=max(subcooler_rows, default=0),
        subcooler_factor=shallow_bank_factor(len(subcooler_rows), pitch.staggered) if subcooler_rows else 0.0,
        subcooler_velocity=bundle.subcooler_velocity if bundle.subcooler == "baffled" else 0.0,
    )


def _row_positions(case: Case, lattice: Lattice) -> list[records.RowPosition]:
    level = _liquid_level(case, lattice)
    diameter = case.bundle.widest
    lowest = lattice.heights[-1]
    positions = []
    first_tube = 0
    for tubes, height in zip(lattice.counts, lattice.heights, strict=True):
        submerged_fraction = min(1.0, max(0.0, (level - height + lowest) / diameter + _SUBMERGED_TOLERANCE))
        positions.append(records.RowPosition(first_tube, tubes, height - lowest, submerged_fraction))
        first_tube += tubes
    return positions


def _liquid_level(case: Case, lattice: Lattice) -> float:
    """Return the liquid's height above the underside of the lowest tubes. By default it just covers the bundle."""
    bundle_height = lattice.heights[0] - lattice.heights[-1] + case.bundle.widest
    given = case.refrigerant.liquid_level
    return given.of(bundle_height) if given else bundle_height


def _feed(conditions: Conditions) -> records.Feed:
    """Return how the refrigerant enters. The marcher reads 0 as "not given"."""
    refrigerant = conditions.case.refrigerant
    return records.Feed(
        vapour_temperature=refrigerant.inlet_temperature or 0.0,
        superheat=refrigerant.superheat or 0.0,
        unchanged_fraction=conditions.setup.unchanged_fraction or 0.0,
        ratio=refrigerant.feed_ratio or 0.0,
        film_reynolds=refrigerant.film_reynolds or 0.0,
    )


def build_exchanger(conditions: Conditions, count: int, length: float, vapour: Vapour | None) -> Exchanger:
    """Lay out ``count`` tubes in a shell with room for ``vapour``, and assemble the exchanger."""
    layout = lay_out(conditions.case, conditions.constraints, count, length, vapour)
    return build_on_layout(conditions, layout, length)


def build_on_layout(conditions: Conditions, layout: Layout, length: float) -> Exchanger:
    """Assemble an exchanger whose tubes are already laid out."""
    case, setup = conditions.case, conditions.setup
    lattice = layout.lattice
    count = sum(layout.pass_sizes)
    tube_types = len(setup.sides)
    passes = case.bundle.passes
    rows = len(lattice.counts)
    tube_map = build_tube_map(case, layout)
    design = _design(conditions, lattice, tube_map, length)
    feed = _feed(conditions)
    model = records.Model(
        design=pack([design]),
        feed=pack([feed]),
        refrigerant=conditions.refrigerant,
        water=conditions.coolant.values,
        sheet=tube_map,
        tube_constants=conditions.tube_constants,
        row_positions=pack(_row_positions(case, lattice)),
        # The marcher allocates nothing, so every array that it writes is made here.
        answer=zeros(records.SolvedState, 1),
        iteration=zeros(records.Iteration, 1),
        curves=zeros(records.Curve, tube_types),
        ranges_used=zeros(records.RangeUsed, tube_types),
        passes=zeros(records.Pass, passes),
        channels=zeros(records.Channel, (passes, tube_types)),
        rows=zeros(records.RowState, rows),
        cells=zeros(records.Cell, (count, setup.segments)),
        strip=zeros(records.Strip, 1),
        totals=zeros(records.Totals, 1),
        film=np.zeros((column_count(tube_map), setup.segments)),
        iterates=np.zeros((anderson.SLOTS, iteration.state_size(setup.code, passes, rows))),
    )
    pass_tubes = np.bincount(tube_map.water_pass[tube_map.role != records.PLUGGED], minlength=passes).tolist()
    return Exchanger(conditions, case, count, length, layout, pass_tubes, design, feed, model)
