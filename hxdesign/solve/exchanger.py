"""One bundle of one case, laid out as the arrays that the kernel works in."""

import math
from itertools import accumulate
from typing import Any

import numpy as np

from hxdesign.bundle.sheet import column_count, fed_width
from hxdesign.case.model import CONDENSER, FALLING_FILM, FLOODED, drainage, segments
from hxdesign.case.tube import Tube
from hxdesign.correlations.convection import shallow_bank_factor
from hxdesign.march import anderson
from hxdesign.march import records as r
from hxdesign.march.close import state_size
from hxdesign.solve import geometry
from hxdesign.solve.conditions import Conditions, WaterState
from hxdesign.solve.surfaces import surfaces_of

_CODES = {CONDENSER: r.CONDENSER, FLOODED: r.FLOODED, FALLING_FILM: r.FALLING_FILM}


class Exchanger:
    """Holds the state of the last solve, so it belongs to one thread."""

    def __init__(self, conditions: Conditions, count: int, length: float) -> None:
        case, bundle = conditions.case, conditions.case.bundle
        self.conditions, self.case, self.count, self.length = conditions, case, count, length
        self.lattice = geometry.lattice_of(bundle, count)
        sheet, kinds, rows = geometry.sheet_of(case, self.lattice), len(bundle.tubes), len(self.lattice.counts)
        self.model = r.Model(
            r.zeros(r.Job, 1),
            conditions.refrigerant,
            conditions.coolant.values,
            sheet,
            surfaces_of(case),
            r.zeros(r.Pass, bundle.passes),
            r.zeros(r.Channel, (bundle.passes, kinds)),
            r.zeros(r.Row, rows),
            r.zeros(r.Cell, (count, segments(case))),
            r.zeros(r.Totals, 1),
            np.zeros((column_count(sheet), segments(case))),
            np.zeros((anderson.SLOTS, state_size(_CODES[case.type], bundle.passes, rows))),
        )
        channel = sheet.water_pass * kinds + sheet.kind if kinds > 1 else sheet.water_pass
        open_tubes = channel[sheet.role != r.PLUGGED] if bundle.plugged_tubes else channel
        tubes = np.bincount(open_tubes, minlength=bundle.passes * kinds).reshape(bundle.passes, kinds)
        r.column(self.model.channels, "tubes")[:] = tubes
        self.pass_tubes: list[int] = [sum(by_kind) for by_kind in tubes.tolist()]
        self.is_solved = False
        self._describe_job()
        self._describe_rows()

    @property
    def job(self) -> r.Job:
        return r.read(self.model.job)

    @property
    def water(self) -> WaterState:
        job = self.job
        return WaterState(job.duty, job.inlet_temperature, job.outlet_temperature, job.mass_flow)

    @property
    def least_shell(self) -> float:
        return geometry.least_shell(self.case.bundle, self.lattice)

    @property
    def tube_counts(self) -> list[tuple[Tube, int]]:
        bundle = self.case.bundle
        lower = sum(self.lattice.counts[-bundle.lower_rows :]) if bundle.lower_rows else 0
        return list(zip(bundle.tubes, (self.count - lower, lower), strict=False))

    @property
    def tube_mass(self) -> float:
        return self.length * sum(count * tube.linear_mass for tube, count in self.tube_counts)

    def set(self, **values: Any) -> None:
        r.write(self.model.job, **values)

    def forget(self) -> None:
        """Drop the first guesses that a failed solve left behind."""
        self.model.cells.view(np.uint8).fill(0)

    def _describe_job(self) -> None:
        case, bundle, refrigerant = self.case, self.case.bundle, self.case.refrigerant
        pitch, diameter, widest_row = bundle.pitches, bundle.widest, max(self.lattice.counts)
        gap = pitch.horizontal - diameter
        if pitch.staggered:
            gap = min(gap, 2 * (math.hypot(pitch.horizontal / 2, pitch.vertical) - diameter))
        self.set(
            exchanger=_CODES[case.type],
            sign=self.conditions.sign,
            length=self.length,
            active_share=1.0,
            derating=1.0,
            segments=segments(case),
            staggered=pitch.staggered,
            drains_diagonally=drainage(case) == "diagonal",
            horizontal_pitch=pitch.horizontal,
            vertical_pitch=pitch.vertical,
            narrowest_width=widest_row * gap,
            bundle_width=widest_row * pitch.horizontal,
            nozzle_area=math.pi / 4 * (case.water.nozzle_diameter or 0.0) ** 2,
            vapour_temperature=refrigerant.inlet_temperature or 0.0,
            superheat=refrigerant.superheat or 0.0,
            inlet_quality=refrigerant.inlet_quality,
            feed_ratio=refrigerant.feed_ratio or 0.0,
            film_reynolds=refrigerant.film_reynolds or 0.0,
            fed_tubes=fed_width(self.model.sheet, drainage(case) == "diagonal"),
            circulation_ratio=refrigerant.circulation_ratio,
            subcooler_tubes=bundle.subcooler_tubes or 0,
            subcooler_velocity=bundle.subcooler_velocity if bundle.subcooler == "baffled" else 0.0,
            thome_robinson=bundle.bundle_factor == "thome_robinson",
        )
        if rows := geometry.subcooler_rows(self.lattice, bundle.subcooler_tubes or 0):
            self.set(subcooler_width=max(rows), subcooler_factor=shallow_bank_factor(len(rows), pitch.staggered))

    def _describe_rows(self) -> None:
        rows, counts, bundle = self.model.rows, self.lattice.counts, self.case.bundle
        r.column(rows, "tubes")[:] = counts
        r.column(rows, "first")[1:] = list(accumulate(counts[:-1]))
        r.column(rows, "submerged")[:] = 1.0
        if self.case.type == FLOODED:
            level = geometry.liquid_level(self.case, self.lattice)
            self.set(liquid_level=level - bundle.widest / 2)
            undersides = np.arange(len(counts))[::-1] * bundle.pitches.vertical
            r.column(rows, "submerged")[:] = np.clip((level - undersides) / bundle.widest + 1e-12, 0.0, 1.0)
