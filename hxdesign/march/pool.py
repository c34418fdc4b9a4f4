"""The boiling mixture in a flooded bundle, whose weight and friction raise the boiling point of the lower rows."""

from hxdesign.march.records import Design, Model, RowState
from hxdesign.physics.correlations import boiling, tube_bank
from hxdesign.physics.correlations.properties import GRAVITY, Saturation
from hxdesign.physics.fluids import lookup
from hxdesign.support.jit import compiled


@compiled
def update_pool_rows(model: Model, fluid: Saturation, total_heat: float) -> None:
    """Set each row's quality, void fraction and head from the heats that the last march found."""
    design, answer = model.design[0], model.answer[0]
    rows, positions = model.rows, model.row_positions
    lowest_row = len(rows) - 1

    # The vapour accumulates from the bottom up. So far, the quality is that with no liquid circulating.
    inlet_quality = model.feed[0].unchanged_fraction
    heat_below = 0.0
    for row_index in range(lowest_row, -1, -1):
        row = rows[row_index]
        row.quality = inlet_quality + (1.0 - inlet_quality) * (heat_below + 0.5 * row.heat) / total_heat
        heat_below += row.heat

    # The pressure accumulates from the surface down, through one layer of the mixture for each row.
    fed_mass_flux = answer.refrigerant_flow / (design.narrowest_width * design.length * answer.active_length_fraction)
    mass_flux = fed_mass_flux * design.circulation_ratio
    layer_top = design.liquid_level
    top_pressure = fluid.pressure
    for row_index in range(len(rows)):
        row, position = rows[row_index], positions[row_index]
        diameter = model.tube_constants[model.sheet.tube_type[position.first]].diameter
        row.once_through_void = boiling.feenstra(fluid, row.quality, fed_mass_flux, diameter, design.horizontal_pitch)
        row.quality /= design.circulation_ratio
        row.void = boiling.feenstra(fluid, row.quality, mass_flux, diameter, design.horizontal_pitch)
        friction = _friction_drop(design, fluid, row, position.submerged, mass_flux, diameter)
        density = fluid.liquid_density + row.void * (fluid.vapour_density - fluid.liquid_density)

        centre_pressure = top_pressure + density * GRAVITY * max(0.0, layer_top - position.height) + 0.5 * friction
        boiling_point = lookup.saturation_temperature(
            model.refrigerant, centre_pressure, fluid.temperature + row.saturation_rise
        )
        row.saturation_rise = boiling_point - fluid.temperature if centre_pressure > fluid.pressure else 0.0

        next_height = positions[min(row_index + 1, lowest_row)].height
        layer_bottom = min(layer_top, 0.5 * (position.height + next_height))
        top_pressure += density * GRAVITY * (layer_top - layer_bottom) + friction
        layer_top = layer_bottom


@compiled
def _friction_drop(
    design: Design, fluid: Saturation, row: RowState, submerged: float, mass_flux: float, diameter: float
) -> float:
    """Return the Pa lost across one row: by the mixture below the liquid level, and by the vapour alone above it."""
    pitch, staggered = design.horizontal_pitch, design.staggered
    drop = submerged * tube_bank.ishihara(fluid, row.quality, mass_flux, diameter, pitch, staggered)
    if submerged < 1.0:
        vapour_drop = tube_bank.row_drop(
            row.quality * mass_flux, fluid.vapour_density, fluid.vapour_viscosity, diameter, pitch, staggered
        )
        drop += (1.0 - submerged) * vapour_drop
    return drop
