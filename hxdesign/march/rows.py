"""One march: every cell is solved once, row by row in the direction in which the refrigerant moves.

Within a row, neighbouring tubes of the same pass and type form a TubeGroup. A group is solved segment by segment in
the direction of its water.
"""

import math

from hxdesign.march import drainage, records
from hxdesign.march.cell import copy_cell, guess_from, segment_at, solve_cell
from hxdesign.march.records import Cell, Design, Model, Pass, RowPosition, RowState, TubeGroup, TubeMap
from hxdesign.march.strip import march_condenser_tubes
from hxdesign.march.tube_curve import sample_law
from hxdesign.physics.correlations import boiling, tube_bank
from hxdesign.physics.correlations.properties import Saturation, kelvin_per_pascal
from hxdesign.support.arrays import Floats, Integers, Records
from hxdesign.support.jit import compiled, inlined, merged, unsigned

MAX_BUNDLE_LOSS = 1.0  # K; a bundle that would lose more is built with vapour lanes, which keep it to about this
_USUAL_VAPOUR_VISCOSITY = 1.1e-5  # Pa s, for a fluid that lacks it; the loss goes only as its sixth root


@compiled
def march(model: Model, fluid: Saturation, is_cold_start: bool) -> None:
    """Solve every cell that condenses or boils, and sum the heat of each row and each pass.

    On a cold start, the cells hold no useful state from an earlier march.
    """
    design, answer = model.design[0], model.answer[0]
    _clear_sums(model)
    drainage.distribute_feed(model.film, model.sheet.column, design, answer.film_reynolds)

    is_flooded = design.exchanger_type == records.FLOODED
    active_length = design.length * answer.active_length_fraction
    changing_fraction = 1.0 - model.feed[0].unchanged_fraction
    flow_to_change = answer.refrigerant_flow * changing_fraction  # kg/s that the whole bundle condenses or boils
    flow_changed = 0.0  # kg/s of that in the rows so far
    row_count = len(model.rows)
    for rows_done in range(row_count):
        row_index = row_count - 1 - rows_done if is_flooded else rows_done
        row, position = model.rows[row_index], model.row_positions[row_index]
        row.bundle_factor = 1.0
        if design.thome_robinson:
            reduced_pressure = fluid.pressure / model.refrigerant.critical_pressure
            row.bundle_factor = boiling.thome_robinson(reduced_pressure, row.once_through_void)

        # A condenser's vapour loses pressure on its way down, which lowers the temperature at which it condenses.
        vapour_entering = max(0.0, flow_to_change - flow_changed)
        loss_factor = 0.0
        if design.exchanger_type == records.CONDENSER:
            tube_type = model.sheet.tube_type[position.first]
            tube = model.tube_constants[tube_type]
            loss_factor = _vapour_loss_factor(design, fluid, tube.diameter, vapour_entering, active_length)
            drop_to_centre = answer.bundle_drop + 0.5 * loss_factor * vapour_entering * vapour_entering
            row.saturation_rise = -min(MAX_BUNDLE_LOSS, drop_to_centre * kelvin_per_pascal(fluid))
            row.vapour_velocity = vapour_entering / (fluid.vapour_density * design.bundle_width * active_length)
            if tube.single_tube_law == records.FUJII:  # the only law that depends on the vapour's velocity
                sample_law(model.curves[tube_type], tube, model.refrigerant, fluid, row.vapour_velocity)

        _march_row(model, row, position, is_cold_start)
        if not is_flooded:
            _drain_row(model, position)

        flow_changed += changing_fraction * row.heat / answer.enthalpy_change
        vapour_leaving = max(0.0, flow_to_change - flow_changed)
        answer.bundle_drop += loss_factor * (0.5 * (vapour_entering + vapour_leaving)) ** 2


@merged
def _clear_sums(model: Model) -> None:
    answer, iteration = model.answer[0], model.iteration[0]
    for pass_index in range(len(model.passes)):
        water_pass = model.passes[pass_index]
        water_pass.heat = 0.0
        water_pass.driven_flow = 0.0
        water_pass.flow_times_driving = 0.0
        water_pass.greatest_driving = -math.inf
    iteration.marches += 1
    iteration.largest_step = 0.0
    answer.bundle_drop = 0.0
    answer.subcooler_heat = 0.0
    answer.liquid_temperature = answer.saturation_temperature


