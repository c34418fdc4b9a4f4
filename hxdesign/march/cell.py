"""One segment of one tube: the water, the wall and the shell side in series."""

import math

from hxdesign.march import records as r
from hxdesign.march import surface as shell
from hxdesign.physics.correlations import falling_film
from hxdesign.support.arrays import Floats
from hxdesign.support.jit import compiled, inlined

NO_DRIVE = 1e-10  # K
_NO_FILM = 1e-12
_BISECT_AFTER = 6
FEW_UNITS = 0.8


@inlined
def _knot(channel: r.Channel, temperature: float) -> tuple[int, float]:
    position = (temperature - channel.first_temperature) * channel.knots_per_kelvin
    position = min(position, r.WATER_KNOTS - 1.000001) if position > 0.0 else 0.0
    return int(position), position - int(position)


@inlined
def _between(values: Floats, knot: int, fraction: float) -> float:
    return float(values[knot] + fraction * (values[knot + 1] - values[knot]))


@inlined
def water_film(channel: r.Channel, temperature: float) -> tuple[float, float]:
    """Its resistance, and the K by which a unit flux changes the water in one cell."""
    knot, fraction = _knot(channel, temperature)
    return _between(channel.resistance, knot, fraction), _between(channel.drop_per_flux, knot, fraction)


@inlined
def solid_resistance(law: r.TubeConstants) -> float:
    return law.wall_resistance + law.water_fouling + law.shell_fouling


@inlined
def wall_correction(channel: r.Channel, water: float, wall: float) -> float:
    """Sieder and Tate's factor on the water film's resistance."""
    knot, fraction = _knot(channel, water)
    wall_knot, wall_fraction = _knot(channel, wall)
    powers = channel.viscosity_power
    return _between(powers, wall_knot, wall_fraction) / _between(powers, knot, fraction)


@inlined
def pade_terms(x: float) -> tuple[float, float]:
    """E and O in exp(x) = (E + x O)/(E - x O), which is within 1e-8 for x from -0.8 to 0.8."""
    square = x * x
    return 1680.0 + square * (180.0 + square), 840.0 + 20.0 * square


@inlined
def mean_over_few_units(units: float) -> tuple[float, float]:
    even, odd = pade_terms(units)
    return 2.0 * odd / (even + units * odd), units * (units * (1 / 12) - 0.5)


@inlined
def _mean_over_inlet(units: float) -> tuple[float, float]:
    """(1 - exp(-NTU))/NTU, which is the effectiveness form, and its slope in logarithms."""
    if units < FEW_UNITS:
        return mean_over_few_units(units)
    decay = math.exp(-units)
    mean = (1.0 - decay) / units
    return mean, decay / mean - 1.0


@inlined
def newton_step(excess: float, total_slope: float, slope: float, mean_slope: float) -> float:
    """In ln(difference), with 2(x - 1)/(x + 1) for ln(x). ``excess`` is the drive at hand over the drive needed."""
    return 2.0 * (excess - 1.0) / ((excess + 1.0) * (total_slope + mean_slope * (total_slope - slope)))


@inlined
def growth(step: float) -> float:
    """exp() of a small step."""
    return 1.0 + step * (1.0 + 0.5 * step)


@inlined
def guess_from(neighbour: r.Cell, cell: r.Cell) -> None:
    cell.share, cell.warming = neighbour.share if neighbour.share > 0.0 else 0.3, neighbour.warming


@compiled
def solve(
    model: r.Model, cell: r.Cell, row: r.RowState, submerged: float, index: int, which: int, water: float
) -> None:
    """Fill in a cell that the water enters at ``water`` K, given its ``film_top`` and a guess at its ``share``.

    The coefficients are taken at the cell's mean state, which makes the march second order in the segment length.
    """
    design, feed, answer, iteration = model.design[0], model.feed[0], model.answer[0], model.iteration[0]
    law, curve, channel = model.laws[which], model.curves[which], model.channels[index, which]
    sign, top = design.sign, cell.film_top
    water += 0.5 * channel.segment_rise
    driving = sign * (answer.saturation_temperature + row.head - water)
    in_film = design.exchanger_type == r.FALLING_FILM
    if driving < NO_DRIVE or (in_film and top < _NO_FILM and not feed.keep_wet):
        cell.flux = cell.difference = cell.water_resistance = 0.0
        cell.onset = _NO_FILM if in_film and top < _NO_FILM else 0.0
        if driving >= NO_DRIVE:
            cell.difference = driving * answer.derating
        cell.water_leaving = water + 0.5 * channel.segment_rise
        return
    film_htc = curve.film_conductance * falling_film.chun_seban(top, curve.prandtl) if in_film else 0.0
    factor = law.htc_factor * row.bundle_factor
    fixed, derating = solid_resistance(law), answer.derating
    available = driving * derating
    low, high = 0.0, available
    difference = min(1.0, cell.share) * available
    mean_water = water + sign * driving * cell.warming
    wall = mean_water + sign * cell.flux * cell.water_resistance
    flux = step = slope = water_resistance = drop_per_flux = 0.0
    for attempt in range(80):
        if design.exchanger_type == r.CONDENSER:
            flux, slope = shell.condensing(law, curve, factor * difference, top)
        elif in_film:
            flux, slope, cell.onset = shell.film(law, curve, factor * difference, top, film_htc, feed.keep_wet)
        else:
            flux, slope = shell.flooded(curve, difference, factor, submerged)
        water_resistance, drop_per_flux = water_film(channel, mean_water)
        if law.sieder_tate > 0.0:
            water_resistance *= wall_correction(channel, mean_water, wall)
        beyond_film = flux * (fixed + water_resistance)
        per_total = 1.0 / (difference + beyond_film)
        mean, mean_slope = _mean_over_inlet(derating * flux * per_total * drop_per_flux)
        total_slope = (difference + slope * beyond_film) * per_total
        step = newton_step(available * mean * per_total, total_slope, slope, mean_slope)
        cell.warming = 1.0 - mean
        if abs(step) < iteration.trusted_step:
            break
        mean_water = water + sign * driving * cell.warming
        wall = mean_water + sign * min(driving, flux * water_resistance)
        low, high = (difference, high) if step > 0.0 else (low, difference)
        bounded = max(-1.8, min(1.8, step))
        difference *= (2.0 + bounded) / (2.0 - bounded)
        if not low < difference <= high or (attempt >= _BISECT_AFTER and attempt % 2 == 0 and low > 0.0):
            difference = 0.5 * (low + high)
    iteration.largest_step = max(iteration.largest_step, abs(step))
    step = max(-iteration.trusted_step, min(iteration.trusted_step, step))
    difference *= growth(step)
    flux *= growth(slope * step)
    if in_film and not feed.keep_wet:
        flux = min(flux, top / curve.film_per_flux)
    flux = min(flux, driving / drop_per_flux)
    cell.share, cell.flux, cell.difference = difference / available, flux, difference
    cell.water_resistance = water_resistance
    cell.water_leaving = water + sign * flux * drop_per_flux + 0.5 * channel.segment_rise
