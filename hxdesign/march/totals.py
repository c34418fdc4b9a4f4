"""Sums and extremes of a converged march, so that Python never loops over cells."""

import math

from hxdesign.march import records as r
from hxdesign.march.drainage import film_leaving
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids.lookup import VISCOSITY, positive
from hxdesign.support.jit import compiled, inlined


@inlined
def _note_ranges(model: r.Model, tube: int) -> None:
    """Over the cells of a tube that are wholly wet."""
    which, grid = model.sheet.law[tube], model.cells
    law, reach = model.laws[which], model.reaches[which]
    lowest, highest, thickest = reach.lowest_flux, reach.highest_flux, reach.thickest_film
    wet = below = above = past_film = 0
    for segment in range(grid.shape[1]):
        cell = grid[tube, segment]
        if cell.film_top >= cell.onset:
            wet += 1
            lowest, highest, thickest = min(lowest, cell.flux), max(highest, cell.flux), max(thickest, cell.film_top)
            below += cell.flux < law.tested_low_flux
            above += cell.flux > law.tested_high_flux
            past_film += cell.film_top > law.tested_film
    reach.lowest_flux, reach.highest_flux, reach.thickest_film = lowest, highest, thickest
    reach.cells += wet
    reach.cells_below += below
    reach.cells_above += above
    reach.cells_past_film += past_film


@inlined
def _short_of_saturation(model: r.Model, wall: float) -> float:
    saturation = model.answer[0].saturation_temperature
    return min(wall, saturation) if model.design[0].sign > 0.0 else max(wall, saturation)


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
def _tally_row(model: r.Model, row: r.RowState, tier: r.RowPosition) -> None:
    design, answer = model.design[0], model.answer[0]
    totals, sheet, grid, segments = model.totals[0], model.sheet, model.cells, design.segments
    flux = difference = top = bottom = wetted = 0.0
    coldest, hottest = math.inf, -math.inf
    row.in_service = working = 0
    row.subcooler_heat = 0.0
    area_per_diameter = math.pi * design.length * answer.active_length_fraction / segments
    for tube in range(tier.first, tier.first + tier.tubes):
        role, which = sheet.role[tube], sheet.law[tube]
        if role == r.PLUGGED:
            continue
        law, per_flux = model.laws[which], design.sign * model.curves[which].film_per_flux
        row.in_service += 1
        area = law.diameter * area_per_diameter
        fluxes = differences = 0.0
        for segment in range(segments):
            fluxes += grid[tube, segment].flux
            differences += grid[tube, segment].difference
        flux += fluxes
        difference += differences
        if role == r.SUBCOOLING:
            totals.subcooler_area += area * segments
            row.subcooler_heat += fluxes * area
            wetted += segments
            continue
        working += 1
        wet = water_drops = 0.0
        for segment in range(segments):
            cell = grid[tube, segment]
            if design.exchanger_type == r.FALLING_FILM:
                wet += cell.film_top / cell.onset if cell.film_top < cell.onset else 1.0
                answer.dry_out_margin = min(answer.dry_out_margin, cell.film_top - cell.onset)
            else:
                wet += tier.submerged
            top += cell.film_top
            bottom += film_leaving(cell, per_flux)
            water_drops += cell.flux * cell.water_resistance
            # The wall is taken at the cell's outlet, where an evaporator's is coldest.
            wall = cell.water_leaving + design.sign * cell.flux * cell.water_resistance
            coldest, hottest = min(coldest, wall), max(hottest, wall)
        if design.exchanger_type == r.FALLING_FILM or tier.submerged >= 1.0:
            _note_ranges(model, tube)
        wetted += wet
        heat = fluxes * area
        totals.area += area * segments
        totals.bore_area += law.bore * area_per_diameter * segments
        totals.wetted_area += wet * area
        totals.head_area += row.head * area * segments
        totals.heat += heat
        totals.water_drop += water_drops * area
        totals.water_fouling_drop += heat * law.water_fouling
        totals.wall_drop += heat * law.wall_resistance
        totals.shell_fouling_drop += heat * law.shell_fouling
        totals.shell_drop += differences * area
    if working:
        totals.coldest_wall = min(totals.coldest_wall, _short_of_saturation(model, coldest))
        totals.hottest_wall = max(totals.hottest_wall, _short_of_saturation(model, hottest))
    cells, with_film = max(1, row.in_service) * design.segments, max(1, working) * design.segments
    row.flux, row.wetted = flux / cells, wetted / cells
    row.film_top, row.film_bottom = top / with_film, bottom / with_film
    row.htc = flux / difference if difference > 0.0 else 0.0


@compiled
def tally(model: r.Model, fluid: Saturation) -> None:
    design, answer = model.design[0], model.answer[0]
    _clear(model)
    for index in range(len(model.rows)):
        _tally_row(model, model.rows[index], model.row_positions[index])
    film = 0.0
    for column in range(model.film.shape[0]):
        for segment in range(design.segments):
            film += model.film[column, segment]
    answer.liquid_left = (
        film * 0.5 * fluid.liquid_viscosity * design.length * answer.active_length_fraction / design.segments
    )
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        viscosity = positive(model.water, min(water_pass.inlet_temperature, water_pass.outlet_temperature), VISCOSITY)
        for which in range(len(model.laws)):
            channel = model.channels[index, which]
            channel.reynolds = 4.0 * channel.flow / (math.pi * model.laws[which].bore * viscosity)
