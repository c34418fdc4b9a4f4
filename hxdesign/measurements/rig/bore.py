"""The water side of a rig's tube, with any insert."""

import math
from typing import NamedTuple

from hxdesign.measurements import runs
from hxdesign.measurements.fluid_states import Fluids, Liquid
from hxdesign.measurements.rig.rig_file import Rig
from hxdesign.measurements.runs import ImpossibleRunError, Run
from hxdesign.physics.correlations import tube_flow
from hxdesign.physics.fluids import lookup

SMOOTH_SIEDER_TATE = 0.027


class Bore(NamedTuple):
    """One run's flow, at one water temperature."""

    rig: Rig
    fluids: Fluids
    mass_flow: float
    temperature: float
    water: Liquid

    @property
    def velocity(self) -> float:
        return self.mass_flow / (self.water.density * self.rig.flow_area)

    @property
    def reynolds(self) -> float:
        return self.mass_flow * self.rig.hydraulic_diameter / (self.rig.flow_area * self.water.viscosity)

    def htc(self, constant: float, flux: float) -> float:
        """On the bore's area. ``constant`` is Ci or the Sieder-Tate constant; ``flux`` is on the envelope."""
        water, tube = self.water, self.rig.tube
        prandtl = water.viscosity * water.heat_capacity / water.conductivity
        conductance = water.conductivity / self.rig.hydraulic_diameter
        if tube.inside_model != "sieder_tate":
            return constant * tube_flow.gnielinski(self.reynolds, prandtl) * conductance
        htc = isothermal = tube_flow.sieder_tate(self.reynolds, prandtl, constant) * conductance
        for _ in range(4):
            wall = self.temperature + self.rig.sign * flux * tube.outside_diameter / (tube.inside_diameter * htc)
            at_wall = lookup.positive(self.fluids.coolant.values, wall, lookup.VISCOSITY)
            htc = isothermal * tube_flow.wall_viscosity_factor(water.viscosity, at_wall)
        return htc

    def resistance(self, constant: float, flux: float) -> float:
        """On the envelope area, with the tube's ends as fins (Coumes 4.3)."""
        rig, tube, htc = self.rig, self.rig.tube, self.htc(constant, flux)
        length = rig.length
        if rig.ends:
            metal = ((rig.ends.outside_diameter or tube.root) ** 2 - tube.inside_diameter**2) / 4
            decay = math.sqrt(htc * tube.inside_diameter / (tube.wall_conductivity * metal))
            length += sum(math.tanh(decay * end) / decay for end in rig.ends.lengths)
        return tube.outside_diameter * rig.length / (tube.inside_diameter * length * htc)

    def pressure_drop(self, run: Run, friction_multiplier: float, heads: float) -> float:
        """Over the rig's length, as measured; or else the tube's friction and so many velocity ``heads``."""
        heads += friction_multiplier * tube_flow.petukhov(self.reynolds) * self.rig.length / self.rig.hydraulic_diameter
        return run.values.get(runs.DROP, heads * 0.5 * self.water.density * self.velocity**2)


def bore_at(rig: Rig, fluids: Fluids, mass_flow: float, temperature: float) -> Bore:
    bore = Bore(rig, fluids, mass_flow, temperature, fluids.water(temperature))
    if bore.reynolds < tube_flow.TURBULENT_REYNOLDS:
        limit = f"{tube_flow.TURBULENT_REYNOLDS:.0f}"
        raise ImpossibleRunError(
            f"the water's Reynolds number is {bore.reynolds:.0f}; the method needs {limit} or more."
        )
    return bore
