"""The water side: how the flow divides, what it loses to friction, and its film resistance."""

import math

from hxdesign.correlations import tube_flow
from hxdesign.correlations.tube_flow import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from hxdesign.march import lookup
from hxdesign.march import records as r
from hxdesign.march.lookup import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, VISCOSITY, positive
from hxdesign.support.jit import compiled

HEADER_HEADS = 4.0  # per pass; Kern [2nd]
NOZZLE_HEADS = 1.5  # a sudden expansion into the water box and a sharp contraction out of it


@compiled
def _tube_drops(
    surface: r.Surface, flow: float, length: float, density: float, viscosity: float
) -> tuple[float, float]:
    """Pressure drops along one tube and in its header."""
    mass_flux = flow / (0.25 * math.pi * surface.bore * surface.bore)
    reynolds = mass_flux * surface.bore / viscosity
    laminar = 64.0 / min(reynolds, LAMINAR_REYNOLDS)
    turbulent = surface.friction_multiplier * tube_flow.petukhov(max(reynolds, TURBULENT_REYNOLDS))
    head = 0.5 * mass_flux * mass_flux / density
    return tube_flow.across_transition(reynolds, laminar, turbulent) * length / surface.bore * head, HEADER_HEADS * head


@compiled
def share_flow(
    job: r.Job,
    water: r.Floats,
    surfaces: r.Records[r.Surface],
    passes: r.Records[r.Pass],
    channels: r.Records[r.Channel],
) -> float:
    """Divide each pass's flow so that unlike bores lose the same pressure. Returns the friction heat in J/kg."""
    mean = 0.5 * (job.inlet_temperature + job.outlet_temperature)
    density, viscosity = positive(water, mean, DENSITY), positive(water, mean, VISCOSITY)
    volume_heat = density * positive(water, mean, HEAT_CAPACITY)
    job.nozzle_drop = 0.0
    if job.nozzle_area > 0.0:
        nozzle_flux = job.mass_flow / job.nozzle_area
        job.nozzle_drop = NOZZLE_HEADS * 0.5 * nozzle_flux * nozzle_flux / density
    job.pressure_drop = job.velocity = 0.0
    for index in range(len(passes)):
        upper, lower = channels[index, 0], channels[index, len(surfaces) - 1]
        upper.flow = lower.flow = job.mass_flow / (upper.tubes + (lower.tubes if len(surfaces) > 1 else 0))
        if len(surfaces) > 1 and upper.tubes > 0 and lower.tubes > 0:
            low, high = 0.0, 1.0
            for _ in range(45):
                share = 0.5 * (low + high)
                upper.flow = share * job.mass_flow / upper.tubes
                lower.flow = (1.0 - share) * job.mass_flow / lower.tubes
                upper_tube, upper_header = _tube_drops(surfaces[0], upper.flow, job.length, density, viscosity)
                lower_tube, lower_header = _tube_drops(surfaces[1], lower.flow, job.length, density, viscosity)
                low, high = (low, share) if upper_tube + upper_header > lower_tube + lower_header else (share, high)
        water_pass = passes[index]
        nozzles = job.nozzle_drop if index == 0 else 0.0
        for kind in range(len(surfaces)):
            channel, surface = channels[index, kind], surfaces[kind]
            if channel.tubes > 0:
                tube, header = _tube_drops(surface, channel.flow, job.length, density, viscosity)
                channel.header_rise = (header + nozzles) / volume_heat
                channel.segment_rise = tube / volume_heat / job.segments
                channel.velocity = channel.flow / (density * 0.25 * math.pi * surface.bore * surface.bore)
                job.velocity = max(job.velocity, channel.velocity)
                water_pass.pressure_drop = tube + header
        water_pass.friction_heat = (water_pass.pressure_drop + nozzles) / density
        job.pressure_drop += water_pass.pressure_drop + nozzles
    job.friction_rise = job.pressure_drop / volume_heat
    job.inlet_density = positive(water, job.inlet_temperature, DENSITY)
    return job.pressure_drop / density


