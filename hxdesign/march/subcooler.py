"""The condensate's way past the lowest tubes: a baffled box in counterflow, or a pool that it sinks through."""

import math

from hxdesign.march import water_film
from hxdesign.march.cell import segment_at, solid_resistance
from hxdesign.march.records import Design, Model, SolvedState, TubeConstants
from hxdesign.physics.correlations import convection, tube_bank
from hxdesign.physics.correlations.properties import Saturation, liquid_prandtl
from hxdesign.physics.fluids import lookup
from hxdesign.support.jit import compiled, merged

LEAKAGE_FACTOR = 0.75  # for the liquid that leaks past the baffles or round the tubes
CLOSEST_BAFFLES = 0.05  # m
_HEADS_PER_TURN = 2.0  # the velocity heads that the liquid loses as it turns round a baffle
_COEFFICIENT_ROUNDS = 4  # the coefficients depend only weakly on the flux, so a few substitutions converge
_LEAST_PRESSURE_FRACTION = 0.01  # it keeps the leaving pressure positive, however much the baffles lose
_NEARLY_ZERO = 1e-9  # it stands in for 0 in a ratio whose limit there is finite
_LOWEST_GROWTH = -50.0  # exp(-growth) must not overflow


@compiled
def subcool(model: Model, fluid: Saturation) -> None:
    """Cool the condensate. It meets unlike tubes, and the rows of a pool, one after another."""
    design, answer, sheet = model.design[0], model.answer[0], model.sheet
    is_pool = design.subcooler_velocity == 0.0
    tube_count = len(sheet.role)
    row_index = 0
    row_end = model.row_positions[0].tubes
    first = tube_count - design.subcooler_tubes
    for end in range(first + 1, tube_count + 1):
        while row_end < end:
            row_index += 1
            row_end += model.row_positions[row_index].tubes
        ends_group = (
            end == tube_count
            or (is_pool and end == row_end)
            or sheet.water_pass[end] != sheet.water_pass[first]
            or sheet.tube_type[end] != sheet.tube_type[first]
        )
        if ends_group:
            _cool_past_tubes(model, fluid, first, end)
            first = end
    leaving_pressure = max(_LEAST_PRESSURE_FRACTION * fluid.pressure, fluid.pressure - answer.subcooler_drop)
    leaving_saturation = lookup.saturation_temperature(model.refrigerant, leaving_pressure, fluid.temperature)
    answer.subcooling = leaving_saturation - answer.liquid_temperature


@merged
def _cool_past_tubes(model: Model, fluid: Saturation, first: int, end: int) -> None:
    """Take the liquid past the tubes from ``first`` up to ``end``, as one exchanger with a uniform coefficient."""
    design, answer = model.design[0], model.answer[0]
    pass_index, tube_type = model.sheet.water_pass[first], model.sheet.tube_type[first]
    tube, curve = model.tube_constants[tube_type], model.curves[tube_type]
    water_pass, channel = model.passes[pass_index], model.channels[pass_index, tube_type]
    segments = design.segments
    is_baffled = design.subcooler_velocity > 0.0
    forced_htc = _baffled_htc(design, answer, fluid, tube) if is_baffled else _pool_htc(design, answer, fluid, tube)
    inlet = water_pass.inlet_temperature + channel.header_rise
    driving = max(0.0, answer.liquid_temperature - inlet - 0.5 * channel.segment_rise * segments)
    area = (end - first) * math.pi * tube.diameter * design.length * answer.active_length_fraction

    # Each W/m2 of mean flux cools the liquid by liquid_per_flux K, and warms the water by water_per_flux K.
    liquid_per_flux = area / (answer.refrigerant_flow * fluid.liquid_heat_capacity)
    shell_htc = forced_htc
    flux = water_resistance = water_per_flux = growth = 0.0
    for _ in range(_COEFFICIENT_ROUNDS):
        water_resistance, change_per_flux = water_film.look_up(channel, inlet + 0.5 * flux * water_per_flux)
        water_per_flux = change_per_flux * segments
        shell_htc = max(forced_htc, convection.churchill_chu(curve.still_term, curve.plume_term, flux / shell_htc))
        overall_htc = 1.0 / (1.0 / shell_htc + solid_resistance(tube) + water_resistance)
        # The driving difference goes as exp(growth x), where x is the fraction of the length behind the water.
        if is_baffled:
            growth = overall_htc * (liquid_per_flux - water_per_flux)
        else:
            # Fresh liquid crosses the tubes everywhere, so its cooling acts as a lower coefficient.
            overall_htc = -math.expm1(-overall_htc * liquid_per_flux) / liquid_per_flux
            growth = -overall_htc * water_per_flux
        growth = max(_LOWEST_GROWTH, growth)
        if abs(growth) <= _NEARLY_ZERO:
            growth = _NEARLY_ZERO
        flux = driving / (water_per_flux - growth / (overall_htc * math.expm1(-growth)))
    answer.liquid_temperature -= flux * liquid_per_flux
    answer.subcooler_heat += flux * area
    water_pass.heat += flux * area

    # The cells get their parts of the heat, so that the totals and the detail treat them like any others.
    heat_fraction_before = 0.0
    for travelled in range(segments):
        heat_fraction = _heat_fraction_within((travelled + 1) / segments, growth)
        segment = segment_at(travelled, segments, pass_index % 2 == 1)
        for tube_index in range(first, end):
            cell = model.cells[tube_index, segment]
            cell.flux = flux * (heat_fraction - heat_fraction_before) * segments
            cell.wall_difference = cell.flux / shell_htc
            cell.water_resistance = water_resistance
            cell.water_leaving = inlet + flux * water_per_flux * heat_fraction + channel.segment_rise * (travelled + 1)
        heat_fraction_before = heat_fraction


