"""One visit to every segment of every tube, in the direction that the refrigerant moves."""

import math

from hxdesign.correlations import boiling, inundation, tube_bank
from hxdesign.correlations.properties import Saturation, kelvin_per_pascal
from hxdesign.march import cell as cells
from hxdesign.march import records as r
from hxdesign.march.subcooler import subcool
from hxdesign.march.surface import sample_curve
from hxdesign.support.jit import compiled, inlined

MOST_BUNDLE_LOSS = 1.0  # K; a bundle that would lose more is built with vapour lanes, which keep it to about this
_USUAL_VAPOUR_VISCOSITY = 1.1e-5  # Pa s, for a fluid that lacks it; the loss goes only as its sixth root


@inlined
def film_leaving(cell: r.Cell, curve: r.Curve, exchanger: int) -> float:
    change = curve.film_per_flux * cell.flux
    return cell.film_top + change if exchanger == r.CONDENSER else max(0.0, cell.film_top - change)


@inlined
def _note_driving(water_pass: r.Pass, flow: float, driving: float) -> None:
    water_pass.greatest_driving = max(water_pass.greatest_driving, driving)
    if driving > 0.0:
        water_pass.driven_flow += flow
        water_pass.potential += flow * driving


@compiled
def _march_row(model: r.Model, row: r.Row, tier: r.Tier, is_first: bool) -> None:
    design, answer = model.design[0], model.answer[0]
    sheet, grid, film = model.sheet, model.cells, model.film
    area_per_diameter = math.pi * design.length * answer.active_share / design.segments
    heat = 0.0
    guess, last_group, last_water = grid[tier.first, 0], -1, 0.0
    # Tubes are the inner loop: they do not wait for each other, as the segments of one tube do.
    for travelled in range(design.segments):
        for tube in range(tier.first, tier.first + tier.tubes):
            index, which, role = sheet.water_pass[tube], sheet.law[tube], sheet.role[tube]
            backwards = index & 1
            segment = design.segments - 1 - travelled if backwards else travelled
            cell, law, channel = grid[tube, segment], model.laws[which], model.channels[index, which]
            if role != r.SUBCOOLING:
                column = sheet.column[tube]
                cell.film_top = film[column, segment] + (film[column + 1, segment] if design.drains_diagonally else 0.0)
            if role == r.PLUGGED:
                continue
            if travelled == 0:
                water = model.passes[index].inlet_temperature + channel.header_rise
                driving = design.sign * (answer.saturation_temperature + row.head - water)
                _note_driving(
                    model.passes[index],
                    channel.flow,
                    driving + (design.sign < 0.0) * channel.segment_rise * design.segments,
                )
            else:
                water = grid[tube, segment + 1 if backwards else segment - 1].water_leaving
            if role == r.SUBCOOLING:
                continue
            group = index * 2 + which
            if group == last_group and water == last_water and cell.film_top == guess.film_top:
                cells.copy(guess, cell)  # most of a flooded row, and of any bank that drains vertically
            else:
                if is_first or cell.share <= 0.0:
                    cell.share, cell.warming = guess.share if guess.share > 0.0 else 0.3, guess.warming
                cells.solve(model, cell, row, tier.submerged, index, which, water)
            guess, last_group, last_water = cell, group, water
            gained = cell.flux * law.diameter * area_per_diameter
            model.passes[index].heat += gained
            heat += gained
    row.heat = heat


@compiled
def _drain_row(model: r.Model, tier: r.Tier) -> None:
    """Drop each tube's film into the columns below. Liquid falls down its column to the next tube, or the shell."""
    design = model.design[0]
    sheet, film = model.sheet, model.film
    beside, end = 1 if design.staggered else 2, tier.first + tier.tubes
    for tube in range(tier.first, end):
        if sheet.role[tube] != r.SUBCOOLING:
            for segment in range(design.segments):
                film[sheet.column[tube], segment] = 0.0
    for tube in range(tier.first, end):
        if sheet.role[tube] == r.SUBCOOLING:
            continue
        law, curve, column = model.laws[sheet.law[tube]], model.curves[sheet.law[tube]], sheet.column[tube]
        for segment in range(design.segments):
            leaving = film_leaving(model.cells[tube, segment], curve, design.exchanger_type)
            if design.drains_diagonally:
                film[column, segment] = film[column + 1, segment] = 0.5 * leaving
                continue
            straight = leaving * inundation.landing_share(
                leaving, law.slinging_slope, law.slinging_intercept, curve.critical_angle
            )
            film[column, segment] += straight
            film[column - beside, segment] += 0.5 * (leaving - straight)
            film[column + beside, segment] += 0.5 * (leaving - straight)


@compiled
def _feed(model: r.Model) -> None:
    """The distributor wets the bundle's whole width evenly, so the shoulders of a round one get their share."""
    design, answer = model.design[0], model.answer[0]
    film = model.film
    for column in range(film.shape[0]):
        for segment in range(design.segments):
            film[column, segment] = 0.0
    for tube in range(len(model.sheet.column) if answer.film_reynolds > 0.0 else 0):
        column = model.sheet.column[tube]
        for segment in range(design.segments):
            film[column, segment] = film[column + design.drains_diagonally, segment] = answer.film_reynolds / (
                1 + design.drains_diagonally
            )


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
    _feed(model)
    iteration.largest_step = answer.subcooler_heat = answer.bundle_drop = 0.0
    answer.liquid_temperature = answer.saturation_temperature
    changing = 1.0 - model.feed[0].unchanged
    flow, length = answer.refrigerant_flow * changing, design.length * answer.active_share
    changed = 0.0  # kg/s condensed or boiled so far
    for step in range(len(rows)):
        place = len(rows) - 1 - step if design.exchanger_type == r.FLOODED else step
        row, tier = rows[place], model.tiers[place]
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
