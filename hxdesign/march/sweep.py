"""One visit to every segment of every tube, in the direction that the refrigerant moves."""

import math

from hxdesign.correlations import boiling, inundation, tube_bank
from hxdesign.correlations.properties import GRAVITY, Saturation
from hxdesign.march import cell as cells
from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.march.subcooler import subcool
from hxdesign.march.surface import sample_curve
from hxdesign.support.jit import compiled, inlined


@inlined
def film_leaving(cell: r.Cell, surface: r.Surface, exchanger: int) -> float:
    change = surface.film_per_flux * cell.flux
    return cell.film_top + change if exchanger == r.CONDENSER else max(0.0, cell.film_top - change)


@inlined
def _note_driving(water_pass: r.Pass, flow: float, driving: float) -> None:
    water_pass.greatest_driving = max(water_pass.greatest_driving, driving)
    if driving > 0.0:
        water_pass.driven_flow += flow
        water_pass.potential += flow * driving


@compiled
def _march_row(model: r.Model, row: r.Row, first_sweep: bool) -> None:
    job, sheet, grid, film = model.job[0], model.sheet, model.cells, model.film
    area_per_diameter = math.pi * job.length * job.active_share / job.segments
    heat = 0.0
    guess, last_group, last_water = grid[row.first, 0], -1, 0.0
    # Tubes are the inner loop: they do not wait for each other, as the segments of one tube do.
    for travelled in range(job.segments):
        for tube in range(row.first, row.first + row.tubes):
            index, kind, role = sheet.water_pass[tube], sheet.kind[tube], sheet.role[tube]
            backwards = index & 1
            segment = job.segments - 1 - travelled if backwards else travelled
            cell, surface, channel = grid[tube, segment], model.surfaces[kind], model.channels[index, kind]
            if role != r.SUBCOOLING:
                column = sheet.column[tube]
                cell.film_top = film[column, segment] + (film[column + 1, segment] if job.drains_diagonally else 0.0)
            if role == r.PLUGGED:
                continue
            if travelled == 0:
                water = model.passes[index].inlet_temperature + channel.header_rise
                driving = job.sign * (job.saturation_temperature + row.head - water)
                _note_driving(
                    model.passes[index], channel.flow, driving + (job.sign < 0.0) * channel.segment_rise * job.segments
                )
            else:
                water = grid[tube, segment + 1 if backwards else segment - 1].water_leaving
            if role == r.SUBCOOLING:
                continue
            group = index * 2 + kind
            if group == last_group and water == last_water and cell.film_top == guess.film_top:
                cells.copy(guess, cell)  # most of a flooded row, and of any bank that drains vertically
            else:
                if first_sweep or cell.share <= 0.0:
                    cell.share, cell.warming = guess.share if guess.share > 0.0 else 0.3, guess.warming
                cells.solve(cell, job, row, surface, channel, water)
            guess, last_group, last_water = cell, group, water
            gained = cell.flux * surface.diameter * area_per_diameter
            model.passes[index].heat += gained
            heat += gained
    row.heat = heat


@compiled
def _drain_row(model: r.Model, row: r.Row) -> None:
    """Drop each tube's film into the columns below. Liquid falls down its column to the next tube, or the shell."""
    job, sheet, film = model.job[0], model.sheet, model.film
    beside, end = 1 if job.staggered else 2, row.first + row.tubes
    for tube in range(row.first, end):
        if sheet.role[tube] != r.SUBCOOLING:
            for segment in range(job.segments):
                film[sheet.column[tube], segment] = 0.0
    for tube in range(row.first, end):
        if sheet.role[tube] == r.SUBCOOLING:
            continue
        surface, column = model.surfaces[sheet.kind[tube]], sheet.column[tube]
        for segment in range(job.segments):
            leaving = film_leaving(model.cells[tube, segment], surface, job.exchanger)
            if job.drains_diagonally:
                film[column, segment] = film[column + 1, segment] = 0.5 * leaving
                continue
            straight = leaving * inundation.landing_share(
                leaving, surface.slinging_slope, surface.slinging_intercept, surface.critical_angle
            )
            film[column, segment] += straight
            film[column - beside, segment] += 0.5 * (leaving - straight)
            film[column + beside, segment] += 0.5 * (leaving - straight)


