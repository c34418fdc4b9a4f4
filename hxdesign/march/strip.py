"""A condenser's like tubes side by side, one segment at a time.

Their cells do not wait for each other, and nearly all need just one Newton step from the last march's answer. The
loops over ``_padded`` that take it have no branches and touch one record, so they become vector instructions.
Any cell that they do not settle goes to ``cell.solve``.
"""

import math

from hxdesign.march import cell as cells
from hxdesign.march import drainage, surface
from hxdesign.march import records as r
from hxdesign.support.jit import compiled, inlined

_VECTOR = 8  # doubles
_MOST_STEPS = 3
_FEW_CELLS = 2  # cost less one by one than another step for the whole strip


@inlined
def _padded(count: int) -> int:
    """To whole vectors, since one odd lane costs as much as a vector."""
    return (count + _VECTOR - 1) & -_VECTOR


@inlined
def _power_near_one(ratio: float, exponent: float) -> float:
    """Within 1e-8 for a ratio from 1/2 to 2 and an exponent up to 1. The library's log and exp take one at a time."""
    z = (ratio - 1.0) / (ratio + 1.0)
    s = z * z
    t = s * s
    series = 1.0 + s * (1 / 3) + t * (1 / 5 + s * (1 / 7) + t * (1 / 9 + s * (1 / 11) + t * (1 / 13 + s * (1 / 15))))
    x = 2.0 * exponent * z * series
    even, odd = cells.pade_terms(x)
    return (even + x * odd) / (even - x * odd)


@inlined
def _fluxes(strip: r.Strip, count: int, law: r.TubeConstants, curve: r.Curve, factor: float) -> None:
    """At the guessed differences. A flux of 0 leaves the cell to ``cell.solve``."""
    if curve.knots > 2 or curve.slope[0] > 1.0 or (law.row_law != r.NO_ROW_LAW and law.row_law != r.LINEAR):
        for lane in range(count):
            strip.flux[lane], strip.slope[lane] = surface.condensing(
                law, curve, factor * strip.difference[lane], strip.film_top[lane]
            )
        return
    middle = strip.difference[count >> 1]
    level, slope = surface.single_tube(curve, factor * middle)
    has_floor, per_middle = law.row_law == r.LINEAR, 1.0 / middle
    per_film = law.row_parameter if has_floor else 0.0
    film_per_flux, conductance = curve.film_per_flux, factor * curve.film_conductance
    for lane in range(_padded(count)):
        difference, top = strip.difference[lane], strip.film_top[lane]
        ratio = difference * per_middle
        flux = level * _power_near_one(ratio, slope) * (1.0 + per_film * top)
        is_clear = surface.clears_floor(flux, difference * conductance, top + film_per_flux * flux)
        holds = (ratio > 0.5) & (ratio < 2.0) & (is_clear | (not has_floor))
        strip.flux[lane], strip.slope[lane] = flux if holds else 0.0, slope


@inlined
def _step(strip: r.Strip, count: int, solid: float, derating: float, trusted: float, rise: float) -> int:
    """Returns how many cells another step might settle."""
    unsettled = 0
    for lane in range(_padded(count)):
        difference, flux, slope = strip.difference[lane], strip.flux[lane], strip.slope[lane]
        driving, drop_per_flux = strip.driving[lane], strip.drop_per_flux[lane]
        beyond_film = flux * (solid + strip.water_resistance[lane])
        per_total = 1.0 / (difference + beyond_film)
        units = derating * flux * per_total * drop_per_flux
        mean, mean_slope = cells.mean_over_few_units(units)
        step = cells.newton_step(
            driving * derating * mean * per_total, (difference + slope * beyond_film) * per_total, slope, mean_slope
        )
        holds = (flux > 0.0) & (driving > cells.NO_DRIVE) & (units < cells.FEW_UNITS)
        step = max(-0.5, min(0.5, step)) if holds else 0.0
        unsettled += abs(step) >= trusted
        flux *= cells.growth(slope * step)
        strip.flux[lane], strip.warming[lane] = flux, 1.0 - mean
        strip.difference[lane] = difference * cells.growth(step)
        strip.leaving[lane] = strip.water[lane] + flux * drop_per_flux + rise
        strip.share[lane] = min(1.0, strip.share[lane] * cells.growth(step))
        is_settled = holds & (abs(step) < trusted) & (flux * drop_per_flux < driving)
        strip.step[lane] = abs(step) if is_settled else math.inf
    return unsettled


