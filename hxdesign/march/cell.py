"""The solution of one cell, which is one segment of one tube.

Heat crosses the shell-side film, the fouling and the wall, and the water film, in series. The shell-side flux is not
proportional to the wall difference dT, so dT is the unknown. It must satisfy

    dT + flux(dT) x (solid resistance + water resistance) = driving difference x (1 - exp(-NTU))/NTU

The left side is the difference that the flux needs. The right side is the mean difference that is available, since the
water approaches the refrigerant's temperature along the cell. ``solve_cell`` finds dT by Newton's method in ln(dT).
To cancel a bundle's spare surface, a request's ``derating`` multiplies the driving difference and the NTU.
"""

import math

from hxdesign.march import records, surface, water_film
from hxdesign.march.records import Cell, TubeConstants, TubeGroup
from hxdesign.physics.correlations import falling_film
from hxdesign.support.jit import compiled, inlined, unsigned

LEAST_DRIVING = 1e-10  # K; a cell with a smaller driving difference transfers nothing
PADE_LIMIT = 0.8  # up to this argument, pade_terms gives exp() within 1e-8
_LEAST_FILM = 1e-12  # a falling film with a smaller Reynolds number is dry
_TYPICAL_SHELL_FRACTION = 0.3  # the first guess for a cell that has no solved neighbour
_MOST_ATTEMPTS = 80  # enough for the bisections alone to converge
_BISECT_AFTER = 6  # Newton's method can cycle round a kink in a law, so from here every second step bisects
_LARGEST_STEP = 1.8  # the update (2 + step)/(2 - step) has a pole at 2


@compiled
def solve_cell(group: TubeGroup, cell: Cell, water_entering: float) -> None:
    """Fill in a cell, given its ``film_top``, a guess at its two fractions, and the entering water in K.

    The coefficients are taken at the cell's mean state, which makes the march second order in the segment length.
    """
    tube, curve, channel, iteration = group.tube, group.curve, group.channel, group.iteration
    sign = group.design.sign
    derating = group.answer.derating
    is_falling_film = group.design.exchanger_type == records.FALLING_FILM
    can_dry_out = is_falling_film and not group.feed.keep_wet

    # Half of the cell's friction heat is added before the heat transfer, and half after it.
    water = water_entering + 0.5 * channel.segment_rise
    driving = sign * (group.answer.saturation_temperature + group.row.saturation_rise - water)
    if driving < LEAST_DRIVING or (can_dry_out and cell.film_top < _LEAST_FILM):
        _transfer_nothing(group, cell, water, driving)
        return

    film_htc = 0.0
    if is_falling_film:
        film_htc = curve.film_conductance * falling_film.chun_seban(cell.film_top, curve.prandtl)
    solid = solid_resistance(tube)
    available = driving * derating

    # The root lies between low and high. The first guess is the cell's state in the last march.
    low, high = 0.0, available
    difference = min(1.0, cell.shell_resistance_fraction) * available
    mean_water = water + sign * driving * cell.water_change_fraction
    wall = mean_water + sign * cell.flux * cell.water_resistance
    flux = slope = step = water_resistance = change_per_flux = 0.0
    for attempt in range(_MOST_ATTEMPTS):
        flux, slope = _shell_side_flux(group, cell, difference, film_htc)
        water_resistance, change_per_flux = water_film.look_up(channel, mean_water)
        if tube.sieder_tate_constant > 0.0:
            water_resistance *= water_film.wall_correction(channel, mean_water, wall)

        other_differences = flux * (solid + water_resistance)
        per_needed = 1.0 / (difference + other_differences)
        ntu = derating * flux * per_needed * change_per_flux
        mean_ratio, mean_slope = _mean_driving_ratio(ntu)
        needed_slope = (difference + slope * other_differences) * per_needed
        step = newton_step(available * mean_ratio * per_needed, needed_slope, slope, mean_slope)
        cell.water_change_fraction = 1.0 - mean_ratio
        if abs(step) < iteration.trusted_step:
            break

        mean_water = water + sign * driving * cell.water_change_fraction
        wall = mean_water + sign * min(driving, flux * water_resistance)
        if step > 0.0:
            low = difference
        else:
            high = difference
        difference = _next_difference(difference, step, low, high, attempt)

    # The last step is small, so it is taken along the law's slope and the law is not evaluated again.
    iteration.largest_step = max(iteration.largest_step, abs(step))
    step = max(-iteration.trusted_step, min(iteration.trusted_step, step))
    difference *= exp_of_small(step)
    flux *= exp_of_small(slope * step)
    # No more can evaporate than lands on the tube, and the water cannot pass the refrigerant's temperature.
    if can_dry_out:
        flux = min(flux, cell.film_top / curve.film_per_flux)
    flux = min(flux, driving / change_per_flux)

    cell.shell_resistance_fraction = difference / available
    cell.flux = flux
    cell.wall_difference = difference
    cell.water_resistance = water_resistance
    cell.water_leaving = water + sign * flux * change_per_flux + 0.5 * channel.segment_rise