@compiled
def _heat_fraction_within(length_fraction: float, growth: float) -> float:
    """Return (exp(growth x) - 1)/(exp(growth) - 1), in a form that a large growth does not overflow."""
    return math.exp(growth * (length_fraction - 1.0)) * math.expm1(-growth * length_fraction) / math.expm1(-growth)


@compiled
def _open_width(design: Design) -> float:
    """Return the sum of the gaps between the tubes of the subcooler's widest row, in m."""
    return design.narrowest_width / design.bundle_width * design.horizontal_pitch * design.subcooler_width


@compiled
def _pool_htc(design: Design, answer: SolvedState, fluid: Saturation, tube: TubeConstants) -> float:
    """Return the coefficient of liquid that sinks past the whole length of the tubes, and note its Reynolds number."""
    length = design.length * answer.active_length_fraction
    mass_flux = answer.refrigerant_flow / (_open_width(design) * length)
    answer.baffle_spacing = length
    answer.subcooler_reynolds = mass_flux * tube.diameter / fluid.liquid_viscosity
    pitch_ratio = design.horizontal_pitch / design.vertical_pitch
    nusselt = convection.zukauskas(answer.subcooler_reynolds, liquid_prandtl(fluid), design.staggered, pitch_ratio)
    return design.subcooler_factor * nusselt * fluid.liquid_conductivity / tube.diameter


@compiled
def _baffled_htc(design: Design, answer: SolvedState, fluid: Saturation, tube: TubeConstants) -> float:
    """Return the coefficient between baffles, fins included. Note their spacing, Reynolds number and pressure drop."""
    length = design.length * answer.active_length_fraction
    open_width = _open_width(design)
    density, viscosity = fluid.liquid_density, fluid.liquid_viscosity
    spacing = answer.refrigerant_flow / (density * design.subcooler_velocity * open_width)
    spacing = min(length, design.baffle_spacing if design.baffle_spacing > 0.0 else max(CLOSEST_BAFFLES, spacing))
    mass_flux = answer.refrigerant_flow / (open_width * spacing)
    answer.baffle_spacing = spacing
    answer.subcooler_reynolds = mass_flux * tube.diameter / viscosity

    pitch = design.horizontal_pitch
    row_drop = tube_bank.row_drop(mass_flux, density, viscosity, tube.diameter, pitch, design.staggered)
    crossing_drop = row_drop * design.subcooler_tubes / design.subcooler_width
    turn_drop = _HEADS_PER_TURN * 0.5 * mass_flux * mass_flux / density
    answer.subcooler_drop = length / spacing * (crossing_drop + turn_drop)

    colburn = tube_bank.colburn(answer.subcooler_reynolds, pitch / tube.diameter, design.staggered)
    htc = LEAKAGE_FACTOR * colburn * fluid.liquid_heat_capacity * mass_flux / math.pow(liquid_prandtl(fluid), 2 / 3)
    fin_parameter = max(_NEARLY_ZERO, tube.fin_parameter_per_root_htc * math.sqrt(htc))
    fin_efficiency = math.tanh(fin_parameter) / fin_parameter
    return htc * (tube.root_area + tube.fin_area * fin_efficiency)
