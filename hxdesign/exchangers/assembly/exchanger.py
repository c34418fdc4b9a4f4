"""One bundle of one case, laid out as the arrays that the kernel works in."""

import math
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from hxdesign.case.model import Case
from hxdesign.case.tubes.tube import Tube
from hxdesign.exchangers.assembly.conditions import Conditions, WaterState
from hxdesign.exchangers.geometry.lattice import Lattice
from hxdesign.exchangers.geometry.layout import Layout, lay_out
from hxdesign.exchangers.geometry.tube_sheet import column_count, fed_width, sheet_of
from hxdesign.exchangers.geometry.vapour import Vapour
from hxdesign.march import anderson, entry, iteration
from hxdesign.march import records as r
from hxdesign.physics.correlations.convection import shallow_bank_factor
from hxdesign.support.arrays import Records, pack, read, zeros


@dataclass(frozen=True)
class Exchanger:
    """Its model holds the state of the last answer, so it belongs to one thread."""

    conditions: Conditions
    case: Case
    count: int
    length: float
    layout: Layout
    pass_tubes: list[int]  # the open ones
    design: r.Design
    feed: r.Feed
    model: r.Model

    def ask(self, question: r.SolveRequest) -> r.SolvedState:
        entry.solve_points(self.model, pack([question]), entry.SAME_LAWS, entry.NO_JOURNAL)
        return self.answer

    def ask_each(
        self, questions: Records[r.SolveRequest], laws: Records[r.TubeConstants] = entry.SAME_LAWS
    ) -> r.BatchOutput:
        model = self.model._replace(laws=self.model.laws.copy())
        journal = entry.journal_for(len(questions), len(model.passes), len(model.laws), len(model.rows))
        entry.solve_points(model, questions, laws, journal)
        return journal

    def journal(self) -> r.BatchOutput:
        """Of the last answer alone."""
        model = self.model
        flat = (records.reshape(1, -1) for records in (model.reaches, model.passes, model.channels, model.rows))
        return r.BatchOutput(model.answer, model.totals, *flat)  # type: ignore[arg-type]

    def with_feed(self, feed: r.Feed) -> "Exchanger":
        """It takes over this one's state."""
        return replace(self, feed=feed, model=self.model._replace(feed=pack([feed])))

    @property
    def answer(self) -> r.SolvedState:
        return read(self.model.answer)

    @property
    def is_condenser(self) -> bool:
        return self.conditions.is_condenser

    @property
    def lattice(self) -> Lattice:
        return self.layout.lattice

    @property
    def tube_counts(self) -> list[tuple[Tube, int]]:
        bundle = self.case.bundle
        lower = sum(self.lattice.counts[-bundle.lower_rows :]) if bundle.lower_rows else 0
        return list(zip(bundle.tubes, (self.count - lower, lower), strict=False))

    @property
    def tube_mass(self) -> float:
        return self.length * sum(count * tube.linear_mass for tube, count in self.tube_counts)


def water_of(answer: r.SolvedState) -> WaterState:
    return WaterState(answer.duty, answer.inlet_temperature, answer.outlet_temperature, answer.mass_flow)


def _design(conditions: Conditions, lattice: Lattice, sheet: r.TubeMap, length: float) -> r.Design:
    case, setup, bundle = conditions.case, conditions.setup, conditions.case.bundle
    pitch, diameter, widest_row = bundle.pitches, bundle.widest, max(lattice.counts)
    gap = pitch.horizontal - diameter
    if pitch.staggered:
        gap = min(gap, 2 * (math.hypot(pitch.horizontal / 2, pitch.vertical) - diameter))
    subcooler = lattice.lowest_rows(bundle.subcooler_tubes or 0)
    return r.Design(
        exchanger_type=setup.code,
        sign=setup.process.sign,
        length=length,
        segments=setup.segments,
        staggered=pitch.staggered,
        drains_diagonally=setup.drainage == "diagonal",
        horizontal_pitch=pitch.horizontal,
        vertical_pitch=pitch.vertical,
        narrowest_width=widest_row * gap,
        bundle_width=widest_row * pitch.horizontal,
        nozzle_area=math.pi / 4 * (case.water.nozzle_diameter or 0.0) ** 2,
        fed_tubes=fed_width(sheet, setup.drainage == "diagonal"),
        liquid_level=_liquid_level(case, lattice) - diameter / 2,
        circulation_ratio=case.refrigerant.circulation_ratio,
        thome_robinson=bundle.bundle_factor == "thome_robinson",
        subcooler_tubes=sum(subcooler),
        subcooler_width=max(subcooler, default=0),
        subcooler_factor=shallow_bank_factor(len(subcooler), pitch.staggered) if subcooler else 0.0,
        subcooler_velocity=bundle.subcooler_velocity if bundle.subcooler == "baffled" else 0.0,
    )


def _tiers(case: Case, lattice: Lattice) -> list[r.RowPosition]:
    level, diameter, lowest = _liquid_level(case, lattice), case.bundle.widest, lattice.heights[-1]
    return [
        r.RowPosition(first, tubes, height - lowest, min(1.0, max(0.0, (level - height + lowest) / diameter + 1e-12)))
        for first, tubes, height in zip(
            accumulate(lattice.counts, initial=0), lattice.counts, lattice.heights, strict=False
        )
    ]


def _liquid_level(case: Case, lattice: Lattice) -> float:
    """Above the underside of the lowest tubes."""
    level, height = case.refrigerant.liquid_level, lattice.heights[0] - lattice.heights[-1] + case.bundle.widest
    return level.of(height) if level else height


def build(conditions: Conditions, count: int, length: float, vapour: Vapour | None) -> Exchanger:
    return on_layout(conditions, lay_out(conditions.case, conditions.frame, count, length, vapour), length)


def on_layout(conditions: Conditions, layout: Layout, length: float) -> Exchanger:
    case, setup, refrigerant = conditions.case, conditions.setup, conditions.case.refrigerant
    lattice, count = layout.lattice, sum(layout.bands)
    sheet, laws, passes, rows = (
        sheet_of(case, layout),
        len(setup.sides),
        case.bundle.passes,
        len(lattice.counts),
    )
    design = _design(conditions, lattice, sheet, length)
    entering = (refrigerant.inlet_temperature, refrigerant.superheat, setup.unchanged)
    vapour, superheat, quality, ratio, film = (
        x or 0.0 for x in (*entering, refrigerant.feed_ratio, refrigerant.film_reynolds)
    )
    feed = r.Feed(vapour, superheat, quality, ratio, film)
    model = r.Model(
        pack([design]),
        pack([feed]),
        conditions.refrigerant,
        conditions.coolant.values,
        sheet,
        conditions.laws,
        pack(_tiers(case, lattice)),
        zeros(r.SolvedState, 1),
        zeros(r.Iteration, 1),
        zeros(r.Curve, laws),
        zeros(r.RangeUsed, laws),
        zeros(r.Pass, passes),
        zeros(r.Channel, (passes, laws)),
        zeros(r.RowState, rows),
        zeros(r.Cell, (count, setup.segments)),
        zeros(r.Strip, 1),
        zeros(r.Totals, 1),
        np.zeros((column_count(sheet), setup.segments)),
        np.zeros((anderson.SLOTS, iteration.state_size(setup.code, passes, rows))),
    )
    pass_tubes = np.bincount(sheet.water_pass[sheet.role != r.PLUGGED], minlength=passes).tolist()
    return Exchanger(conditions, case, count, length, layout, pass_tubes, design, feed, model)
