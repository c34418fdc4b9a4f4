"""The fluids of a test run, and what makes a run impossible."""

from typing import NamedTuple

from hxdesign.case.model import Coolant
from hxdesign.fluids import tables
from hxdesign.lab import runs
from hxdesign.lab.runs import ImpossibleRunError, Run
from hxdesign.march import lookup
from hxdesign.support.display import say, show


class Liquid(NamedTuple):
    density: float
    viscosity: float
    conductivity: float
    heat_capacity: float


class Fluids:
    def __init__(self, refrigerant: str, coolant: Coolant, sign: float) -> None:
        self.name, self.sign = refrigerant, sign
        self.refrigerant = tables.refrigerant_table(refrigerant)
        self.coolant = tables.coolant_table(coolant.fluid, coolant.solute_fraction)

    def water(self, temperature: float) -> Liquid:
        columns = (lookup.DENSITY, lookup.VISCOSITY, lookup.CONDUCTIVITY, lookup.HEAT_CAPACITY)
        return Liquid(*(lookup.positive(self.coolant.values, temperature, column) for column in columns))

    def saturation(self, run: Run) -> float:
        table = self.refrigerant
        if runs.SATURATION in run.values:
            kind, value, low, high = "temperature", run.values[runs.SATURATION], table.lowest, table.highest
        else:
            kind, value = "pressure", run.values[runs.PRESSURE]
            low, high = tables.pressure_range(table)
        if not low <= value <= high:
            message = "{} does not saturate at {}: its data run from {} to {}."
            raise ImpossibleRunError(say(message, self.name, *(show(x, kind) for x in (value, low, high))))
        return value if kind == "temperature" else tables.temperature_at(table, value)

    def mass_flow(self, run: Run, inlet: float, mean: float, flow_area: float) -> float:
        """A volume is taken at the inlet, and a velocity at the mean temperature."""
        if runs.VOLUME_FLOW in run.values:
            return run.values[runs.VOLUME_FLOW] * self.water(inlet).density
        return run.values.get(runs.MASS_FLOW) or run.values[runs.VELOCITY] * flow_area * self.water(mean).density

    def check(self, inlet: float, outlet: float, saturation: float) -> None:
        shown = [show(temperature, "temperature") for temperature in (inlet, outlet, saturation)]
        if not self.coolant.lowest - 1e-6 <= min(inlet, outlet) <= max(inlet, outlet) <= self.coolant.highest:
            raise ImpossibleRunError(say("water from {} to {} is frozen or past its property data.", *shown[:2]))
        if self.sign * (outlet - inlet) <= 0:
            raise ImpossibleRunError(
                say("the water must {}, but goes from {} to {}.", "warm" if self.sign > 0 else "cool", *shown[:2])
            )
        if self.sign * (saturation - outlet) <= 0:
            raise ImpossibleRunError(
                say("the water leaves at {}, which is not short of the saturation temperature of {}.", *shown[1:])
            )
