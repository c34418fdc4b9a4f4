"""The boiling mixture in a flooded bundle."""

from hxdesign.march import records as r
from hxdesign.physics.correlations import boiling, tube_bank
from hxdesign.physics.correlations.properties import GRAVITY, Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.support.jit import compiled


@compiled
def update_pool_rows(model: r.Model, fluid: Saturation, total_heat: float) -> None:
    """From the rows' heats, each row's quality and void, and what weight and friction add to its boiling point."""
    design, feed, answer = model.design[0], model.feed[0], model.answer[0]
    rows = model.rows
    pressure, boiled = fluid.pressure, 0.0
    for index in range(len(rows) - 1, -1, -1):
        row = rows[index]
        row.quality = feed.unchanged + (1.0 - feed.unchanged) * (boiled + 0.5 * row.heat) / total_heat
        boiled += row.heat
    surface_height, pitch, staggered = design.liquid_level, design.horizontal_pitch, design.staggered
    fed_flux = answer.refrigerant_flow / (design.narrowest_width * design.length * answer.active_length_fraction)
    for index in range(len(rows)):
        row, tier = rows[index], model.row_positions[index]
        diameter = model.laws[model.sheet.law[tier.first]].diameter
        row.once_through_void = boiling.feenstra(fluid, row.quality, fed_flux, diameter, pitch)
        mass_flux, row.quality = fed_flux * design.circulation_ratio, row.quality / design.circulation_ratio
        row.void = boiling.feenstra(fluid, row.quality, mass_flux, diameter, pitch)
        friction = tier.submerged * tube_bank.ishihara(fluid, row.quality, mass_flux, diameter, pitch, staggered)
        if tier.submerged < 1.0:
            vapour = tube_bank.row_drop(
                row.quality * mass_flux, fluid.vapour_density, fluid.vapour_viscosity, diameter, pitch, staggered
            )
            friction += (1.0 - tier.submerged) * vapour
        density = fluid.liquid_density + row.void * (fluid.vapour_density - fluid.liquid_density)
        centre, below = tier.height, model.row_positions[min(index + 1, len(rows) - 1)].height
        at_centre = pressure + density * GRAVITY * max(0.0, surface_height - centre) + 0.5 * friction
        row.head = lookup.saturation_temperature(model.refrigerant, at_centre, fluid.temperature + row.head)
        row.head = row.head - fluid.temperature if at_centre > fluid.pressure else 0.0
        floor = min(surface_height, 0.5 * (centre + below))
        pressure += density * GRAVITY * (surface_height - floor) + friction
        surface_height = floor
