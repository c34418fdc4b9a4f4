"""The film on the water's side of the wall.

Its correlations cost too much to evaluate in every cell. Each Channel therefore holds a table against temperature,
which ``tabulate`` fills before a march and the cells interpolate in.
"""

import math

from hxdesign.march.records import WATER_KNOTS, Channel, Design, SolvedState, TubeConstants
from hxdesign.physics.correlations import tube_flow
from hxdesign.physics.correlations.tube_flow import LAMINAR_REYNOLDS, SMOOTH_SIEDER_TATE, TURBULENT_REYNOLDS
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import Floats
from hxdesign.support.jit import compiled, inlined, unsigned

_ALLOWED_DRIFT = 0.03  # a table is kept while its ends would move by less than this fraction of the knots' spacing
_NARROWEST_RANGE = 1e-6  # K; it keeps the knots apart
_LAST_POSITION = WATER_KNOTS - 1.000001  # just short of the last knot, so that there is always a next one


@compiled
def tabulate(
    channel: Channel, tube: TubeConstants, design: Design, answer: SolvedState, water: Floats, is_first_march: bool
) -> None:
    """Fill in the channel's table, over every temperature that the water or the wall can reach."""
    coldest = min(answer.inlet_temperature, answer.saturation_temperature)
    hottest = max(answer.inlet_temperature, answer.outlet_temperature, answer.saturation_temperature)
    cell_area = math.pi * tube.diameter * design.length * answer.active_length_fraction / design.segments
    old_over_new_area = channel.tabulated_area / cell_area
    channel.tabulated_area = cell_area

    drift = abs(_position(channel, coldest)) + abs(_position(channel, hottest) - WATER_KNOTS + 1)
    if not is_first_march and channel.flow == channel.tabulated_flow and drift < _ALLOWED_DRIFT:
        for knot in range(WATER_KNOTS):
            channel.change_per_flux[knot] /= old_over_new_area
        return

    channel.tabulated_flow = channel.flow
    channel.first_temperature = coldest
    channel.knots_per_kelvin = (WATER_KNOTS - 1) / max(_NARROWEST_RANGE, hottest - coldest)
    for knot in range(WATER_KNOTS):
        temperature = coldest + knot / channel.knots_per_kelvin
        viscosity = lookup.interpolate_log(water, temperature, lookup.VISCOSITY)
        conductivity = lookup.interpolate_log(water, temperature, lookup.CONDUCTIVITY)
        heat_capacity = lookup.interpolate_log(water, temperature, lookup.HEAT_CAPACITY)
        reynolds = 4.0 * channel.flow / (math.pi * tube.bore * viscosity)
        prandtl = viscosity * heat_capacity / conductivity
        channel.resistance[knot] = tube.diameter / (
            _nusselt(tube, reynolds, prandtl, design.water_length) * conductivity
        )
        channel.change_per_flux[knot] = cell_area / (channel.flow * heat_capacity)
        if tube.sieder_tate_constant > 0.0:
            channel.viscosity_power[knot] = tube_flow.wall_viscosity_factor(viscosity, 1.0)


@compiled
def _nusselt(tube: TubeConstants, reynolds: float, prandtl: float, length: float) -> float:
    turbulent_reynolds = max(reynolds, TURBULENT_REYNOLDS)
    full_enhancement = tube.inside_multiplier
    if tube.sieder_tate_constant > 0.0:
        smooth = tube_flow.sieder_tate(turbulent_reynolds, prandtl, SMOOTH_SIEDER_TATE)
        full_enhancement *= tube.sieder_tate_constant / SMOOTH_SIEDER_TATE
    else:
        smooth = tube_flow.gnielinski(turbulent_reynolds, prandtl)
    turbulent = smooth * tube_flow.ribs_enhancement(turbulent_reynolds, full_enhancement, tube.ribs_reynolds)
    if reynolds < TURBULENT_REYNOLDS:
        laminar = tube_flow.hausen(min(reynolds, LAMINAR_REYNOLDS), prandtl, tube.bore / length)
        return tube_flow.across_transition(reynolds, laminar, turbulent)
    return turbulent


@inlined
def look_up(channel: Channel, temperature: float) -> tuple[float, float]:
    """Return the film's resistance in m2K/W, and the K by which each W/m2 changes the water in one cell."""
    knot, fraction = _locate(channel, temperature)
    return _interpolate(channel.resistance, knot, fraction), _interpolate(channel.change_per_flux, knot, fraction)


@inlined
def wall_correction(channel: Channel, water: float, wall: float) -> float:
    """Return Sieder and Tate's factor on the film's resistance, from the temperatures of the water and the wall."""
    water_knot, water_fraction = _locate(channel, water)
    wall_knot, wall_fraction = _locate(channel, wall)
    powers = channel.viscosity_power
    return _interpolate(powers, wall_knot, wall_fraction) / _interpolate(powers, water_knot, water_fraction)


@inlined
def _position(channel: Channel, temperature: float) -> float:
    return (temperature - channel.first_temperature) * channel.knots_per_kelvin


@inlined
def _locate(channel: Channel, temperature: float) -> tuple[int, float]:
    """Return the knot below a temperature, and the fraction of the way to the next. NaN gives the first knot."""
    position = _position(channel, temperature)
    position = min(position, _LAST_POSITION) if position > 0.0 else 0.0
    knot = int(position)
    return knot, position - knot


@inlined
def _interpolate(values: Floats, knot: int, fraction: float) -> float:
    below, above = values[unsigned(knot)], values[unsigned(knot + 1)]
    return float(below + fraction * (above - below))