@compiled
def _feed(model: r.Model) -> None:
    """The distributor wets the bundle's whole width evenly, so the shoulders of a round one get their share."""
    job, film = model.job[0], model.film
    for column in range(film.shape[0]):
        for segment in range(job.segments):
            film[column, segment] = 0.0
    for tube in range(len(model.sheet.column) if job.film_reynolds > 0.0 else 0):
        column = model.sheet.column[tube]
        for segment in range(job.segments):
            film[column, segment] = film[column + job.drains_diagonally, segment] = job.film_reynolds / (
                1 + job.drains_diagonally
            )


@compiled
def sweep(model: r.Model, fluid: Saturation, first_sweep: bool) -> None:
    job, rows = model.job[0], model.rows
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        water_pass.heat = water_pass.driven_flow = water_pass.potential = 0.0
        water_pass.greatest_driving = -math.inf
    _feed(model)
    job.largest_step = job.subcooler_heat = 0.0
    job.liquid_temperature = job.saturation_temperature
    flow, length = job.refrigerant_flow, job.length * job.active_share
    changed = 0.0  # kg/s condensed or boiled so far
    for step in range(len(rows)):
        row = rows[len(rows) - 1 - step if job.exchanger == r.FLOODED else step]
        surface = model.surfaces[model.sheet.kind[row.first]]
        row.bundle_factor = 1.0
        if job.thome_robinson:
            row.bundle_factor = boiling.thome_robinson(
                fluid.pressure / model.refrigerant.critical_pressure, row.once_through_void
            )
        if job.exchanger == r.CONDENSER:
            row.vapour_velocity = max(0.0, flow - changed) / (fluid.vapour_density * job.bundle_width * length)
            if surface.single_tube == r.FUJII:
                sample_curve(surface, fluid, row.vapour_velocity)
        _march_row(model, row, first_sweep)
        if job.exchanger != r.FLOODED:
            _drain_row(model, row)
        changed += row.heat / job.enthalpy_change
    if job.subcooler_tubes:
        subcool(model, fluid)


@compiled
def weigh_pool(model: r.Model, fluid: Saturation, total_heat: float) -> None:
    """From the rows' heats, each row's quality and void, and what weight and friction add to its boiling point."""
    job, rows = model.job[0], model.rows
    pressure, below = fluid.pressure, 0.0
    for index in range(len(rows) - 1, -1, -1):
        row = rows[index]
        row.quality = job.inlet_quality + (1.0 - job.inlet_quality) * (below + 0.5 * row.heat) / total_heat
        below += row.heat
    surface_height, pitch, staggered = job.liquid_level, job.horizontal_pitch, job.staggered > 0
    fed_flux = job.refrigerant_flow / (job.narrowest_width * job.length * job.active_share)
    for index in range(len(rows)):
        row = rows[index]
        diameter = model.surfaces[model.sheet.kind[row.first]].diameter
        row.once_through_void = boiling.feenstra(fluid, row.quality, fed_flux, diameter, pitch)
        mass_flux, row.quality = fed_flux * job.circulation_ratio, row.quality / job.circulation_ratio
        row.void = boiling.feenstra(fluid, row.quality, mass_flux, diameter, pitch)
        friction = row.submerged * tube_bank.ishihara(fluid, row.quality, mass_flux, diameter, pitch, staggered)
        if row.submerged < 1.0:
            vapour = tube_bank.row_drop(
                row.quality * mass_flux, fluid.vapour_density, fluid.vapour_viscosity, diameter, pitch, staggered
            )
            friction += (1.0 - row.submerged) * vapour
        density = fluid.liquid_density + row.void * (fluid.vapour_density - fluid.liquid_density)
        centre = (len(rows) - 1 - index) * job.vertical_pitch
        at_centre = pressure + density * GRAVITY * max(0.0, surface_height - centre) + 0.5 * friction
        row.head = lookup.saturation_temperature(model.refrigerant, at_centre, fluid.temperature + row.head)
        row.head = row.head - fluid.temperature if at_centre > fluid.pressure else 0.0
        floor = min(surface_height, centre - 0.5 * job.vertical_pitch)
        pressure += density * GRAVITY * (surface_height - floor) + friction
        surface_height = floor