@inlined
def _shell_side_flux(group: TubeGroup, cell: Cell, difference: float, film_htc: float) -> tuple[float, float]:
    """Return the flux at this wall difference and its slope d ln(flux)/d ln(dT). A falling film's onset is noted."""
    factor = group.tube.htc_factor * group.row.bundle_factor
    if group.design.exchanger_type == records.CONDENSER:
        return surface.condensing_flux(group.tube, group.curve, factor * difference, cell.film_top)
    if group.design.exchanger_type == records.FLOODED:
        return surface.flooded_flux(group.curve, difference, factor, group.submerged)
    flux, slope, cell.dry_out_reynolds = surface.falling_film_flux(
        group.tube, group.curve, factor * difference, cell.film_top, film_htc, group.feed.keep_wet
    )
    return flux, slope


@inlined
def _transfer_nothing(group: TubeGroup, cell: Cell, water: float, driving: float) -> None:
    """Fill in a cell that is dry, or that has no driving difference."""
    is_dry = group.design.exchanger_type == records.FALLING_FILM and cell.film_top < _LEAST_FILM
    cell.flux = 0.0
    cell.water_resistance = 0.0
    # An onset above the film makes the totals count the cell as dry.
    cell.dry_out_reynolds = _LEAST_FILM if is_dry else 0.0
    cell.wall_difference = driving * group.answer.derating if driving >= LEAST_DRIVING else 0.0
    cell.water_leaving = water + 0.5 * group.channel.segment_rise


@inlined
def _next_difference(difference: float, step: float, low: float, high: float, attempt: int) -> float:
    """Take Newton's step, or bisect if that leaves the bracket or has been slow to converge."""
    step = max(-_LARGEST_STEP, min(_LARGEST_STEP, step))
    difference *= (2.0 + step) / (2.0 - step)
    is_turn_to_bisect = attempt >= _BISECT_AFTER and attempt % 2 == 0 and low > 0.0
    if is_turn_to_bisect or not low < difference <= high:
        return 0.5 * (low + high)
    return difference


@inlined
def newton_step(available_over_needed: float, needed_slope: float, flux_slope: float, mean_slope: float) -> float:
    """Return Newton's step in ln(dT) towards an ``available_over_needed`` of 1.

    The slopes are in logarithms: those of the needed difference and of the flux against dT, and that of the mean
    driving ratio against NTU. 2(x - 1)/(x + 1) stands in for ln(x), which costs more.
    """
    slope = needed_slope + mean_slope * (needed_slope - flux_slope)
    return 2.0 * (available_over_needed - 1.0) / ((available_over_needed + 1.0) * slope)


@inlined
def _mean_driving_ratio(ntu: float) -> tuple[float, float]:
    """Return the mean driving difference over that at the inlet, (1 - exp(-NTU))/NTU, and its slope in logarithms."""
    if ntu < PADE_LIMIT:
        return mean_driving_ratio_at_low_ntu(ntu)
    decay = math.exp(-ntu)
    ratio = (1.0 - decay) / ntu
    return ratio, decay / ratio - 1.0


@inlined
def mean_driving_ratio_at_low_ntu(ntu: float) -> tuple[float, float]:
    """Return the same as ``_mean_driving_ratio`` without calling exp(), for an NTU below PADE_LIMIT."""
    even, odd = pade_terms(ntu)
    return 2.0 * odd / (even + ntu * odd), ntu * (ntu * (1 / 12) - 0.5)


@inlined
def pade_terms(x: float) -> tuple[float, float]:
    """Return the terms of Pade's approximation exp(x) = (even + x odd)/(even - x odd)."""
    square = x * x
    return 1680.0 + square * (180.0 + square), 840.0 + 20.0 * square


@inlined
def exp_of_small(x: float) -> float:
    return 1.0 + x * (1.0 + 0.5 * x)


@inlined
def solid_resistance(tube: TubeConstants) -> float:
    """Return the resistance of the wall and the fouling on both its sides, in m2K/W."""
    return tube.wall_resistance + tube.water_fouling + tube.shell_fouling


@inlined
def guess_from(neighbour: Cell, cell: Cell) -> None:
    """Give a cell that has no state from an earlier march the fractions of a neighbour."""
    if neighbour.shell_resistance_fraction > 0.0:
        cell.shell_resistance_fraction = neighbour.shell_resistance_fraction
    else:
        cell.shell_resistance_fraction = _TYPICAL_SHELL_FRACTION
    cell.water_change_fraction = neighbour.water_change_fraction


@inlined
def copy_cell(source: Cell, target: Cell) -> None:
    target.shell_resistance_fraction = source.shell_resistance_fraction
    target.water_change_fraction = source.water_change_fraction
    target.flux = source.flux
    target.wall_difference = source.wall_difference
    target.water_resistance = source.water_resistance
    target.water_leaving = source.water_leaving
    target.film_top = source.film_top
    target.dry_out_reynolds = source.dry_out_reynolds


@inlined
def segment_at(travelled: int, segments: int, flows_backwards: bool) -> int:
    """Return the segment that the water reaches after it has passed ``travelled`` others."""
    return unsigned(segments - 1 - travelled if flows_backwards else travelled)
