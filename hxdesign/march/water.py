"""The water's energy balance, how its flow divides between the tubes, and what it loses to friction."""

import math

from hxdesign.march import records
from hxdesign.march.records import Channel, Design, Pass, SolvedState, SolveRequest, TubeConstants, TubeMap
from hxdesign.physics.correlations import tube_flow
from hxdesign.physics.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.physics.fluids import lookup
from hxdesign.support.arrays import Floats, Records
from hxdesign.support.jit import compiled

# The ends of n passes lose 2 n - 1.5 velocity heads (Serth [2nd]), and nozzles at the tubes' velocity lose 1.5 more.
HEADER_HEADS = 2.0  # for each pass, with such nozzles included
NOZZLE_HEADS = 1.5  # a sudden expansion into the water box and a sharp contraction out of it
_MOST_BALANCE_STEPS = 100
_ABSOLUTE_TOLERANCE = 1e-7  # J/kg, on the energy balance
_RELATIVE_TOLERANCE = 1e-11
_FLOW_BISECTIONS = 45  # they find the division of the flow within 3e-14


@compiled
def count_tubes(sheet: TubeMap, channels: Records[Channel]) -> None:
    """Set the number of open tubes in each channel."""
    for pass_index in range(channels.shape[0]):
        for tube_type in range(channels.shape[1]):
            channels[pass_index, tube_type].tubes = 0
    for tube_index in range(len(sheet.role)):
        if sheet.role[tube_index] != records.PLUGGED:
            channels[sheet.water_pass[tube_index], sheet.tube_type[tube_index]].tubes += 1


@compiled
def balance(
    request: SolveRequest,
    design: Design,
    answer: SolvedState,
    water: Floats,
    tubes: Records[TubeConstants],
    passes: Records[Pass],
    channels: Records[Channel],
) -> bool:
    """Find the missing one of the duty, the inlet, the outlet and the flow. Return False if no value fits.

    The water gains the heat of its own friction too. That depends on the flow and the temperatures, hence the loop.
    """
    missing = request.missing
    if missing == records.OUTLET:
        answer.outlet_temperature = answer.inlet_temperature
    elif missing == records.INLET:
        answer.inlet_temperature = answer.outlet_temperature
    for attempt in range(_MOST_BALANCE_STEPS):
        inlet_enthalpy = lookup.water_enthalpy(water, answer.inlet_temperature)
        outlet_enthalpy = lookup.water_enthalpy(water, answer.outlet_temperature)
        rise = outlet_enthalpy - inlet_enthalpy
        answer.inlet_density = lookup.interpolate_log(water, answer.inlet_temperature, lookup.DENSITY)
        if missing == records.FLOW and attempt == 0:
            answer.mass_flow = answer.duty / abs(rise)
        elif missing != records.FLOW and request.volume_flow > 0.0:
            answer.mass_flow = request.volume_flow * answer.inlet_density
        friction_heat = _set_flows_and_drops(design, answer, water, tubes, passes, channels)
        if missing == records.DUTY:
            answer.duty = design.sign * answer.mass_flow * (rise - friction_heat)
            return answer.duty > 0.0

        gain = design.sign * answer.duty / answer.mass_flow + friction_heat
        if abs(gain - rise) < _ABSOLUTE_TOLERANCE + _RELATIVE_TOLERANCE * abs(gain):
            return True
        if missing == records.OUTLET:
            answer.outlet_temperature = lookup.water_temperature(
                water, inlet_enthalpy + gain, answer.outlet_temperature
            )
        elif missing == records.INLET:
            answer.inlet_temperature = lookup.water_temperature(water, outlet_enthalpy - gain, answer.inlet_temperature)
        else:
            # This is Newton's method. The friction heat in W goes about as the cube of the flow.
            slope = design.sign * (rise - 3.0 * friction_heat)
            if slope <= 0.0:
                return False
            answer.mass_flow *= 1.0 + design.sign * (gain - rise) / slope
    return False


