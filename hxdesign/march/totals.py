"""Sums and extremes of a converged march, so that Python never has to loop over the cells."""

import math

from hxdesign.march import records
from hxdesign.march.drainage import film_leaving
from hxdesign.march.records import Cell, Design, Model, RangeUsed, RowPosition, RowState, Totals, TubeConstants
from hxdesign.physics.correlations.properties import Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import Records
from hxdesign.support.jit import compiled, inlined, merged, unsigned


@compiled
def sum_up(model: Model, fluid: Saturation) -> None:
    """Fill in the totals, the ranges used, the rows' means, the liquid left and the water's Reynolds numbers."""
    design, answer = model.design[0], model.answer[0]
    _clear(model.totals[0], model.ranges_used)
    answer.dry_out_margin = math.inf
    for row_index in range(len(model.rows)):
        _sum_row(model, model.rows[row_index], model.row_positions[row_index])

    film_sum = 0.0
    for column in range(model.film.shape[0]):
        for segment in range(design.segments):
            film_sum += model.film[column, segment]
    cell_length = design.length * answer.active_length_fraction / design.segments
    answer.liquid_left = film_sum * 0.5 * fluid.liquid_viscosity * cell_length

    for pass_index in range(len(model.passes)):
        water_pass = model.passes[pass_index]
        colder_end = min(water_pass.inlet_temperature, water_pass.outlet_temperature)
        viscosity = lookup.interpolate_log(model.water, colder_end, lookup.VISCOSITY)
        for tube_type in range(len(model.tube_constants)):
            channel = model.channels[pass_index, tube_type]
            channel.reynolds = 4.0 * channel.flow / (math.pi * model.tube_constants[tube_type].bore * viscosity)


@compiled
def _clear(totals: Totals, ranges: Records[RangeUsed]) -> None:
    totals.area = totals.bore_area = totals.subcooler_area = totals.saturation_rise_times_area = totals.wetted_area = (
        0.0
    )
    totals.water_drop = totals.water_fouling_drop = totals.wall_drop = 0.0
    totals.shell_fouling_drop = totals.shell_drop = 0.0
    totals.heat = 0.0
    totals.coldest_wall = math.inf
    totals.hottest_wall = 0.0
    for tube_type in range(len(ranges)):
        used = ranges[tube_type]
        used.cells = used.cells_below = used.cells_above = used.cells_past_film = 0
        used.lowest_flux = math.inf
        used.highest_flux = 0.0
        used.thickest_film = 0.0