@compiled
def balance(model: r.Model) -> bool:
    """Find the missing one of duty, inlet, outlet and flow, friction heat included. False if none fits."""
    job, water = model.job[0], model.water
    missing = job.missing
    if missing == r.OUTLET:
        job.outlet_temperature = job.inlet_temperature
    elif missing == r.INLET:
        job.inlet_temperature = job.outlet_temperature
    for iteration in range(100):
        inlet = lookup.water_enthalpy(water, job.inlet_temperature)
        outlet = lookup.water_enthalpy(water, job.outlet_temperature)
        if missing == r.FLOW and iteration == 0:
            job.mass_flow = job.duty / abs(outlet - inlet)
        elif missing != r.FLOW and job.volume_flow > 0.0:
            job.mass_flow = job.volume_flow * positive(water, job.inlet_temperature, DENSITY)
        friction = share_flow(job, water, model.surfaces, model.passes, model.channels)
        if missing == r.DUTY:
            job.duty = job.sign * job.mass_flow * (outlet - inlet - friction)
            return job.duty > 0.0
        gain = job.sign * job.duty / job.mass_flow + friction
        if abs(gain - (outlet - inlet)) < 1e-7 + 1e-11 * abs(gain):
            return True
        if missing == r.OUTLET:
            job.outlet_temperature = lookup.water_temperature(water, inlet + gain, job.outlet_temperature)
        elif missing == r.INLET:
            job.inlet_temperature = lookup.water_temperature(water, outlet - gain, job.inlet_temperature)
        else:
            # Newton's method; friction heat goes about as the square of the flow.
            slope = job.sign * (outlet - inlet - 3.0 * friction)
            if slope <= 0.0:
                return False
            job.mass_flow *= 1.0 + job.sign * (gain - (outlet - inlet)) / slope
    return False


@compiled
def tabulate(channel: r.Channel, surface: r.Surface, job: r.Job, water: r.Floats) -> None:
    """The water film against temperature, over all that the water or the wall can reach."""
    coldest = min(job.inlet_temperature, job.saturation_temperature)
    hottest = max(job.inlet_temperature, job.outlet_temperature, job.saturation_temperature)
    channel.first_temperature = coldest
    channel.knots_per_kelvin = (r.WATER_KNOTS - 1) / max(1e-6, hottest - coldest)
    area = math.pi * surface.diameter * job.length * job.active_share / job.segments
    for knot in range(r.WATER_KNOTS):
        temperature = coldest + knot / channel.knots_per_kelvin
        viscosity, conductivity = positive(water, temperature, VISCOSITY), positive(water, temperature, CONDUCTIVITY)
        heat_capacity = positive(water, temperature, HEAT_CAPACITY)
        reynolds = 4.0 * channel.flow / (math.pi * surface.bore * viscosity)
        prandtl = viscosity * heat_capacity / conductivity
        if surface.sieder_tate > 0.0:
            nusselt = tube_flow.sieder_tate(max(reynolds, TURBULENT_REYNOLDS), prandtl, surface.sieder_tate)
            channel.viscosity_power[knot] = tube_flow.wall_viscosity_factor(viscosity, 1.0)
        else:
            nusselt = tube_flow.gnielinski(max(reynolds, TURBULENT_REYNOLDS), prandtl)
        nusselt *= surface.inside_multiplier
        if reynolds < TURBULENT_REYNOLDS:
            laminar = tube_flow.hausen(min(reynolds, LAMINAR_REYNOLDS), prandtl, surface.bore / job.length)
            nusselt = tube_flow.across_transition(reynolds, laminar, nusselt)
        channel.resistance[knot] = surface.diameter / (nusselt * conductivity)
        channel.drop_per_flux[knot] = area / (channel.flow * heat_capacity)
