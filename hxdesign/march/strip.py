"""A fast path that solves a condenser's cells side by side. Read ``cell`` first: the equations are the same.

A strip is one segment of every tube in a TubeGroup. Its cells do not depend on each other, and nearly all of them need
just one Newton step from their state in the last march. That step is taken for the whole strip in vector instructions,
and any cell that has not converged afterwards goes to ``solve_cell``.

The compiler vectorises a loop over ``_padded`` only while it has no branches or library calls and touches only the
Strip. That is why those loops say ``&`` for ``and``. ``benchmarks/cell.py`` shows whether a change has spoilt them.
"""

import math

from hxdesign.march import drainage, records, surface, water_film
from hxdesign.march.cell import (
    LEAST_DRIVING,
    PADE_LIMIT,
    exp_of_small,
    guess_from,
    mean_driving_ratio_at_low_ntu,
    newton_step,
    pade_terms,
    segment_at,
    solid_resistance,
    solve_cell,
)
from hxdesign.march.records import Cell, Curve, Strip, TubeConstants, TubeGroup
from hxdesign.march.tube_curve import single_tube_flux
from hxdesign.support.arrays import Floats, Integers, Records
from hxdesign.support.jit import compiled, inlined, unsigned

_VECTOR_LANES = 8  # the floats in the widest vector register
_MOST_STEPS = 3
_FEW_CELLS = 2  # so few cost less one by one than another step for the whole strip
_LARGEST_STEP = 0.5  # exp_of_small is too rough beyond this
_SERIES_RANGE = 2.0  # _power_near_one holds for a ratio within this factor of 1


