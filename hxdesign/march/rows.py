"""One visit to every segment of every tube, in the direction that the refrigerant moves."""

import math

from hxdesign.march import cell as cells
from hxdesign.march import drainage, strip
from hxdesign.march import records as r
from hxdesign.march.subcooler import subcool
from hxdesign.march.surface import sample_curve
from hxdesign.physics.correlations import boiling, tube_bank
from hxdesign.physics.correlations.properties import Saturation, kelvin_per_pascal
from hxdesign.support.jit import compiled, inlined
from hxdesign.support.linking import copy_record

MOST_BUNDLE_LOSS = 1.0  # K; a bundle that would lose more is built with vapour lanes, which keep it to about this
_USUAL_VAPOUR_VISCOSITY = 1.1e-5  # Pa s, for a fluid that lacks it; the loss goes only as its sixth root


@inlined
def _note_driving(water_pass: r.Pass, flow: float, driving: float) -> None:
    water_pass.greatest_driving = max(water_pass.greatest_driving, driving)
    if driving > 0.0:
        water_pass.driven_flow += flow
        water_pass.potential += flow * driving


@compiled
def _boil(
    model: r.Model, row: r.RowState, submerged: float, first: int, end: int, inlet: float, is_first: bool
) -> float:
    """March an evaporator's like tubes from ``first`` up to ``end``. Returns the sum of their fluxes."""
    segments, index, which = model.design[0].segments, model.sheet.water_pass[first], model.sheet.law[first]
    grid, total, upstream = model.cells, 0.0, 0
    film, columns, diagonally = model.film, model.sheet.column, model.design[0].drains_diagonally
    in_film = model.design[0].exchanger_type == r.FALLING_FILM
    guess, last_water = grid[first, 0], 0.0
    # Tubes are the inner loop: they do not wait for each other, as the segments of one tube do.
    for travelled in range(segments):
        segment = segments - 1 - travelled if index & 1 else travelled
        for tube in range(first, end):
            cell = grid[tube, segment]
            if in_film:
                cell.film_top = drainage.catch(film, columns[tube], segment, diagonally)
            water = grid[tube, upstream].water_leaving if travelled else inlet
            if water == last_water and cell.film_top == guess.film_top:
                copy_record(guess, cell)  # most of a flooded row, and of any bank that drains vertically
            else:
                if is_first or cell.share <= 0.0:
                    cells.guess_from(guess, cell)
                cells.solve(model, cell, row, submerged, index, which, water)
                guess, last_water = cell, water
            total += guess.flux
        upstream = segment
    return total


@inlined
def _end_of_like(sheet: r.TubeMap, first: int, limit: int) -> int:
    """Where the run of tubes of one pass, type and role ends."""
    water_pass, law, role, end = sheet.water_pass, sheet.law, sheet.role, first + 1
    while end < limit and water_pass[end] == water_pass[first] and law[end] == law[first] and role[end] == role[first]:
        end += 1
    return end


@compiled
def _march_row(model: r.Model, row: r.RowState, tier: r.RowPosition, is_first: bool) -> None:
    design, answer, sheet = model.design[0], model.answer[0], model.sheet
    area_per_diameter = math.pi * design.length * answer.active_length_fraction / design.segments
    row.heat, end = 0.0, tier.first
    while end < tier.first + tier.tubes:
        first, end = end, _end_of_like(sheet, end, min(end + r.LANES, tier.first + tier.tubes))
        index, which, role = sheet.water_pass[first], sheet.law[first], sheet.role[first]
        if role == r.PLUGGED:
            for tube in range(first, end):
                for segment in range(design.segments):
                    top = drainage.catch(model.film, sheet.column[tube], segment, design.drains_diagonally)
                    model.cells[tube, segment].film_top = top
            continue
        water_pass, channel = model.passes[index], model.channels[index, which]
        inlet = water_pass.inlet_temperature + channel.header_rise
        driving = design.sign * (answer.saturation_temperature + row.head - inlet)
        driving += (design.sign < 0.0) * channel.segment_rise * design.segments
        _note_driving(water_pass, channel.flow * (end - first), driving)
        if role == r.SUBCOOLING:
            continue
        if design.exchanger_type == r.CONDENSER:
            flux = strip.condense(model, row, first, end, inlet, is_first)
        else:
            flux = _boil(model, row, tier.submerged, first, end, inlet, is_first)
        heat = flux * model.laws[which].diameter * area_per_diameter
        water_pass.heat += heat
        row.heat += heat


@compiled
def _drain_row(model: r.Model, tier: r.RowPosition) -> None:
    end = tier.first
    while end < tier.first + tier.tubes:
        first, end = end, _end_of_like(model.sheet, end, tier.first + tier.tubes)
        if model.sheet.role[first] != r.SUBCOOLING:
            drainage.drain(model, first, end)


@compiled
def _loss_factor(design: r.Design, fluid: Saturation, diameter: float, flow: float, length: float) -> float:
    """What a row costs the vapour, in Pa, over the square of its flow."""
    viscosity = fluid.vapour_viscosity if fluid.vapour_viscosity > 0.0 else _USUAL_VAPOUR_VISCOSITY
    mass_flux = flow / (design.narrowest_width * length)
    drop = tube_bank.row_drop(
        mass_flux, fluid.vapour_density, viscosity, diameter, design.horizontal_pitch, design.staggered
    )
    return drop / (flow * flow) if drop > 0.0 else 0.0


@compiled
def march(model: r.Model, fluid: Saturation, is_first: bool) -> None:
    design, answer, iteration = model.design[0], model.answer[0], model.iteration[0]
    rows = model.rows
    for index in range(len(model.passes)):
        water_pass = model.passes[index]
        water_pass.heat = water_pass.driven_flow = water_pass.potential = 0.0
        water_pass.greatest_driving = -math.inf
    drainage.feed(model)
    iteration.marches += 1
    iteration.largest_step = answer.subcooler_heat = answer.bundle_drop = 0.0
    answer.liquid_temperature = answer.saturation_temperature
    changing = 1.0 - model.feed[0].unchanged
    flow, length = answer.refrigerant_flow * changing, design.length * answer.active_length_fraction
    changed = 0.0  # kg/s condensed or boiled so far
    for step in range(len(rows)):
        place = len(rows) - 1 - step if design.exchanger_type == r.FLOODED else step
        row, tier = rows[place], model.row_positions[place]
        which = model.sheet.law[tier.first]
        row.bundle_factor = 1.0
        if design.thome_robinson:
            row.bundle_factor = boiling.thome_robinson(
                fluid.pressure / model.refrigerant.critical_pressure, row.once_through_void
            )
        vapour, loss_factor = max(0.0, flow - changed), 0.0
        if design.exchanger_type == r.CONDENSER:
            loss_factor = _loss_factor(design, fluid, model.laws[which].diameter, vapour, length)
            lost = (answer.bundle_drop + 0.5 * loss_factor * vapour * vapour) * kelvin_per_pascal(fluid)
            row.head = -min(MOST_BUNDLE_LOSS, lost)
            row.vapour_velocity = vapour / (fluid.vapour_density * design.bundle_width * length)
            if model.laws[which].single_tube == r.FUJII:
                sample_curve(model.laws[which], model.curves[which], model.refrigerant, fluid, row.vapour_velocity)
        _march_row(model, row, tier, is_first)
        if design.exchanger_type != r.FLOODED:
            _drain_row(model, tier)
        changed += changing * row.heat / answer.enthalpy_change
        answer.bundle_drop += loss_factor * (0.5 * (vapour + max(0.0, flow - changed))) ** 2
    if design.subcooler_tubes:
        subcool(model, fluid)
