"""Sums and extremes of a converged march, so that Python never loops over cells."""

import math

from hxdesign.correlations.properties import Saturation
from hxdesign.march import records as r
from hxdesign.march.lookup import VISCOSITY, positive
from hxdesign.march.sweep import film_leaving
from hxdesign.support.jit import compiled, inlined


@inlined
def _note_ranges(surface: r.Surface, cell: r.Cell) -> None:
    surface.cells += 1
    surface.lowest_flux = min(surface.lowest_flux, cell.flux)
    surface.highest_flux = max(surface.highest_flux, cell.flux)
    surface.thickest_film = max(surface.thickest_film, cell.film_top)
    surface.cells_below += cell.flux < surface.tested_low_flux
    surface.cells_above += cell.flux > surface.tested_high_flux
    surface.cells_past_film += cell.film_top > surface.tested_film


@compiled
def _clear(model: r.Model) -> None:
    totals = model.totals[0]
    totals.area = totals.heat = totals.bore_area = totals.subcooler_area = totals.head_area = totals.wetted_area = 0.0
    totals.water_drop = totals.water_fouling_drop = totals.wall_drop = 0.0
    totals.shell_fouling_drop = totals.shell_drop = 0.0
    totals.coldest_wall, totals.hottest_wall = math.inf, 0.0
    model.job[0].dry_out_margin = math.inf
    for kind in range(len(model.surfaces)):
        surface = model.surfaces[kind]
        surface.cells = surface.cells_below = surface.cells_above = surface.cells_past_film = 0
        surface.lowest_flux, surface.highest_flux, surface.thickest_film = math.inf, 0.0, 0.0


@compiled
def _tally_row(model: r.Model, row: r.Row) -> None:
    job, totals, sheet = model.job[0], model.totals[0], model.sheet
    flux = difference = top = bottom = wetted = 0.0
    row.in_service = working = 0
    row.subcooler_heat = 0.0
    for tube in range(row.first, row.first + row.tubes):
        role, surface = sheet.role[tube], model.surfaces[sheet.kind[tube]]
        if role == r.PLUGGED:
            continue
        row.in_service += 1
        working += role == r.WORKING
        area = math.pi * surface.diameter * job.length * job.active_share / job.segments
        for segment in range(job.segments):
            cell = model.cells[tube, segment]
            flux += cell.flux
            difference += cell.difference
            if role == r.SUBCOOLING:
                totals.subcooler_area += area
                row.subcooler_heat += cell.flux * area
                wetted += 1.0
                continue
            wet = row.submerged
            if job.exchanger == r.FALLING_FILM:
                wet = cell.film_top / cell.onset if cell.film_top < cell.onset else 1.0
                job.dry_out_margin = min(job.dry_out_margin, cell.film_top - cell.onset)
            if job.exchanger != r.FLOODED:
                top += cell.film_top
                bottom += film_leaving(cell, surface, job.exchanger)
            if wet >= 1.0:
                _note_ranges(surface, cell)
            wetted += wet
            heat = cell.flux * area
            totals.area += area
            totals.bore_area += area * surface.bore / surface.diameter
            totals.wetted_area += wet * area
            totals.head_area += row.head * area
            totals.heat += heat
            totals.water_drop += heat * cell.water_resistance
            totals.water_fouling_drop += heat * surface.water_fouling
            totals.wall_drop += heat * surface.wall_resistance
            totals.shell_fouling_drop += heat * surface.shell_fouling
            totals.shell_drop += cell.difference * area
            # The wall is taken at the cell's outlet, where an evaporator's is coldest.
            wall = cell.water_leaving + job.sign * cell.flux * cell.water_resistance
            wall = min(wall, job.saturation_temperature) if job.sign > 0.0 else max(wall, job.saturation_temperature)
            totals.coldest_wall, totals.hottest_wall = min(totals.coldest_wall, wall), max(totals.hottest_wall, wall)
    cells, with_film = max(1, row.in_service) * job.segments, max(1, working) * job.segments
    row.flux, row.wetted = flux / cells, wetted / cells
    row.film_top, row.film_bottom = top / with_film, bottom / with_film
    row.htc = flux / difference if difference > 0.0 else 0.0


@compiled
def tally(model: r.Model, fluid: Saturation) -> None:
    job = model.job[0]
    _clear(model)
    for index in range(len(model.rows)):
        _tally_row(model, model.rows[index])
    film = 0.0
    for column in range(model.film.shape[0]):
        for segment in range(job.segments):
            film += model.film[column, segment]
    job.liquid_left = film * 0.5 * fluid.liquid_viscosity * job.length * job.active_share / job.segments
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        viscosity = positive(model.water, min(water_pass.inlet_temperature, water_pass.outlet_temperature), VISCOSITY)
        for kind in range(len(model.surfaces)):
            channel = model.channels[index, kind]
            channel.reynolds = 4.0 * channel.flow / (math.pi * model.surfaces[kind].bore * viscosity)
