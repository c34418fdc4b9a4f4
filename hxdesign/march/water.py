"""The water side: how the flow divides, what it loses to friction, and its film resistance."""

import math

from hxdesign.march import records as r
from hxdesign.physics.correlations import tube_flow
from hxdesign.physics.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.physics.fluids import lookup
from hxdesign.physics.fluids.lookup import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, VISCOSITY, positive
from hxdesign.support.jit import compiled

HEADER_HEADS = 4.0  # per pass; Kern [2nd]
NOZZLE_HEADS = 1.5  # a sudden expansion into the water box and a sharp contraction out of it
_DRIFT = 0.03  # of the space between knots


@compiled
def _tube_drops(
    law: r.TubeConstants, flow: float, length: float, density: float, viscosity: float
) -> tuple[float, float]:
    """Pressure drops along one tube and in its header."""
    mass_flux = flow / (0.25 * math.pi * law.bore * law.bore)
    reynolds = mass_flux * law.bore / viscosity
    laminar = 64.0 / min(reynolds, LAMINAR_REYNOLDS)
    turbulent = law.friction_multiplier * tube_flow.petukhov(max(reynolds, TURBULENT_REYNOLDS))
    head = 0.5 * mass_flux * mass_flux / density
    return tube_flow.across_transition(reynolds, laminar, turbulent) * length / law.bore * head, HEADER_HEADS * head


@compiled
def count_tubes(model: r.Model) -> None:
    sheet, channels = model.sheet, model.channels
    for index in range(len(model.passes)):
        for which in range(len(model.laws)):
            channels[index, which].tubes = 0
    for tube in range(len(sheet.role)):
        channels[sheet.water_pass[tube], sheet.law[tube]].tubes += sheet.role[tube] != r.PLUGGED


@compiled
def _share_flow(model: r.Model) -> float:
    """Divide each pass's flow so that unlike bores lose the same pressure. Returns the friction heat in J/kg."""
    design, answer = model.design[0], model.answer[0]
    water, laws, passes, channels = model.water, model.laws, model.passes, model.channels
    mean = 0.5 * (answer.inlet_temperature + answer.outlet_temperature)
    density, viscosity = positive(water, mean, DENSITY), positive(water, mean, VISCOSITY)
    volume_heat = density * positive(water, mean, HEAT_CAPACITY)
    answer.nozzle_drop = 0.0
    if design.nozzle_area > 0.0:
        nozzle_flux = answer.mass_flow / design.nozzle_area
        answer.nozzle_drop = NOZZLE_HEADS * 0.5 * nozzle_flux * nozzle_flux / density
    answer.pressure_drop = answer.velocity = 0.0
    for index in range(len(passes)):
        upper, lower = channels[index, 0], channels[index, len(laws) - 1]
        upper.flow = lower.flow = answer.mass_flow / (upper.tubes + (lower.tubes if len(laws) > 1 else 0))
        if len(laws) > 1 and upper.tubes > 0 and lower.tubes > 0:
            low, high = 0.0, 1.0
            for _ in range(45):
                share = 0.5 * (low + high)
                upper.flow = share * answer.mass_flow / upper.tubes
                lower.flow = (1.0 - share) * answer.mass_flow / lower.tubes
                upper_tube, upper_header = _tube_drops(laws[0], upper.flow, design.length, density, viscosity)
                lower_tube, lower_header = _tube_drops(laws[1], lower.flow, design.length, density, viscosity)
                low, high = (low, share) if upper_tube + upper_header > lower_tube + lower_header else (share, high)
        water_pass = passes[index]
        nozzles = answer.nozzle_drop if index == 0 else 0.0
        for which in range(len(laws)):
            channel, law = channels[index, which], laws[which]
            if channel.tubes > 0:
                tube, header = _tube_drops(law, channel.flow, design.length, density, viscosity)
                channel.header_rise = (header + nozzles) / volume_heat
                channel.segment_rise = tube / volume_heat / design.segments
                channel.velocity = channel.flow / (density * 0.25 * math.pi * law.bore * law.bore)
                answer.velocity = max(answer.velocity, channel.velocity)
                water_pass.pressure_drop = tube + header
        water_pass.friction_heat = (water_pass.pressure_drop + nozzles) / density
        answer.pressure_drop += water_pass.pressure_drop + nozzles
    answer.friction_rise = answer.pressure_drop / volume_heat
    answer.inlet_density = positive(water, answer.inlet_temperature, DENSITY)
    return answer.pressure_drop / density