@merged
def _sum_row(model: Model, row: RowState, position: RowPosition) -> None:
    """Add a row's tubes to the totals, and set the row's means."""
    design, answer, totals = model.design[0], model.answer[0], model.totals[0]
    segments = design.segments
    is_falling_film = design.exchanger_type == records.FALLING_FILM
    cell_area_per_diameter = math.pi * design.length * answer.active_length_fraction / segments
    row.in_service = 0
    row.subcooler_heat = 0.0
    working_tubes = 0
    row_flux_sum = row_difference_sum = row_wet_cells = film_top_sum = film_bottom_sum = 0.0
    coldest_wall, hottest_wall = math.inf, -math.inf
    for tube_index in range(unsigned(position.first), unsigned(position.first + position.tubes)):
        role, tube_type = model.sheet.role[tube_index], model.sheet.tube_type[tube_index]
        if role == records.PLUGGED:
            continue
        row.in_service += 1
        tube = model.tube_constants[tube_type]
        cell_area = tube.diameter * cell_area_per_diameter
        flux_sum = difference_sum = 0.0
        for segment in range(segments):
            flux_sum += model.cells[tube_index, segment].flux
            difference_sum += model.cells[tube_index, segment].wall_difference
        row_flux_sum += flux_sum
        row_difference_sum += difference_sum
        if role == records.SUBCOOLING:
            totals.subcooler_area += cell_area * segments
            row.subcooler_heat += flux_sum * cell_area
            row_wet_cells += segments
            continue

        working_tubes += 1
        film_gain_per_flux = design.sign * model.curves[tube_type].film_per_flux
        wet_cells = water_drop_sum = 0.0
        for segment in range(segments):
            cell = model.cells[tube_index, segment]
            if is_falling_film:
                wet_cells += cell.film_top / cell.dry_out_reynolds if cell.film_top < cell.dry_out_reynolds else 1.0
                answer.dry_out_margin = min(answer.dry_out_margin, cell.film_top - cell.dry_out_reynolds)
            else:
                wet_cells += position.submerged
            film_top_sum += cell.film_top
            film_bottom_sum += film_leaving(cell, film_gain_per_flux)
            water_drop_sum += cell.flux * cell.water_resistance
            # The wall is taken at the cell's outlet, where an evaporator's is coldest.
            wall = cell.water_leaving + design.sign * cell.flux * cell.water_resistance
            coldest_wall = min(coldest_wall, wall)
            hottest_wall = max(hottest_wall, wall)
        if is_falling_film or position.submerged >= 1.0:
            _widen_range(model.ranges_used[tube_type], tube, model.cells, tube_index)
        row_wet_cells += wet_cells

        heat = flux_sum * cell_area
        totals.heat += heat
        totals.area += cell_area * segments
        totals.bore_area += tube.bore * cell_area_per_diameter * segments
        totals.wetted_area += wet_cells * cell_area
        totals.saturation_rise_times_area += row.saturation_rise * cell_area * segments
        totals.water_drop += water_drop_sum * cell_area
        totals.water_fouling_drop += heat * tube.water_fouling
        totals.wall_drop += heat * tube.wall_resistance
        totals.shell_fouling_drop += heat * tube.shell_fouling
        totals.shell_drop += difference_sum * cell_area

    if working_tubes > 0:
        saturation = answer.saturation_temperature
        totals.coldest_wall = min(totals.coldest_wall, _limit_to_saturation(design, coldest_wall, saturation))
        totals.hottest_wall = max(totals.hottest_wall, _limit_to_saturation(design, hottest_wall, saturation))
    cells_in_service = max(1, row.in_service) * segments
    working_cells = max(1, working_tubes) * segments
    row.flux = row_flux_sum / cells_in_service
    row.wetted = row_wet_cells / cells_in_service
    row.film_top = film_top_sum / working_cells
    row.film_bottom = film_bottom_sum / working_cells
    row.htc = row_flux_sum / row_difference_sum if row_difference_sum > 0.0 else 0.0


@inlined
def _widen_range(used: RangeUsed, tube: TubeConstants, cells: Records[Cell], tube_index: int) -> None:
    """Add those cells of one tube that are wholly wet to the range used."""
    # Local variables stay in registers, where the record's fields would be written for every cell.
    lowest_flux, highest_flux, thickest_film = used.lowest_flux, used.highest_flux, used.thickest_film
    wet = below = above = past_film = 0
    for segment in range(cells.shape[1]):
        cell = cells[tube_index, segment]
        if cell.film_top >= cell.dry_out_reynolds:
            wet += 1
            lowest_flux = min(lowest_flux, cell.flux)
            highest_flux = max(highest_flux, cell.flux)
            thickest_film = max(thickest_film, cell.film_top)
            below += int(cell.flux < tube.tested_low_flux)
            above += int(cell.flux > tube.tested_high_flux)
            past_film += int(cell.film_top > tube.tested_film_reynolds)
    used.lowest_flux, used.highest_flux, used.thickest_film = lowest_flux, highest_flux, thickest_film
    used.cells += wet
    used.cells_below += below
    used.cells_above += above
    used.cells_past_film += past_film


@inlined
def _limit_to_saturation(design: Design, wall: float, saturation: float) -> float:
    """The wall's estimate joins a cell's mean flux to its outlet, so it can pass the refrigerant's temperature."""
    if design.exchanger_type == records.CONDENSER:
        return min(wall, saturation)
    return max(wall, saturation)