@compiled
def _set_flows_and_drops(
    design: Design,
    answer: SolvedState,
    water: Floats,
    tubes: Records[TubeConstants],
    passes: Records[Pass],
    channels: Records[Channel],
) -> float:
    """Set each channel's flow and each pass's pressure drop, and return the whole friction heat in J/kg."""
    mean_temperature = 0.5 * (answer.inlet_temperature + answer.outlet_temperature)
    density = lookup.interpolate_log(water, mean_temperature, lookup.DENSITY)
    viscosity = lookup.interpolate_log(water, mean_temperature, lookup.VISCOSITY)
    pascals_per_kelvin = density * lookup.interpolate_log(water, mean_temperature, lookup.HEAT_CAPACITY)
    answer.nozzle_drop = 0.0
    if design.nozzle_area > 0.0:
        nozzle_mass_flux = answer.mass_flow / design.nozzle_area
        answer.nozzle_drop = design.drop_factor * NOZZLE_HEADS * 0.5 * nozzle_mass_flux * nozzle_mass_flux / density

    answer.pressure_drop = 0.0
    answer.velocity = 0.0
    for pass_index in range(len(passes)):
        # The loss of both nozzles is counted before the first pass. Nozzles of a given size replace the assumed ones.
        heads, nozzle_drop = HEADER_HEADS, 0.0
        if pass_index == 0 and design.nozzle_area > 0.0:
            heads, nozzle_drop = HEADER_HEADS - NOZZLE_HEADS, answer.nozzle_drop
        _divide_flow(channels, pass_index, tubes, answer.mass_flow, design.water_length, heads, density, viscosity)
        water_pass = passes[pass_index]
        for tube_type in range(len(tubes)):
            channel, tube = channels[pass_index, tube_type], tubes[tube_type]
            if channel.tubes > 0:
                tube_drop, header_drop = _pressure_drops(
                    tube, channel.flow, design.water_length, heads, density, viscosity
                )
                tube_drop *= design.drop_factor
                header_drop *= design.drop_factor
                channel.header_rise = (header_drop + nozzle_drop) / pascals_per_kelvin
                channel.segment_rise = tube_drop / pascals_per_kelvin / design.segments
                channel.velocity = channel.flow / (density * 0.25 * math.pi * tube.bore * tube.bore)
                answer.velocity = max(answer.velocity, channel.velocity)
                water_pass.pressure_drop = tube_drop + header_drop
        water_pass.friction_heat = (water_pass.pressure_drop + nozzle_drop) / density
        answer.pressure_drop += water_pass.pressure_drop + nozzle_drop
    answer.friction_rise = answer.pressure_drop / pascals_per_kelvin
    return answer.pressure_drop / density


@compiled
def _divide_flow(
    channels: Records[Channel],
    pass_index: int,
    tubes: Records[TubeConstants],
    mass_flow: float,
    length: float,
    heads: float,
    density: float,
    viscosity: float,
) -> None:
    """Divide a pass's flow between its one or two types of tube, so that both lose the same pressure."""
    upper = channels[pass_index, 0]
    if len(tubes) == 1:
        upper.flow = mass_flow / upper.tubes
        return
    lower = channels[pass_index, 1]
    if upper.tubes == 0 or lower.tubes == 0:
        upper.flow = lower.flow = mass_flow / (upper.tubes + lower.tubes)
        return
    low, high = 0.0, 1.0
    for _ in range(_FLOW_BISECTIONS):
        upper_fraction = 0.5 * (low + high)
        upper.flow = upper_fraction * mass_flow / upper.tubes
        lower.flow = (1.0 - upper_fraction) * mass_flow / lower.tubes
        upper_tube_drop, upper_header_drop = _pressure_drops(tubes[0], upper.flow, length, heads, density, viscosity)
        lower_tube_drop, lower_header_drop = _pressure_drops(tubes[1], lower.flow, length, heads, density, viscosity)
        if upper_tube_drop + upper_header_drop > lower_tube_drop + lower_header_drop:
            high = upper_fraction
        else:
            low = upper_fraction


@compiled
def _pressure_drops(
    tube: TubeConstants, flow: float, length: float, heads: float, density: float, viscosity: float
) -> tuple[float, float]:
    """Return the pressure drops along one tube and in its header, which loses ``heads`` velocity heads, in Pa."""
    mass_flux = flow / (0.25 * math.pi * tube.bore * tube.bore)
    reynolds = mass_flux * tube.bore / viscosity
    velocity_head = 0.5 * mass_flux * mass_flux / density
    return friction_factor(tube, reynolds) * length / tube.bore * velocity_head, heads * velocity_head


@compiled
def friction_factor(tube: TubeConstants, reynolds: float) -> float:
    """Return the bore's Darcy friction factor. Ribs add to it only in turbulent flow."""
    laminar = 64.0 / min(reynolds, LAMINAR_REYNOLDS)
    turbulent = turbulent_friction_factor(tube, max(reynolds, TURBULENT_REYNOLDS))
    return tube_flow.across_transition(reynolds, laminar, turbulent)


@compiled
def turbulent_friction_factor(tube: TubeConstants, reynolds: float) -> float:
    """Return the Darcy friction factor by the supplier's law, or else as a multiple of a smooth bore's."""
    if tube.friction_coefficient > 0.0:
        return tube.friction_coefficient * math.pow(reynolds, tube.friction_exponent)
    return tube.friction_multiplier * tube_flow.petukhov(reynolds)
