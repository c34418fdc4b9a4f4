"""Sums and extremes of a converged march, so that Python never loops over cells."""

import math

from hxdesign.correlations.properties import Saturation
from hxdesign.march import records as r
from hxdesign.march.lookup import VISCOSITY, positive
from hxdesign.march.rows import film_leaving
from hxdesign.support.jit import compiled, inlined


@inlined
def _note_ranges(law: r.Law, reach: r.Reach, cell: r.Cell) -> None:
    reach.cells += 1
    reach.lowest_flux = min(reach.lowest_flux, cell.flux)
    reach.highest_flux = max(reach.highest_flux, cell.flux)
    reach.thickest_film = max(reach.thickest_film, cell.film_top)
    reach.cells_below += cell.flux < law.tested_low_flux
    reach.cells_above += cell.flux > law.tested_high_flux
    reach.cells_past_film += cell.film_top > law.tested_film


@compiled
def _clear(model: r.Model) -> None:
    answer = model.answer[0]
    totals = model.totals[0]
    totals.area = totals.heat = totals.bore_area = totals.subcooler_area = totals.head_area = totals.wetted_area = 0.0
    totals.water_drop = totals.water_fouling_drop = totals.wall_drop = 0.0
    totals.shell_fouling_drop = totals.shell_drop = 0.0
    totals.coldest_wall, totals.hottest_wall = math.inf, 0.0
    answer.dry_out_margin = math.inf
    for which in range(len(model.laws)):
        reach = model.reaches[which]
        reach.cells = reach.cells_below = reach.cells_above = reach.cells_past_film = 0
        reach.lowest_flux, reach.highest_flux, reach.thickest_film = math.inf, 0.0, 0.0


@compiled
def _tally_row(model: r.Model, row: r.Row, tier: r.Tier) -> None:
    design, answer = model.design[0], model.answer[0]
    totals, sheet = model.totals[0], model.sheet
    flux = difference = top = bottom = wetted = 0.0
    row.in_service = working = 0
    row.subcooler_heat = 0.0
    for tube in range(tier.first, tier.first + tier.tubes):
        role, which = sheet.role[tube], sheet.law[tube]
        law = model.laws[which]
        if role == r.PLUGGED:
            continue
        row.in_service += 1
        working += role == r.WORKING
        area = math.pi * law.diameter * design.length * answer.active_share / design.segments
        for segment in range(design.segments):
            cell = model.cells[tube, segment]
            flux += cell.flux
            difference += cell.difference
            if role == r.SUBCOOLING:
                totals.subcooler_area += area
                row.subcooler_heat += cell.flux * area
                wetted += 1.0
                continue
            wet = tier.submerged
            if design.exchanger_type == r.FALLING_FILM:
                wet = cell.film_top / cell.onset if cell.film_top < cell.onset else 1.0
                answer.dry_out_margin = min(answer.dry_out_margin, cell.film_top - cell.onset)
            if design.exchanger_type != r.FLOODED:
                top += cell.film_top
                bottom += film_leaving(cell, model.curves[which], design.exchanger_type)
            if wet >= 1.0:
                _note_ranges(law, model.reaches[which], cell)
            wetted += wet
            heat = cell.flux * area
            totals.area += area
            totals.bore_area += area * law.bore / law.diameter
            totals.wetted_area += wet * area
            totals.head_area += row.head * area
            totals.heat += heat
            totals.water_drop += heat * cell.water_resistance
            totals.water_fouling_drop += heat * law.water_fouling
            totals.wall_drop += heat * law.wall_resistance
            totals.shell_fouling_drop += heat * law.shell_fouling
            totals.shell_drop += cell.difference * area
            # The wall is taken at the cell's outlet, where an evaporator's is coldest.
            wall = cell.water_leaving + design.sign * cell.flux * cell.water_resistance
            wall = (
                min(wall, answer.saturation_temperature)
                if design.sign > 0.0
                else max(wall, answer.saturation_temperature)
            )
            totals.coldest_wall, totals.hottest_wall = min(totals.coldest_wall, wall), max(totals.hottest_wall, wall)
    cells, with_film = max(1, row.in_service) * design.segments, max(1, working) * design.segments
    row.flux, row.wetted = flux / cells, wetted / cells
    row.film_top, row.film_bottom = top / with_film, bottom / with_film
    row.htc = flux / difference if difference > 0.0 else 0.0


@compiled
def tally(model: r.Model, fluid: Saturation) -> None:
    design, answer = model.design[0], model.answer[0]
    _clear(model)
    for index in range(len(model.rows)):
        _tally_row(model, model.rows[index], model.tiers[index])
    film = 0.0
    for column in range(model.film.shape[0]):
        for segment in range(design.segments):
            film += model.film[column, segment]
    answer.liquid_left = film * 0.5 * fluid.liquid_viscosity * design.length * answer.active_share / design.segments
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        viscosity = positive(model.water, min(water_pass.inlet_temperature, water_pass.outlet_temperature), VISCOSITY)
        for which in range(len(model.laws)):
            channel = model.channels[index, which]
            channel.reynolds = 4.0 * channel.flow / (math.pi * model.laws[which].bore * viscosity)