@inlined
def _gather(model: r.Model, first: int, count: int, segment: int, neighbour: r.Cell, is_first: bool) -> None:
    strip, grid, film, columns = model.strip[0], model.cells, model.film, model.sheet.column
    diagonally = model.design[0].drains_diagonally
    for lane in range(count):
        cell = grid[first + lane, segment]
        if is_first or cell.share <= 0.0:
            cells.guess_from(neighbour, cell)
        strip.share[lane], strip.warming[lane] = min(1.0, cell.share), cell.warming
        strip.film_top[lane] = cell.film_top = drainage.catch(film, columns[first + lane], segment, diagonally)


@inlined
def _guess(strip: r.Strip, count: int, channel: r.Channel, saturation: float, derating: float) -> None:
    """The differences and the water films, if each cell divided its drive as it did before."""
    half_rise = 0.5 * channel.segment_rise
    for lane in range(_padded(count)):
        water = strip.water[lane] + half_rise
        driving = max(cells.NO_DRIVE, saturation - water)
        strip.driving[lane], strip.difference[lane] = driving, strip.share[lane] * driving * derating
        strip.mean_water[lane] = water + driving * strip.warming[lane]
    for lane in range(count):
        strip.water_resistance[lane], strip.drop_per_flux[lane] = cells.water_film(channel, strip.mean_water[lane])


@compiled
def condense(model: r.Model, row: r.RowState, first: int, end: int, inlet: float, is_first: bool) -> float:
    """March the tubes from ``first`` up to ``end``, no more than a strip holds. Returns the sum of their fluxes."""
    design, answer, iteration, strip = model.design[0], model.answer[0], model.iteration[0], model.strip[0]
    index, which = model.sheet.water_pass[first], model.sheet.law[first]
    law, curve, channel = model.laws[which], model.curves[which], model.channels[index, which]
    grid, count = model.cells, end - first
    saturation, solid = answer.saturation_temperature + row.head, cells.solid_resistance(law)
    total = largest_step = 0.0
    for lane in range(_padded(count)):
        strip.water[lane], strip.share[lane] = inlet if lane < count else saturation, 1.0
    neighbour = model.cells[max(0, first - 1), design.segments - 1 if index & 1 else 0]
    for travelled in range(design.segments):
        segment = design.segments - 1 - travelled if index & 1 else travelled
        _gather(model, first, count, segment, neighbour, is_first)
        for _ in range(_MOST_STEPS):
            _guess(strip, count, channel, saturation, answer.derating)
            for lane in range(count if law.sieder_tate > 0.0 else 0):
                cell, water = grid[first + lane, segment], strip.mean_water[lane]
                wall = water + cell.flux * cell.water_resistance
                strip.water_resistance[lane] *= cells.wall_correction(channel, water, wall)
            _fluxes(strip, count, law, curve, law.htc_factor)
            if _step(strip, count, solid, answer.derating, iteration.trusted_step, channel.segment_rise) <= _FEW_CELLS:
                break
        for lane in range(count):
            cell, flux, leaving = grid[first + lane, segment], strip.flux[lane], strip.leaving[lane]
            if strip.step[lane] < math.inf:
                largest_step = max(largest_step, strip.step[lane])
                cell.share, cell.warming, cell.difference = (
                    strip.share[lane],
                    strip.warming[lane],
                    strip.difference[lane],
                )
                cell.flux, cell.water_resistance, cell.water_leaving = flux, strip.water_resistance[lane], leaving
            else:
                cells.solve(model, cell, row, 1.0, index, which, strip.water[lane])
                flux, leaving = cell.flux, cell.water_leaving
            strip.water[lane] = leaving
            total += flux
        neighbour = grid[count >> 1, segment]
    iteration.largest_step = max(iteration.largest_step, largest_step)
    return total
