"""The water side of the tube on a rig: its coefficient, its thermal resistance and its pressure drop."""

import math
from typing import NamedTuple

from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids, WaterProperties
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.runs import ImpossibleRunError, Run
from hxdesign.physics.correlations import tube_flow
from hxdesign.physics.fluids import lookup

# The wall's viscosity depends only weakly on the coefficient, so a few substitutions are enough.
_WALL_VISCOSITY_ITERATIONS = 4


class WaterSide(NamedTuple):
    """The flow of one run through the bore, or through the annulus round an insert, at one water temperature.

    In the methods, ``inside_constant`` is Ci or the Sieder-Tate constant, whichever the rig's tube uses. ``flux`` is
    the heat flux on the envelope area, which is that of a plain tube with the same outside diameter.
    """

    rig: Rig
    fluids: Fluids
    mass_flow: float
    temperature: float
    water: WaterProperties

    @property
    def velocity(self) -> float:
        return self.mass_flow / (self.water.density * self.rig.flow_area)

    @property
    def reynolds(self) -> float:
        return self.mass_flow * self.rig.hydraulic_diameter / (self.rig.flow_area * self.water.viscosity)

    def htc(self, inside_constant: float, flux: float) -> float:
        """Return the water's heat transfer coefficient, on the area of the bore."""
        water, tube = self.water, self.rig.tube
        prandtl = water.viscosity * water.heat_capacity / water.conductivity
        htc_per_nusselt = water.conductivity / self.rig.hydraulic_diameter
        if not self.rig.uses_sieder_tate:
            return inside_constant * tube_flow.gnielinski(self.reynolds, prandtl) * htc_per_nusselt

        isothermal_htc = tube_flow.sieder_tate(self.reynolds, prandtl, inside_constant) * htc_per_nusselt
        htc = isothermal_htc
        for _ in range(_WALL_VISCOSITY_ITERATIONS):
            wall_minus_water = self.rig.sign * flux * tube.outside_diameter / (tube.inside_diameter * htc)
            wall_temperature = self.temperature + wall_minus_water
            wall_viscosity = lookup.interpolate_log(self.fluids.coolant.values, wall_temperature, lookup.VISCOSITY)
            htc = isothermal_htc * tube_flow.wall_viscosity_factor(water.viscosity, wall_viscosity)
        return htc

    def resistance(self, inside_constant: float, flux: float) -> float:
        """Return the water's resistance on the envelope area. The tube's ends count as fins (Coumes, 4.3)."""
        rig, tube = self.rig, self.rig.tube
        htc = self.htc(inside_constant, flux)
        effective_length = rig.length
        if rig.ends:
            end_diameter = rig.ends.outside_diameter or tube.root
            metal_area_over_pi = (end_diameter**2 - tube.inside_diameter**2) / 4
            fin_parameter = math.sqrt(htc * tube.inside_diameter / (tube.wall_conductivity * metal_area_over_pi))
            effective_length += sum(math.tanh(fin_parameter * end) / fin_parameter for end in rig.ends.lengths)
        return tube.outside_diameter * rig.length / (tube.inside_diameter * effective_length * htc)

    def pressure_drop(self, run: Run, friction_multiplier: float, extra_velocity_heads: float) -> float:
        """Return the run's measured pressure drop, or else compute it from the tube's friction and the extra loss."""
        if runs.PRESSURE_DROP in run.values:
            return run.values[runs.PRESSURE_DROP]
        friction_factor = friction_multiplier * tube_flow.petukhov(self.reynolds)
        velocity_heads = extra_velocity_heads + friction_factor * self.rig.length / self.rig.hydraulic_diameter
        return velocity_heads * 0.5 * self.water.density * self.velocity**2


def water_side_at(rig: Rig, fluids: Fluids, mass_flow: float, temperature: float) -> WaterSide:
    """Return the water side at this flow and temperature, or raise ImpossibleRunError if it is not turbulent."""
    water_side = WaterSide(rig, fluids, mass_flow, temperature, fluids.water(temperature))
    if water_side.reynolds < tube_flow.TURBULENT_REYNOLDS:
        raise ImpossibleRunError(
            f"the water's Reynolds number is {water_side.reynolds:.0f}; "
            f"the method needs {tube_flow.TURBULENT_REYNOLDS:.0f} or more."
        )
    return water_side