@compiled
def march_condenser_tubes(
    group: TubeGroup, strip: Strip, cells: Records[Cell], film: Floats, columns: Integers, is_cold_start: bool
) -> float:
    """Solve the cells of a group of at most STRIP_LANES tubes, and return the sum of their fluxes."""
    first, segments = group.first, group.design.segments
    count = group.end - first
    saturation = group.answer.saturation_temperature + group.row.saturation_rise
    # The lanes that only pad the strip get water at the saturation temperature, so nothing happens in them.
    for lane in range(_padded(count)):
        strip.water_entering[lane] = group.inlet_temperature if lane < count else saturation
        strip.shell_resistance_fraction[lane] = 1.0

    flux_sum = 0.0
    largest_step = 0.0
    solved_cell = cells[max(0, first - 1), segment_at(0, segments, group.flows_backwards)]
    for travelled in range(segments):
        segment = segment_at(travelled, segments, group.flows_backwards)
        for lane in range(count):
            cell = cells[unsigned(first + lane), segment]
            if is_cold_start or cell.shell_resistance_fraction <= 0.0:
                guess_from(solved_cell, cell)
            column = columns[unsigned(first + lane)]
            cell.film_top = drainage.catch(film, column, segment, group.design.drains_diagonally)
            _load_lane(strip, lane, cell)

        for _ in range(_MOST_STEPS):
            _set_differences(strip, count, group, saturation)
            if group.tube.sieder_tate_constant > 0.0:
                for lane in range(count):
                    cell = cells[unsigned(first + lane), segment]
                    water = strip.mean_water[lane]
                    wall = water + cell.flux * cell.water_resistance
                    strip.water_resistance[lane] *= water_film.wall_correction(group.channel, water, wall)
            _set_fluxes(strip, count, group.tube, group.curve)
            unconverged = _take_newton_step(strip, count, group)
            if unconverged <= _FEW_CELLS:
                break

        for lane in range(count):
            cell = cells[unsigned(first + lane), segment]
            if strip.step_size[lane] < math.inf:
                largest_step = max(largest_step, strip.step_size[lane])
                _store_lane(strip, lane, cell)
            else:
                solve_cell(group, cell, strip.water_entering[lane])
            strip.water_entering[lane] = cell.water_leaving
            flux_sum += cell.flux
        # The middle cell of this strip is the first guess for the next segment.
        solved_cell = cells[first + count // 2, segment]
    group.iteration.largest_step = max(group.iteration.largest_step, largest_step)
    return flux_sum


@inlined
def _padded(count: int) -> int:
    """Round up to whole vectors, since one odd lane costs as much as a vector."""
    return (count + _VECTOR_LANES - 1) // _VECTOR_LANES * _VECTOR_LANES


@inlined
def _load_lane(strip: Strip, lane: int, cell: Cell) -> None:
    strip.shell_resistance_fraction[lane] = min(1.0, cell.shell_resistance_fraction)
    strip.water_change_fraction[lane] = cell.water_change_fraction
    strip.film_top[lane] = cell.film_top


@inlined
def _store_lane(strip: Strip, lane: int, cell: Cell) -> None:
    cell.shell_resistance_fraction = strip.shell_resistance_fraction[lane]
    cell.water_change_fraction = strip.water_change_fraction[lane]
    cell.flux = strip.flux[lane]
    cell.wall_difference = strip.wall_difference[lane]
    cell.water_resistance = strip.water_resistance[lane]
    cell.water_leaving = strip.water_leaving[lane]


@inlined
def _set_differences(strip: Strip, count: int, group: TubeGroup, saturation: float) -> None:
    """Set the wall differences and the water films from each cell's two fractions."""
    half_rise = 0.5 * group.channel.segment_rise
    derating = group.answer.derating
    for lane in range(_padded(count)):
        water = strip.water_entering[lane] + half_rise
        driving = max(LEAST_DRIVING, saturation - water)
        strip.driving[lane] = driving
        strip.wall_difference[lane] = strip.shell_resistance_fraction[lane] * driving * derating
        strip.mean_water[lane] = water + driving * strip.water_change_fraction[lane]
    for lane in range(count):
        resistance, change_per_flux = water_film.look_up(group.channel, strip.mean_water[lane])
        strip.water_resistance[lane] = resistance
        strip.change_per_flux[lane] = change_per_flux


@inlined
def _set_fluxes(strip: Strip, count: int, tube: TubeConstants, curve: Curve) -> None:
    """Set the fluxes and their slopes at the current wall differences. A flux of 0 leaves a cell to ``solve_cell``."""
    is_power_law = curve.knots <= 2 and curve.slope[0] <= 1.0
    has_linear_row_law = tube.row_law == records.LINEAR
    if not (is_power_law and (has_linear_row_law or tube.row_law == records.NO_ROW_LAW)):
        for lane in range(count):
            difference = tube.htc_factor * strip.wall_difference[lane]
            strip.flux[lane], strip.slope[lane] = surface.condensing_flux(tube, curve, difference, strip.film_top[lane])
        return

    # This is condensing_flux in vector form. The law is evaluated for the middle lane, and scaled to the others.
    middle_difference = strip.wall_difference[count // 2]
    middle_flux, slope = single_tube_flux(curve, tube.htc_factor * middle_difference)
    per_middle_difference = 1.0 / middle_difference
    change_per_film = tube.row_parameter if has_linear_row_law else 0.0
    film_per_flux = curve.film_per_flux
    min_htc = tube.htc_factor * curve.min_htc
    conductance = tube.htc_factor * curve.film_conductance
    for lane in range(_padded(count)):
        difference = strip.wall_difference[lane]
        film_top = strip.film_top[lane]
        ratio = difference * per_middle_difference
        alone = middle_flux * _power_near_one(ratio, slope)
        flux, lane_slope = surface.linear_row_flux(alone, slope, change_per_film * film_top, min_htc * difference)
        beats_plain = surface.surely_beats_plain_tube(flux, difference * conductance, film_top + film_per_flux * flux)
        is_valid = (ratio > 1.0 / _SERIES_RANGE) & (ratio < _SERIES_RANGE) & (beats_plain | (not has_linear_row_law))
        strip.flux[lane] = flux if is_valid else 0.0
        strip.slope[lane] = lane_slope


@inlined
def _power_near_one(ratio: float, exponent: float) -> float:
    """Return ratio**exponent within 1e-8, for a ratio from 1/2 to 2 and an exponent up to 1.

    The library's log and exp take one number at a time, so this uses ln(ratio) = 2 (z + z^3/3 + z^5/5 + ...).
    """
    z = (ratio - 1.0) / (ratio + 1.0)
    z2 = z * z
    z4 = z2 * z2
    high_terms = 1 / 9 + z2 * (1 / 11) + z4 * (1 / 13 + z2 * (1 / 15))
    series = 1.0 + z2 * (1 / 3) + z4 * (1 / 5 + z2 * (1 / 7) + z4 * high_terms)
    log_power = 2.0 * exponent * z * series
    even, odd = pade_terms(log_power)
    return (even + log_power * odd) / (even - log_power * odd)


@inlined
def _take_newton_step(strip: Strip, count: int, group: TubeGroup) -> int:
    """Take the step of ``solve_cell`` in every lane, and return the number of cells that need another."""
    solid = solid_resistance(group.tube)
    derating = group.answer.derating
    trusted_step = group.iteration.trusted_step
    friction_rise = group.channel.segment_rise
    unconverged = 0
    for lane in range(_padded(count)):
        difference = strip.wall_difference[lane]
        flux = strip.flux[lane]
        slope = strip.slope[lane]
        driving = strip.driving[lane]
        change_per_flux = strip.change_per_flux[lane]

        other_differences = flux * (solid + strip.water_resistance[lane])
        per_needed = 1.0 / (difference + other_differences)
        ntu = derating * flux * per_needed * change_per_flux
        mean_ratio, mean_slope = mean_driving_ratio_at_low_ntu(ntu)
        needed_slope = (difference + slope * other_differences) * per_needed
        step = newton_step(driving * derating * mean_ratio * per_needed, needed_slope, slope, mean_slope)
        is_valid = (flux > 0.0) & (driving > LEAST_DRIVING) & (ntu < PADE_LIMIT)
        step = max(-_LARGEST_STEP, min(_LARGEST_STEP, step)) if is_valid else 0.0
        unconverged += 1 if abs(step) >= trusted_step else 0

        flux *= exp_of_small(slope * step)
        strip.flux[lane] = flux
        strip.wall_difference[lane] = difference * exp_of_small(step)
        strip.water_leaving[lane] = strip.water_entering[lane] + flux * change_per_flux + friction_rise
        strip.water_change_fraction[lane] = 1.0 - mean_ratio
        strip.shell_resistance_fraction[lane] = min(1.0, strip.shell_resistance_fraction[lane] * exp_of_small(step))
        has_converged = is_valid & (abs(step) < trusted_step) & (flux * change_per_flux < driving)
        strip.step_size[lane] = abs(step) if has_converged else math.inf
    return unconverged
