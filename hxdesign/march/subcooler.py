"""The condensate's way past the lowest tubes: a baffled box in counterflow, or a pool that it sinks through."""

import math

from hxdesign.march import cell as cells
from hxdesign.march import records as r
from hxdesign.physics.correlations import convection, tube_bank
from hxdesign.physics.correlations.properties import Saturation, liquid_prandtl
from hxdesign.physics.fluids import lookup
from hxdesign.support.jit import compiled

LEAKAGE_FACTOR = 0.75  # for the liquid that leaks past the baffles or round the tubes
CLOSEST_BAFFLES = 0.05  # m
_HEADS_PER_TURN = 2.0


@compiled
def _crossing_htc(model: r.Model, fluid: Saturation, diameter: float) -> float:
    """On plain tubes. Also finds the baffles' spacing and their pressure drop."""
    design, answer = model.design[0], model.answer[0]
    length = design.length * answer.active_length_fraction
    gaps = design.narrowest_width / design.bundle_width * design.horizontal_pitch * design.subcooler_width
    staggered, prandtl, spacing = design.staggered, liquid_prandtl(fluid), length
    if design.subcooler_velocity > 0.0:
        spacing = answer.refrigerant_flow / (fluid.liquid_density * design.subcooler_velocity * gaps)
        spacing = min(length, max(CLOSEST_BAFFLES, spacing))
    mass_flux = answer.refrigerant_flow / (gaps * spacing)
    answer.baffle_spacing, answer.subcooler_reynolds = spacing, mass_flux * diameter / fluid.liquid_viscosity
    if design.subcooler_velocity == 0.0:
        nusselt = convection.zukauskas(
            answer.subcooler_reynolds, prandtl, staggered, design.horizontal_pitch / design.vertical_pitch
        )
        return design.subcooler_factor * nusselt * fluid.liquid_conductivity / diameter
    density, pitch = fluid.liquid_density, design.horizontal_pitch
    bank = tube_bank.row_drop(mass_flux, density, fluid.liquid_viscosity, diameter, pitch, staggered)
    turn = _HEADS_PER_TURN * 0.5 * mass_flux * mass_flux / density
    answer.subcooler_drop = length / spacing * (bank * design.subcooler_tubes / design.subcooler_width + turn)
    colburn = tube_bank.colburn(answer.subcooler_reynolds, pitch / diameter, staggered)
    return LEAKAGE_FACTOR * colburn * fluid.liquid_heat_capacity * mass_flux / math.pow(prandtl, 2 / 3)


@compiled
def _cool(model: r.Model, fluid: Saturation, first: int, end: int) -> None:
    """Take the liquid past a run of like tubes, as one exchanger with a uniform coefficient."""
    design, answer = model.design[0], model.answer[0]
    index, which = model.sheet.water_pass[first], model.sheet.law[first]
    law, curve = model.laws[which], model.curves[which]
    channel, baffled = model.channels[index, which], design.subcooler_velocity > 0.0
    htc = _crossing_htc(model, fluid, law.diameter)
    if baffled:
        fin_number = max(1e-9, law.fin_reach * math.sqrt(htc))
        htc *= law.root_area + law.fin_area * math.tanh(fin_number) / fin_number
    inlet = model.passes[index].inlet_temperature + channel.header_rise
    driving = max(0.0, answer.liquid_temperature - inlet - 0.5 * channel.segment_rise * design.segments)
    area = (end - first) * math.pi * law.diameter * design.length * answer.active_length_fraction
    per_liquid = area / (answer.refrigerant_flow * fluid.liquid_heat_capacity)  # K for each W/m2
    flux, film_htc, water_resistance, per_water, growth = 0.0, htc, 0.0, 0.0, 0.0
    for _ in range(4):
        water_resistance, per_water = cells.water_film(channel, inlet + 0.5 * flux * per_water)
        per_water *= design.segments
        film_htc = max(htc, convection.churchill_chu(curve.still_term, curve.plume_term, flux / film_htc))
        overall = 1.0 / (1.0 / film_htc + cells.solid_resistance(law) + water_resistance)
        if not baffled:
            overall = -math.expm1(-overall * per_liquid) / per_liquid
        # The driving difference goes as exp(growth x), x being the share of the length that the water has travelled.
        growth = max(-50.0, overall * (per_liquid * baffled - per_water))
        growth = growth if abs(growth) > 1e-9 else 1e-9
        flux = driving / (per_water - growth / (overall * math.expm1(-growth)))
    answer.liquid_temperature -= flux * per_liquid
    answer.subcooler_heat += flux * area
    model.passes[index].heat += flux * area
    done = 0.0
    for travelled in range(design.segments):
        reach = (travelled + 1) / design.segments
        before, done = done, math.exp(growth * (reach - 1.0)) * math.expm1(-growth * reach) / math.expm1(-growth)
        for tube in range(first, end):
            cell = model.cells[tube, design.segments - 1 - travelled if index & 1 else travelled]
            cell.flux, cell.water_resistance = flux * (done - before) * design.segments, water_resistance
            cell.difference = cell.flux / film_htc
            cell.water_leaving = inlet + flux * per_water * done + channel.segment_rise * (travelled + 1)


@compiled
def subcool(model: r.Model, fluid: Saturation) -> None:
    """Unlike tubes, and the rows of a pool, meet the liquid one after another."""
    design, answer = model.design[0], model.answer[0]
    sheet = model.sheet
    count, row = len(sheet.role), 0
    first = count - design.subcooler_tubes
    for end in range(first + 1, count + 1):
        while model.row_positions[row].first + model.row_positions[row].tubes < end:
            row += 1
        ends_row = end == model.row_positions[row].first + model.row_positions[row].tubes
        if (
            end == count
            or (ends_row and design.subcooler_velocity == 0.0)
            or sheet.water_pass[end] != sheet.water_pass[first]
            or sheet.law[end] != sheet.law[first]
        ):
            _cool(model, fluid, first, end)
            first = end
    leaving = max(0.01 * fluid.pressure, fluid.pressure - answer.subcooler_drop)
    answer.subcooling = (
        lookup.saturation_temperature(model.refrigerant, leaving, fluid.temperature) - answer.liquid_temperature
    )
