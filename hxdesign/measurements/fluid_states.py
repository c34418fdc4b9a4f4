"""The properties of the two fluids in a measured run, and the checks that its temperatures are possible."""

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

# Water at exactly its freezing point must not be refused for the rounding of a unit conversion. In K.
_FREEZING_TOLERANCE = 1e-6


class WaterProperties(NamedTuple):
    density: float
    viscosity: float
    conductivity: float
    heat_capacity: float


class Fluids:
    """The property tables of one exchanger's refrigerant and water. Everything is in SI, with temperatures in K."""

    def __init__(self, refrigerant: str, coolant: Coolant, process: Process) -> None:
        self.name = refrigerant
        self.process = process
        self.sign = process.sign
        self.refrigerant = tables.refrigerant_table(refrigerant)
        self.coolant = tables.coolant_table(coolant.fluid, coolant.solute_fraction)

    def water(self, temperature: float) -> WaterProperties:
        columns = (lookup.DENSITY, lookup.VISCOSITY, lookup.CONDUCTIVITY, lookup.HEAT_CAPACITY)
        return WaterProperties(
            *(lookup.interpolate_log(self.coolant.values, temperature, column) for column in columns)
        )

    def water_property_at(self, temperatures: Floats, column: int) -> Floats:
        """Return one property of the water at many temperatures.

        Beyond the table the property keeps its last value. Use ``possible`` to find such temperatures.
        """
        table = self.coolant.values
        return np.asarray(np.exp(np.interp(temperatures, table[:, 0], table[:, column])))

    def saturation_at(self, pressures: Floats) -> Floats:
        """Return the saturation temperature at each pressure, or NaN where the pressure is outside the table."""
        table = self.refrigerant.values
        # The table's first column is -ln(T_critical - T), and its pressures are logarithms.
        table_temperatures = self.refrigerant.critical_temperature - np.exp(-table[:, 0])
        log_pressures = np.log(np.where(pressures > 0, pressures, np.nan))
        # 1/T is interpolated, because it is almost linear in ln p.
        inverse = np.interp(log_pressures, table[:, lookup.PRESSURE], 1 / table_temperatures, np.nan, np.nan)
        return np.asarray(1 / inverse)

    def are_possible(self, inlet: Floats, outlet: Floats, saturation: Floats) -> NDArray[np.bool_]:
        """Return which of many runs pass ``check`` and have a saturation temperature within the table."""
        not_frozen = np.minimum(inlet, outlet) >= self.coolant.lowest - _FREEZING_TOLERANCE
        not_too_hot = np.maximum(inlet, outlet) <= self.coolant.highest
        can_saturate = (saturation >= self.refrigerant.lowest) & (saturation <= self.refrigerant.highest)
        right_direction = self.sign * (outlet - inlet) > 0
        short_of_saturation = self.sign * (saturation - outlet) > 0
        return np.asarray(not_frozen & not_too_hot & can_saturate & right_direction & short_of_saturation)

    def saturation(self, run: Run) -> float:
        """Return the run's saturation temperature, from its pressure if no temperature was measured."""
        table = self.refrigerant
        if runs.SATURATION in run.values:
            temperature = run.values[runs.SATURATION]
            self._check_saturates("temperature", temperature, table.lowest, table.highest)
            return temperature
        pressure = run.values[runs.PRESSURE]
        self._check_saturates("pressure", pressure, *tables.pressure_range(table))
        return tables.temperature_at(table, pressure)

    def _check_saturates(self, kind: str, value: float, lowest: float, highest: float) -> None:
        if not lowest <= value <= highest:
            message = "{} does not saturate at {}: its data run from {} to {}."
            texts = [format_quantity(quantity, kind) for quantity in (value, lowest, highest)]
            raise ImpossibleRunError(format_message(message, self.name, *texts))

    def mass_flow(self, run: Run, inlet: float, mean: float, flow_area: float) -> float:
        """Return the water's mass flow.

        A volume flow is converted at the ``inlet`` temperature, and a velocity at the ``mean`` temperature.
        """
        if runs.VOLUME_FLOW in run.values:
            return run.values[runs.VOLUME_FLOW] * self.water(inlet).density
        if runs.MASS_FLOW in run.values:
            return run.values[runs.MASS_FLOW]
        return run.values[runs.VELOCITY] * flow_area * self.water(mean).density

    def check(self, inlet: float, outlet: float, saturation: float) -> None:
        """Raise ImpossibleRunError unless the water is liquid, and moves towards saturation without reaching it."""
        inlet_text = format_quantity(inlet, "temperature")
        outlet_text = format_quantity(outlet, "temperature")
        lowest = self.coolant.lowest - _FREEZING_TOLERANCE
        if not lowest <= min(inlet, outlet) <= max(inlet, outlet) <= self.coolant.highest:
            message = "water from {} to {} is frozen or past its property data."
            raise ImpossibleRunError(format_message(message, inlet_text, outlet_text))
        if self.sign * (outlet - inlet) <= 0:
            message = "the water must {}, but goes from {} to {}."
            change = "warm" if self.process.is_condensing else "cool"
            raise ImpossibleRunError(format_message(message, change, inlet_text, outlet_text))
        if self.sign * (saturation - outlet) <= 0:
            message = "the water leaves at {}, which is at or beyond the saturation temperature of {}."
            raise ImpossibleRunError(format_message(message, outlet_text, format_quantity(saturation, "temperature")))