@merged
def _march_row(model: Model, row: RowState, position: RowPosition, is_cold_start: bool) -> None:
    design, answer, sheet = model.design[0], model.answer[0], model.sheet
    is_condenser = design.exchanger_type == records.CONDENSER
    cell_area_per_diameter = math.pi * design.length * answer.active_length_fraction / design.segments
    row.heat = 0.0
    row_end = position.first + position.tubes
    end = position.first
    while end < row_end:
        first = end
        end = _end_of_group(sheet, first, min(first + records.STRIP_LANES, row_end))
        if sheet.role[first] == records.PLUGGED:
            _wet_plugged_tubes(model.cells, model.film, sheet.column, first, end, design)
            continue

        pass_index, tube_type = sheet.water_pass[first], sheet.tube_type[first]
        water_pass, channel = model.passes[pass_index], model.channels[pass_index, tube_type]
        inlet_temperature = water_pass.inlet_temperature + channel.header_rise
        driving = design.sign * (answer.saturation_temperature + row.saturation_rise - inlet_temperature)
        if not is_condenser:
            # An evaporator can also take out the heat that friction adds along the tube.
            driving += channel.segment_rise * design.segments
        _add_driving(water_pass, channel.flow * (end - first), driving)
        if sheet.role[first] == records.SUBCOOLING:
            continue

        group = TubeGroup(
            first=first,
            end=end,
            flows_backwards=pass_index % 2 == 1,
            inlet_temperature=inlet_temperature,
            submerged=position.submerged,
            design=design,
            feed=model.feed[0],
            answer=answer,
            iteration=model.iteration[0],
            row=row,
            tube=model.tube_constants[tube_type],
            curve=model.curves[tube_type],
            channel=channel,
        )
        if is_condenser:
            flux_sum = march_condenser_tubes(
                group, model.strip[0], model.cells, model.film, sheet.column, is_cold_start
            )
        else:
            flux_sum = _march_evaporator_tubes(group, model.cells, model.film, sheet.column, is_cold_start)
        heat = flux_sum * group.tube.diameter * cell_area_per_diameter
        water_pass.heat += heat
        row.heat += heat


@compiled
def _march_evaporator_tubes(
    group: TubeGroup, cells: Records[Cell], film: Floats, columns: Integers, is_cold_start: bool
) -> float:
    """Solve the cells of a group, and return the sum of their fluxes."""
    design = group.design
    is_falling_film = design.exchanger_type == records.FALLING_FILM
    flux_sum = 0.0
    upstream_segment = unsigned(0)
    solved_cell = cells[group.first, 0]
    solved_water = 0.0  # K that entered solved_cell; 0 until one has been solved
    # The tubes are the inner loop because they do not wait for each other, so the processor can overlap them.
    for travelled in range(design.segments):
        segment = segment_at(travelled, design.segments, group.flows_backwards)
        for tube_index in range(unsigned(group.first), unsigned(group.end)):
            cell = cells[tube_index, segment]
            if is_falling_film:
                cell.film_top = drainage.catch(film, columns[tube_index], segment, design.drains_diagonally)
            water = group.inlet_temperature if travelled == 0 else cells[tube_index, upstream_segment].water_leaving
            if water == solved_water and cell.film_top == solved_cell.film_top:
                # Most cells of a flooded row, and of any bank that drains vertically, equal their neighbour.
                copy_cell(solved_cell, cell)
            else:
                if is_cold_start or cell.shell_resistance_fraction <= 0.0:
                    guess_from(solved_cell, cell)
                solve_cell(group, cell, water)
                solved_cell = cell
                solved_water = water
            flux_sum += solved_cell.flux
        upstream_segment = segment
    return flux_sum


@compiled
def _wet_plugged_tubes(
    cells: Records[Cell], film: Floats, columns: Integers, first: int, end: int, design: Design
) -> None:
    """Plugged tubes transfer no heat, but they catch the liquid from above and pass it on."""
    for tube_index in range(first, end):
        for segment in range(design.segments):
            film_top = drainage.catch(film, columns[tube_index], segment, design.drains_diagonally)
            cells[tube_index, segment].film_top = film_top


@merged
def _drain_row(model: Model, position: RowPosition) -> None:
    sheet = model.sheet
    row_end = position.first + position.tubes
    end = position.first
    while end < row_end:
        first = end
        end = _end_of_group(sheet, first, row_end)
        if sheet.role[first] != records.SUBCOOLING:
            tube, curve = model.tube_constants[sheet.tube_type[first]], model.curves[sheet.tube_type[first]]
            drainage.drain(model.film, model.cells, sheet.column, first, end, model.design[0], tube, curve)


@inlined
def _end_of_group(sheet: TubeMap, first: int, limit: int) -> int:
    """Return the index of the next tube that differs from ``first`` in pass, type or role, or else ``limit``."""
    passes, types, roles = sheet.water_pass, sheet.tube_type, sheet.role
    for index in range(first + 1, limit):
        if passes[index] != passes[first] or types[index] != types[first] or roles[index] != roles[first]:
            return index
    return limit


@inlined
def _add_driving(water_pass: Pass, flow: float, driving: float) -> None:
    """Note the driving difference at a group's inlet, from which the iteration finds the pass's effectiveness."""
    water_pass.greatest_driving = max(water_pass.greatest_driving, driving)
    if driving > 0.0:
        water_pass.driven_flow += flow
        water_pass.flow_times_driving += flow * driving


@compiled
def _vapour_loss_factor(design: Design, fluid: Saturation, diameter: float, flow: float, length: float) -> float:
    """Return the Pa that the vapour loses across one row, over the square of its flow in kg/s."""
    viscosity = fluid.vapour_viscosity if fluid.vapour_viscosity > 0.0 else _USUAL_VAPOUR_VISCOSITY
    mass_flux = flow / (design.narrowest_width * length)
    drop = tube_bank.row_drop(
        mass_flux, fluid.vapour_density, viscosity, diameter, design.horizontal_pitch, design.staggered
    )
    return drop / (flow * flow) if drop > 0.0 else 0.0
