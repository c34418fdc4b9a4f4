"""The fluids of a test run, and what makes a run impossible."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.case.model import Coolant
from hxdesign.measurements import runs
from hxdesign.measurements.runs import ImpossibleRunError, Run
from hxdesign.physics.fluids import lookup, tables
from hxdesign.physics.process import Process
from hxdesign.support.arrays import Floats
from hxdesign.support.display import format_message, format_quantity


class Liquid(NamedTuple):
    density: float
    viscosity: float
    conductivity: float
    heat_capacity: float


class Fluids:
    def __init__(self, refrigerant: str, coolant: Coolant, process: Process) -> None:
        self.name = refrigerant
        self.process = process
        self.sign = process.sign
        self.refrigerant = tables.refrigerant_table(refrigerant)
        self.coolant = tables.coolant_table(coolant.fluid, coolant.solute_fraction)

    def water(self, temperature: float) -> Liquid:
        columns = (lookup.DENSITY, lookup.VISCOSITY, lookup.CONDUCTIVITY, lookup.HEAT_CAPACITY)
        return Liquid(*(lookup.positive(self.coolant.values, temperature, column) for column in columns))

    def along(self, temperatures: Floats, column: int) -> Floats:
        """A property of the water at many temperatures. Held at the table's ends, which ``possible`` checks."""
        table = self.coolant.values
        return np.asarray(np.exp(np.interp(temperatures, table[:, 0], table[:, column])))

    def saturation_at(self, pressures: Floats) -> Floats:
        """NaN outside the data. 1/T is all but straight in ln p."""
        values = self.refrigerant.values
        nodes = self.refrigerant.critical_temperature - np.exp(-values[:, 0])
        logarithms = np.log(np.where(pressures > 0, pressures, np.nan))
        return np.asarray(1 / np.interp(logarithms, values[:, lookup.PRESSURE], 1 / nodes, np.nan, np.nan))

    def possible(self, inlet: Floats, outlet: Floats, saturation: Floats) -> NDArray[np.bool_]:
        """``check``, and the range of ``saturation``, for many runs."""
        liquid = (np.minimum(inlet, outlet) >= self.coolant.lowest - 1e-6) & (
            np.maximum(inlet, outlet) <= self.coolant.highest
        )
        saturates = (saturation >= self.refrigerant.lowest) & (saturation <= self.refrigerant.highest)
        return np.asarray(
            liquid & saturates & (self.sign * (outlet - inlet) > 0) & (self.sign * (saturation - outlet) > 0)
        )

    def saturation(self, run: Run) -> float:
        table = self.refrigerant
        if runs.SATURATION in run.values:
            kind, value, low, high = "temperature", run.values[runs.SATURATION], table.lowest, table.highest
        else:
            kind, value = "pressure", run.values[runs.PRESSURE]
            low, high = tables.pressure_range(table)
        if not low <= value <= high:
            message = "{} does not saturate at {}: its data run from {} to {}."
            raise ImpossibleRunError(
                format_message(message, self.name, *(format_quantity(x, kind) for x in (value, low, high)))
            )
        return value if kind == "temperature" else tables.temperature_at(table, value)

    def mass_flow(self, run: Run, inlet: float, mean: float, flow_area: float) -> float:
        """A volume is taken at the inlet, and a velocity at the mean temperature."""
        if runs.VOLUME_FLOW in run.values:
            return run.values[runs.VOLUME_FLOW] * self.water(inlet).density
        return run.values.get(runs.MASS_FLOW) or run.values[runs.VELOCITY] * flow_area * self.water(mean).density

    def check(self, inlet: float, outlet: float, saturation: float) -> None:
        shown = [format_quantity(temperature, "temperature") for temperature in (inlet, outlet, saturation)]
        if not self.coolant.lowest - 1e-6 <= min(inlet, outlet) <= max(inlet, outlet) <= self.coolant.highest:
            raise ImpossibleRunError(
                format_message("water from {} to {} is frozen or past its property data.", *shown[:2])
            )
        if self.sign * (outlet - inlet) <= 0:
            raise ImpossibleRunError(
                format_message(
                    "the water must {}, but goes from {} to {}.",
                    "warm" if self.process.is_condensing else "cool",
                    *shown[:2],
                )
            )
        if self.sign * (saturation - outlet) <= 0:
            raise ImpossibleRunError(
                format_message(
                    "the water leaves at {}, which is not short of the saturation temperature of {}.", *shown[1:]
                )
            )
