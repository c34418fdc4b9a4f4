"""One visit to every segment of every tube, in the direction that the refrigerant moves."""

import math

from hxdesign.correlations import boiling, convection, inundation
from hxdesign.correlations.properties import GRAVITY, Saturation, liquid_prandtl
from hxdesign.march import cell as cells
from hxdesign.march import lookup
from hxdesign.march import records as r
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
    heat = subcooler_heat = 0.0
    guess, last_group, last_water = grid[row.first, 0], -1, 0.0
    # Tubes are the inner loop: they do not wait for each other, as the segments of one tube do.
    for travelled in range(job.segments):
        for tube in range(row.first, row.first + row.tubes):
            index, kind, role = sheet.water_pass[tube], sheet.kind[tube], sheet.role[tube]
            backwards = index & 1
            segment = job.segments - 1 - travelled if backwards else travelled
            cell, surface, channel = grid[tube, segment], model.surfaces[kind], model.channels[index, kind]
            cell.film_top = job.film_reynolds if sheet.fed[tube] else 0.0
            if role != r.SUBCOOLING:
                cell.film_top += film[sheet.column[tube], segment]
                film[sheet.column[tube], segment] = 0.0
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
            group = (index * 2 + kind) * 2 + role
            if group == last_group and water == last_water and cell.film_top == guess.film_top:
                cells.copy(guess, cell)  # most of a flooded row, and of any bank that drains vertically
            else:
                if first_sweep or cell.share <= 0.0:
                    cell.share, cell.warming = guess.share if guess.share > 0.0 else 0.3, guess.warming
                cells.solve(cell, job, row, surface, channel, role, water)
            guess, last_group, last_water = cell, group, water
            gained = cell.flux * surface.diameter * area_per_diameter
            model.passes[index].heat += gained
            if role == r.SUBCOOLING:
                subcooler_heat += gained
            else:
                heat += gained
    row.heat, row.subcooler_heat = heat, subcooler_heat


@compiled
def _drain_row(model: r.Model, row: r.Row) -> None:
    """Drop each tube's film into the columns below. Liquid falls down its column to the next tube, or the shell."""
    job, sheet, film = model.job[0], model.sheet, model.film
    beside = 1 if job.staggered else 2
    for tube in range(row.first, row.first + row.tubes):
        if sheet.role[tube] == r.SUBCOOLING:
            continue
        surface, column = model.surfaces[sheet.kind[tube]], sheet.column[tube]
        for segment in range(job.segments):
            leaving = film_leaving(model.cells[tube, segment], surface, job.exchanger)
            straight = 0.0
            if not job.diagonal:
                straight = leaving * inundation.landing_share(
                    leaving, surface.slinging_slope, surface.slinging_intercept, surface.critical_angle
                )
            film[column, segment] += straight
            film[column - beside, segment] += 0.5 * (leaving - straight)
            film[column + beside, segment] += 0.5 * (leaving - straight)


@compiled
def _subcooler_htc(job: r.Job, fluid: Saturation, surface: r.Surface) -> float:
    """The cross-flow coefficient, on the temperature of the liquid as it reaches a row."""
    length = job.length * job.active_share
    gaps = job.narrowest_width / job.bundle_width * job.horizontal_pitch * job.subcooler_width
    job.subcooler_reynolds = job.refrigerant_flow / (gaps * length) * surface.diameter / fluid.liquid_viscosity
    ratio = job.horizontal_pitch / job.vertical_pitch
    nusselt = convection.zukauskas(job.subcooler_reynolds, liquid_prandtl(fluid), job.staggered > 0, ratio)
    htc = job.subcooler_factor * nusselt * fluid.liquid_conductivity / surface.diameter
    row_area = job.subcooler_width * math.pi * surface.diameter * length
    capacity = job.refrigerant_flow * fluid.liquid_heat_capacity / row_area
    return -capacity * math.expm1(-htc / capacity)


@compiled
def _void(job: r.Job, fluid: Saturation, diameter: float, quality: float) -> float:
    mass_flux = job.refrigerant_flow / (job.narrowest_width * job.length * job.active_share)
    return boiling.feenstra(fluid, quality, mass_flux, diameter, job.horizontal_pitch)


@compiled
def sweep(model: r.Model, fluid: Saturation, first_sweep: bool) -> None:
    job, rows, film = model.job[0], model.rows, model.film
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        water_pass.heat = water_pass.driven_flow = water_pass.potential = 0.0
        water_pass.greatest_driving = -math.inf
    for column in range(film.shape[0]):
        for segment in range(job.segments):
            film[column, segment] = 0.0
    job.largest_step = job.subcooler_heat = 0.0
    job.liquid_temperature = job.saturation_temperature
    flow, length = job.refrigerant_flow, job.length * job.active_share
    changed = 0.0  # kg/s condensed or boiled so far
    for step in range(len(rows)):
        row = rows[len(rows) - 1 - step if job.exchanger == r.FLOODED else step]
        surface = model.surfaces[model.sheet.kind[row.first]]
        row.bundle_factor = 1.0
        if job.thome_robinson:
            row.bundle_factor = boiling.thome_robinson(fluid.pressure / model.refrigerant.critical_pressure, row.void)
        if job.exchanger == r.CONDENSER:
            row.vapour_velocity = max(0.0, flow - changed) / (fluid.vapour_density * job.bundle_width * length)
            if surface.single_tube == r.FUJII:
                sample_curve(surface, fluid, row.vapour_velocity)
            if job.subcooler_width:
                row.liquid_temperature, row.liquid_htc = job.liquid_temperature, _subcooler_htc(job, fluid, surface)
        _march_row(model, row, first_sweep)
        if job.exchanger != r.FLOODED:
            _drain_row(model, row)
        changed += row.heat / job.enthalpy_change
        job.subcooler_heat += row.subcooler_heat
        job.liquid_temperature -= row.subcooler_heat / (flow * fluid.liquid_heat_capacity)


@compiled
def weigh_pool(model: r.Model, fluid: Saturation, total_heat: float) -> None:
    """From the rows' heats, each row's quality and void, and the rise in saturation temperature under the mixture."""
    job, rows = model.job[0], model.rows
    pressure, below = fluid.pressure, 0.0
    for index in range(len(rows) - 1, -1, -1):
        row = rows[index]
        row.quality = job.inlet_quality + (1.0 - job.inlet_quality) * (below + 0.5 * row.heat) / total_heat
        below += row.heat
    surface_height = job.liquid_level
    for index in range(len(rows)):
        row = rows[index]
        diameter = model.surfaces[model.sheet.kind[row.first]].diameter
        row.void = _void(job, fluid, diameter, row.quality)
        density = fluid.liquid_density + row.void * (fluid.vapour_density - fluid.liquid_density)
        centre = (len(rows) - 1 - index) * job.vertical_pitch
        at_centre = pressure + density * GRAVITY * max(0.0, surface_height - centre)
        row.head = lookup.saturation_temperature(model.refrigerant, at_centre, fluid.temperature + row.head)
        row.head = row.head - fluid.temperature if at_centre > fluid.pressure else 0.0
        floor = min(surface_height, centre - 0.5 * job.vertical_pitch)
        pressure += density * GRAVITY * (surface_height - floor)
        surface_height = floor