@compiled
def balance(model: r.Model, question: r.SolveRequest) -> bool:
    """Find the missing one of duty, inlet, outlet and flow, friction heat included. False if none fits."""
    design, answer = model.design[0], model.answer[0]
    water = model.water
    missing = question.missing
    if missing == r.OUTLET:
        answer.outlet_temperature = answer.inlet_temperature
    elif missing == r.INLET:
        answer.inlet_temperature = answer.outlet_temperature
    for attempt in range(100):
        inlet = lookup.water_enthalpy(water, answer.inlet_temperature)
        outlet = lookup.water_enthalpy(water, answer.outlet_temperature)
        if missing == r.FLOW and attempt == 0:
            answer.mass_flow = answer.duty / abs(outlet - inlet)
        elif missing != r.FLOW and question.volume_flow > 0.0:
            answer.mass_flow = question.volume_flow * positive(water, answer.inlet_temperature, DENSITY)
        friction = _share_flow(model)
        if missing == r.DUTY:
            answer.duty = design.sign * answer.mass_flow * (outlet - inlet - friction)
            return answer.duty > 0.0
        gain = design.sign * answer.duty / answer.mass_flow + friction
        if abs(gain - (outlet - inlet)) < 1e-7 + 1e-11 * abs(gain):
            return True
        if missing == r.OUTLET:
            answer.outlet_temperature = lookup.water_temperature(water, inlet + gain, answer.outlet_temperature)
        elif missing == r.INLET:
            answer.inlet_temperature = lookup.water_temperature(water, outlet - gain, answer.inlet_temperature)
        else:
            # Newton's method; friction heat goes about as the square of the flow.
            slope = design.sign * (outlet - inlet - 3.0 * friction)
            if slope <= 0.0:
                return False
            answer.mass_flow *= 1.0 + design.sign * (gain - (outlet - inlet)) / slope
    return False


@compiled
def tabulate(model: r.Model, channel: r.Channel, law: r.TubeConstants, is_first: bool) -> None:
    """The water film against temperature, over all that the water or the wall can reach.

    After a question's first march, the knots stay while that range hardly moves.
    """
    design, answer = model.design[0], model.answer[0]
    water = model.water
    coldest = min(answer.inlet_temperature, answer.saturation_temperature)
    hottest = max(answer.inlet_temperature, answer.outlet_temperature, answer.saturation_temperature)
    area = math.pi * law.diameter * design.length * answer.active_length_fraction / design.segments
    resized, channel.tabulated_area = channel.tabulated_area / area, area
    first = (coldest - channel.first_temperature) * channel.knots_per_kelvin
    last = (hottest - channel.first_temperature) * channel.knots_per_kelvin
    if not is_first and channel.flow == channel.tabulated_flow and abs(first) + abs(last - r.WATER_KNOTS + 1) < _DRIFT:
        for knot in range(r.WATER_KNOTS):
            channel.drop_per_flux[knot] /= resized
        return
    channel.first_temperature, channel.tabulated_flow = coldest, channel.flow
    channel.knots_per_kelvin = (r.WATER_KNOTS - 1) / max(1e-6, hottest - coldest)
    for knot in range(r.WATER_KNOTS):
        temperature = coldest + knot / channel.knots_per_kelvin
        viscosity, conductivity = positive(water, temperature, VISCOSITY), positive(water, temperature, CONDUCTIVITY)
        heat_capacity = positive(water, temperature, HEAT_CAPACITY)
        reynolds = 4.0 * channel.flow / (math.pi * law.bore * viscosity)
        prandtl = viscosity * heat_capacity / conductivity
        if law.sieder_tate > 0.0:
            nusselt = tube_flow.sieder_tate(max(reynolds, TURBULENT_REYNOLDS), prandtl, law.sieder_tate)
            channel.viscosity_power[knot] = tube_flow.wall_viscosity_factor(viscosity, 1.0)
        else:
            nusselt = tube_flow.gnielinski(max(reynolds, TURBULENT_REYNOLDS), prandtl)
        nusselt *= law.inside_multiplier
        if reynolds < TURBULENT_REYNOLDS:
            laminar = tube_flow.hausen(min(reynolds, LAMINAR_REYNOLDS), prandtl, law.bore / design.length)
            nusselt = tube_flow.across_transition(reynolds, laminar, nusselt)
        channel.resistance[knot] = law.diameter / (nusselt * conductivity)
        channel.drop_per_flux[knot] = area / (channel.flow * heat_capacity)
